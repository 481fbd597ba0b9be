//! The decoder's record of a frame or of a run of stray bytes.

use std::ops::Range;

use wirebench_protocol::{Chars, Role};

use super::scene::Found;
use crate::{Capture, Direction, Micros};

/// A few words: where the bytes are and what was decided. All else is worked out on demand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub(super) start: u32,
    pub(super) len: u32,
    /// Counts frames from 1; 0 for stray bytes.
    pub number: u32,
    pub link: Link,
    pub direction: Option<Direction>,
    pub role: Option<Role>,
    pub status: Status,
    pub repeat: Option<Repeat>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Intact,
    Damaged,
    Stray,
}

/// The other half of an exchange, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    None,
    Unanswered,
    AnsweredBy(u32),
    Answers(u32),
}

/// Why a frame is the same as the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// The request got no reply and was sent again.
    Retry,
    /// The adapter heard itself.
    Echo,
}

impl Repeat {
    /// `retry` or `echo`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Retry => "retry",
            Self::Echo => "echo",
        }
    }
}

impl Entry {
    pub(super) fn stray(direction: Option<Direction>, range: Range<usize>) -> Self {
        Self {
            start: range.start as u32,
            len: range.len() as u32,
            number: 0,
            link: Link::None,
            direction,
            role: None,
            status: Status::Stray,
            repeat: None,
        }
    }

    pub(super) fn frame(direction: Option<Direction>, found: &Found, number: u32) -> Self {
        let status = if found.intact { Status::Intact } else { Status::Damaged };
        Self { number, role: found.role, status, ..Self::stray(direction, found.start..found.end) }
    }

    /// Its place in its lane.
    pub fn range(&self) -> Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }

    pub fn chars<'a>(&self, capture: &'a Capture) -> Chars<'a> {
        capture.lane(self.direction).chars().slice(self.range())
    }

    pub fn time(&self, capture: &Capture) -> Option<Micros> {
        capture.lane(self.direction).time_at(self.start as usize)
    }
}
