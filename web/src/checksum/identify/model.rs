//! The state of the Identify tool, and what can be done to it.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;

use crate::api::{Findings, Request};
use crate::client::Client;

/// A search that takes longer than this shows that it is running.
const SLOW_MS: u32 = 250;

/// Each with its title. The first is shown at the first visit.
pub const EXAMPLES: [(&str, &str); 4] = [
    ("A pump's log, one frame damaged", include_str!("examples/pump.txt")),
    ("A CRC that is in no catalogue", include_str!("examples/unknown-crc.txt")),
    ("NMEA sentences", include_str!("examples/nmea.txt")),
    ("Modbus ASCII", include_str!("examples/modbus-ascii.txt")),
];

/// The tool's state, which outlives the page.
#[derive(Clone, Copy)]
pub struct Identifier {
    pub client: Client,
    pub text: RwSignal<String>,
    /// The notation's name, if the user has chosen one.
    pub reading: RwSignal<Option<String>>,
    pub findings: RwSignal<Findings>,
    /// The candidate that is marked on the frames.
    pub chosen: RwSignal<usize>,
    pub error: RwSignal<Option<String>>,
    pub is_slow: RwSignal<bool>,
    /// What the user had typed when an example took its place.
    pub set_aside: RwSignal<Option<String>>,
    job: StoredValue<Job, LocalStorage>,
}

/// One search runs at a time. Whatever changes meanwhile goes into the next.
#[derive(Default)]
struct Job {
    has_begun: bool,
    is_wanted: bool,
    /// While one runs, the timer that will call it slow.
    running: Option<Timeout>,
}

impl Identifier {
    pub fn new() -> Self {
        let (reading, findings, chosen, error, is_slow, set_aside) = Default::default();
        let (client, text) = (Client::unstarted(), RwSignal::new(EXAMPLES[0].1.into()));
        let job = StoredValue::new_local(Job::default());
        let identifier =
            Self { client, text, reading, findings, chosen, error, is_slow, set_aside, job };
        Effect::new(move || {
            if let Some(failure) = client.failure.get() {
                identifier.abandon(failure);
            }
        });
        identifier
    }

    /// Starts the worker and the first search, unless that has been done.
    pub fn wake(self) {
        if !std::mem::replace(&mut self.job.write_value().has_begun, true) {
            self.client.wake();
            self.search();
        }
    }

    pub fn shows_example(self) -> bool {
        self.text.with_untracked(|text| EXAMPLES.iter().any(|(_, example)| example == text))
    }

    pub fn edit(self, text: String) {
        self.text.set(text);
        self.search();
    }

    /// Starts afresh with `text`, and keeps what the user had typed.
    pub fn replace(self, text: &str) {
        let typed = self.text.get_untracked();
        if !self.shows_example() && !typed.trim().is_empty() {
            self.set_aside.set(Some(typed));
        }
        self.reading.set(None);
        self.edit(text.into());
    }

    pub fn restore(self) {
        if let Some(text) = self.set_aside.try_update(Option::take).flatten() {
            self.edit(text);
        }
    }

    pub fn read_as(self, reading: Option<String>) {
        self.reading.set(reading);
        self.search();
    }

    pub fn cancel(self) {
        self.client.restart();
        self.abandon("The search was cancelled.".into());
    }

    /// Searches the text as it stands, restarting the worker if it has stopped.
    pub fn search(self) {
        if self.client.failure.read_untracked().is_some() {
            self.client.restart();
        }
        let mut job = self.job.write_value();
        job.is_wanted = job.running.is_some();
        if job.is_wanted {
            return;
        }
        job.running = Some(Timeout::new(SLOW_MS, move || self.is_slow.set(true)));
        let (text, reading) = (self.text.get_untracked(), self.reading.get_untracked());
        self.client.ask(Request::Identify { text, reading }, move |answer| self.finish(answer));
    }

    fn abandon(self, reason: String) {
        self.job.update_value(|job| job.is_wanted = false);
        self.finish(Err(reason));
    }

    fn finish(self, answer: Result<Findings, String>) {
        self.job.update_value(|job| job.running = None);
        if self.job.with_value(|job| job.is_wanted) {
            return self.search();
        }
        self.is_slow.set(false);
        self.error.set(answer.as_ref().err().cloned());
        self.chosen.set(0);
        self.findings.set(answer.unwrap_or_default());
    }
}
