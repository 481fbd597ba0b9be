//! A serial bus in virtual time, exact to the bit. Its nodes are the masters and slaves that talk
//! to real ports, and a run follows from its scenario and seed alone.
//!
//! ```
//! use wirebench_sim::{Scenario, Simulation};
//!
//! let scenario = Scenario::parse(
//!     r#"
//!     protocol = "modbus-rtu"
//!     master.retries = 1
//!     node = [{ kind = "meter" }]
//!     request = [{ read = "voltage" }]
//!     fault = [{ kind = "flip", frame = 1 }]
//!     "#,
//! )?;
//! let mut simulation = Simulation::new(scenario);
//! simulation.run();
//! let counters = simulation.counters();
//! assert_eq!((counters.bytes, counters.retries, counters.answered), (8 + 8 + 7, 1, 1));
//! # Ok::<(), wirebench_sim::ScenarioError>(())
//! ```

pub mod device;
pub mod scenario;
pub mod time;
pub mod verify;
pub mod view;
pub mod wire;

mod chance;
mod counters;
mod engine;
mod listing;
mod player;
mod trace;
mod vcd;

pub use counters::Counters;
pub use engine::{NodeView, Simulation, Step};
pub use listing::Listing;
pub use player::Player;
pub use scenario::{Scenario, ScenarioError};
pub use trace::{Happening, Note, Sighting, Trace};
