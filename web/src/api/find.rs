//! Looking through the capture that a worker holds.

use serde::{Deserialize, Serialize};
use wirebench_capture::Anchor;
use wirebench_capture::filter::Mistake;
use wirebench_capture::survey::{Finding, Point, Traffic};

/// The register map is shown in pages of this many.
pub const REGISTERS_A_PAGE: usize = 100;

/// Each is answered with an `Option` of the type named, which is `None` while there is no capture.
///
/// A *row* counts all rows, and a *line* those that match the filter.
#[derive(Debug, Serialize, Deserialize)]
pub enum FindRequest {
    /// `Progress<Filtered>`.
    Filter(String),
    /// `Vec<Completion>`, for the filter's text up to the caret.
    Complete(String),
    /// `usize`: that row's line, or else the next's.
    LineOf(usize),
    /// `Option<usize>`.
    RowOn(usize),
    /// `Sought`. It starts at this row itself.
    Problem { from: usize, is_forward: bool },
    /// `Progress<Surveyed>`.
    Statistics,
    /// `Progress<Plotted>`, from the rows that match.
    Plot(String),
    /// `Progress<RegisterPage>`.
    Registers { first: usize },
    /// `Option<Anchor>`.
    Anchor(usize),
    /// `Vec<Option<(usize, String)>>`: each one's row, and what to call it.
    Resolve(Vec<Anchor>),
}

/// What a pass has found so far. Asking again takes it further.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress<T> {
    /// From 0 to 1.
    pub done: f64,
    pub found: T,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Filtered {
    /// The filter in force, which while the text has a mistake is the last without.
    pub applied: String,
    /// How many rows match, if there is one.
    pub lines: Option<usize>,
    pub mistake: Option<Mistake>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Sought {
    Found(usize),
    /// Ask again, from this row.
    NotBefore(usize),
    Nowhere,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Surveyed {
    pub timeline: Vec<Option<Traffic>>,
    /// In microseconds.
    pub duration: Option<u64>,
    pub devices: Vec<DeviceFigures>,
    /// How many more devices there are.
    pub left_out: usize,
    /// The shortest and the longest delay that the devices' charts span.
    pub delay_span: Option<(String, String)>,
    pub findings: Vec<Finding>,
    pub has_registers: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct DeviceFigures {
    pub id: u16,
    /// Requests, damaged, refused and unanswered.
    pub counts: [usize; 4],
    /// The shortest, the median and the longest.
    pub delays: Option<[String; 3]>,
    /// How many delays fall in each step of a logarithmic scale.
    pub histogram: Vec<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plotted {
    /// What else could be plotted.
    pub names: Vec<String>,
    pub mistake: Option<String>,
    pub points: Vec<Point>,
    pub count: usize,
    pub is_timed: bool,
    /// Whether the values are times, in seconds.
    pub is_of_times: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RegisterPage {
    pub total: usize,
    pub is_full: bool,
    pub registers: Vec<Register>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Register {
    pub device: u16,
    /// As a filter names it: `holding[107]`.
    pub name: String,
    pub value: u16,
    pub bits: u8,
    pub is_written: bool,
    pub changes: u32,
    /// The row that last showed it.
    pub row: usize,
}
