//! How the Decode page keeps its capture, brings a kept one back, and hands it on.

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsValue;

use super::model::{Decode, Origin};
use crate::api::{Choices, Input, Overview};
use crate::export::{Exporter, Subject};
use crate::share::Shared;
use crate::storage::{About, Kind};

impl Decode {
    pub(super) fn keep(self, name: &str, kind: Kind, content: &JsValue) -> String {
        self.search.keep(name, kind, self.choices.get_untracked(), content)
    }

    /// Emptying the box leaves what it last held kept.
    pub(super) fn keep_text(self, text: &str) {
        match self.editing.get_value() {
            _ if text.trim().is_empty() => {
                self.editing.set_value(None);
                self.search.leave_with_filter();
            }
            Some(id) => self.search.captures.replace(&id, &text.into()),
            None => self.editing.set_value(Some(self.keep("Paste", Kind::Paste, &text.into()))),
        }
    }

    pub(super) fn keep_summary(self, overview: &Overview) {
        let protocol = overview.protocol.as_deref().unwrap_or("No protocol fits");
        let summary = format!("{protocol} · {}", overview.counts);
        if self.awaited.read_value().is_none() {
            self.search.change(|about| about.summary = summary);
        }
    }

    /// Opens what was shown before the page was loaded.
    pub(super) fn bring_back(self) {
        if let Some((id, _)) = untrack(|| self.search.capture()) {
            self.open_kept(id);
        }
    }

    pub fn open_kept(self, id: String) {
        self.set_typed_text_aside();
        self.start_afresh();
        self.search.shown.set(Some(id.clone()));
        self.awaited.set_value(Some(id.clone()));
        spawn_local(async move {
            let bytes = self.search.captures.bytes(&id).await;
            let kept = untrack(|| self.search.captures.about(&id));
            let text = match (&bytes, &kept) {
                (Ok(bytes), Some(About { kind: Kind::Paste, .. })) => bytes.text().await.ok(),
                _ => None,
            };
            // The user may have been quicker.
            let Some(about) = kept.filter(|_| self.awaited.get_value() == Some(id)) else { return };
            self.take_choices(about.choices);
            self.search.take_stored_filter();
            match (text.and_then(|text| text.as_string()), bytes) {
                (Some(text), _) => self.show_text(in_box(&text), text),
                (_, Ok(bytes)) => self.show_file(&about.name, bytes),
                (_, Err(why)) => {
                    self.awaited.set_value(None);
                    self.search.leave();
                    self.error.set(Some(why));
                }
            }
        });
    }

    /// A definition that is being written stays the protocol.
    fn take_choices(self, choices: Choices) {
        if untrack(|| self.being_defined()).is_none() {
            self.choices.set(choices);
        }
    }

    pub fn open_shared(self, text: String, choices: Choices, filter: String) {
        self.set_typed_text_aside();
        self.start_afresh();
        self.take_choices(choices);
        self.search.set_filter(filter);
        self.edit(in_box(&text), text);
    }

    pub(super) fn to_share(self) -> Result<Shared, &'static str> {
        let (shown, choices) = (self.text.get_untracked(), self.choices.get_untracked());
        let text = match self.input() {
            _ if !self.is_whole.get_untracked() => None,
            Some((Input::Text(text), _)) => Some(text),
            _ => Some(shown).filter(|shown| !shown.is_empty()),
        };
        let text = match (text, self.origin.get_untracked()) {
            (Some(text), _) if !text.trim().is_empty() => text,
            (_, Origin::File(_)) => {
                return Err(
                    "Only a short text fits in a link. Export this, or save a workspace under Captures.",
                );
            }
            _ => return Err("Paste something first."),
        };
        let spoken = self.overview.read_untracked().protocol_name.clone();
        let definition = spoken.and_then(|name| self.definitions.source_of(&name));
        Ok(Shared::Paste { text, choices, filter: self.search.applied(), definition })
    }

    pub(super) fn export(self, exporter: Exporter, format: usize) {
        if let Some((input, file)) = self.input() {
            let (name, filter) = (self.search.name(), self.search.applied());
            exporter.run(
                Subject { name, input, file, choices: self.choices.get_untracked(), filter },
                format,
            );
        }
    }
}

/// A text box has no CRs.
fn in_box(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
