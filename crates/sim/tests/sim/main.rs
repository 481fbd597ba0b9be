//! The simulator as its users see it: a scenario goes in, and a run comes out.

mod errors;
mod faults;
mod line;
mod random;
mod replay;
mod soak;
mod traffic;

use wirebench_sim::time::{self, Nanos};
use wirebench_sim::{Happening, Scenario, Simulation};

const PROTOCOLS: [&str; 6] = ["modbus-rtu", "modbus-ascii", "amasp", "ab485", "brace", "adroit"];

fn parse(source: &str) -> Scenario {
    Scenario::parse(source).unwrap_or_else(|error| panic!("{error} in\n{source}"))
}

fn run(source: &str) -> Simulation {
    let mut simulation = Simulation::traced(parse(source));
    simulation.run();
    simulation
}

fn at(text: &str) -> Nanos {
    time::parse(text).unwrap()
}

/// What the analyser read, with `!` after a character that has a line error.
fn heard(simulation: &Simulation) -> String {
    let sightings = simulation.trace().unwrap().sightings.iter();
    let mark = |has_error| if has_error { "!" } else { "" };
    let word = |it: &wirebench_sim::Sighting| {
        format!("{:02X}{}", it.heard.value, mark(it.heard.error.is_some()))
    };
    sightings.map(word).collect::<Vec<_>>().join(" ")
}

fn happenings(simulation: &Simulation, node: usize) -> Vec<Happening> {
    let notes = simulation.trace().unwrap().notes.iter();
    notes.filter(|note| note.node == node).map(|note| note.happening).collect()
}
