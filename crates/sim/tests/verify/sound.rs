//! Buses on which every claim holds, and not for lack of anything happening.

use wirebench_sim::scenario::{TO_VERIFY, built_in};
use wirebench_sim::verify::Situation::{self, *};
use wirebench_sim::verify::{Claim, PAPER};
use wirebench_sim::{Scenario, Simulation};

use crate::{failing, scenario, searched};

const ALWAYS: [Situation; 5] = [Reply, LastMoment, TimeOut, Lost, Damaged];
const LENDING: [Situation; 3] = [Ignored, SuperBroadcast, Withheld];

fn assert_holds(name: &str, more: &[Situation]) -> usize {
    let report = searched(&scenario(name));
    assert_eq!((failing(&report), report.passes()), (vec![], true), "{name}");
    let is_due = |it: &Situation| ALWAYS.contains(it) || more.contains(it);
    let expected: Vec<_> = Situation::ALL.into_iter().filter(is_due).collect();
    assert_eq!(report.reached, expected, "{name}");
    report.verdicts.len()
}

#[test]
fn the_papers_claims_hold_in_its_17_scenarios() {
    let usual = &[Refusal, Retry, Broadcast][..];
    let reached: [&[Situation]; 17] = [
        &[Refusal, Retry],
        usual,
        &[Refusal, Broadcast],
        usual,
        &[Refusal, Retry],
        usual,
        usual,
        usual,
        &[Refusal, Broadcast],
        &[Refusal, Retry],
        usual,
        usual,
        usual,
        usual,
        &[&[Refusal, Retry], &LENDING[..]].concat(),
        &[usual, &LENDING].concat(),
        &[usual, &LENDING].concat(),
    ];
    for (paper, more) in PAPER.iter().zip(reached) {
        let of_superslaves =
            if more.contains(&SuperBroadcast) { Claim::SUPERSLAVE.len() } else { 0 };
        assert_eq!(assert_holds(paper.name, more), Claim::GENERAL.len() + of_superslaves);
    }
}

#[test]
fn the_scenarios_have_the_papers_slaves_requests_and_retries() {
    // Slaves, addresses times codes, and retries, from tables 1 to 5.
    let a = [(2, 6, 2), (2, 12, 2), (2, 12, 0), (2, 12, 5)];
    let b = [(3, 9, 5), (3, 12, 2), (3, 12, 2), (5, 5, 1), (6, 4, 0), (8, 8, 1)];
    let c = [(2, 12, 2), (2, 12, 2), (2, 18, 1)];
    let d = [(2, 12, 2), (2, 8, 2), (2, 12, 2), (2, 16, 1)];
    let sizes = PAPER.map(|paper| scenario(paper.name));
    let sizes = sizes.map(|it| (it.nodes.len() - 1, it.orders.len(), it.nodes[0].setup.retries));
    assert_eq!(sizes[..], [&a[..], &b, &c, &d].concat());
}

#[test]
fn they_hold_with_twice_the_papers_slaves() {
    assert_eq!(scenario("16-slaves").nodes.len(), 17);
    assert_holds("16-slaves", &[Retry, Broadcast]);
}

#[test]
fn they_hold_for_the_other_protocols_while_slaves_speak_only_when_asked() {
    assert_holds("ascii-bus", &[Retry, Broadcast]);
    assert_holds("amasp-bus", &[Retry, Broadcast]);
    assert_holds("ab485-bus", &[Retry]);
    assert_holds("adroit-bus", &[Refusal, Retry, Ignored, Broadcast]);
}

#[test]
fn a_master_keeps_off_a_damaged_reply_whose_characters_are_longer_than_its_protocols_gap() {
    for (name, line) in [("ab485-bus", "format = '8E1'"), ("ascii-bus", "idle_bits = 2")] {
        let source = format!("line.{line}\n{}", built_in(name).unwrap());
        assert_eq!(failing(&searched(&Scenario::parse(&source).unwrap())), [], "{name}");
    }
}

#[test]
fn every_scenario_for_the_verifier_can_be_simulated() {
    for (name, _) in TO_VERIFY {
        let mut simulation = Simulation::new(scenario(name));
        simulation.run();
        assert!(simulation.counters().frames >= 2, "{name}");
    }
}
