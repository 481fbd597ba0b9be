//! Files that set something up.

use wirebench_live::{export_rows, import_rows};
use wirebench_sim::{Listing, Scenario, Simulation};

use crate::checks;

/// Enough for a few exchanges.
const MOMENTS: u64 = 300;

/// A scenario that is accepted also runs.
pub fn scenario(data: &[u8]) {
    let Ok(scenario) = Scenario::parse(&String::from_utf8_lossy(data)) else { return };
    let mut simulation = Simulation::traced(scenario);
    simulation.run_within(simulation.end(), MOMENTS);
    let (scenario, trace) = (simulation.scenario(), simulation.trace().expect("it is traced"));
    checks::analysis(Listing::new(scenario, trace).analysis());
    trace.write_vcd(scenario, &mut Vec::new()).expect("memory takes any export");
}

/// A watch table that is read is written so that it reads the same.
pub fn watch(data: &[u8]) {
    let Ok((rows, _)) = import_rows(data.into()) else { return };
    assert_eq!(import_rows(export_rows(rows.clone()).into()), Ok((rows, Vec::new())));
}
