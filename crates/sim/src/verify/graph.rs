//! A small state space as something to draw.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::pool::{Id, Pool};
use super::{Model, State, words};
use crate::scenario::MASTER;

/// A frame has a state for each character, so no graph that can be drawn has more for a vertex.
const STATES_IN_VERTEX: usize = 40;

/// Every state, but with each row of them in which there is no choice and nothing to see as one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Graph {
    /// The first is the start, and each comes after the one from which it is first reached.
    pub vertices: Vec<Vertex>,
    /// In the order of the vertices that they leave.
    pub arrows: Vec<Arrow>,
}

/// Some states in a row.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Vertex {
    /// What the master is doing in the first.
    pub master: String,
    /// Who is sending then.
    pub talkers: Vec<String>,
    /// How many states it stands for.
    pub states: usize,
    /// The names of the claims that the steps into it break.
    pub broken: Vec<String>,
}

/// A step from one vertex to another.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Arrow {
    /// An index into the vertices.
    pub from: usize,
    /// Another.
    pub to: usize,
    /// What happens, in a few words; none if only time passes.
    pub label: String,
}

impl Graph {
    pub(super) fn of(model: &mut Model, states: &mut Pool<State>, most: usize) -> Option<Self> {
        if states.len() > most * STATES_IN_VERTEX {
            return None;
        }
        let ways = ways_out(model, states)?;
        let mut entries = vec![0; states.len()];
        entries[0] = 1;
        ways.iter().flatten().for_each(|(to, _)| entries[*to] += 1);

        let (mut graph, mut vertex_of) = (Self::default(), vec![None; states.len()]);
        let mut queue = VecDeque::from([0]);
        vertex_of[0] = Some(0);
        while let Some(mut state) = queue.pop_front() {
            let mut vertex = Vertex::of(model, states[state as Id]);
            while let [(next, label)] = &ways[state][..]
                && label.is_empty()
                && entries[*next] == 1
                && Vertex::of(model, states[*next as Id]).broken.is_empty()
            {
                (state, vertex.states) = (*next, vertex.states + 1);
            }
            let from = graph.vertices.len();
            for (next, label) in &ways[state] {
                let to = *vertex_of[*next].get_or_insert_with(|| {
                    queue.push_back(*next);
                    from + queue.len()
                });
                graph.arrows.push(Arrow { from, to, label: label.clone() });
            }
            graph.vertices.push(vertex);
        }
        (graph.vertices.len() <= most).then_some(graph)
    }
}

/// For each state, where its steps lead and their labels.
fn ways_out(model: &mut Model, states: &mut Pool<State>) -> Option<Vec<Vec<(usize, String)>>> {
    let mut all = Vec::new();
    for id in 0..states.len() as Id {
        let mut ways = Vec::new();
        for world in model.follow(&model.unpack(states[id])).ok()? {
            let mut labels: Vec<_> =
                world.sights.iter().copied().filter_map(words::label).collect();
            labels.dedup();
            let way = (states.add(model.step_to(&world).to) as usize, labels.join(", "));
            if !ways.contains(&way) {
                ways.push(way);
            }
        }
        all.push(ways);
    }
    Some(all)
}

impl Vertex {
    fn of(model: &Model, state: State) -> Self {
        let (world, nodes) = (model.unpack(state), &model.scenario().nodes);
        let talkers = (0..nodes.len()).filter(|&node| world.sending_of(node).is_some());
        let broken = model.claims().into_iter().filter(|&claim| model.breaks(state, claim));
        Self {
            master: model.state_of(&world, MASTER).into(),
            talkers: talkers.map(|node| nodes[node].name.clone()).collect(),
            states: 1,
            broken: broken.map(|claim| claim.name().into()).collect(),
        }
    }
}
