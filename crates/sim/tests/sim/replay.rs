//! A run follows from its scenario alone, however one gets to a moment of it.

use std::collections::VecDeque;

use fastrand::Rng;
use wirebench_sim::time::Nanos;
use wirebench_sim::{Player, Simulation, Step};

use crate::random::{any_fault, rounds, scenario};
use crate::{at, parse};

fn fresh(source: &str, time: Nanos) -> Simulation {
    let mut simulation = Simulation::traced(parse(source));
    simulation.run_until(time);
    simulation
}

fn assert_alike(one: &Simulation, other: &Simulation, source: &str) {
    assert_eq!((one.now(), one.counters()), (other.now(), other.counters()), "{source}");
    for node in 0..=6 {
        let [one, other] = [one, other].map(|it| it.node(node));
        let parts = |it: wirebench_sim::NodeView| (it.state, it.values, it.woken);
        assert_eq!(parts(one), parts(other), "node {node} of\n{source}");
    }
    assert!(one.trace() == other.trace(), "the traces differ for\n{source}");
}

fn ends_with<T: PartialEq>(whole: &VecDeque<T>, end: &VecDeque<T>) -> bool {
    whole.iter().rev().take(end.len()).eq(end.iter().rev())
}

#[test]
fn the_shortcut_changes_nothing() {
    for seed in rounds(150) {
        let mut rng = Rng::with_seed(seed);
        let source = scenario(&mut rng);
        let mut quick = Simulation::traced(parse(&source));
        let mut plain = quick.clone().without_shortcut();
        for _ in 0..8 {
            let time = quick.now() + rng.u64(..at("1 s"));
            quick.run_until(time);
            plain.run_until(time);
            assert_alike(&quick, &plain, &source);
        }
    }
}

#[test]
fn edges_are_the_same_whichever_way_they_are_worked_out() {
    for seed in rounds(40) {
        let source = scenario(&mut Rng::with_seed(seed));
        // Any cut, however far off, has every edge found by sampling the wire.
        let sampled = format!("{source}[[fault]]\nkind = 'cut'\nnode = 1\nat = '1 h'");
        assert_alike(&fresh(&source, at("2 s")), &fresh(&sampled, at("2 s")), &source);
    }
}

#[test]
fn seeking_and_changing_give_the_run_that_starting_afresh_does() {
    for seed in rounds(60) {
        let mut rng = Rng::with_seed(seed);
        let mut source = scenario(&mut rng);
        let mut player = Player::new(parse(&source));
        for _ in 0..5 {
            if rng.bool() {
                source += &any_fault(&mut rng);
                player.change(parse(&source));
            }
            let time = rng.u64(..at("1.5 s"));
            player.seek(time);
            assert_alike(player.simulation(), &fresh(&source, time), &source);
        }
    }
}

#[test]
fn a_player_forgets_the_past_and_can_still_go_back_to_it() {
    let source = crate::random::bus(&mut Rng::with_seed(1), "modbus-rtu");
    let mut player = Player::new(parse(&source));
    player.seek(at("200 s"));
    assert!(player.simulation().counters().bytes > 100_000);
    assert!(player.trace().sightings.len() < 20_000);
    let (kept, whole) = (player.trace(), fresh(&source, at("200 s")));
    assert_eq!(player.simulation().counters(), whole.counters());
    let whole = whole.trace().unwrap();
    assert!(kept.sightings.len() > 10_000);
    assert!(
        ends_with(&whole.sightings, &kept.sightings) && ends_with(&whole.edges[0], &kept.edges[0])
    );
    assert!(
        ends_with(&whole.transmissions, &kept.transmissions)
            && ends_with(&whole.notes, &kept.notes)
    );

    player.seek(at("1 s"));
    assert_alike(player.simulation(), &fresh(&source, at("1 s")), &source);
}

#[test]
fn a_step_ends_with_the_next_bit_character_or_frame() {
    let mut player = Player::new(parse(
        "protocol = 'ab485'\nline.baud = 1000\n\
         node = [{ kind = 'meter' }]\nrequest = [{ read = 'voltage' }]",
    ));
    let steps = [
        (Step::Bit, 1),
        (Step::Bit, 2),
        (Step::Character, 10),
        (Step::Character, 20),
        (Step::Frame, 80),
        // The slave is silent for 10 bit times.
        (Step::Bit, 91),
        (Step::Frame, 170),
    ];
    for (step, bits) in steps {
        player.step(step);
        assert_eq!(player.simulation().now() / at("1 ms"), bits, "{step:?}");
    }
    assert_eq!(player.simulation().counters().answered, 1);
}
