//! The Simulate page: a bus in virtual time, to watch and to break.
#![allow(dead_code)]

use leptos::prelude::*;
use wirebench_sim::Step;
use wirebench_sim::time::Nanos;

use crate::api::Request;
use crate::api::simulate::{SimulateRequest, Snapshot};
use crate::client::Client;
use crate::lessons::LessonPanel;

#[derive(Clone, Copy)]
pub struct Simulate {
    pub client: Client,
    /// The scenario's TOML.
    pub source: RwSignal<String>,
    /// It notifies whenever the run has moved or changed.
    pub snapshot: RwSignal<Snapshot>,
    pub is_playing: RwSignal<bool>,
}

impl Simulate {
    pub fn new() -> Self {
        let (source, snapshot, is_playing) = Default::default();
        Self { client: Client::unstarted(), source, snapshot, is_playing }
    }

    fn ask(self, request: SimulateRequest) {
        self.client.wake();
        self.client.ask(Request::Simulate(request), move |it| self.snapshot.set(it));
    }

    /// Loads a scenario at time 0, paused.
    pub fn open(self, source: String) {
        self.source.set(source.clone());
        self.ask(SimulateRequest::Open(source));
    }

    /// Goes to a time at once.
    pub fn run_to(self, time: Nanos) {
        self.ask(SimulateRequest::Seek(time));
    }

    pub fn play(self) {}

    /// Plays up to a time, and pauses there.
    pub fn play_until(self, time: Nanos) {
        self.run_to(time);
    }

    pub fn pause(self) {}

    /// In virtual seconds for each real one.
    pub fn set_speed(self, _speed: f64) {}

    pub fn set_step(self, _step: Step) {}

    pub fn show_node(self, _node: usize) {}

    pub fn show_lessons(self) {}

    pub fn show_scenario(self) {}
}

#[component]
pub fn SimulatePage(simulate: Simulate) -> impl IntoView {
    simulate.client.wake();
    view! { <main class="page simulate"><LessonPanel /></main> }
}
