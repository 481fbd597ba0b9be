//! Every state that a machine has been seen in, and what it did there. A bus has far more states
//! than its nodes have, so most steps of the search run no machine at all.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use rustc_hash::FxBuildHasher;
use wirebench_protocol::Wire;
use wirebench_protocol::machine::Machine;

use super::probe::{Deeds, Input, Left, Setting, Snag, probe};
use crate::verify::pool::{Id, Lists, Pool};

/// A step of one machine, apart from the state that it leads to.
#[derive(PartialEq, Eq, Hash)]
pub struct Effect {
    pub deeds: Deeds,
    /// The ids of the frames that it sent.
    pub frames: Vec<Id>,
    pub timers: Vec<Setting>,
}

/// A machine, what happens to it, and what its timers have left.
type Cause = (Id, Input<Id>, Id);

pub struct Machines {
    /// Each with its node, since a machine's setup is not hashed.
    states: Pool<(usize, Box<dyn Machine>)>,
    pub frames: Pool<Wire>,
    pub effects: Pool<Effect>,
    lefts: Lists,
    /// The machine afterwards, and the effect.
    known: HashMap<Cause, (Id, Id), FxBuildHasher>,
    /// An estimate of the bytes that states and effects point to.
    boxed: usize,
}

impl Machines {
    pub fn new() -> Self {
        let (states, frames, effects, lefts) =
            (Pool::new(), Pool::new(), Pool::new(), Lists::new());
        Self { states, frames, effects, lefts, known: HashMap::default(), boxed: 0 }
    }

    pub fn add(&mut self, node: usize, machine: Box<dyn Machine>) -> Id {
        let count = self.states.len();
        let id = self.states.add((node, machine));
        if self.states.len() > count {
            let machine = &*self.states[id].1;
            self.boxed += size_of_val(machine) + weight(machine);
        }
        id
    }

    pub fn get(&self, id: Id) -> &dyn Machine {
        &*self.states[id].1
    }

    /// Returns the machine afterwards, and an id among the effects.
    pub fn step(&mut self, id: Id, input: Input<Id>, left: &[Left]) -> Result<(Id, Id), Snag> {
        let lefts = self.lefts.add(|out| {
            for timer in left {
                out.signed(timer.span.least);
                out.signed(timer.span.most - timer.span.least);
                out.index(timer.leader);
            }
        });
        if let Some(&known) = self.known.get(&(id, input, lefts)) {
            return Ok(known);
        }
        let found = self.run(id, input, left)?;
        self.known.insert((id, input, lefts), found);
        Ok(found)
    }

    fn run(&mut self, id: Id, input: Input<Id>, left: &[Left]) -> Result<(Id, Id), Snag> {
        let (after, deeds, timers) = probe(self.get(id), input.map(|id| &self.frames[id]), left)?;
        let frames = deeds.sent.iter().map(|frame| self.frames.add(frame.clone())).collect();
        let count = self.effects.len();
        let effect = self.effects.add(Effect { deeds, frames, timers });
        if self.effects.len() > count {
            self.boxed += weight(&self.effects[effect]);
        }
        Ok((self.add(self.states[id].0, after), effect))
    }

    pub fn memory(&self) -> usize {
        let known = self.known.capacity() * (size_of::<(Cause, (Id, Id))>() + 1);
        let pools = self.states.memory() + self.frames.memory() + self.effects.memory();
        pools + self.lefts.memory() + known + self.boxed
    }
}

impl Input<Id> {
    fn map<'a>(self, frame: impl FnOnce(Id) -> &'a Wire) -> Input<&'a Wire> {
        match self {
            Self::Nothing => Input::Nothing,
            Self::Character(byte, ninth) => Input::Character(byte, ninth),
            Self::LineError => Input::LineError,
            Self::Request(id) => Input::Request(frame(id)),
            Self::Interrupt(device, code) => Input::Interrupt(device, code),
        }
    }
}

/// The bytes that a value feeds to a hasher, which include all that it points to.
fn weight(value: impl Hash) -> usize {
    struct Scale(u64);
    impl Hasher for Scale {
        fn write(&mut self, bytes: &[u8]) {
            self.0 += bytes.len() as u64;
        }

        fn finish(&self) -> u64 {
            self.0
        }
    }
    let mut scale = Scale(0);
    value.hash(&mut scale);
    scale.finish() as usize
}
