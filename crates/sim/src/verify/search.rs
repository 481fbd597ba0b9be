//! A breadth-first search that can be run a slice at a time.

use super::edges::{Edges, Loop};
use super::graph::Graph;
use super::pool::{Id, Pool, memory_of};
use super::run::Run;
use super::{Claim, Incomplete, Model, Report, Situation, State, Verdict, Violation, words};

/// Tables are indexed by 32 bits, and one may double after the last look at the memory.
const MOST_MEMORY: usize = 2 << 30;

/// A search of a [`Model`], at some point on its way.
pub struct Search {
    model: Model,
    limit: usize,
    /// In the order that they were found, which is also the queue.
    states: Pool<State>,
    /// For each, the one from which it was found.
    parents: Vec<Id>,
    edges: Edges,
    /// The bits of the claims that were broken, and for each step that added to them where it led.
    broken: u16,
    breaches: Vec<(u16, Id)>,
    reached: u16,
    stopped: Option<Incomplete>,
}

impl Search {
    /// One that stops once it has more than `memory` bytes, or 2 GiB.
    pub fn new(mut model: Model, memory: usize) -> Self {
        let mut states = Pool::new();
        let parents = vec![states.add(model.start())];
        let (broken, breaches, reached, stopped) = Default::default();
        let (limit, edges) = (memory.min(MOST_MEMORY), Edges::new());
        Self { model, limit, states, parents, edges, broken, breaches, reached, stopped }
    }

    /// Follows the steps out of some more states. Returns whether it is over.
    pub fn advance(&mut self, states: usize) -> bool {
        let mut steps = Vec::new();
        for _ in 0..states {
            if self.is_over() {
                break;
            }
            if self.memory() > self.limit {
                self.stopped = Some(Incomplete::Memory(self.limit));
                break;
            }
            let from = self.edges.states() as Id;
            self.stopped = self.model.steps(self.states[from], &mut steps).err();
            if self.stopped.is_some() {
                break;
            }
            for step in steps.drain(..) {
                let to = self.states.add(step.to);
                if to as usize == self.parents.len() {
                    self.parents.push(from);
                }
                if step.broken & !self.broken != 0 {
                    self.broken |= step.broken;
                    self.breaches.push((step.broken, to));
                }
                self.reached |= step.reached;
                self.edges.add(to, &step);
            }
            self.edges.close_state();
        }
        self.is_over()
    }

    fn is_over(&self) -> bool {
        self.stopped.is_some() || self.waiting() == 0
    }

    /// How many states it has found.
    pub fn states(&self) -> usize {
        self.states.len()
    }

    /// How many of them it is still to go on from.
    pub fn waiting(&self) -> usize {
        self.states.len() - self.edges.states()
    }

    /// The bytes that its tables have reserved.
    pub fn memory(&self) -> usize {
        self.model.memory() + self.states.memory() + memory_of(&self.parents) + self.edges.memory()
    }

    /// What it has found so far. This includes the search for loops.
    pub fn report(&mut self) -> Report {
        let incomplete = self.stopped.or((self.waiting() > 0).then_some(Incomplete::Unfinished));
        let claims = self.model.claims();
        let verdict = |claim| match self.violation(claim) {
            Some(violation) => (claim, Verdict::Fails(violation)),
            None if incomplete.is_some() => (claim, Verdict::Unknown),
            None => (claim, Verdict::Holds),
        };
        let verdicts = claims.into_iter().map(verdict).collect();
        let mut remarks = words::remarks(self.model.scenario());
        let answers = [Situation::Reply, Situation::Refusal, Situation::Interrupt];
        if incomplete.is_none() && answers.iter().all(|it| self.reached & it.bit() == 0) {
            remarks.push(words::NO_ANSWER.into());
        }
        if self.broken & Claim::OneTalker.bit() != 0 {
            remarks.push(words::COLLISIONS.into());
        }
        Report {
            verdicts,
            reached: Situation::ALL.into_iter().filter(|it| self.reached & it.bit() != 0).collect(),
            states: self.states(),
            steps: self.edges.len(),
            memory: self.memory(),
            incomplete,
            remarks,
        }
    }

    /// All its states as a drawing, if it is complete and that has no more than `most` vertices.
    pub fn graph(&mut self, most: usize) -> Option<Graph> {
        (self.waiting() == 0).then(|| Graph::of(&mut self.model, &mut self.states, most))?
    }

    fn violation(&mut self, claim: Claim) -> Option<Violation> {
        if let Some(&(_, end)) = self.breaches.iter().find(|(bits, _)| bits & claim.bit() != 0) {
            let path = self.path_to(end);
            return Some(Run::along(&mut self.model, &path, None).violation(&self.model, claim));
        }
        let mut kinds = Loop::ALL.into_iter().filter(|_| claim == Claim::Ends);
        let (kind, round) = kinds.find_map(|kind| Some((kind, self.edges.find_loop(kind)?)))?;
        let mut path = self.path_to(round[0]);
        let looping = Some((kind, path.len()));
        path.extend(round[1..].iter().map(|&id| self.states[id]));
        Some(Run::along(&mut self.model, &path, looping).violation(&self.model, claim))
    }

    fn path_to(&self, end: Id) -> Vec<State> {
        let back = |&id: &Id| (id != 0).then(|| self.parents[id as usize]);
        let mut path: Vec<_> =
            std::iter::successors(Some(end), back).map(|id| self.states[id]).collect();
        path.reverse();
        path
    }
}
