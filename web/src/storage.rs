//! Values that outlast the tab, in `localStorage` as `{"version": 1, "value": …}`.

use std::marker::PhantomData;

use js_sys::JSON;
use leptos::ev;
use leptos::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::JsValue;
use web_sys::Storage;

#[derive(Serialize, Deserialize)]
struct Envelope<T> {
    version: u32,
    value: T,
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

/// The place of one value, under the key `wirebench.<name>`.
pub struct Store<T> {
    name: &'static str,
    version: u32,
    /// What the user must be told: that the value could not be read, or not be saved.
    pub problem: RwSignal<Option<String>>,
    value: PhantomData<fn() -> T>,
}

impl<T> Clone for Store<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Store<T> {}

impl<T: Serialize + DeserializeOwned + 'static> Store<T> {
    /// Values of an older `version` are read too, so `T` must still accept them.
    pub fn new(name: &'static str, version: u32) -> Self {
        Self { name, version, problem: RwSignal::new(None), value: PhantomData }
    }

    /// The stored value, if there is one that can be read. It changes nothing in the storage.
    pub fn load(self) -> Option<T> {
        let text = local_storage().ok()?.get_item(&self.key()).ok()??;
        let read = self.read(&text);
        self.problem.set(read.as_ref().err().map(|why| {
            let key = self.key();
            format!("What this browser has stored as {key} {why}. Saving will set it aside.")
        }));
        read.ok()
    }

    /// Replaces the stored value. One that cannot be read is first copied to another key.
    pub fn save(self, value: &T) {
        const FAILED: &str = "The browser would not save this: its storage is full or turned off. \
                              Your changes last only until this tab is closed.";
        match self.write(value) {
            Ok(None) if self.problem.get_untracked().as_deref() != Some(FAILED) => {}
            Ok(notice) => self.problem.set(notice),
            Err(_) => self.problem.set(Some(FAILED.into())),
        }
    }

    /// Calls `take` with each value that another tab saves, which this one would else overwrite.
    pub fn watch(self, take: impl Fn(T) + 'static) {
        let listener = window_event_listener(ev::storage, move |event| {
            if event.key() == Some(self.key())
                && let Some(value) = self.load()
            {
                take(value);
            }
        });
        on_cleanup(move || listener.remove());
    }

    fn key(self) -> String {
        format!("wirebench.{}", self.name)
    }

    fn read(self, text: &str) -> Result<T, &'static str> {
        const DAMAGED: &str = "cannot be read";
        let json = JSON::parse(text).map_err(|_| DAMAGED)?;
        let Versioned { version } =
            serde_wasm_bindgen::from_value(json.clone()).map_err(|_| DAMAGED)?;
        if version > self.version {
            return Err("is from a newer wirebench");
        }
        let envelope: Envelope<T> = serde_wasm_bindgen::from_value(json).map_err(|_| DAMAGED)?;
        Ok(envelope.value)
    }

    /// Returns a notice if something was set aside.
    fn write(self, value: &T) -> Result<Option<String>, JsValue> {
        let (storage, key) = (local_storage()?, self.key());
        let envelope = Envelope { version: self.version, value };
        let json = JSON::stringify(&envelope.serialize(&Serializer::json_compatible())?)?;

        let mut notice = None;
        if let Some(old) = storage.get_item(&key)?
            && let Err(why) = self.read(&old)
        {
            let aside = set_aside(&storage, &key, &old)?;
            notice = Some(format!("What was stored before {why}. It is kept as {aside}."));
        }
        storage.set_item(&key, &String::from(json))?;
        Ok(notice)
    }
}

fn local_storage() -> Result<Storage, JsValue> {
    window().local_storage()?.ok_or(JsValue::NULL)
}

/// Copies `text` to a key that holds nothing else, and returns that key.
fn set_aside(storage: &Storage, key: &str, text: &str) -> Result<String, JsValue> {
    let mut number = 1;
    loop {
        let aside = format!("{key}.unread-{number}");
        if storage.get_item(&aside)?.is_none_or(|held| held == text) {
            storage.set_item(&aside, text)?;
            return Ok(aside);
        }
        number += 1;
    }
}
