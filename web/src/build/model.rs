//! The state of the Build page, and what can be done to it.

use leptos::prelude::*;

use super::list::{Id, List, Saved};
use crate::api::{Built, Draft, Opening};
use crate::client::Client;
use crate::define::Definitions;
use crate::outlet::{Outlet, Script};
use crate::route::Page;
use crate::widgets::{Composer, Frames, Offer};

#[derive(Clone, Copy)]
pub struct Builder {
    pub composer: Composer,
    pub frames: Frames,
    pub list: List,
    /// The name for the next frame that is kept.
    pub name: RwSignal<String>,
    /// The saved frame that the draft came from.
    editing: RwSignal<Option<Id>>,
    opened: RwSignal<Option<Opening>>,
    definitions: Definitions,
}

impl Builder {
    pub fn new(definitions: Definitions) -> Self {
        let client = Client::unstarted();
        definitions.share_with(client);
        let (composer, frames) = (Composer::new(client, Offer::Everything), Frames::new(client));
        Effect::new(move || {
            let frame = composer.built.read().frame.clone();
            frames.show(frame.map(|frame| frame.inspection), None);
        });
        let (name, editing, opened) = Default::default();
        Self { composer, frames, list: List::load(), name, editing, opened, definitions }
    }

    /// Comes to this page with a decoded frame.
    pub fn open(self, mut opening: Opening) {
        if let Some(name) = self.definitions.adopt(opening.definition.take()) {
            opening.draft.protocol = name;
        }
        self.start_from(opening.draft.clone(), None);
        self.opened.set(Some(opening));
        Page::Build.open();
    }

    /// The frame that was opened, if the form could not express it and is still as it opened.
    pub fn differs_from(self) -> Option<String> {
        let opening = self.opened.get()?;
        opening.differs_from.filter(|_| *self.composer.draft.read() == opening.draft)
    }

    pub fn edit(self, saved: Saved) {
        self.start_from(saved.draft, Some(saved.id));
    }

    /// The saved frame that is being edited, unless it has been deleted.
    pub fn edited(self) -> Option<Saved> {
        self.list.get(self.editing.get()?)
    }

    fn start_from(self, draft: Draft, editing: Option<Id>) {
        self.opened.set(None);
        self.editing.set(editing);
        self.composer.draft.set(draft);
    }

    /// Adds the frame to the list. Without a name, it goes by its meaning.
    pub fn keep(self) {
        let name = self.name.get_untracked();
        self.composer.build(move |Built { draft, frame, .. }| {
            let Some(frame) = frame else { return };
            let name = if name.trim().is_empty() { &frame.inspection.summary } else { name.trim() };
            self.list.add(Saved::new(name.into(), draft, &frame));
            self.name.set(String::new());
            self.editing.set(None);
        });
    }

    /// Puts the frame in place of the one that is being edited.
    pub fn update(self) {
        let Some(id) = self.editing.get_untracked() else { return };
        self.composer.build(move |Built { draft, frame, .. }| {
            let Some(frame) = frame else { return };
            self.list.change(id, |saved| saved.set_frame(draft, &frame));
            self.editing.set(None);
        });
    }

    pub fn send(self, outlet: Outlet) {
        self.composer.build(move |built| {
            if let Some(frame) = built.frame {
                outlet.play.run(Script::once(frame.characters));
            }
        });
    }
}
