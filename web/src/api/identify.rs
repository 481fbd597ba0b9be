//! What the Identify tool gets from its worker.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    /// How many frames there are, and how they were read.
    pub summary: String,
    pub notes: Vec<String>,
    /// The best first.
    pub candidates: Vec<CheckCandidate>,
    /// The frames without marks, for when there is no candidate.
    pub unmarked: Vec<MarkedFrame>,
    /// How many frames are not listed.
    pub unlisted: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CheckCandidate {
    pub name: String,
    /// `weak`, `good` or `strong`.
    pub strength: String,
    /// Labels with their values.
    pub facts: Vec<(String, String)>,
    pub notes: Vec<String>,
    pub frames: Vec<MarkedFrame>,
    pub handover: Handover,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MarkedFrame {
    pub number: usize,
    pub parts: Vec<(Mark, String)>,
    /// If the candidate does not fit it, why.
    pub fault: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mark {
    Outside,
    Covered,
    Check,
}

/// A candidate and one of its frames, as the calculator takes them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Handover {
    /// A name, or a CRC's parameters.
    pub algorithm: String,
    /// The covered bytes, as hex.
    pub bytes: String,
    /// The algorithm's value for them, as hex.
    pub expected: String,
}
