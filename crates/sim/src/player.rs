//! A run that can be stepped, wound back and changed, and whose memory is bounded.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::scenario::Schedule;
use crate::time::{NEVER, Nanos};
use crate::{Scenario, Simulation, Step, Trace};

/// A moment is about a character, so the trace keeps the last 16,000 or so.
const MOMENTS_PER_CHECKPOINT: u64 = 1000;
const CHECKPOINTS: usize = 17;
/// A step gives up after this many moments in which nobody sends.
const LONGEST_STEP: usize = 100_000;
/// So many checkpoints' worth of work keep a caller waiting for no more than a blink.
const MOMENTS_PER_PICTURE: u64 = 20 * MOMENTS_PER_CHECKPOINT;
/// In a hurry, each picture leaves out one part in so many of a silence.
const HURRY: u64 = 5;

/// A traced [`Simulation`] with checkpoints. The trace reaches back to the oldest of them.
pub struct Player {
    simulation: Simulation,
    checkpoints: VecDeque<Simulation>,
}

impl Player {
    /// The start of a scenario.
    pub fn new(scenario: impl Into<Arc<Scenario>>) -> Self {
        let mut simulation = Simulation::traced(scenario);
        Self { checkpoints: simulation.checkpoint().into_iter().collect(), simulation }
    }

    /// The run as it is now.
    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    /// The latest part of its record.
    pub fn trace(&self) -> &Trace {
        self.simulation.trace().expect("a player's simulation is traced")
    }

    /// Runs towards `time`, but through about so many `moments` at most, so that the caller stays
    /// responsive. Returns whether it got there.
    pub fn advance(&mut self, time: Nanos, moments: u64) -> bool {
        for _ in 0..moments.div_ceil(MOMENTS_PER_CHECKPOINT) {
            let is_there = self.simulation.run_within(time, MOMENTS_PER_CHECKPOINT);
            self.keep_checkpoint();
            if is_there {
                self.simulation.rest_until(time.min(NEVER));
                return true;
            }
        }
        false
    }

    /// Runs on by `span`, for the next picture of an animation, and further through a silence if it
    /// is `in_a_hurry`. Returns whether there is more to play: it stops at `until`, and without
    /// that at the scenario's duration, or once the bus is at rest for good.
    pub fn play(&mut self, span: Nanos, until: Option<Nanos>, in_a_hurry: bool) -> bool {
        let (simulation, now) = (&self.simulation, self.simulation.now());
        let until = until.or(simulation.scenario().duration.filter(|&end| now < end));
        let Some(next) = simulation.next_moment().or(until) else { return false };
        let is_silent = in_a_hurry && self.trace().under_way().next().is_none();
        let next_start =
            self.trace().transmissions.iter().map(|it| it.time.start).filter(|&it| it >= now);
        let silence =
            if is_silent { next_start.fold(next, Nanos::min).saturating_sub(now) } else { 0 };

        let until = until.unwrap_or(NEVER);
        self.advance(until.min(now + span.max(silence / HURRY)), MOMENTS_PER_PICTURE);
        self.simulation.now() < until
    }

    /// Goes to any time. One before the trace is reached by running again from the start.
    pub fn seek(&mut self, time: Nanos) {
        self.go_before(time);
        self.skip_towards(time);
        self.advance(time, u64::MAX);
    }

    /// Runs without a trace through the part of a long way that it would forget by `time`.
    fn skip_towards(&mut self, time: Nanos) {
        let Some(mut scout) = self.simulation.checkpoint() else { return };
        let (mut older, mut newer) = (None, None);
        while !scout.run_within(time, CHECKPOINTS as u64 * MOMENTS_PER_CHECKPOINT) {
            if let Some(checkpoint) = scout.checkpoint() {
                older = newer.replace(checkpoint);
            }
        }
        if let Some(checkpoint) = older {
            self.simulation = checkpoint.clone().traced_from_now();
            self.checkpoints = [checkpoint].into();
        }
    }

    /// Runs to the end of the next bit, character or frame that is sent, or until the bus rests.
    pub fn step(&mut self, step: Step) {
        for _ in 0..LONGEST_STEP {
            let (end, next) = (self.simulation.end_of_step(step), self.simulation.next_moment());
            // Something that starts on the way may end sooner.
            let Some(time) = end.into_iter().chain(next.map(|next| next + 1)).min() else { return };
            self.advance(time, u64::MAX);
            if end == Some(time) {
                return;
            }
        }
    }

    /// Takes another scenario, and goes back to the first moment at which that could differ.
    /// It does not move if only what is still to come has changed.
    pub fn change(&mut self, scenario: impl Into<Arc<Scenario>>) {
        let (scenario, now) = (scenario.into(), self.simulation.now());
        match first_difference(self.simulation.scenario(), &scenario) {
            Some(time) => {
                self.simulation.adopt(scenario);
                self.seek(time.min(now));
            }
            None => *self = Self::new(scenario),
        }
    }

    fn go_before(&mut self, time: Nanos) {
        if time >= self.simulation.now() {
            return;
        }
        self.checkpoints.retain(|checkpoint| checkpoint.now() <= time);
        match self.checkpoints.back() {
            Some(checkpoint) => self.simulation.go_back(checkpoint),
            None => *self = Self::new(self.simulation.scenario().clone()),
        }
    }

    fn keep_checkpoint(&mut self) {
        let last = self.checkpoints.back().map_or(0, Simulation::moments);
        if self.simulation.moments() - last < MOMENTS_PER_CHECKPOINT {
            return;
        }
        match self.simulation.checkpoint() {
            Some(checkpoint) => self.checkpoints.push_back(checkpoint),
            None => return,
        }
        if self.checkpoints.len() > CHECKPOINTS {
            self.checkpoints.pop_front();
            if let Some(trace) = self.simulation.trace_mut() {
                trace.forget(self.checkpoints[0].now());
            }
        }
    }
}

/// Before this time two scenarios run alike. `None` if they do not even start alike.
fn first_difference(old: &Scenario, new: &Scenario) -> Option<Nanos> {
    let protocol = |it: &Scenario| (it.protocol.description().name, it.options.clone());
    let is_same_bus = protocol(old) == protocol(new)
        && (old.seed, old.bus, &old.nodes, &old.links)
            == (new.seed, new.bus, &new.nodes, &new.links);
    // The queue knows an order by its place, so all from the first that has changed count.
    let kept = old.orders.iter().zip(&new.orders).take_while(|(old, new)| old == new).count();
    let orders = old.orders[kept..].iter().chain(&new.orders[kept..]).map(|it| it.schedule.at);
    let faults = |it: &Scenario| it.faults.iter().map(|it| (it.kind, it.schedule)).collect();
    let presses = |it: &Scenario| it.presses.iter().map(|it| (it.node, it.schedule)).collect();
    let others = [first_change(faults(old), faults(new)), first_change(presses(old), presses(new))];
    is_same_bus.then(|| orders.chain(others).min().unwrap_or(NEVER))
}

/// The first time at which two lists of scheduled things differ.
fn first_change<T: PartialEq>(old: Vec<(T, Schedule)>, mut new: Vec<(T, Schedule)>) -> Nanos {
    let mut first = NEVER;
    for (thing, was) in old {
        let is_alike = |(other, is): &(T, Schedule)| {
            *other == thing && Schedule { until: was.until, ..*is } == was
        };
        first = first.min(match new.iter().position(is_alike).map(|at| new.remove(at).1.until) {
            Some(until) if until == was.until => NEVER,
            Some(until) => until.min(was.until),
            None => was.at,
        });
    }
    new.iter().map(|(_, added)| added.at).fold(first, Nanos::min)
}
