//! A node's state diagram.

use serde::{Deserialize, Serialize};

use crate::Simulation;

/// One state of a node's machine.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    /// The machine's name for it.
    pub name: String,
    /// The node is in it now.
    pub is_current: bool,
    /// The node went through it, in no time, on its way to the current one.
    pub was_passed: bool,
    /// The ways out of it.
    pub exits: Vec<Exit>,
}

/// A way out of a state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Exit {
    /// An index among the states.
    pub to: usize,
    /// What causes it.
    pub when: String,
    /// The node came this way to its current state.
    pub was_taken: bool,
}

/// A node's states, in the order of an ordinary exchange.
pub fn states(simulation: &Simulation, node: usize) -> Vec<State> {
    let (ways, view) = (simulation.diagram(node), simulation.node(node));
    let mut names = Vec::new();
    for name in ways.iter().flat_map(|way| [way.from, way.to]) {
        if !names.contains(&name) {
            names.push(name);
        }
    }

    // The last move: the states entered at one moment, after the one that it left then.
    let moment = view.trail.last().map_or(0, |&(time, _)| time);
    let entered = view.trail.partition_point(|&(time, _)| time < moment);
    let path: Vec<_> = view.trail[entered.saturating_sub(1)..].iter().map(|it| it.1).collect();

    let state = |&name: &&str| {
        let exits = ways.iter().filter(|way| way.from == name).map(|way| Exit {
            to: names.iter().position(|&other| other == way.to).unwrap_or_default(),
            when: way.when.into(),
            was_taken: path.windows(2).any(|pair| pair == [way.from, way.to]),
        });
        State {
            name: name.into(),
            is_current: name == view.state,
            was_passed: name != view.state && path.iter().skip(1).any(|&other| other == name),
            exits: exits.collect(),
        }
    };
    names.iter().map(state).collect()
}
