//! The verifier, as its users see it.

mod broken;
mod limits;
mod peer;
mod planted;
mod second_opinion;
mod sound;

use wirebench_sim::Scenario;
use wirebench_sim::scenario::built_in;
use wirebench_sim::verify::{Claim, Report, USUAL_MEMORY, verify};

fn scenario(name: &str) -> Scenario {
    Scenario::parse(built_in(name).unwrap()).unwrap()
}

/// The report of a search that is complete.
fn searched(scenario: &Scenario) -> Report {
    let report = verify(scenario, USUAL_MEMORY).unwrap();
    assert_eq!(report.incomplete, None, "{}", scenario.title);
    report
}

fn failing(report: &Report) -> Vec<Claim> {
    let claims = report.verdicts.iter().map(|(claim, _)| *claim);
    claims.filter(|&claim| report.holds(claim) == Some(false)).collect()
}
