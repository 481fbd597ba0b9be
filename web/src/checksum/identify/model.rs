//! The state of the Identify tool, and what can be done to it.

use leptos::prelude::*;
use web_sys::File;

use crate::api::{Findings, Request};
use crate::client::Client;
use crate::text_file;
use crate::turns::Turns;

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
    /// Why the last file was not opened.
    pub refusal: RwSignal<Option<String>>,
    pub turns: Turns,
    /// What the user had typed when an example or a file took its place.
    pub set_aside: RwSignal<Option<String>>,
    has_begun: StoredValue<bool>,
}

impl Identifier {
    pub fn new() -> Self {
        let (reading, findings, chosen, error, refusal, has_begun, set_aside) = Default::default();
        let (client, text) = (Client::unstarted(), RwSignal::new(EXAMPLES[0].1.into()));
        let turns = Turns::new();
        let identifier = Self {
            client,
            text,
            reading,
            findings,
            chosen,
            error,
            refusal,
            turns,
            set_aside,
            has_begun,
        };
        Effect::new(move || {
            if let Some(failure) = client.failure.get() {
                identifier.abandon(failure);
            }
        });
        client.after_crash(move || {
            turns.abandon();
            identifier.search();
        });
        identifier
    }

    /// Starts the worker and the first search, unless that has been done.
    pub fn wake(self) {
        if !std::mem::replace(&mut *self.has_begun.write_value(), true) {
            self.client.wake();
            self.search();
        }
    }

    pub fn shows_example(self) -> bool {
        self.text.with_untracked(|text| EXAMPLES.iter().any(|(_, example)| example == text))
    }

    pub fn edit(self, text: String) {
        self.refusal.set(None);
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

    pub async fn open(self, file: File) {
        match text_file::read(&file).await {
            Ok(text) => self.replace(&text),
            Err(why) => self.refusal.set(Some(why)),
        }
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
        if !self.turns.begin() {
            return;
        }
        let (text, reading) = (self.text.get_untracked(), self.reading.get_untracked());
        self.client.ask(Request::Identify { text, reading }, move |answer| self.finish(answer));
    }

    fn abandon(self, reason: String) {
        self.turns.abandon();
        self.finish(Err(reason));
    }

    fn finish(self, answer: Result<Findings, String>) {
        if self.turns.end() {
            return self.search();
        }
        self.error.set(answer.as_ref().err().cloned());
        self.chosen.set(0);
        self.findings.set(answer.unwrap_or_default());
    }
}
