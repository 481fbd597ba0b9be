//! Playing, stepping and winding.

use gloo_timers::future::TimeoutFuture;
use js_sys::Date;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wirebench_sim::Step;
use wirebench_sim::time::{MILLISECOND, Nanos};

use super::Simulate;
use crate::api::simulate::RunRequest;

/// At 9600 baud, a character then takes a sixteenth of a second.
const USUAL_SPEED: f64 = 1.0 / 50.0;
/// The real time between pictures, and the most that one makes up for after a delay.
const PICTURE_MS: f64 = 33.0;
const LONGEST_PICTURE_MS: f64 = 200.0;
/// JavaScript's numbers are exact up to here, which is 104 days.
const LATEST: Nanos = (1 << 53) - 1;

#[derive(Clone, Copy)]
pub struct Transport {
    /// In virtual seconds for each real one.
    pub speed: RwSignal<f64>,
    pub step: RwSignal<Step>,
    /// Slow motion hurries through the times when nobody sends.
    pub skips_silence: RwSignal<bool>,
    /// Counts the pauses, so that what was begun before one ends there.
    pauses: StoredValue<u64>,
}

impl Transport {
    pub fn new() -> Self {
        Self {
            speed: RwSignal::new(USUAL_SPEED),
            step: RwSignal::new(Step::Frame),
            skips_silence: RwSignal::new(true),
            pauses: StoredValue::new(0),
        }
    }
}

impl Simulate {
    /// Those that the menu offers.
    pub const SPEEDS: [f64; 9] = [0.0001, 0.001, 0.005, 0.02, 0.1, 0.5, 1.0, 10.0, 100.0];

    /// Chooses the slowest speed at which a `span` of virtual time takes no more than `real`.
    pub fn slow_down_to_fit(self, span: Nanos, real: Nanos) {
        let fits = |speed: &f64| span as f64 <= speed * real as f64;
        self.set_speed(Self::SPEEDS.into_iter().find(fits).unwrap_or(1.0));
    }

    /// In virtual seconds for each real one.
    pub fn set_speed(self, speed: f64) {
        self.transport.speed.set(speed);
    }

    /// Chooses how far the Step button goes.
    pub fn set_step(self, step: Step) {
        self.transport.step.set(step);
    }

    /// Plays until the scenario's duration, or until the bus is at rest for good.
    pub fn play(self) {
        self.start(None);
    }

    /// Plays up to a time, and pauses there.
    pub fn play_until(self, time: Nanos) {
        self.start(Some(time.min(LATEST)));
    }

    pub fn pause(self) {
        self.transport.pauses.update_value(|pauses| *pauses += 1);
        self.is_playing.set(false);
    }

    /// Goes to a time at once, and pauses there.
    pub fn run_to(self, time: Nanos) {
        self.go(RunRequest::Seek(time.min(LATEST)));
    }

    pub(in crate::simulate) fn step(self, step: Step) {
        self.go(RunRequest::Step(step));
    }

    pub(in crate::simulate) fn play_or_pause(self) {
        if self.is_playing.get_untracked() { self.pause() } else { self.play() }
    }

    fn go(self, request: RunRequest) {
        self.pause();
        self.follow();
        self.ask(request, |_: Option<()>| ());
        self.look();
    }

    fn start(self, until: Option<Nanos>) {
        // Before it plays, since waking ends in a pause.
        self.wake();
        self.pause();
        self.follow();
        self.is_playing.set(true);
        self.play_on(self.transport.pauses.get_value(), until, Date::now() - PICTURE_MS);
    }

    /// Runs through the time since the `last` picture, and sees to the next.
    fn play_on(self, pauses: u64, until: Option<Nanos>, last: f64) {
        let is_over = move || self.transport.pauses.get_value() != pauses;
        if is_over() {
            return;
        }
        let (now, speed) = (Date::now(), self.transport.speed.get_untracked());
        let span = (now - last).clamp(1.0, LONGEST_PICTURE_MS) * speed * MILLISECOND as f64;
        let in_a_hurry = speed < 1.0 && self.transport.skips_silence.get_untracked();
        self.ask(
            RunRequest::Play { span: span.ceil() as Nanos, until, in_a_hurry },
            move |has_more| {
                if has_more == Some(true) {
                    let wait = (now + PICTURE_MS - Date::now()).clamp(0.0, PICTURE_MS);
                    spawn_local(async move {
                        TimeoutFuture::new(wait as u32).await;
                        self.play_on(pauses, until, now);
                    });
                } else if !is_over() {
                    self.pause();
                }
            },
        );
        self.look();
    }
}
