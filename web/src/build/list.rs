//! The saved frames. Every change is stored at once.

use std::sync::atomic::{AtomicUsize, Ordering};

use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use crate::api::{BuiltFrame, Draft};
use crate::storage::{Store, add_missing};

/// Tells saved frames apart while they are renamed and moved. It is not stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(usize);

impl Id {
    fn fresh() -> Self {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Saved {
    #[serde(skip, default = "Id::fresh")]
    pub id: Id,
    pub name: String,
    pub is_ticked: bool,
    /// What is sent. A ninth bit is 0x100.
    pub characters: Vec<u16>,
    pub draft: Draft,
}

impl Saved {
    pub fn new(name: String, draft: Draft, frame: &BuiltFrame) -> Self {
        Self { id: Id::fresh(), name, is_ticked: true, characters: frame.characters.clone(), draft }
    }

    pub fn set_frame(&mut self, draft: Draft, frame: &BuiltFrame) {
        self.draft = draft;
        self.characters.clone_from(&frame.characters);
    }

    pub fn hex(&self) -> String {
        let digits = if self.characters.iter().any(|&it| it > 0xFF) { 3 } else { 2 };
        let characters = self.characters.iter().map(|it| format!("{it:0digits$X}"));
        characters.collect::<Vec<_>>().join(" ")
    }
}

/// How the ticked frames are sent.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    pub gap_ms: u32,
    pub period_ms: u32,
    pub repeats: bool,
}

#[derive(Clone, Serialize, Deserialize)]
struct Contents {
    frames: Vec<Saved>,
    timing: Timing,
}

impl Default for Contents {
    fn default() -> Self {
        Self { frames: Vec::new(), timing: Timing { gap_ms: 100, period_ms: 1000, repeats: false } }
    }
}

#[derive(Clone, Copy)]
pub struct List {
    contents: RwSignal<Contents>,
    /// Each with the place that it had; the latest is last.
    deleted: RwSignal<Vec<(usize, Saved)>>,
    store: Store<Contents>,
}

impl List {
    pub fn load() -> Self {
        let store = Store::new("frames", 1);
        let contents = RwSignal::new(store.load().unwrap_or_default());
        store.watch(move |theirs| contents.set(theirs));
        let list = Self { contents, deleted: RwSignal::default(), store };
        store.in_workspace(move |theirs| list.merge(theirs));
        list
    }

    fn merge(self, theirs: Contents) {
        self.update(|own| {
            if own.frames.is_empty() {
                own.timing = theirs.timing;
            }
            let is_same = |old: &Saved, new: &Saved| {
                (&old.name, &old.characters) == (&new.name, &new.characters)
            };
            add_missing(&mut own.frames, theirs.frames, is_same);
        });
    }

    /// Why the list could not be read.
    pub fn problem(self) -> Option<String> {
        self.store.problem.get()
    }

    pub fn ids(self) -> Vec<Id> {
        self.contents.read().frames.iter().map(|saved| saved.id).collect()
    }

    pub fn get(self, id: Id) -> Option<Saved> {
        self.contents.read().frames.iter().find(|saved| saved.id == id).cloned()
    }

    pub fn ticked(self) -> Vec<Vec<u16>> {
        let contents = self.contents.read();
        let ticked = contents.frames.iter().filter(|saved| saved.is_ticked);
        ticked.map(|saved| saved.characters.clone()).collect()
    }

    pub fn timing(self) -> Timing {
        self.contents.read().timing
    }

    pub fn last_deleted(self) -> Option<String> {
        self.deleted.read().last().map(|(_, saved)| saved.name.clone())
    }

    pub fn add(self, saved: Saved) {
        self.update(|contents| contents.frames.push(saved));
    }

    pub fn change(self, id: Id, change: impl FnOnce(&mut Saved)) {
        self.update_at(id, |frames, index| change(&mut frames[index]));
    }

    /// Swaps a frame with the one `step` places further down, if there is one.
    pub fn shift(self, id: Id, step: isize) {
        self.update_at(id, |frames, index| {
            if let Some(other) = index.checked_add_signed(step).filter(|&it| it < frames.len()) {
                frames.swap(index, other);
            }
        });
    }

    pub fn delete(self, id: Id) {
        self.update_at(id, |frames, index| {
            self.deleted.write().push((index, frames.remove(index)))
        });
    }

    pub fn undo_delete(self) {
        if let Some((index, saved)) = self.deleted.try_update(Vec::pop).flatten() {
            self.update(|Contents { frames, .. }| frames.insert(index.min(frames.len()), saved));
        }
    }

    pub fn change_timing(self, change: impl FnOnce(&mut Timing)) {
        self.update(|contents| change(&mut contents.timing));
    }

    fn update_at(self, id: Id, change: impl FnOnce(&mut Vec<Saved>, usize)) {
        self.update(|Contents { frames, .. }| {
            if let Some(index) = frames.iter().position(|saved| saved.id == id) {
                change(frames, index);
            }
        });
    }

    fn update(self, change: impl FnOnce(&mut Contents)) {
        self.contents.update(change);
        self.store.save(&self.contents.read_untracked());
    }
}
