//! The classroom's lessons. Each is a file in `lessons/`, and all its figures come from the
//! simulator. This crate is part of the app, and has no stable interface.

mod condition;
mod fact;
pub mod figures;
mod file;
mod task;

use serde::{Deserialize, Serialize};
use wirebench_sim::time::Nanos;

pub use condition::Condition;
pub use fact::Run;
pub use file::lessons;
pub use task::{Mark, Task};

/// A few steps of predict, run and explain, and then a task.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    /// Its name in its link, and in what a browser has stored.
    pub name: String,
    /// Its name for people.
    pub title: String,
    /// What it teaches, in a line.
    pub about: String,
    /// In order.
    pub steps: Vec<Step>,
    /// What ends it.
    pub task: Task,
}

/// A question, and the run that answers it. In texts, a blank line ends a paragraph, and
/// backticks enclose code.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// What one needs to know first.
    pub text: String,
    /// What is on the bus.
    pub stage: Stage,
    /// What to predict.
    pub question: String,
    /// One of them is right.
    pub choices: Vec<Choice>,
    /// What the run has shown.
    pub explanation: String,
    /// What the explanation takes for granted. A test holds the run to it.
    pub shows: Vec<Condition>,
    /// A table to go with the explanation, with its headings in the first row.
    #[serde(default)]
    pub table: Vec<Vec<String>>,
    /// The [`figures`] that go with it.
    #[serde(default)]
    pub figures: Vec<figures::Name>,
}

/// A scenario, and how to show it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stage {
    /// Its TOML. A lesson's file gives the names of its parts instead.
    pub scenario: String,
    /// Where the run stops.
    #[serde(with = "file::time")]
    pub until: Nanos,
    /// The node whose state diagram is shown.
    pub node: Option<usize>,
}

/// A possible prediction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Choice {
    /// What it predicts.
    pub text: String,
    /// Why it is wrong. The right one has no such thing.
    pub but: Option<String>,
}
