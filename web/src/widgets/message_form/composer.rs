//! The state of a message form.

use leptos::prelude::*;
use wirebench_protocol::spelling::{hex_to_text, text_to_hex};

use crate::api::{Built, Draft, Entry, Request};
use crate::client::Client;

/// Which of a protocol's messages a form has in its menu.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Offer {
    Everything,
    Requests,
}

/// A draft, and what a worker made of it. Kept above the page, it outlasts the form.
#[derive(Clone, Copy)]
pub struct Composer {
    pub client: Client,
    pub draft: RwSignal<Draft>,
    /// That of the draft, a moment after it changes. It follows only while the form is shown.
    pub built: RwSignal<Built>,
    offer: Offer,
}

impl Composer {
    pub fn new(client: Client, offer: Offer) -> Self {
        let draft = RwSignal::<Draft>::default();
        client.after_crash(move || draft.notify());
        Self { client, draft, built: RwSignal::default(), offer }
    }

    /// Builds the draft as it is now. Send or keep this, since `built` may be a keystroke behind.
    pub fn build(self, then: impl FnOnce(Built) + 'static) {
        let requests_only = self.offer == Offer::Requests;
        self.client.ask(Request::Build { draft: self.draft.get_untracked(), requests_only }, then);
    }

    /// Another protocol starts afresh. Options that the protocol does not have are ignored.
    pub fn set_protocol(self, protocol: &str, options: Vec<(String, String)>) {
        self.draft.update(|draft| {
            if draft.protocol != protocol {
                *draft = Draft { protocol: protocol.into(), ..Draft::default() };
            }
            draft.options = options;
        });
    }

    pub(super) fn set_option(self, key: String, value: String) {
        self.draft.update(|draft| {
            draft.options.retain(|(other, _)| *other != key);
            draft.options.push((key, value));
        });
    }

    pub(super) fn set_message(self, message: String) {
        self.draft.update(|draft| {
            draft.message = message;
            for entry in std::mem::take(&mut draft.entries) {
                put(&mut draft.earlier, entry);
            }
        });
    }

    /// What a field holds: what was typed, or else what the worker filled in.
    pub(super) fn entry(self, name: &str) -> Entry {
        let typed = self.draft.read().entry(name).cloned();
        let entry = typed.or_else(|| self.built.read().draft.entry(name).cloned());
        entry.unwrap_or_else(|| Entry { name: name.into(), ..Entry::default() })
    }

    pub(super) fn set_text(self, name: &str, text: String) {
        let entry = Entry { text, ..untrack(|| self.entry(name)) };
        self.draft.update(|draft| put(&mut draft.entries, entry));
    }

    /// Writes a field's bytes the other way. What is not valid stays as it is, since it was
    /// probably typed for that way.
    pub(super) fn respell(self, name: &str, is_text: bool) {
        let old = untrack(|| self.entry(name));
        if old.is_text != is_text {
            let text = if is_text { hex_to_text(&old.text) } else { text_to_hex(&old.text).ok() };
            let entry = Entry { name: old.name, text: text.unwrap_or(old.text), is_text };
            self.draft.update(|draft| put(&mut draft.entries, entry));
        }
    }
}

fn put(entries: &mut Vec<Entry>, entry: Entry) {
    entries.retain(|other| other.name != entry.name);
    entries.push(entry);
}
