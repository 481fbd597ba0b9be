//! A machine's states and the ways between them, for drawing.

/// A way from one state to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// A name that [`Machine::state`](super::Machine::state) gives.
    pub from: &'static str,
    /// Another.
    pub to: &'static str,
    /// What causes it, in a few words.
    pub when: &'static str,
}

pub(crate) const fn way(from: &'static str, to: &'static str, when: &'static str) -> Transition {
    Transition { from, to, when }
}
