//! Reads `[verify]`.

use super::ScenarioError;
use super::table::Table;

/// What the verifier's search takes in. A count holds for one run of the bus; `None` is no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// How many requests the master makes.
    pub requests: Option<u8>,
    /// How many frames are lost or damaged.
    pub faults: Option<u8>,
    /// Whether a frame can be damaged, and not only lost.
    pub has_damage: bool,
    /// How often each button that interrupts is pressed.
    pub presses: u8,
}

pub fn read(table: &Table) -> Result<Bounds, ScenarioError> {
    table.allow(&["requests", "faults", "damage", "presses"])?;
    Ok(Bounds {
        requests: table.number("requests", 1..=u8::MAX)?,
        faults: table.number("faults", 0..=u8::MAX)?,
        has_damage: table.flag_or("damage", true)?,
        presses: table.number("presses", 0..=u8::MAX)?.unwrap_or(1),
    })
}
