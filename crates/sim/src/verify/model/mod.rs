//! A scenario as states and the steps between them.
//!
//! A state holds the real machines, what is on the wires, and a zone: every way in which the
//! running timers can stand. So one state stands for all the moments at which a reply can have begun.

mod machines;
mod moment;
mod probe;
mod referee;
mod sight;
mod timers;
mod world;
mod zone;

use std::time::Duration;

use wirebench_protocol::Wire;
use wirebench_protocol::machine::{Loan, Machine, Setup};

use machines::Machines;
use probe::Left;
pub(super) use sight::{Breach, Sight};
use timers::Timers;
pub(super) use timers::{Owner, Time};
pub(super) use world::World;
use world::{Ledger, Node};
pub(super) use zone::{Span, UNBOUNDED};

use super::pool::{Id, Lists};
use super::{Claim, Incomplete};
use crate::Scenario;
use crate::device::Device;
use crate::scenario::{FaultKind, MASTER};
use crate::time::{NEVER, nanos};

/// Why a scenario cannot be searched.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unverifiable {
    /// Its protocol has peers.
    #[error("the claims are about a master and its slaves, and this protocol has no master")]
    NoMaster,
    /// Nothing can happen in it.
    #[error("nothing can happen on this bus; give it a [[request]], or a button that interrupts")]
    NoTraffic,
    /// This node has settings of its own.
    #[error(
        "{0} has its own `baud` or `format`; only the simulator can show what others then hear"
    )]
    OtherLine(String),
    /// The master hears itself.
    #[error(
        "the master hears its own echo, which only the simulator can show; leave `skips_echo` out"
    )]
    Echo,
}

/// A state of a [`Model`]. It means nothing to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct State {
    untimed: Id,
    timers: Id,
}

/// A way out of a state.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// Where it leads.
    pub to: State,
    /// The master's exchange is open afterwards.
    pub(super) is_open: bool,
    /// It takes no request, press or fault.
    pub(super) is_undisturbed: bool,
    /// The bits of claims, and of situations.
    pub(super) broken: u16,
    pub(super) reached: u16,
}

/// All that can happen on a scenario's bus.
pub struct Model {
    scenario: Scenario,
    /// The frames among which the master's program chooses.
    requests: Vec<Id>,
    /// For each node, the longest that it takes to answer.
    slowest: Vec<i64>,
    has_loans: bool,
    answers_early: bool,
    machines: Machines,
    /// Each node's first machine.
    first: Vec<Id>,
    untimed: Lists,
    timers: Lists,
    /// Room for one machine's timers.
    scratch: (Vec<Time>, Vec<Left>),
}

impl Model {
    /// With the scenario's own machines.
    pub fn new(scenario: &Scenario) -> Result<Self, Unverifiable> {
        Self::with_machines(scenario, |_, machine, _| machine)
    }

    /// With what `replace` makes of each node's index, machine and setup.
    pub fn with_machines(
        scenario: &Scenario,
        replace: impl Fn(usize, Box<dyn Machine>, &Setup) -> Box<dyn Machine>,
    ) -> Result<Self, Unverifiable> {
        let frames = requests(scenario);
        check(scenario, &frames)?;
        let (stations, master) = (scenario.stations(), &scenario.nodes[MASTER].setup);
        let keeps_counters = frames.iter().any(|frame| stations.needs_counters(&frame.bytes));
        let mut model = Self {
            scenario: with_lasting_faults(scenario),
            requests: Vec::new(),
            slowest: Vec::new(),
            has_loans: frames.iter().any(|frame| stations.loan(&frame.bytes, master).is_some()),
            answers_early: stations.profile().answers_early,
            machines: Machines::new(),
            first: Vec::new(),
            untimed: Lists::new(),
            timers: Lists::new(),
            scratch: Default::default(),
        };
        model.requests.extend(frames.into_iter().map(|frame| model.machines.frames.add(frame)));
        model.requests.sort_unstable();
        model.requests.dedup();
        for node in 0..scenario.nodes.len() {
            let mut setup = model.setup(node).clone();
            (setup.is_verbose, setup.keeps_counters) = (true, keeps_counters);
            let machine = replace(node, machine(scenario, node, &setup), &setup);
            model.first.push(model.machines.add(node, machine));
            model.slowest.push(model.slowest_answer(node));
        }
        Ok(model)
    }

    /// Unless the scenario says, so slow that the master hears the first character at its deadline.
    fn slowest_answer(&self, node: usize) -> i64 {
        let timeout = nanos(self.setup(MASTER).timeout);
        let in_time = if timeout < NEVER { timeout as i64 - self.character_end(0) } else { 0 };
        let usual = self.scenario.nodes[node].slowest.map_or(in_time, |slowest| slowest as i64);
        let delays = self.scenario.faults.iter().filter_map(|fault| match fault.kind {
            FaultKind::Slow(slow, delay) if slow == node => Some(delay as i64),
            _ => None,
        });
        delays.fold(usual, i64::max)
    }

    /// The claims that are put to it.
    pub fn claims(&self) -> Vec<Claim> {
        let more = Claim::SUPERSLAVE.into_iter().filter(|_| self.has_loans);
        Claim::GENERAL.into_iter().chain(more).collect()
    }

    /// The bus at rest, before any request.
    pub fn start(&mut self) -> State {
        let node = |&machine| Node { machine, ..Node::default() };
        let (sendings, ledger, sights) = Default::default();
        let nodes = self.first.iter().map(node).collect();
        self.pack(&World { nodes, sendings, ledger, timers: Timers::new(), sights })
    }

    /// Adds every step out of a state.
    pub fn steps(&mut self, from: State, steps: &mut Vec<Step>) -> Result<(), Incomplete> {
        let worlds = self.follow(&self.unpack(from))?;
        steps.extend(worlds.iter().map(|world| self.step_to(world)));
        Ok(())
    }

    /// Whether the steps into a state break a claim. A loop is no one state's fault.
    pub fn breaks(&self, state: State, claim: Claim) -> bool {
        Ledger::read(&mut self.untimed.read(state.untimed)).broken & claim.bit() != 0
    }

    pub(super) fn step_to(&mut self, world: &World) -> Step {
        let situations = world.sights.iter().filter_map(|sight| sight.situation());
        Step {
            to: self.pack(world),
            is_open: world.ledger.open.is_some(),
            is_undisturbed: !world.sights.iter().any(|sight| sight.is_disturbance()),
            broken: world.ledger.broken,
            reached: situations.fold(0, |bits, situation| bits | situation.bit()),
        }
    }

    fn pack(&mut self, world: &World) -> State {
        let untimed = self.untimed.add(|out| world.write(out));
        State { untimed, timers: self.timers.add(|out| world.timers.write(out)) }
    }

    pub(super) fn unpack(&self, state: State) -> World {
        let timers = Timers::read(&mut self.timers.read(state.timers));
        World::read(&mut self.untimed.read(state.untimed), timers)
    }

    pub(super) fn memory(&self) -> usize {
        self.machines.memory() + self.untimed.memory() + self.timers.memory()
    }

    pub(super) fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    pub(super) fn frame(&self, id: Id) -> &Wire {
        &self.machines.frames[id]
    }

    /// The name of the state that a node's machine is in.
    pub(super) fn state_of(&self, world: &World, node: usize) -> &'static str {
        self.machines.get(world.nodes[node].machine).state()
    }

    fn bytes(&self, frame: Id) -> &[u8] {
        &self.frame(frame).bytes
    }

    fn setup(&self, node: usize) -> &Setup {
        &self.scenario.nodes[node].setup
    }

    fn loan(&self, node: usize, request: &[u8]) -> Option<Loan> {
        self.has_loans.then(|| self.scenario.stations().loan(request, self.setup(node)))?
    }
}

fn left_of(time: Duration) -> i64 {
    nanos(time) as i64
}

fn check(scenario: &Scenario, requests: &[Wire]) -> Result<(), Unverifiable> {
    let (bus, nodes) = (scenario.bus, &scenario.nodes);
    let can_interrupt = scenario.bounds.presses > 0 && nodes.iter().any(|node| node.interrupts);
    if !scenario.stations().profile().has_master {
        Err(Unverifiable::NoMaster)
    } else if requests.is_empty() && !can_interrupt {
        Err(Unverifiable::NoTraffic)
    } else if let Some(node) = nodes.iter().find(|node| node.setup.line != bus.line) {
        Err(Unverifiable::OtherLine(node.name.clone()))
    } else if bus.has_echo && !bus.skips_echo {
        Err(Unverifiable::Echo)
    } else {
        Ok(())
    }
}

/// Each `[[request]]`, and for each link a write of 0 and one of 1.
fn requests(scenario: &Scenario) -> Vec<Wire> {
    let writes = scenario.links.iter().flat_map(|link| {
        let node = &scenario.nodes[link.to.node];
        [0, 1].map(|value| scenario.access().write(node, link.to.point, value).ok())
    });
    scenario.orders.iter().map(|order| order.frame.clone()).chain(writes.flatten()).collect()
}

/// A node that takes another's address at some time has it from the start.
fn with_lasting_faults(scenario: &Scenario) -> Scenario {
    let mut changed = scenario.clone();
    for fault in &scenario.faults {
        if let FaultKind::Duplicate(node, address) = fault.kind {
            changed.nodes[node].setup.devices[0] = address;
        }
    }
    changed
}

/// A node's machine, with its device's first values.
fn machine(scenario: &Scenario, node: usize, setup: &Setup) -> Box<dyn Machine> {
    if node == MASTER {
        return scenario.stations().master(setup);
    }
    let (spec, mut slave) = (&scenario.nodes[node], scenario.stations().slave(setup));
    let values = Device::new(spec.kind, &spec.values).values(0);
    scenario.access().publish(&mut *slave, setup, spec.kind.points(), &values);
    slave
}
