//! One stored value, such as the saved frames or the watch table.

use std::cell::RefCell;
use std::marker::PhantomData;

use leptos::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::database::{self, Change};
use super::envelope::{Unreadable, seal, unseal};

/// Adds a value from a workspace file to what is here.
pub type Import = Box<dyn FnOnce()>;
type Importer = Box<dyn Fn(&str) -> Result<Import, Unreadable>>;

thread_local! {
    static IMPORTERS: RefCell<Vec<(&'static str, Importer)>> = RefCell::default();
}

/// The place of one value. It must last as long as the app.
pub struct Store<T> {
    name: &'static str,
    version: u32,
    /// What the user must be told about a value that cannot be read.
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
        let read = unseal(self.version, &database::text(self.name)?);
        self.problem.set(read.as_ref().err().map(|why| unread(self.name, why)));
        read.ok()
    }

    /// Replaces the stored value. One that cannot be read is first copied to another key.
    pub fn save(self, value: &T) {
        let old = database::text(self.name);
        let unreadable = old.and_then(|old| Some((unseal::<T>(self.version, &old).err()?, old)));
        if let Some(notice) = write(self.name, seal(self.version, value), unreadable) {
            self.problem.set(Some(notice));
        }
    }

    /// Calls `take` with each value that another tab saves, which this one would else overwrite.
    pub fn watch(self, take: impl Fn(T) + 'static) {
        database::watch(move |key| {
            if let Some(value) = (key == self.name).then(|| self.load()).flatten() {
                take(value);
            }
        });
    }

    /// Makes the value a part of workspace files. `merge` takes that of a file that is opened.
    pub fn in_workspace(self, merge: impl Fn(T) + Copy + 'static) {
        let importer: Importer = Box::new(move |text| {
            let value = unseal(self.version, text)?;
            Ok(Box::new(move || merge(value)))
        });
        IMPORTERS.with_borrow_mut(|importers| importers.push((self.name, importer)));
    }
}

fn unread(name: &str, why: &str) -> String {
    format!("What this browser has stored as “{name}” {why}. Saving will set it aside.")
}

/// Returns a notice if something was set aside.
fn write(name: &str, text: String, unreadable: Option<(Unreadable, String)>) -> Option<String> {
    let (mut change, mut notice) = (Change::begin(), None);
    if let Some((why, old)) = unreadable {
        let mut keys = (1..).map(|number| format!("{name}.unread-{number}"));
        let aside = keys.find(|key| database::text(key).is_none_or(|held| held == old))?;
        change = change.text(&aside, Some(old));
        notice = Some(format!("What was stored before {why}. It is kept as “{aside}”."));
    }
    change.text(name, Some(text)).commit();
    notice
}

/// The name and text of each value that belongs in a workspace file.
pub fn stored_values() -> Vec<(String, String)> {
    IMPORTERS.with_borrow(|importers| {
        let readable = |(name, importer): &(&str, Importer)| {
            Some((name.to_string(), database::text(name).filter(|text| importer(text).is_ok())?))
        };
        importers.iter().filter_map(readable).collect()
    })
}

/// Reads one of those. Nothing changes until the result is called.
pub fn prepare_import(name: &str, text: &str) -> Result<Import, Unreadable> {
    IMPORTERS.with_borrow(|importers| match importers.iter().find(|(own, _)| *own == name) {
        Some((_, importer)) => importer(text),
        None => Err("is from a newer wirebench"),
    })
}

/// Adds those of `theirs` that were not in `own`, going by `is_same`.
pub fn add_missing<T>(own: &mut Vec<T>, mut theirs: Vec<T>, is_same: fn(&T, &T) -> bool) {
    theirs.retain(|new| !own.iter().any(|old| is_same(old, new)));
    own.extend(theirs);
}
