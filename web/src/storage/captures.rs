//! Every paste, opened file and recording, until the user deletes it.

use std::collections::BTreeMap;

use js_sys::{Date, Math, Uint8Array};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;
use web_sys::Blob;
use wirebench_capture::Anchor;

use super::add_missing;
use super::database::{self, Change};
use super::envelope::{Unreadable, seal, unseal};
use super::held::{Held, size_key};
use crate::api::Choices;

const VERSION: u32 = 1;
const PREFIX: &str = "capture/";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Paste,
    File,
    Recording,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bookmark {
    pub at: Anchor,
    pub note: String,
}

/// All of a capture but its bytes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct About {
    pub name: String,
    pub kind: Kind,
    /// In milliseconds from 1970.
    pub made: f64,
    /// Its protocol and totals, as last decoded.
    pub summary: String,
    pub choices: Choices,
    pub filter: String,
    pub bookmarks: Vec<Bookmark>,
}

impl About {
    pub fn new(name: &str, kind: Kind, choices: Choices) -> Self {
        let (summary, filter, bookmarks) = Default::default();
        Self { name: name.into(), kind, made: Date::now(), summary, choices, filter, bookmarks }
    }

    pub fn seal(&self) -> String {
        seal(VERSION, self)
    }

    pub fn unseal(text: &str) -> Result<Self, Unreadable> {
        unseal(VERSION, text)
    }
}

#[derive(Clone, Copy)]
pub struct Captures {
    /// It notifies when an [`About`] changes, comes or goes.
    changes: Trigger,
    /// Each with its first `About`, under which it is stored again if it grows after a deletion.
    held: StoredValue<BTreeMap<String, (Held, String)>, LocalStorage>,
}

impl Captures {
    pub fn new() -> Self {
        let captures =
            Self { changes: Trigger::new(), held: StoredValue::new_local(BTreeMap::new()) };
        database::watch(move |key| {
            if let Some(id) = key.strip_prefix(PREFIX) {
                captures.note_change(id);
            }
        });
        captures
    }

    fn note_change(self, id: &str) {
        if let (None, Some((held, _))) = (database::text(&key(id)), self.held.read_value().get(id))
        {
            held.note_deleted();
        }
        self.changes.notify();
    }

    /// The newest first.
    pub fn ids(self) -> Vec<String> {
        self.changes.track();
        let keys = database::keys();
        keys.iter().rev().filter_map(|key| key.strip_prefix(PREFIX)).map(String::from).collect()
    }

    /// `None` once it is deleted.
    pub fn read_about(self, id: &str) -> Option<Result<About, Unreadable>> {
        self.changes.track();
        database::text(&key(id)).map(|text| About::unseal(&text))
    }

    pub fn about(self, id: &str) -> Option<About> {
        self.read_about(id)?.ok()
    }

    pub fn size(self, id: &str) -> f64 {
        let held = self.held.read_value().get(id).map(|(held, _)| held.size);
        held.or_else(|| database::text(&size_key(id))?.parse().ok()).unwrap_or(0.0)
    }

    /// Keeps `content`, which is a text, bytes or a `Blob`. Returns its id.
    pub fn add(self, about: &About, content: &JsValue) -> String {
        let id = format!("{:011x}{:06x}", about.made as u64, (Math::random() * 16e6) as u32);
        self.held.write_value().insert(id.clone(), (Held::default(), about.seal()));
        self.replace(&id, content);
        id
    }

    /// This and [`Self::append`] are only for a capture that this page has added.
    pub fn replace(self, id: &str, content: &JsValue) {
        if let Some((held, first)) = self.held.write_value().get_mut(id) {
            held.replace(id, content, self.with_about(id, first));
        }
    }

    pub fn append(self, id: &str, bytes: &Uint8Array) {
        if let Some((held, first)) = self.held.write_value().get_mut(id) {
            let is_whole = held.is_due_again();
            held.append(id, bytes, || {
                if is_whole { self.with_about(id, first) } else { Change::begin() }
            });
        }
    }

    /// Writes its `About` too, which may have failed or been deleted before.
    fn with_about(self, id: &str, first: &str) -> Change {
        self.changes.notify();
        Change::begin().text(&key(id), database::text(&key(id)).or_else(|| Some(first.into())))
    }

    pub fn change(self, id: &str, change: impl FnOnce(&mut About)) {
        if let Some(mut about) = untrack(|| self.about(id)) {
            change(&mut about);
            self.rewrite(id, &about);
        }
    }

    fn rewrite(self, id: &str, about: &About) {
        let text = Some(about.seal());
        if text != database::text(&key(id)) {
            Change::begin().text(&key(id), text).commit();
            self.changes.notify();
        }
    }

    pub fn delete(self, id: &str) {
        Change::begin().text(&key(id), None).text(&size_key(id), None).without_parts(id).commit();
        self.note_change(id);
    }

    /// Its bytes, or a sentence on why there are none.
    pub async fn bytes(self, id: &str) -> Result<Blob, String> {
        let held = self.held.read_value().get(id).map(|(held, _)| held.blob());
        match held {
            Some(blob) => Ok(blob),
            None => database::read_parts(id).await.map_err(|_| {
                let name = untrack(|| self.about(id)).map(|about| about.name).unwrap_or_default();
                format!("The browser no longer has the bytes of “{name}”.")
            }),
        }
    }

    /// Keeps a capture from a workspace file. If it is here already, it only gains the bookmarks.
    pub fn import(self, about: About, bytes: &Blob) -> String {
        let is_same = |id: &String| {
            self.size(id) == bytes.size()
                && self.about(id).is_some_and(|own| own.made == about.made)
        };
        let Some(id) = untrack(|| self.ids().into_iter().find(is_same)) else {
            return self.add(&about, bytes);
        };
        self.change(&id, |own| add_missing(&mut own.bookmarks, about.bookmarks, Bookmark::eq));
        id
    }
}

fn key(id: &str) -> String {
    format!("{PREFIX}{id}")
}
