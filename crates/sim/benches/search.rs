//! Times our search beside Stateright's, on one thread and with the same transitions.

#[path = "../tests/verify/peer.rs"]
mod peer;

use std::time::Instant;

use stateright::Checker;
use wirebench_sim::Scenario;
use wirebench_sim::scenario::built_in;
use wirebench_sim::verify::{PAPER, USUAL_MEMORY, verify};

const ROUNDS: usize = 5;

#[derive(Clone, Copy, Default)]
struct Figures {
    states: usize,
    bytes: usize,
    ours: f64,
    theirs: f64,
}

fn timed<T>(best: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *best = best.min(start.elapsed().as_secs_f64());
    result
}

/// The two take turns, so that a busy moment on the machine falls on both.
fn measure(name: &str) -> Figures {
    let scenario = Scenario::parse(built_in(name).expect("built in")).expect("a scenario");
    let mut figures = Figures { ours: f64::MAX, theirs: f64::MAX, ..Figures::default() };
    for _ in 0..ROUNDS {
        let report = timed(&mut figures.ours, || verify(&scenario, USUAL_MEMORY).expect("a bus"));
        let states = timed(&mut figures.theirs, || peer::check(&scenario).unique_state_count());
        assert!(report.passes() && report.states == states, "{name}: the two disagree");
        (figures.states, figures.bytes) = (states, report.memory);
    }
    figures
}

fn print(name: &str, Figures { states, bytes, ours, theirs }: Figures) {
    let (each, ratio) = (bytes / states, theirs / ours);
    let (ours, theirs) = (ours * 1000.0, theirs * 1000.0);
    println!("{name:10} {states:8} {each:14} {ours:9.1} {theirs:15.1} {ratio:6.2}");
}

fn main() {
    println!("The verifier's search beside Stateright's, the best of {ROUNDS}; the target is 1");
    println!("Scenario     States  Bytes a state  Ours, ms  Stateright, ms  Ratio");
    let mut all = Figures::default();
    for paper in PAPER {
        let figures = measure(paper.name);
        print(paper.name, figures);
        all.states += figures.states;
        all.bytes += figures.bytes;
        all.ours += figures.ours;
        all.theirs += figures.theirs;
    }
    print("All 17", all);
    print("16-slaves", measure("16-slaves"));
}
