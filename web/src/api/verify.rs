//! A search of a bus. The worker keeps it, and goes on with it for a moment at each request.

use serde::{Deserialize, Serialize};
use wirebench_sim::time::Nanos;
use wirebench_sim::verify::Graph;

use super::{Mistake, Named};

#[derive(Debug, Serialize, Deserialize)]
pub enum VerifyRequest {
    /// `Vec<BuiltIn>`.
    List,
    /// `Option<Obstacle>`.
    Check(String),
    /// `Result<Progress, Obstacle>`. It takes the place of any other search.
    Start(String),
    /// The same.
    GoOn,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BuiltIn {
    pub named: Named,
    pub source: String,
}

/// Why a text cannot be searched.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Obstacle {
    Mistake(Mistake),
    Unverifiable(String),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Progress {
    Searching(Size),
    Over(Box<Findings>),
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Size {
    pub states: usize,
    /// Those that it is still to go on from.
    pub waiting: usize,
    pub bytes: usize,
    pub seconds: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    pub title: String,
    pub about: String,
    pub size: Size,
    /// Whether all claims hold, if that is known, and the same in words.
    pub holds: Option<bool>,
    pub summary: String,
    /// Why the search is incomplete, if it is.
    pub incomplete: Option<String>,
    pub remarks: Vec<String>,
    pub claims: Vec<Judged>,
    pub reached: Vec<String>,
    pub graph: Option<Graph>,
}

/// A claim with its verdict.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Judged {
    pub name: String,
    pub text: String,
    pub holds: Option<bool>,
    pub failure: Option<Failure>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    /// Milliseconds, and what happens then.
    pub trace: Vec<(String, String)>,
    /// The scenario that shows it, and the time at which it can be seen.
    pub replay: String,
    pub shown_at: Nanos,
}
