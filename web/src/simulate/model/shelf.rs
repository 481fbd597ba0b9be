//! What the browser keeps: the scenario on the page, and the user's own that it took the place of.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use wirebench_sim::scenario::BUILT_IN;

use crate::storage::Store;
use crate::text_file::text_of;

/// Whose a scenario is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Origin {
    /// A lesson's or a trace's. Faults, presses and frames are part of using it, and leave it so.
    Lent,
    /// Unchanged.
    BuiltIn,
    /// It must not be lost.
    Own,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Current {
    pub source: String,
    pub origin: Origin,
    /// That of the last text that was right.
    title: String,
    /// That text, unless it is `source`.
    pub last_right: Option<String>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Shelved {
    pub title: String,
    pub source: String,
}

#[derive(Clone, Copy)]
pub struct Shelf {
    pub current: StoredValue<Current>,
    /// The newest first.
    pub aside: RwSignal<Vec<Shelved>>,
    /// Those that were deleted during this visit, the newest last.
    pub deleted: RwSignal<Vec<Shelved>>,
    stores: (Store<Current>, Store<Vec<Shelved>>),
}

/// What a newcomer sees.
pub fn first_scenario() -> &'static str {
    BUILT_IN[0].1
}

impl Current {
    fn new(source: &str, origin: Origin) -> Self {
        Self { source: source.into(), origin, title: String::new(), last_right: None }
    }
}

impl Shelf {
    pub fn load() -> Self {
        let stores = (Store::new("scenario", 1), Store::new("scenarios", 1));
        let current =
            stores.0.load().unwrap_or_else(|| Current::new(first_scenario(), Origin::BuiltIn));
        let aside = RwSignal::new(stores.1.load().unwrap_or_default());
        let (current, deleted) = (StoredValue::new(current), RwSignal::default());
        let shelf = Self { current, aside, deleted, stores };
        stores.1.watch(move |theirs| aside.set(theirs));
        // Another tab has stored its scenario over this one's, which a reload would now lose.
        stores.0.watch(move |theirs: Current| {
            if theirs.source != shelf.current.read_value().source {
                shelf.set_aside();
            }
        });
        shelf
    }

    /// Takes the user's scenarios from a workspace file. `open` gets the one that was on its page.
    pub fn join_workspace(self, open: impl Fn(String) + Copy + 'static) {
        self.stores.1.in_workspace(move |theirs| {
            theirs.into_iter().rev().for_each(|it| self.shelve(it.source, it.title));
        });
        self.stores.0.in_workspace(move |theirs| {
            if theirs.origin == Origin::Own {
                open(theirs.source);
            }
        });
    }

    /// What the user must be told about the browser's storage.
    pub fn problem(self) -> Option<String> {
        self.stores.0.problem.get().or(self.stores.1.problem.get())
    }

    /// Takes another scenario.
    pub fn replace(self, source: &str, origin: Origin) {
        self.set_aside();
        self.save(Current::new(source, origin));
        if origin == Origin::Own {
            self.forget(source);
        }
    }

    /// Takes a change to the one that it has. `is_writing` is more than using it.
    pub fn change(self, source: &str, is_writing: bool) {
        let old = self.current.get_value();
        let origin =
            if old.origin == Origin::Lent && !is_writing { old.origin } else { Origin::Own };
        let last_right = old.last_right.or(Some(old.source));
        self.save(Current { source: source.into(), origin, title: old.title, last_right });
    }

    /// Takes note that a text has been read without a mistake.
    pub fn note_right(self, source: String, title: &str) {
        let old = self.current.get_value();
        // Storing what has only been loaded would set aside a value that cannot be read.
        if old.source == source && old.origin != Origin::BuiltIn {
            self.save(Current { title: title.into(), last_right: None, ..old });
        }
    }

    pub fn delete(self, shelved: Shelved) {
        self.forget(&shelved.source);
        self.deleted.write().push(shelved);
    }

    pub fn undo_deletion(self) {
        if let Some(Shelved { title, source }) = self.deleted.try_update(Vec::pop).flatten() {
            self.shelve(source, title);
        }
    }

    fn forget(self, source: &str) {
        if self.aside.read_untracked().iter().any(|it| it.source == source) {
            self.aside.update(|aside| aside.retain(|it| it.source != source));
            self.stores.1.save(&self.aside.read_untracked());
        }
    }

    fn set_aside(self) {
        let Current { source, origin, title, .. } = self.current.get_value();
        if origin == Origin::Own {
            self.shelve(source, title);
        }
    }

    pub fn shelve(self, source: String, title: String) {
        if self.aside.read_untracked().iter().all(|it| it.source != source) {
            // The worker may not have read it yet.
            let title = text_of(&source, "title").map_or(title, String::from);
            self.aside.update(|aside| aside.insert(0, Shelved { title, source }));
            self.stores.1.save(&self.aside.read_untracked());
        }
    }

    fn save(self, current: Current) {
        self.stores.0.save(&current);
        self.current.set_value(current);
    }
}
