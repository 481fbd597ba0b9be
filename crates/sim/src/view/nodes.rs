//! The nodes along the bus.

use serde::{Deserialize, Serialize};

use crate::Player;
use crate::device::{Kind, PRESSED};
use crate::scenario::{FaultKind, MASTER};

/// More lifelines than this cannot be told apart.
const MOST_LANES: usize = 8;

/// The nodes that have a lifeline of their own. On a crowded bus, the rest share a last one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lanes {
    /// From left to right.
    pub nodes: Vec<usize>,
    /// How many share the last.
    pub others: usize,
}

impl Lanes {
    /// Those for a bus of `count` nodes, of which the user may have chosen one.
    pub fn new(count: usize, chosen: Option<usize>) -> Self {
        let has_lane = |node| count <= MOST_LANES || node == MASTER || Some(node) == chosen;
        let nodes: Vec<_> = (0..count).filter(|&node| has_lane(node)).collect();
        Self { others: count - nodes.len(), nodes }
    }

    /// How many lifelines there are.
    pub fn count(&self) -> usize {
        self.nodes.len() + usize::from(self.others > 0)
    }

    pub(super) fn of(&self, node: usize) -> usize {
        self.nodes.iter().position(|&other| other == node).unwrap_or(self.nodes.len())
    }
}

/// A node's state in brief.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Activity {
    /// In the state that it starts in.
    #[default]
    Resting,
    /// In any other.
    Busy,
    /// Its driver is on.
    Sending,
    /// It is dead, or cut off from the master.
    Gone,
}

/// A node as the bus shows it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Card {
    /// Its machine's state, unless it is dead.
    pub state: String,
    /// The same in brief.
    pub activity: Activity,
    /// What faults are doing to it.
    pub troubles: Vec<String>,
    /// The wires are cut just before it.
    pub is_after_cut: bool,
    /// Those that it answers to now.
    pub addresses: Vec<u16>,
    /// Its device's values.
    pub readings: Vec<Reading>,
    /// The one that says most.
    pub headline: Option<Reading>,
    /// If it has a button, whether that is on.
    pub button: Option<bool>,
    /// For how many characters its UART has woken it.
    pub woken: u64,
}

/// One of a device's values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// Its name in a scenario.
    pub name: String,
    /// With its unit.
    pub text: String,
    /// For a switch.
    pub is_on: Option<bool>,
}

impl Card {
    /// That of one node, now.
    pub fn new(player: &Player, node: usize) -> Self {
        let (simulation, activity) = (player.simulation(), activities(player)[node]);
        let (view, kind) = (simulation.node(node), simulation.scenario().nodes[node].kind);
        let readings = kind.points().iter().zip(&view.values).map(|(point, &value)| Reading {
            name: point.name.into(),
            text: point.show(value),
            is_on: point.is_switch.then_some(value != 0),
        });
        let readings: Vec<_> = readings.collect();
        let headline = match kind {
            Kind::Button => kind.point("led"),
            Kind::Motor => kind.point("speed"),
            _ => Some(0),
        };
        // Unlike the node's own view, this knows of a fault that begins at this very moment.
        let is_dead = in_force(player).any(|fault| fault == FaultKind::Dead(node));
        let trouble = |fault| match fault {
            FaultKind::Slow(slow, _) if slow == node => Some("slow".into()),
            FaultKind::Duplicate(twin, id) if twin == node => Some(format!("at address {id}")),
            FaultKind::Cut(first) if first <= node => Some("cut off".into()),
            _ => None,
        };
        Self {
            state: if is_dead { "dead" } else { view.state }.into(),
            activity,
            troubles: in_force(player).filter_map(trouble).collect(),
            is_after_cut: in_force(player).any(|fault| fault == FaultKind::Cut(node)),
            headline: headline.and_then(|point| readings.get(point).cloned()),
            button: (kind == Kind::Button).then(|| view.values[PRESSED] != 0),
            readings,
            woken: view.woken,
            addresses: if node == MASTER { Vec::new() } else { view.addresses },
        }
    }
}

/// That of each node, now.
pub fn activities(player: &Player) -> Vec<Activity> {
    let simulation = player.simulation();
    let usual = |node| match simulation.node(node).state == simulation.diagram(node)[0].from {
        true => Activity::Resting,
        false => Activity::Busy,
    };
    let mut activities: Vec<_> = (0..simulation.scenario().nodes.len()).map(usual).collect();
    for sending in player.trace().under_way() {
        activities[sending.node] = Activity::Sending;
    }
    for fault in in_force(player) {
        match fault {
            FaultKind::Dead(node) => activities[node] = Activity::Gone,
            FaultKind::Cut(first) => activities[first..].fill(Activity::Gone),
            _ => {}
        }
    }
    activities
}

fn in_force(player: &Player) -> impl Iterator<Item = FaultKind> {
    let (scenario, now) = (player.simulation().scenario(), player.simulation().now());
    scenario.faults.iter().filter(move |fault| fault.is_active(now)).map(|fault| fault.kind)
}
