//! What a search has found.

use std::fmt;

use super::replay::Cue;
use super::{Claim, Situation};
use crate::time::{MILLISECOND, Nanos};

/// The outcome of a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Each claim that was put to the bus.
    pub verdicts: Vec<(Claim, Verdict)>,
    /// What happened in at least one run.
    pub reached: Vec<Situation>,
    /// How many states were found.
    pub states: usize,
    /// How many steps between them.
    pub steps: usize,
    /// The bytes that they took.
    pub memory: usize,
    /// Why there may be more, if there may.
    pub incomplete: Option<Incomplete>,
    /// What the search left out, a sentence each.
    pub remarks: Vec<String>,
}

/// How a claim fared.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// The search is complete, and no run breaks it.
    Holds,
    /// This run does.
    Fails(Violation),
    /// None so far does, but the search is incomplete.
    Unknown,
}

/// Why a search did not reach every state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Incomplete {
    /// It passed its limit of so many bytes.
    #[error(
        "the search stopped at its limit of {} MiB; fewer requests, or limits under [verify], make it smaller",
        .0 >> 20
    )]
    Memory(usize),
    /// A machine asked to be woken at a time that it does not show among its timers.
    #[error("a machine has a timer that the search cannot see")]
    Timing,
    /// It was not run to its end.
    #[error("the search was not run to its end")]
    Unfinished,
}

/// A shortest run that breaks a claim.
#[derive(Clone, Debug)]
pub struct Violation {
    /// What goes wrong, as a sentence.
    pub cause: String,
    /// What leads to it. The last entry is the cause.
    pub trace: Vec<Entry>,
    /// When it does.
    pub time: Nanos,
    pub(super) claim: Claim,
    /// What makes the simulator take the same course.
    pub(super) cues: Vec<Cue>,
}

/// A line of a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// When.
    pub time: Nanos,
    /// What happens, as a sentence.
    pub text: String,
}

impl Entry {
    /// Its time in milliseconds, to the microsecond.
    pub fn milliseconds(&self) -> String {
        format!("{}.{:03}", self.time / MILLISECOND, self.time % MILLISECOND / 1000)
    }
}

impl Report {
    /// Whether a claim holds; `None` if that is unknown, or it was not put.
    pub fn holds(&self, claim: Claim) -> Option<bool> {
        self.verdict(claim)?.holds()
    }

    /// The run that breaks a claim.
    pub fn violation(&self, claim: Claim) -> Option<&Violation> {
        self.verdict(claim)?.violation()
    }

    fn verdict(&self, claim: Claim) -> Option<&Verdict> {
        self.verdicts.iter().find(|(other, _)| *other == claim).map(|(_, verdict)| verdict)
    }

    /// Whether the search is complete and every claim holds.
    pub fn passes(&self) -> bool {
        self.verdicts.iter().all(|(_, verdict)| verdict.holds() == Some(true))
    }

    /// All verdicts in a few words, such as `2 of 6 claims fail`.
    pub fn summary(&self) -> String {
        let all = self.verdicts.len();
        let failing = self.verdicts.iter().filter(|(_, it)| it.holds() == Some(false)).count();
        let verb = if failing == 1 { "fails" } else { "fail" };
        match (failing, self.incomplete) {
            (0, None) => format!("All {all} claims hold"),
            (0, Some(_)) => "Incomplete: nothing is proved".into(),
            (_, None) => format!("{failing} of {all} claims {verb}"),
            (_, Some(_)) => format!("Incomplete: at least {failing} of {all} claims {verb}"),
        }
    }
}

impl Verdict {
    /// `None` if that is unknown.
    pub fn holds(&self) -> Option<bool> {
        match self {
            Self::Holds => Some(true),
            Self::Fails(_) => Some(false),
            Self::Unknown => None,
        }
    }

    /// The run that breaks the claim, if one was found.
    pub fn violation(&self) -> Option<&Violation> {
        match self {
            Self::Fails(violation) => Some(violation),
            _ => None,
        }
    }
}

/// `holds`, `fails` or `incomplete`.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Holds => "holds",
            Self::Fails(_) => "fails",
            Self::Unknown => "incomplete",
        })
    }
}
