//! The page's end of the line to its worker.

use std::collections::VecDeque;

use leptos::prelude::*;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

use crate::api::define::{Kept, Reception};
use crate::api::{Catalogue, Named, Request};

/// The script that Trunk writes to start the worker, beside `index.html`.
const WORKER_SCRIPT: &str = "./worker_loader.js";

#[derive(Clone, Copy)]
pub struct Client {
    line: StoredValue<Line, LocalStorage>,
    /// Empty until the worker is ready.
    pub catalogue: RwSignal<Catalogue>,
    /// What it has made of each of the user's definitions.
    pub receptions: RwSignal<Vec<Reception>>,
    /// Those, for whichever worker is started next.
    definitions: StoredValue<Vec<Kept>>,
    /// Why the worker has stopped, if it has.
    pub failure: RwSignal<Option<String>>,
}

#[derive(Default)]
struct Line {
    worker: Option<Worker>,
    is_ready: bool,
    /// Requests made while the worker was still loading, when it would have lost them.
    unsent: Vec<JsValue>,
    /// The worker answers in order, so the first of these takes the next answer.
    waiting: VecDeque<Box<dyn FnOnce(JsValue)>>,
    /// Kept for as long as the worker may call them.
    _listeners: Vec<Closure<dyn Fn(JsValue)>>,
}

impl Client {
    pub fn start() -> Self {
        let client = Self::unstarted();
        client.restart();
        client
    }

    /// A client for a page that may never be visited. Nothing is asked before [`Self::wake`].
    pub fn unstarted() -> Self {
        let line = StoredValue::new_local(Line::default());
        let (catalogue, receptions, definitions, failure) = Default::default();
        Self { line, catalogue, receptions, definitions, failure }
    }

    /// Starts the worker, unless there is one.
    pub fn wake(self) {
        if self.line.with_value(|line| line.worker.is_none()) {
            self.restart();
        }
    }

    /// Drops the worker with all that it holds or was asked, and starts another.
    pub fn restart(self) {
        let worker = Worker::new(WORKER_SCRIPT);
        let on_message = Closure::new(move |event: JsValue| {
            self.receive(event.unchecked_into::<MessageEvent>().data())
        });
        let on_error = Closure::new(move |_| self.fail());
        self.failure.set(None);
        match &worker {
            Ok(worker) => {
                worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
                worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
            }
            Err(_) => self.fail(),
        }
        self.line.update_value(|line| {
            line.worker.iter().for_each(Worker::terminate);
            *line = Line {
                worker: worker.ok(),
                _listeners: vec![on_message, on_error],
                ..Line::default()
            };
        });
        if !self.definitions.read_value().is_empty() {
            self.send_definitions();
        }
    }

    /// Has this worker, and each that takes its place, know the user's definitions.
    pub fn define(self, definitions: Vec<Kept>) {
        let is_new = *self.definitions.read_value() != definitions;
        self.definitions.set_value(definitions);
        if is_new && self.line.with_value(|line| line.worker.is_some()) {
            self.send_definitions();
        }
    }

    fn send_definitions(self) {
        self.ask(Request::Define(self.definitions.get_value()), move |(catalogue, receptions)| {
            self.catalogue.set(catalogue);
            self.receptions.set(receptions);
        });
    }

    /// The protocols, for a menu.
    pub fn protocols(self) -> Signal<Vec<Named>> {
        Signal::derive(move || {
            self.catalogue.read().protocols.iter().map(|(it, _)| it.clone()).collect()
        })
    }

    /// Calls `then` with the answer, whose type [`Request`] names.
    pub fn ask<T: DeserializeOwned>(self, request: Request, then: impl FnOnce(T) + 'static) {
        let Ok(message) = serde_wasm_bindgen::to_value(&request) else { return self.fail() };
        let take =
            move |answer| serde_wasm_bindgen::from_value(answer).map_or_else(|_| self.fail(), then);
        self.line.update_value(|line| {
            line.waiting.push_back(Box::new(take));
            line.unsent.push(message);
        });
        self.flush();
    }

    fn flush(self) {
        let sent = self.line.try_update_value(|line| match (&line.worker, line.is_ready) {
            (Some(worker), true) => {
                line.unsent.drain(..).try_for_each(|it| worker.post_message(&it))
            }
            _ => Ok(()),
        });
        if let Some(Err(_)) = sent {
            self.fail();
        }
    }

    fn receive(self, message: JsValue) {
        if self.line.with_value(|line| line.is_ready) {
            if let Some(Some(take)) = self.line.try_update_value(|line| line.waiting.pop_front()) {
                take(message);
            }
        } else if let Ok(catalogue) = serde_wasm_bindgen::from_value(message) {
            self.line.update_value(|line| line.is_ready = true);
            self.catalogue.set(catalogue);
            self.flush();
        }
    }

    fn fail(self) {
        let text = match self.line.with_value(|line| line.is_ready) {
            true => {
                "The decoder has stopped, perhaps for lack of memory. Your input is still here."
            }
            false => "The decoder could not be loaded. Serve this page over http, and reload it.",
        };
        self.failure.set(Some(text.into()));
    }
}
