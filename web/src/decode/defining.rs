//! How the Decode page and the user's definitions work on each other.

use leptos::prelude::*;

use super::model::{Decode, Origin};
use crate::route::Page;

/// Has the Decode page work out the protocol of a log.
#[derive(Clone, Copy)]
pub struct WorkOut(pub Callback<String>);

impl Decode {
    /// The name of the protocol that the open definition gives.
    pub(super) fn being_defined(self) -> Option<String> {
        Some(self.definitions.named(self.definitions.open.get()?)?.name)
    }

    /// Decodes again whenever a definition changes, with the one that is open.
    pub(super) fn follow_definitions(self) {
        let client = self.frames.client;
        let changes = move || (client.receptions.get(), self.definitions.open.get());
        let follow = move |_: &_, _: Option<&_>, _| {
            let is_known = |name: &String| {
                client.catalogue.read().protocols.iter().any(|(named, _)| named.name == *name)
            };
            let chosen = self.choices.read().protocol.clone();
            let protocol = self.being_defined().or(chosen.clone().filter(is_known));
            if protocol != chosen {
                self.choices.update(|it| (it.protocol, it.options) = (protocol, Vec::new()));
            }
            match self.example_to_show() {
                Some(example) => self.open_example(example),
                None if self.has_input() => self.request(),
                None => {}
            }
        };
        Effect::watch(changes, follow, false);
    }

    /// That of the open definition, unless the user has brought a capture.
    fn example_to_show(self) -> Option<String> {
        let is_free = self.origin.get() == Origin::Example
            || self.overview.read().rows == 0
                && self.text.read().is_empty()
                && self.search.shown.id.read().is_none();
        let name = self.being_defined().filter(|_| is_free)?;
        let catalogue = self.frames.client.catalogue.read();
        let (_, example) = catalogue.protocols.iter().find(|(named, _)| named.name == name)?;
        Some(example.clone()).filter(|example| !example.is_empty())
    }

    pub(super) fn work_out(self) {
        if let Some((input, file)) = self.input() {
            self.inferrer.start(input, &file, self.choices.get_untracked());
        }
    }

    pub fn work_out_log(self, log: String) {
        self.definitions.open.set(None);
        self.set_typed_text_aside();
        self.open_text(log);
        self.work_out();
        Page::Decode.open();
    }
}
