//! The user's own definitions, and working one out from a capture.

use serde::{Deserialize, Serialize};

use super::{Choices, Input, Mistake, Named};

/// A definition as it is kept.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Kept {
    /// Its TOML, right or wrong.
    pub source: String,
    /// What stands in for that while it has a mistake.
    pub last_right: Option<String>,
}

/// What the worker has made of one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reception {
    /// The text that this is about.
    pub source: String,
    /// The protocol that it gives, or that the text which stands in for it does.
    pub named: Option<Named>,
    pub mistake: Option<Mistake>,
}

/// Each is answered with `Inferring`.
#[derive(Debug, Serialize, Deserialize)]
pub enum InferRequest {
    Start { input: Input, choices: Choices },
    Step,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Inferring {
    /// With the share that is done.
    Busy(f32),
    Found(Found),
    /// With why, and what would help.
    Nothing(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Found {
    pub definition: String,
    /// How much it explains, in a sentence.
    pub headline: String,
    /// Each part's name, and what speaks for it.
    pub evidence: Vec<(String, String)>,
}
