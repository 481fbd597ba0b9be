//! Every protocol under every fault: no node sticks, and traffic recovers when the fault ends.

use std::collections::BTreeSet;

use fastrand::Rng;
use wirebench_sim::{Counters, Happening, Simulation};

use crate::random::{CALM, FAULTS, bus, fault, rounds};
use crate::{PROTOCOLS, at, parse};

fn trouble(it: &Counters) -> u64 {
    it.retries + it.failed + it.refused + it.collisions + it.line_errors + it.unnoticed
}

/// Returns whether the faults did any harm.
fn soak(source: &str) -> bool {
    let mut simulation = Simulation::traced(parse(source));
    // Long enough for an interrupt's back-off and for every stale reply.
    let settled = at(CALM) + at("2 s");
    simulation.run_until(settled);
    let before = *simulation.counters();
    simulation.run_until(settled + at("1 s"));

    assert_eq!(trouble(simulation.counters()), trouble(&before), "trouble lasts in\n{source}");
    let notes = simulation.trace().unwrap().notes.iter().filter(|note| note.time >= settled);
    let takers = notes.filter(|note| matches!(note.happening, Happening::Took(Some(_))));
    let takers: BTreeSet<_> = takers.map(|note| note.node).collect();
    assert_eq!(takers, (0..=6).collect(), "a node sticks in\n{source}");
    assert!(simulation.counters().answered >= before.answered + 6, "{source}");
    trouble(&before) > 0
}

#[test]
fn traffic_recovers_from_each_fault() {
    for protocol in PROTOCOLS {
        for kind in FAULTS {
            let harmed = rounds(4).filter(|&seed| {
                let mut rng = Rng::with_seed(seed);
                soak(&(bus(&mut rng, protocol) + &fault(&mut rng, kind)))
            });
            assert!(harmed.count() > 0, "{kind} never harmed {protocol}");
        }
    }
}

#[test]
fn traffic_recovers_from_all_faults_at_once() {
    for protocol in PROTOCOLS {
        for seed in rounds(4) {
            let mut rng = Rng::with_seed(seed);
            let faults = FAULTS.map(|kind| fault(&mut rng, kind)).concat();
            assert!(soak(&(bus(&mut rng, protocol) + &faults)));
        }
    }
}

#[test]
fn once_the_master_stops_every_node_comes_to_rest_where_it_began() {
    for seed in rounds(120) {
        let source = crate::random::scenario(&mut Rng::with_seed(seed));
        let source = source.replace("every = 0\n", &format!("every = 0\nuntil = '{CALM}'\n"));
        let mut simulation = Simulation::new(parse(&source));
        let states = |it: &Simulation| (0..=6).map(|node| it.node(node).state).collect::<Vec<_>>();
        let first = states(&simulation);
        simulation.run_until(at("20 s"));
        assert_eq!((simulation.next_moment(), states(&simulation)), (None, first), "{source}");
    }
}

#[test]
fn a_node_is_only_ever_in_a_state_of_its_diagram() {
    for seed in rounds(30) {
        let scenario = parse(&crate::random::scenario(&mut Rng::with_seed(seed)));
        let setup = &scenario.nodes[0].setup;
        let machines = [scenario.stations().master(setup), scenario.stations().slave(setup)];
        let mut simulation = Simulation::new(scenario);
        while !simulation.run_within(at("2 s"), 1) {
            for (node, machine) in [(0, &machines[0]), (4, &machines[1])] {
                let state = simulation.node(node).state;
                assert!(machine.diagram().iter().any(|way| way.from == state), "{state}");
            }
        }
    }
}
