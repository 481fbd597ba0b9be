//! Holds the model to the simulator, to the nanosecond and in both directions.

use std::fmt::Write;

use fastrand::Rng;

use super::model::{Owner, Sight, Time, World};
use super::run::Run;
use super::{Claim, Model};
use crate::scenario::built_in;
use crate::time::{MILLISECOND, Nanos, nanos};
use crate::wire::character_time;
use crate::{Happening, Scenario, Simulation};

const BUSES: [&str; 6] = ["A.2", "D.3", "ascii-bus", "amasp-bus", "ab485-bus", "adroit-bus"];

/// When a node began to send how many characters.
type Start = (Nanos, usize, usize);

fn starts_in(simulation: &Simulation) -> Vec<Start> {
    let sent = simulation.trace().unwrap().transmissions.iter();
    let mut starts: Vec<_> = sent.map(|it| (it.time.start, it.node, it.characters.len())).collect();
    starts.sort_unstable();
    starts
}

fn random_run(model: &mut Model, dice: &mut Rng) -> Run {
    let mut path = vec![model.start()];
    for _ in 0..250 {
        let mut steps = Vec::new();
        model.steps(path[path.len() - 1], &mut steps).unwrap();
        // What a collision leaves on the wire is only roughly the same.
        steps.retain(|step| step.broken & Claim::OneTalker.bit() == 0);
        if dice.u8(..8) > 0 && steps.iter().any(|step| step.is_undisturbed) {
            steps.retain(|step| step.is_undisturbed);
        }
        let Some(step) = dice.choice(steps) else { break };
        path.push(step.to);
    }
    Run::along(model, &path, None)
}

#[test]
fn each_path_of_the_model_is_a_run_of_the_simulator() {
    for name in BUSES.into_iter().chain(["amasp-interrupts", "stale-reply"]) {
        let source = built_in(name).unwrap();
        let mut model = Model::new(&Scenario::parse(source).unwrap()).unwrap();
        for seed in 0..20 {
            let run = random_run(&mut model, &mut Rng::with_seed(seed));
            let (mut starts, mut takings) = (Vec::new(), Vec::new());
            let violation = run.violation(&model, Claim::Ends);
            for moment in run.moments.iter().filter(|moment| moment.time < violation.time) {
                match moment.sight {
                    Sight::Began(node, frame) => {
                        starts.push((moment.time, node, model.frame(frame).bytes.len()));
                    }
                    Sight::Took(node) => takings.push((moment.time, node)),
                    _ => {}
                }
            }
            starts.sort_unstable();

            let replay = violation.replay(source);
            let mut simulation = Simulation::traced(Scenario::parse(&replay).unwrap());
            simulation.run_until(violation.time);
            let mut simulated = starts_in(&simulation);
            simulated.retain(|&(time, ..)| time < violation.time);
            assert_eq!(simulated, starts, "{replay}");
            let notes = simulation.trace().unwrap().notes.iter();
            let took = notes.filter(|it| it.node > 0 && matches!(it.happening, Happening::Took(_)));
            assert_eq!(took.map(|it| (it.time, it.node)).collect::<Vec<_>>(), takings, "{replay}");
            assert!(!starts.is_empty());
        }
    }
}

/// The bus with requests at random times, some frames lost, and slaves of changing speed.
fn random_scenario(source: &str, dice: &mut Rng) -> Scenario {
    let bus = Scenario::parse(source).unwrap();
    let timeout = nanos(bus.nodes[0].setup.timeout);
    let mut text =
        format!("{source}\n[[fault]]\nkind = 'lost-frame'\nnode = 'Master'\nchance = 0.2\n");
    for (period, node) in
        (0..12).flat_map(|period| bus.nodes[1..].iter().map(move |it| (period, it)))
    {
        // Half of the replies come within a few characters of the deadline.
        let latest = node.slowest.unwrap_or(timeout - character_time(bus.bus.line));
        let delay =
            dice.u64(if dice.clone().bool() { 0 } else { latest - 8 * MILLISECOND }..=latest);
        let (name, at) = (&node.name, period * timeout);
        let _ = writeln!(text, "[[fault]]\nkind = 'slow'\nnode = '{name}'");
        let _ = writeln!(text, "delay = '{delay} ns'\nat = '{at} ns'");
    }
    let mut scenario = Scenario::parse(&text).unwrap();
    scenario.seed = dice.u64(..);
    dice.shuffle(&mut scenario.orders);
    scenario.orders.truncate(6);
    scenario.orders.iter_mut().for_each(|order| order.schedule.at = dice.u64(..8 * timeout));
    scenario
}

/// Whether the model can go on from a world so that just these frames begin. The world's one mark
/// is the start of the run.
fn can_follow(model: &mut Model, world: &World, starts: &[Start]) -> bool {
    let Some(&(time, ..)) = starts.first() else { return true };
    model.follow(world).unwrap().into_iter().any(|mut next| {
        let origin = next.timers.of(Owner::Mark).next().unwrap();
        let (now, time) = (next.timers.span(Time::NOW, origin), time as i64);
        let began = next.sights.iter().filter_map(|sight| match *sight {
            Sight::Began(node, frame) => {
                Some((time as Nanos, node, model.frame(frame).bytes.len()))
            }
            _ => None,
        });
        let began: Vec<_> = began.collect();
        if now.least > time || !starts.starts_with(&began) || !began.is_empty() && now.most < time {
            return false;
        }
        if !began.is_empty() {
            next.timers.fix(Time::NOW, time, origin);
        }
        can_follow(model, &next, &starts[began.len()..])
    })
}

#[test]
fn each_run_of_the_simulator_is_a_path_of_the_model() {
    for name in BUSES {
        let source = built_in(name).unwrap();
        let mut bus = Scenario::parse(source).unwrap();
        bus.bounds.has_damage = false;
        let mut model = Model::new(&bus).unwrap();
        let start = model.start();
        let mut world = model.unpack(start);
        world.timers.add(Owner::Mark, Time::NOW);
        for seed in 0..20 {
            let mut simulation =
                Simulation::traced(random_scenario(source, &mut Rng::with_seed(seed)));
            simulation.run();
            let mut starts = starts_in(&simulation);
            assert!(starts.len() >= 3 && can_follow(&mut model, &world, &starts), "{name}, {seed}");

            // The check can fail: no master sends again after a single nanosecond.
            starts.insert(1, (starts[0].0 + 1, starts[0].1, starts[0].2));
            assert!(!can_follow(&mut model, &world, &starts), "{name}, {seed}");
        }
    }
}
