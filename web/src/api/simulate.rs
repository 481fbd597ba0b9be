//! A simulated bus. The worker keeps the run, and the page asks for pictures of it.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use wirebench_sim::Step;
use wirebench_sim::scenario::edit::Edit;
use wirebench_sim::time::Nanos;
use wirebench_sim::view::{Activity, Card, Event, FaultLine, Lanes, Placing, State, Tally, Wave};

use super::Inspection;

#[derive(Debug, Serialize, Deserialize)]
pub enum SimulateRequest {
    /// `Result<Outline, Mistake>`. It starts at time 0. After a mistake the last run stays.
    Open(String),
    /// The same, but the run goes on from the time that it had reached.
    Change(String),
    /// What the inner request names, as an `Option`: nothing while there is no run.
    Run(RunRequest),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum RunRequest {
    /// `Result<(String, Outline), String>`, with the new text.
    Edit(Edit),
    /// `()`.
    Seek(Nanos),
    /// `()`.
    Step(Step),
    /// `bool`: whether there is more to play.
    Play { span: Nanos, until: Option<Nanos>, in_a_hurry: bool },
    /// `Snapshot`. The rows change only with this.
    Look(Lens),
    /// `usize`: the row of the frame with this number, if it is listed.
    RowOf(u64),
    /// `String`.
    Vcd,
}

/// What the user has chosen to look at.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lens {
    pub node: Option<usize>,
    /// A row of the last snapshot, and some of its bytes. Without one, the newest is inspected.
    pub picked: Option<(usize, Range<usize>)>,
    /// Where the waveform is, and how many bit times wide.
    pub window: (Placing, f64),
}

/// All that the page draws of a run at one moment.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub now: Nanos,
    /// Nothing more will happen by itself.
    pub is_at_rest: bool,
    pub lanes: Lanes,
    /// One for each node that has a lane.
    pub cards: Vec<Card>,
    /// One for each node, if some have no lane.
    pub crowd: Vec<Activity>,
    /// Those of the lens's node.
    pub states: Vec<State>,
    pub events: Vec<Event>,
    pub wave: Wave,
    pub faults: Vec<FaultLine>,
    pub tallies: Vec<Tally>,
    /// How many rows there are, if they have changed.
    pub rows: Option<usize>,
    /// That of the picked row, wherever it is now, or else of the newest.
    pub inspection: Option<Inspection>,
    /// Whether the picked row is still there.
    pub is_picked: bool,
    /// The number with which the inspected frame was sent.
    pub frame: Option<u64>,
}
