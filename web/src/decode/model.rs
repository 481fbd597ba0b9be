//! The state of the Decode page, and what can be done to it.

use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::{Blob, File};
use wirebench_capture::MAX_FILE;

use crate::api::{Choices, Input, MOST_SHOWN, Overview, Request};
use crate::client::Client;
use crate::define::{Definitions, Inferrer};
use crate::download::text_blob;
use crate::find::Search;
use crate::storage::{Captures, Kind, Shown};
use crate::turns::Turns;
use crate::widgets::Frames;
use crate::words::size;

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
    pub search: Search,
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
    /// The kept paste that edits go to. One from an earlier visit is never changed.
    pub(super) editing: StoredValue<Option<String>>,
    /// The kept capture that is being fetched.
    pub(super) awaited: StoredValue<Option<String>>,
    job: StoredValue<Job, LocalStorage>,
}

#[derive(Default)]
struct Job {
    /// With the `Blob` of a file.
    input: Option<(Input, JsValue)>,
    worker_has_input: bool,
}

impl Decode {
    pub fn new(client: Client, definitions: Definitions, captures: Captures) -> Self {
        let (text, origin, choices, overview, error, set_aside) = Default::default();
        let (frames, is_whole) = (Frames::new(client), RwSignal::new(true));
        let job = StoredValue::new_local(Job::default());
        let decode = Self {
            frames,
            search: Search::new(frames, captures, Shown::load("shown.decode")),
            editing: StoredValue::default(),
            awaited: StoredValue::default(),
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

        decode.bring_back();
        // The first visit shows an example, unless the user was quicker than the worker.
        Effect::new(move || {
            let example = client
                .catalogue
                .with(|it| it.protocols.first().map(|(_, example)| example.clone()));
            let is_in_box = document().active_element().is_some_and(|it| it.id() == "paste");
            if let Some(example) = example.filter(|_| decode.is_vacant() && !is_in_box) {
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
        self.keep_text(&exact);
        self.show_text(shown, exact);
    }

    pub(super) fn show_text(self, shown: String, exact: String) {
        self.origin.set(Origin::Typed);
        self.text.set(shown);
        self.is_whole.set(true);
        self.submit(Input::Text(exact), JsValue::UNDEFINED);
    }

    /// Starts afresh with a text, as if it had been typed.
    pub fn open_text(self, text: String) {
        self.start_afresh();
        self.edit(text.clone(), text);
    }

    pub fn open_example(self, example: String) {
        self.set_typed_text_aside();
        self.start_afresh();
        self.show_text(example.clone(), example);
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
        self.open_bytes(&file.name(), file.into());
    }

    /// Takes a paste that would choke the box as a file instead. Returns whether it did.
    pub fn open_if_long(self, paste: &str) -> bool {
        let is_long = paste.len() > MOST_SHOWN;
        if is_long {
            self.open_bytes("The paste", text_blob(paste));
        }
        is_long
    }

    fn open_bytes(self, name: &str, bytes: Blob) {
        if bytes.size() > MAX_FILE as f64 {
            let (size, limit) = (size(bytes.size()), MAX_FILE >> 20);
            let text =
                format!("{name} is {size}, over the limit of {limit} MiB. Split it into parts.");
            return self.error.set(Some(text));
        }
        self.set_typed_text_aside();
        self.start_afresh();
        self.keep(name, Kind::File, &bytes);
        self.show_file(name, bytes);
    }

    pub(super) fn show_file(self, name: &str, bytes: Blob) {
        self.origin.set(Origin::File(format!("{name}, {}", size(bytes.size()))));
        self.text.set(String::new());
        self.is_whole.set(true);
        self.submit(Input::File, bytes.into());
    }

    pub(super) fn set_typed_text_aside(self) {
        let text = self.text.get_untracked();
        if self.origin.get_untracked() == Origin::Typed && !text.trim().is_empty() {
            self.set_aside.set(Some(text));
        }
    }

    /// Leaves the capture, which stays kept. What was overruled for it seldom suits the next, but a
    /// definition that is being written is tried on each.
    pub fn start_afresh(self) {
        self.search.leave();
        self.editing.set_value(None);
        self.awaited.set_value(None);
        let protocol = untrack(|| self.being_defined());
        self.choices.update(|it| {
            *it = Choices { protocol, numbering: it.numbering.take(), ..Choices::default() }
        });
        self.inferrer.dismiss();
        self.frames.row.set(None);
    }

    pub fn choose(self, change: impl FnOnce(&mut Choices)) {
        self.choices.update(change);
        self.search.change(|about| about.choices = self.choices.get_untracked());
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
        self.show(Overview::default(), true);
    }

    pub(super) fn has_input(self) -> bool {
        self.job.with_value(|job| job.input.is_some())
    }

    /// Whether it has no capture, and none is on its way.
    pub(super) fn is_vacant(self) -> bool {
        !self.has_input() && self.awaited.read_value().is_none()
    }

    /// The capture, as it was last given.
    pub(super) fn input(self) -> Option<(Input, JsValue)> {
        self.job.with_value(|job| job.input.clone())
    }

    fn submit(self, input: Input, file: JsValue) {
        self.awaited.set_value(None);
        self.job
            .update_value(|job| (job.input, job.worker_has_input) = (Some((input, file)), false));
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
        let (input, file) = if job.worker_has_input { None } else { job.input.clone() }.unzip();
        job.worker_has_input = true;
        let choices = self.choices.get_untracked();
        let request = Request::Decode { input, choices };
        client.ask_with(request, &file.unwrap_or_default(), move |answer| self.take(answer, true));
    }

    /// A long file is answered many times, each with more rows.
    fn take(self, answer: Result<Overview, String>, is_first: bool) {
        let goes_on = answer.as_ref().is_ok_and(|it| it.progress.is_some());
        if goes_on && !self.turns.is_wanted_again() {
            self.frames.client.ask(Request::Load, move |answer| self.take(answer, false));
        } else if self.turns.end() {
            return self.request();
        } else if let Ok(overview) = &answer {
            self.keep_summary(overview);
        }
        self.error.set(answer.as_ref().err().cloned());
        self.show(answer.unwrap_or_default(), is_first);
    }

    fn show(self, mut overview: Overview, is_first: bool) {
        if let Some((text, is_whole)) = overview.file_text.take() {
            self.text.set(text);
            self.is_whole.set(is_whole);
        }
        // The user may be looking at the first rows while the rest loads.
        match is_first || self.frames.row.read_untracked().is_none() {
            true => self.frames.reload(overview.rows),
            false => self.frames.grow(overview.rows),
        }
        self.overview.set(overview);
    }
}
