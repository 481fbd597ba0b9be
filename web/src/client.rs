//! The page's end of the line to its worker.

use std::collections::VecDeque;
use std::rc::Rc;

use js_sys::{Array, Date};
use leptos::prelude::*;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, MessageEvent, Worker};

use crate::api::define::{Kept, Reception};
use crate::api::{Catalogue, Named, Request, pack, unpack};
use crate::{crash, host};

/// A worker that crashes again within this time is not replaced unasked: it would go on crashing.
const PROBATION_MS: f64 = 60_000.0;

#[derive(Clone, Copy)]
pub struct Client {
    line: StoredValue<Line, LocalStorage>,
    /// Empty until the worker is ready.
    pub catalogue: RwSignal<Catalogue>,
    /// What it has made of each of the user's definitions.
    pub receptions: RwSignal<Vec<Reception>>,
    /// Those, for whichever worker is started next.
    definitions: StoredValue<Vec<Kept>>,
    /// Why there is no worker, if it could not be started or keeps crashing.
    pub failure: RwSignal<Option<String>>,
    recovery: StoredValue<Recovery, LocalStorage>,
    take_news: StoredValue<Option<TakeNews>, LocalStorage>,
}

type TakeNews = Rc<dyn Fn(Array)>;

#[derive(Default)]
struct Recovery {
    steps: Vec<Rc<dyn Fn()>>,
    last_crash_ms: f64,
}

#[derive(Default)]
struct Line {
    worker: Option<Worker>,
    is_ready: bool,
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
        let recovery = StoredValue::new_local(Recovery::default());
        Self {
            line,
            catalogue,
            receptions,
            definitions,
            failure,
            recovery,
            take_news: StoredValue::new_local(None),
        }
    }

    /// Starts the worker, unless there is one.
    pub fn wake(self) {
        if self.line.with_value(|line| line.worker.is_none()) {
            self.restart();
        }
    }

    /// Drops the worker with all that it holds or was asked, and starts another.
    pub fn restart(self) {
        let worker = host::start_worker();
        let on_message = Closure::new(move |event: JsValue| {
            self.receive(event.unchecked_into::<MessageEvent>().data())
        });
        let on_error = Closure::new(move |_| self.recover());
        self.failure.set(None);
        match &worker {
            Ok(worker) => {
                worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
                worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
            }
            Err(_) => self.fail(),
        }
        self.line.update_value(|line| {
            if let Some(old) = &line.worker {
                // An error that is already on its way would find its listener gone.
                old.set_onerror(None);
                old.terminate();
            }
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

    /// Calls `restore` whenever the worker has crashed and a new one has taken its place. That one
    /// holds only the definitions, and what the old one was asked is never answered.
    pub fn after_crash(self, restore: impl Fn() + 'static) {
        self.recovery.write_value().steps.push(Rc::new(restore));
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
        self.ask_with(request, &JsValue::UNDEFINED, then);
    }

    /// The same, with something of the browser's beside the request, such as a `Blob`.
    pub fn ask_with<T: DeserializeOwned>(
        self,
        request: Request,
        attachment: &JsValue,
        then: impl FnOnce(T) + 'static,
    ) {
        self.send(request, attachment, Box::new(move |answer| then(unpack(&answer))));
    }

    /// The same for a request that is answered with a file, or with why there is none.
    pub fn ask_for_file(
        self,
        request: Request,
        attachment: &JsValue,
        then: impl FnOnce(Result<Blob, String>) + 'static,
    ) {
        let take = move |answer: JsValue| then(answer.dyn_into().map_err(|why| unpack(&why)));
        self.send(request, attachment, Box::new(take));
    }

    /// Gives `take` each array that the worker sends, which answers no request.
    pub fn on_news(self, take: impl Fn(Array) + 'static) {
        self.take_news.set_value(Some(Rc::new(take)));
    }

    fn send(self, request: Request, attachment: &JsValue, take: Box<dyn FnOnce(JsValue)>) {
        let sent = self.line.try_update_value(|line| {
            let worker = line.worker.as_ref()?;
            line.waiting.push_back(take);
            Some(worker.post_message(&Array::of2(&pack(&request), attachment)))
        });
        if let Some(Some(Err(_))) = sent {
            self.fail();
        }
    }

    fn receive(self, message: JsValue) {
        if !self.line.with_value(|line| line.is_ready) {
            self.line.update_value(|line| line.is_ready = true);
            self.catalogue.set(unpack(&message));
        } else if Array::is_array(&message) {
            self.take_news.get_value().inspect(|take| take(message.into()));
        } else if let Some(Some(take)) = self.line.try_update_value(|line| line.waiting.pop_front())
        {
            take(message);
        }
    }

    fn recover(self) {
        let now = Date::now();
        let last = std::mem::replace(&mut self.recovery.write_value().last_crash_ms, now);
        if !self.line.with_value(|line| line.is_ready) || now - last < PROBATION_MS {
            return self.fail();
        }
        self.restart();
        crash::report();
        let steps = self.recovery.read_value().steps.clone();
        steps.iter().for_each(|restore| restore());
    }

    fn fail(self) {
        let text = match self.line.with_value(|line| line.is_ready) {
            true => {
                "The worker keeps stopping, perhaps for lack of memory. Your input is still here."
            }
            false => "The worker could not be started. Reload this page.",
        };
        self.failure.set(Some(text.into()));
    }
}
