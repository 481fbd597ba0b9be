//! The bytes of a capture that this page has made. Only it writes them, so tabs cannot clash.

use std::cell::Cell;
use std::rc::Rc;

use js_sys::{Array, Date};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::database::Change;

/// So many loose parts are gathered into a `Blob`, which the browser may move to disk.
const LOOSE: u32 = 256;
/// After a write has failed, all of a recording is written again this often.
const RETRY_MS: f64 = 10_000.0;

/// They are held here too, so that a full store loses nothing while the tab is open.
#[derive(Default)]
pub struct Held {
    blobs: Array,
    loose: Array,
    pub size: f64,
    /// The number of the next part in the database.
    next: u32,
    /// When a write failed, if the database lacks something since.
    behind: Rc<Cell<Option<f64>>>,
}

impl Held {
    pub fn blob(&self) -> Blob {
        blob(&self.blobs.concat(&self.loose))
    }

    /// Has the next part write everything again.
    pub fn note_deleted(&self) {
        self.behind.set(Some(0.0));
    }

    /// Takes `content`, which is a text, bytes or a `Blob`, in the place of all that it had.
    pub fn replace(&mut self, id: &str, content: &JsValue, change: Change) {
        (self.blobs, self.loose) = (Array::new(), Array::of1(content));
        (self.size, self.next) = (self.blob().size(), 1);
        self.behind.set(None);
        self.commit(id, change.without_parts(id).part(id, 0, content));
    }

    /// Whether the next part will be written with all before it.
    pub fn is_due_again(&self) -> bool {
        self.behind.get().is_some_and(|since| Date::now() > since + RETRY_MS)
    }

    pub fn append(
        &mut self,
        id: &str,
        bytes: &js_sys::Uint8Array,
        change: impl FnOnce() -> Change,
    ) {
        self.size += f64::from(bytes.length());
        if self.loose.push(bytes) == LOOSE {
            self.blobs.push(&blob(&std::mem::take(&mut self.loose)));
        }
        if self.is_due_again() {
            self.replace(id, &self.blob(), change());
        } else if self.behind.get().is_none() {
            self.next += 1;
            self.commit(id, change().part(id, self.next - 1, bytes));
        }
    }

    fn commit(&self, id: &str, change: Change) {
        let behind = self.behind.clone();
        let sized = change.text(&size_key(id), Some(self.size.to_string()));
        sized.commit_or(Box::new(move || behind.set(Some(Date::now()))));
    }
}

/// It changes several times a second, so it is kept apart from what the user may change.
pub fn size_key(id: &str) -> String {
    format!("size/{id}")
}

fn blob(parts: &Array) -> Blob {
    Blob::new_with_blob_sequence(parts).unwrap_throw()
}
