//! The user's definitions. Every change is stored at once, and sent to each page's worker.

use leptos::prelude::*;

use crate::api::Named;
use crate::api::define::{Kept, Reception};
use crate::client::Client;
use crate::storage::Store;
use crate::text_file::text_of;

#[derive(Clone, Copy)]
pub struct Definitions {
    pub kept: RwSignal<Vec<Kept>>,
    /// The one that is open in the editor.
    pub open: RwSignal<Option<usize>>,
    /// The one that was deleted last, until another is.
    pub deleted: RwSignal<Option<Kept>>,
    pub store: Store<Vec<Kept>>,
    /// Its worker says what is wrong with each.
    judge: Client,
    /// Those whose workers must know them.
    clients: StoredValue<Vec<Client>>,
}

impl Definitions {
    pub fn new(judge: Client) -> Self {
        let store = Store::new("definitions", 1);
        let (kept, (open, deleted)) =
            (RwSignal::new(store.load().unwrap_or_default()), Default::default());
        let definitions =
            Self { kept, open, deleted, store, judge, clients: StoredValue::default() };
        store.watch(move |theirs: Vec<Kept>| {
            // If some have come or gone, the open one may be elsewhere.
            if theirs.len() != kept.read_untracked().len() {
                let source = untrack(|| definitions.source());
                open.set(theirs.iter().position(|it| Some(&it.source) == source.as_ref()));
            }
            kept.set(theirs);
            definitions.tell_workers();
        });
        store
            .in_workspace(move |theirs| theirs.into_iter().for_each(|it| _ = definitions.keep(it)));
        definitions.share_with(judge);
        definitions
    }

    /// Keeps a page's worker up to date with them.
    pub fn share_with(self, client: Client) {
        client.define(self.kept.get_untracked());
        self.clients.write_value().push(client);
    }

    /// The text of the open one.
    pub fn source(self) -> Option<String> {
        Some(self.kept.read().get(self.open.get()?)?.source.clone())
    }

    /// What the worker has made of one. It may be a keystroke behind.
    pub fn reception(self, index: usize) -> Option<Reception> {
        self.judge.receptions.read().get(index).cloned()
    }

    pub fn named(self, index: usize) -> Option<Named> {
        self.reception(index)?.named
    }

    /// The text that gives the protocol with this name, if it is one of these.
    pub fn source_of(self, name: &str) -> Option<String> {
        let receptions = self.judge.receptions.read_untracked();
        let index =
            receptions.iter().position(|it| it.named.as_ref().is_some_and(|it| it.name == name))?;
        let Kept { source, last_right } = self.kept.read_untracked().get(index)?.clone();
        if receptions[index].mistake.is_some() { last_right } else { Some(source) }
    }

    /// Keeps a definition, under a name that is free, and opens it. One that is kept is only opened.
    pub fn add(self, source: String) {
        self.open.set(Some(self.keep(Kept { source, last_right: None })));
    }

    /// The same without opening it. Returns the name that it has here, where its own may be taken.
    pub fn adopt(self, source: Option<String>) -> Option<String> {
        let index = self.keep(Kept { source: source?, last_right: None });
        text_of(&self.kept.read_untracked()[index].source, "name").map(String::from)
    }

    /// Returns its index.
    fn keep(self, new: Kept) -> usize {
        let is_same = |own: &Kept| {
            let name = text_of(&own.source, "name").unwrap_or_default();
            // It may have been given a numbered name when it came before.
            let is_numbered =
                name.rsplit_once('-').map(|(stem, _)| stem) == text_of(&new.source, "name");
            own.source == new.source || is_numbered && own.source == renamed(&new.source, name)
        };
        let same = self.kept.read_untracked().iter().position(is_same);
        same.unwrap_or_else(|| {
            let source = self.with_free_name(new.source);
            self.change(|kept| kept.push(Kept { source, ..new }));
            self.kept.read_untracked().len() - 1
        })
    }

    fn with_free_name(self, source: String) -> String {
        let Some(name) = text_of(&source, "name") else { return source };
        let kept = self.kept.read_untracked();
        let is_free =
            |name: &String| kept.iter().all(|it| text_of(&it.source, "name") != Some(name));
        let numbered = (2..).map(|number| format!("{name}-{number}"));
        let free = [name.to_string()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        renamed(&source, &free)
    }

    /// Takes what the user has typed into the open one.
    pub fn rewrite(self, source: String) {
        let Some(index) = self.open.get_untracked() else { return };
        let right = untrack(|| self.reception(index)).filter(|it| it.mistake.is_none());
        self.change(|kept| {
            if let Some(own) = kept.get_mut(index) {
                *own = Kept {
                    source,
                    last_right: right.map(|it| it.source).or(own.last_right.take()),
                };
            }
        });
    }

    pub fn delete(self) {
        let Some(index) = self.open.try_update(Option::take).flatten() else { return };
        self.deleted.set(self.kept.read_untracked().get(index).cloned());
        self.change(|kept| drop(kept.drain(index..kept.len().min(index + 1))));
    }

    pub fn undo_deletion(self) {
        if let Some(Kept { source, .. }) = self.deleted.try_update(Option::take).flatten() {
            self.add(source);
        }
    }

    fn change(self, change: impl FnOnce(&mut Vec<Kept>)) {
        self.kept.update(change);
        self.store.save(&self.kept.read_untracked());
        self.tell_workers();
    }

    /// At once, since the next request may be in a new format.
    fn tell_workers(self) {
        self.clients.get_value().iter().for_each(|client| client.define(self.kept.get_untracked()));
    }
}

fn renamed(source: &str, name: &str) -> String {
    let old = text_of(source, "name").unwrap_or_default();
    source.replacen(&format!("name = \"{old}\""), &format!("name = \"{name}\""), 1)
}
