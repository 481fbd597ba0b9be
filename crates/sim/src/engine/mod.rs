//! The run itself. It jumps from one moment at which something happens to the next.

mod analyser;
mod bystanders;
mod cues;
mod events;
mod script;
mod send;
mod station;
mod step;
mod witness;

use std::sync::Arc;

use wirebench_protocol::machine::Transition;

use analyser::Analyser;
use bystanders::Bystanders;
use cues::Cues;
use script::Script;
pub use station::NodeView;
use station::Station;
pub use step::Step;
use witness::Witness;

use crate::scenario::MASTER;
use crate::time::{NEVER, Nanos, SECOND};
use crate::wire::{Medium, character_time};
use crate::{Counters, Happening, Note, Scenario, Trace};

/// How long a scenario that never rests is run, unless it gives a duration.
const USUAL_DURATION: Nanos = 10 * SECOND;

/// A scenario, run up to some moment.
#[derive(Clone)]
pub struct Simulation {
    scenario: Arc<Scenario>,
    /// All before this has happened.
    now: Nanos,
    /// The moments so far at which something did, as a measure of work.
    moments: u64,
    medium: Medium,
    /// How long after its end something on the medium can still matter to a receiver.
    memory: Nanos,
    cues: Cues,
    stations: Vec<Station>,
    /// The stations that are given each character, in order.
    listeners: Vec<usize>,
    bystanders: Option<Bystanders>,
    script: Script,
    analyser: Analyser,
    witness: Witness,
    counters: Counters,
    trace: Option<Trace>,
}

impl Simulation {
    /// The start of a run that keeps only its counters.
    pub fn new(scenario: impl Into<Arc<Scenario>>) -> Self {
        let scenario = scenario.into();
        let nodes = 0..scenario.nodes.len();
        let lines = scenario.nodes.iter().map(|node| node.setup.line).chain([scenario.bus.line]);
        let (now, moments, medium, cues, script, witness, counters, trace) = Default::default();
        let mut simulation = Self {
            memory: 2 * lines.map(character_time).max().unwrap_or(0),
            stations: nodes.clone().map(|node| Station::new(&scenario, node)).collect(),
            listeners: nodes.collect(),
            bystanders: Bystanders::new(&scenario),
            analyser: Analyser::new(&scenario),
            scenario: scenario.clone(),
            now,
            moments,
            medium,
            cues,
            script,
            witness,
            counters,
            trace,
        };
        simulation.adopt(scenario);
        simulation
    }

    /// The start of a run that also keeps a [`Trace`] of everything.
    pub fn traced(scenario: impl Into<Arc<Scenario>>) -> Self {
        Self { trace: Some(Trace::default()), ..Self::new(scenario) }
    }

    /// The same run, with a trace that starts here.
    pub(crate) fn traced_from_now(self) -> Self {
        let mut trace = Trace {
            time: self.now..self.now,
            transmissions: self.medium.transmissions.iter().cloned().collect(),
            flips: self.medium.flips.iter().cloned().collect(),
            ..Trace::default()
        };
        trace.forget(self.now);
        Self { trace: Some(trace), ..self }
    }

    /// Gives every character to every node, even where it cannot matter. The run is the same, and
    /// slower: this is for tests and benchmarks to compare with.
    pub fn without_shortcut(mut self) -> Self {
        self.wake_all();
        Self { bystanders: None, ..self }
    }

    /// What it runs.
    pub fn scenario(&self) -> &Arc<Scenario> {
        &self.scenario
    }

    /// All before this time has happened, and nothing from it on.
    pub fn now(&self) -> Nanos {
        self.now
    }

    /// The totals so far.
    pub fn counters(&self) -> &Counters {
        &self.counters
    }

    /// Its record, if it keeps one.
    pub fn trace(&self) -> Option<&Trace> {
        self.trace.as_ref()
    }

    /// When something next happens; `None` once the bus is at rest for good.
    pub fn next_moment(&self) -> Option<Nanos> {
        let listeners = self.listeners.iter().map(|&node| self.stations[node].due());
        let others = [self.cues.due(), self.script.due(), self.analyser.due(), self.stand_in_due()];
        let next = listeners.chain(others).flatten().min()?;
        // A time-out that never comes is no event.
        (next < NEVER).then_some(next.max(self.now))
    }

    /// When [`Self::run`] stops at the latest: at the scenario's duration, or after 10 s if that
    /// gives none and never rests.
    pub fn end(&self) -> Nanos {
        let usual = if self.scenario.is_endless() { USUAL_DURATION } else { NEVER };
        self.scenario.duration.unwrap_or(usual)
    }

    /// Runs until the bus is at rest, or until its [end](Self::end).
    pub fn run(&mut self) {
        self.run_within(self.end(), u64::MAX);
    }

    /// Runs all that happens before `time`.
    pub fn run_until(&mut self, time: Nanos) {
        self.run_within(time, u64::MAX);
        self.rest_until(time);
    }

    /// Runs towards `time` through some `moments` at most, and stops just after the last. Returns
    /// whether nothing is left before `time`.
    pub fn run_within(&mut self, time: Nanos, moments: u64) -> bool {
        let mut done = 0;
        while let Some(next) = self.next_moment().filter(|&next| next < time) {
            if done == moments {
                return false;
            }
            self.live_through(next);
            done += 1;
        }
        true
    }

    /// Lets time pass in which nothing happens.
    pub(crate) fn rest_until(&mut self, time: Nanos) {
        self.now = self.now.max(time);
        self.record_edges();
    }

    /// All hear before any sends, so that the order of the nodes does not matter.
    fn live_through(&mut self, moment: Nanos) {
        self.rest_until(moment);
        self.take_cues();
        self.analyse();
        self.serve_stand_in();
        for index in 0..self.listeners.len() {
            self.serve(self.listeners[index]);
        }
        self.give_next_request();
        self.send_what_is_due();
        self.settle_bystanders();
        self.rest_until(moment + 1);
        self.medium.forget(moment.saturating_sub(self.memory));
        self.moments += 1;
    }

    fn serve(&mut self, node: usize) {
        let station = &mut self.stations[node];
        let heard = station.serve(&self.medium, self.now);
        if let Some(error) = heard.and_then(|heard| heard.error)
            && station.last_error_at.replace(self.counters.frames) != Some(self.counters.frames)
        {
            self.note(node, Happening::LineError(error));
        }
        if self.stations[node].is_stirred {
            self.take_events(node);
        }
    }

    /// Has every receiver look ahead again, since something was added to the medium.
    fn look(&mut self) {
        for &node in &self.listeners {
            self.stations[node].uart.look(&self.medium, self.now);
        }
        if let Some(bystanders) = &mut self.bystanders {
            bystanders.stand_in.uart.look(&self.medium, self.now);
        }
        self.analyser.look(&self.medium, self.now);
    }

    fn note(&mut self, node: usize, happening: Happening) {
        if let Some(trace) = &mut self.trace {
            trace.notes.push_back(Note { time: self.now, node, happening });
        }
    }

    /// How a node is doing now.
    pub fn node(&self, node: usize) -> NodeView {
        let view = self.stations[node].view(self.now);
        match &self.bystanders {
            Some(bystanders) if node != MASTER => bystanders.speak_for(node, view),
            _ => view,
        }
    }

    pub(crate) fn diagram(&self, node: usize) -> &'static [Transition] {
        self.stations[node].machine.diagram()
    }

    pub(crate) fn moments(&self) -> u64 {
        self.moments
    }

    pub(crate) fn trace_mut(&mut self) -> Option<&mut Trace> {
        self.trace.as_mut()
    }

    /// A copy without the trace, to come back to. There is none while a frame waits to be sent,
    /// since a fault that is added for its time could no longer hit it.
    pub(crate) fn checkpoint(&mut self) -> Option<Self> {
        if self.medium.transmissions.iter().any(|it| it.time.start >= self.now) {
            return None;
        }
        let trace = self.trace.take();
        let copy = self.clone();
        self.trace = trace;
        Some(copy)
    }

    /// Goes back to a checkpoint, and keeps its own scenario and the trace up to there.
    pub(crate) fn go_back(&mut self, checkpoint: &Self) {
        let (scenario, mut trace) = (self.scenario.clone(), self.trace.take());
        if let Some(trace) = &mut trace {
            trace.take_back(checkpoint.now, &checkpoint.medium.flips);
        }
        *self = Self { trace, ..checkpoint.clone() };
        self.adopt(scenario);
    }
}
