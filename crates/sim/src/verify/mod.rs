//! Searches every behaviour of a bus, with the masters and slaves that talk to real ports.
//! `docs/verifying.md` says what is covered, and what a pass proves.
//!
//! ```
//! use wirebench_sim::verify::{Claim, USUAL_MEMORY, verify};
//! use wirebench_sim::Scenario;
//!
//! let twins = Scenario::parse(
//!     r#"
//!     protocol = "modbus-rtu"
//!     node = [{ kind = "meter", address = 1 }, { address = 1 }]
//!     request = [{ read = "voltage" }]
//!     verify = { requests = 1, faults = 0 }
//!     "#,
//! )?;
//! let report = verify(&twins, USUAL_MEMORY)?;
//! assert_eq!(report.holds(Claim::Delivery), Some(false));
//! assert_eq!(report.holds(Claim::Ends), Some(true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(test)]
mod agreement;
mod claims;
mod edges;
mod graph;
mod model;
mod paper;
mod pool;
mod replay;
mod report;
mod run;
mod search;
mod words;

pub use claims::{Claim, Situation};
pub use graph::{Arrow, Graph, Vertex};
pub use model::{Model, State, Step, Unverifiable};
pub use paper::{PAPER, Published};
pub use report::{Entry, Incomplete, Report, Verdict, Violation};
pub use search::Search;

use crate::Scenario;

/// The bytes that a search may use, unless its user says otherwise.
pub const USUAL_MEMORY: usize = 512 << 20;

/// Searches to the end, or until that takes more than `memory` bytes.
pub fn verify(scenario: &Scenario, memory: usize) -> Result<Report, Unverifiable> {
    let mut search = Search::new(Model::new(scenario)?, memory);
    search.advance(usize::MAX);
    Ok(search.report())
}
