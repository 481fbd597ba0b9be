//! A simulated bus. The worker keeps the run, and the page asks for pictures of it.

use serde::{Deserialize, Serialize};
use wirebench_sim::time::Nanos;

#[derive(Debug, Serialize, Deserialize)]
pub enum SimulateRequest {
    /// `Snapshot`.
    Open(String),
    /// `Snapshot`.
    Seek(Nanos),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub now: Nanos,
}
