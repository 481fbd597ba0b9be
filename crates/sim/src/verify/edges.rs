//! The steps between numbered states, kept for the search for loops.

use std::collections::{HashMap, VecDeque};

use super::Step;
use super::pool::{Id, memory_of};

/// What all steps of a loop must share for it to be endless through the bus's own fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loop {
    /// One exchange stays open, however many frames are lost.
    Open,
    /// Nothing is asked, pressed or lost, and still the bus does not come to rest.
    Undisturbed,
}

impl Loop {
    pub const ALL: [Self; 2] = [Self::Open, Self::Undisturbed];

    pub fn allows(self, step: &Step) -> bool {
        match self {
            Self::Open => step.is_open,
            Self::Undisturbed => step.is_undisturbed,
        }
    }

    fn bit(self) -> u32 {
        1 << (ID_BITS + self as u32)
    }
}

const ID_BITS: u32 = 30;

pub struct Edges {
    /// Where each state's steps start among the targets, and then where the next one's will.
    starts: Vec<u32>,
    /// A state, and above it a bit for each kind of loop that allows the step.
    targets: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    OnPath,
    Over,
}

impl Edges {
    pub fn new() -> Self {
        Self { starts: vec![0], targets: Vec::new() }
    }

    /// Adds a step out of the first state that is not closed.
    pub fn add(&mut self, to: Id, step: &Step) {
        let kinds = Loop::ALL.into_iter().filter(|kind| kind.allows(step));
        self.targets.push(kinds.fold(to, |target, kind| target | kind.bit()));
    }

    pub fn close_state(&mut self) {
        self.starts.push(self.targets.len() as u32);
    }

    /// How many states are closed.
    pub fn states(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn len(&self) -> usize {
        self.targets.len()
    }

    pub fn memory(&self) -> usize {
        memory_of(&self.starts) + memory_of(&self.targets)
    }

    /// The closed states to which a loop can go on from one.
    fn next(&self, from: Id, kind: Loop) -> impl Iterator<Item = Id> {
        let (start, end) = (self.starts[from as usize], self.starts[from as usize + 1]);
        let targets = self.targets[start as usize..end as usize].iter();
        let allowed = targets.filter(move |&target| target & kind.bit() != 0);
        allowed
            .map(|target| target & ((1 << ID_BITS) - 1))
            .filter(|&to| (to as usize) < self.states())
    }

    /// The states of a loop, from the lowest-numbered back to that.
    pub fn find_loop(&self, kind: Loop) -> Option<Vec<Id>> {
        let mut visits = vec![Visit::NotYet; self.states()];
        let mut path = Vec::new();
        for root in 0..self.states() as Id {
            if visits[root as usize] != Visit::NotYet {
                continue;
            }
            visits[root as usize] = Visit::OnPath;
            path.push((root, self.next(root, kind)));
            while let Some((state, untried)) = path.last_mut() {
                match untried.next().map(|to| (to, visits[to as usize])) {
                    None => {
                        visits[*state as usize] = Visit::Over;
                        path.pop();
                    }
                    Some((to, Visit::NotYet)) => {
                        visits[to as usize] = Visit::OnPath;
                        path.push((to, self.next(to, kind)));
                    }
                    Some((to, Visit::OnPath)) => {
                        let round = path.iter().map(|(state, _)| *state).skip_while(|&it| it != to);
                        return self.shortest_loop(round.min()?, kind);
                    }
                    Some((_, Visit::Over)) => {}
                }
            }
        }
        None
    }

    fn shortest_loop(&self, through: Id, kind: Loop) -> Option<Vec<Id>> {
        let mut parents = HashMap::<Id, Id, rustc_hash::FxBuildHasher>::default();
        let mut queue = VecDeque::from([through]);
        while !parents.contains_key(&through) {
            let from = queue.pop_front()?;
            for to in self.next(from, kind) {
                parents.entry(to).or_insert_with(|| {
                    queue.push_back(to);
                    from
                });
            }
        }
        let back = |state: &Id| (*state != through).then(|| parents[state]);
        let mut round: Vec<_> = std::iter::successors(Some(parents[&through]), back).collect();
        round.reverse();
        round.push(through);
        Some(round)
    }
}
