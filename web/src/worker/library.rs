//! The protocols that this worker knows: the built-in ones, and the user's.

use std::cell::RefCell;
use std::sync::Arc;

use wirebench_protocol::{Library, Protocol, definition};

use crate::api::define::{Kept, Reception};
use crate::api::{Mistake, Named};

#[derive(Default)]
struct Known {
    library: Library,
    /// Each with its text. One that has not changed stays the same protocol, so Live goes on with it.
    defined: Vec<(String, Arc<dyn Protocol>)>,
}

thread_local! {
    static KNOWN: RefCell<Known> = RefCell::default();
}

pub fn library() -> Library {
    KNOWN.with_borrow(|known| known.library.clone())
}

/// Knows this one beside the built-in ones, and no other.
pub fn hold_only(protocol: Arc<dyn Protocol>) {
    let mut known = Known::default();
    known.library.add(protocol);
    KNOWN.set(known);
}

/// Knows these beside the built-in ones, and no others.
pub fn define(all: Vec<Kept>) -> Vec<Reception> {
    let (old, mut new) = (KNOWN.take(), Known::default());
    let mut receive = |Kept { source, last_right }| {
        let added = new.add(&source, &old);
        let stand_in = || new.add(&last_right?, &old).ok();
        Reception { named: added.clone().ok().or_else(stand_in), mistake: added.err(), source }
    };
    let receptions = all.into_iter().map(&mut receive).collect();
    KNOWN.set(new);
    receptions
}

impl Known {
    fn add(&mut self, source: &str, old: &Self) -> Result<Named, Mistake> {
        let protocol = match old.defined.iter().find(|(text, _)| text == source) {
            Some((_, unchanged)) => unchanged.clone(),
            None => definition::parse(source)?,
        };
        let description = protocol.description();
        if !self.library.add(protocol.clone()) {
            let line = source.lines().position(|line| line.starts_with("name")).unwrap_or(0) + 1;
            let text = format!("another of your formats has the `name` {}", description.name);
            return Err(Mistake { line, text });
        }
        self.defined.push((source.into(), protocol));
        Ok(Named { name: description.name, title: description.title })
    }
}
