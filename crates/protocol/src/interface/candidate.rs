//! What a protocol tells the stream decoder.

use crate::Role;

/// A frame that could start at some place in a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    /// Its length, at least 1. That of a damaged frame may reach past the characters there are.
    pub len: usize,
    /// `None` in a protocol with no master.
    pub role: Option<Role>,
    /// How much of it is right.
    pub condition: Condition,
    /// Roughly how many bits of coincidence it would take for noise to look like this.
    pub evidence: u8,
}

impl Candidate {
    /// With this much evidence a frame is believed with no help from its neighbours.
    pub const STRONG: u8 = 18;

    /// A candidate from its parts.
    #[inline(always)]
    pub(crate) fn new(len: usize, role: Option<Role>, condition: Condition, evidence: u8) -> Self {
        Self { len, role, condition, evidence }
    }
}

/// How much of a [`Candidate`] is right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    /// It is whole, and its check is right.
    Intact,
    /// Only its line end is missing, which is no damage where a pasted line ends.
    Unterminated,
    /// Its header promises this length, but what follows is wrong or missing.
    Damaged,
    /// It starts like a frame, but only its surroundings can tell where it ends.
    Unsized,
}

/// How hard to look for a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Deep in noise: leave out the searches that cost much and seldom succeed.
    Quick,
    /// A frame is likely here.
    Thorough,
}

/// How well a reply fits a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It belongs to another exchange.
    No,
    /// It belongs to this exchange, but is not quite what was asked for.
    Loose,
    /// It is what was asked for.
    Exact,
}
