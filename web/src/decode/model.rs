//! The state of the Decode page, and what can be done to it.

use js_sys::Uint8Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;
use web_sys::File;
use wirebench_capture::MAX_INPUT;

use crate::api::{Choices, Input, MOST_SHOWN, Overview, Request};
use crate::client::Client;
use crate::define::{Definitions, Inferrer};
use crate::turns::Turns;
use crate::widgets::Frames;

/// Where the input came from.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Origin {
    Example,
    #[default]
    Typed,
    /// A file, or a paste that is too long for the box: its name and size.
    File(String),
}

#[derive(Clone, Copy)]
pub struct Decode {
    pub frames: Frames,
    pub definitions: Definitions,
    pub inferrer: Inferrer,
    /// What the paste box shows.
    pub text: RwSignal<String>,
    /// Whether that is all of the input, so that it can be edited.
    pub is_whole: RwSignal<bool>,
    pub origin: RwSignal<Origin>,
    pub choices: RwSignal<Choices>,
    pub overview: RwSignal<Overview>,
    pub error: RwSignal<Option<String>>,
    pub turns: Turns,
    /// What the user had typed when an example or a file took its place.
    pub set_aside: RwSignal<Option<String>>,
    job: StoredValue<Job, LocalStorage>,
}

#[derive(Default)]
struct Job {
    input: Option<Input>,
    worker_has_input: bool,
}

impl Decode {
    pub fn new(client: Client, definitions: Definitions) -> Self {
        let (text, origin, choices, overview, error, set_aside) = Default::default();
        let (frames, is_whole) = (Frames::new(client), RwSignal::new(true));
        let job = StoredValue::new_local(Job::default());
        let decode = Self {
            frames,
            definitions,
            inferrer: Inferrer::new(definitions),
            text,
            is_whole,
            origin,
            choices,
            overview,
            error,
            turns: Turns::new(),
            set_aside,
            job,
        };

        // The first visit shows an example, unless the user was quicker than the worker.
        Effect::new(move || {
            let example = client
                .catalogue
                .with(|it| it.protocols.first().map(|(_, example)| example.clone()));
            if let (Some(example), true) = (example, !decode.has_input()) {
                decode.open_example(example);
                frames.row.set(Some(1));
            }
        });
        Effect::new(move || {
            if client.failure.read().is_some() {
                decode.abandon_job();
            }
        });
        client.after_crash(move || {
            decode.abandon_job();
            decode.request();
        });
        decode.follow_definitions();
        decode
    }

    /// The user has changed the box to `shown`. `exact` also has the CRs that the box drops.
    pub fn edit(self, shown: String, exact: String) {
        self.origin.set(Origin::Typed);
        self.text.set(shown);
        self.submit(Input::Text(exact));
    }

    /// Starts afresh with a text, as if it had been typed.
    pub fn open_text(self, text: String) {
        self.forget_choices();
        self.is_whole.set(true);
        self.edit(text.clone(), text);
    }

    pub fn open_example(self, example: String) {
        self.set_typed_text_aside();
        self.open_text(example);
        self.origin.set(Origin::Example);
    }

    pub fn clear(self) {
        self.set_typed_text_aside();
        self.open_text(String::new());
    }

    pub fn restore(self) {
        if let Some(text) = self.set_aside.try_update(Option::take).flatten() {
            self.open_text(text);
        }
    }

    pub fn open_file(self, file: File) {
        let name = file.name();
        if !self.is_within_limit(&name, file.size() as usize) {
            return;
        }
        spawn_local(async move {
            match JsFuture::from(file.array_buffer()).await {
                Ok(buffer) => self.open_bytes(&name, Uint8Array::new(&buffer).to_vec()),
                Err(_) => {
                    self.error.set(Some(format!("{name} could not be read. Is it a folder?")))
                }
            }
        });
    }

    /// Takes a paste that would choke the box as a file instead. Returns whether it did.
    pub fn open_if_long(self, paste: &str) -> bool {
        const NAME: &str = "The paste";
        let is_long = paste.len() > MOST_SHOWN;
        if is_long && self.is_within_limit(NAME, paste.len()) {
            self.open_bytes(NAME, paste.into());
        }
        is_long
    }

    fn is_within_limit(self, name: &str, len: usize) -> bool {
        if len > MAX_INPUT {
            let (size, limit) = (size(len), MAX_INPUT >> 20);
            self.error.set(Some(format!(
                "{name} is {size}, over the limit of {limit} MiB. Split it into parts."
            )));
        }
        len <= MAX_INPUT
    }

    fn open_bytes(self, name: &str, bytes: Vec<u8>) {
        self.set_typed_text_aside();
        self.forget_choices();
        self.origin.set(Origin::File(format!("{name}, {}", size(bytes.len()))));
        self.text.set(String::new());
        self.is_whole.set(true);
        self.submit(Input::File(bytes));
    }

    pub(super) fn set_typed_text_aside(self) {
        let text = self.text.get_untracked();
        if self.origin.get_untracked() == Origin::Typed && !text.trim().is_empty() {
            self.set_aside.set(Some(text));
        }
    }

    /// What was overruled for one capture seldom suits the next. A definition that is being
    /// written is tried on each.
    pub fn forget_choices(self) {
        let protocol = untrack(|| self.being_defined());
        self.choices.update(|it| {
            *it = Choices { protocol, numbering: it.numbering.take(), ..Choices::default() }
        });
        self.inferrer.dismiss();
        self.frames.row.set(None);
    }

    pub fn choose(self, change: impl FnOnce(&mut Choices)) {
        self.choices.update(change);
        self.request();
    }

    pub fn cancel(self) {
        self.abandon_job();
        self.frames.client.restart();
        self.error.set(Some("Decoding was cancelled.".into()));
    }

    fn abandon_job(self) {
        self.job.update_value(|job| job.worker_has_input = false);
        self.turns.abandon();
        self.show(Overview::default());
    }

    pub(super) fn has_input(self) -> bool {
        self.job.with_value(|job| job.input.is_some())
    }

    /// The capture, as it was last given.
    pub(super) fn input(self) -> Option<Input> {
        self.job.with_value(|job| job.input.clone())
    }

    fn submit(self, input: Input) {
        self.job.update_value(|job| (job.input, job.worker_has_input) = (Some(input), false));
        self.request();
    }

    /// Decodes the input with the current choices, restarting the worker if it has stopped.
    pub fn request(self) {
        let client = self.frames.client;
        if client.failure.read_untracked().is_some() {
            client.restart();
        }
        if !self.turns.begin() {
            return;
        }
        let mut job = self.job.write_value();
        let input = if job.worker_has_input { None } else { job.input.clone() };
        job.worker_has_input = true;
        let choices = self.choices.get_untracked();
        client.ask(Request::Decode { input, choices }, move |answer| self.finish(answer));
    }

    fn finish(self, answer: Result<Overview, String>) {
        if self.turns.end() {
            return self.request();
        }
        self.error.set(answer.as_ref().err().cloned());
        self.show(answer.unwrap_or_default());
    }

    fn show(self, mut overview: Overview) {
        if let Some((text, is_whole)) = overview.file_text.take() {
            self.text.set(text);
            self.is_whole.set(is_whole);
        }
        self.frames.reload(overview.rows);
        self.overview.set(overview);
    }
}

fn size(len: usize) -> String {
    match len {
        0..1024 => format!("{len} bytes"),
        1024..0x10_0000 => format!("{} KiB", len >> 10),
        _ => format!("{:.1} MiB", len as f64 / f64::from(1 << 20)),
    }
}
