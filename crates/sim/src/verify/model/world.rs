//! One state of the whole bus, unpacked so that a step can change it.

use super::sight::Sight;
use super::timers::Timers;
use crate::verify::pool::{Id, Reader, Writer};

#[derive(Clone, Debug)]
pub struct World {
    pub nodes: Vec<Node>,
    /// What is being sent, in the order of the nodes. All but a node's first wait their turn.
    pub sendings: Vec<Sending>,
    pub ledger: Ledger,
    pub timers: Timers,
    /// What happened in the step that led here. It is no part of the state.
    pub sights: Vec<Sight>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    pub machine: Id,
    /// How often its button has been pressed.
    pub presses: u8,
    /// It has taken a message, and is still to answer.
    pub owes: bool,
    /// The master has begun another exchange since.
    pub is_stale: bool,
    /// The last message that it took lent it the bus.
    pub is_borrower: bool,
    /// It has broadcast since.
    pub has_broadcast: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Sending {
    pub node: usize,
    pub frame: Id,
    /// The character that is on the wire, from 0.
    pub next: usize,
    pub is_answer: bool,
    /// It answers an exchange that is over.
    pub is_stale: bool,
    pub is_lost: bool,
    pub is_damaged: bool,
    /// It has met another on its wire.
    pub is_garbled: bool,
}

/// What the referee remembers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ledger {
    /// The bits of the claims that the last step broke.
    pub broken: u16,
    /// The request of the master's open exchange.
    pub open: Option<Id>,
    /// Whether that has been sent yet.
    pub is_sent: bool,
    /// The master may not send a request now.
    pub must_wait: bool,
    /// The last intact frame of this exchange that slaves may take, and how many have. One that
    /// sent it counts among them.
    pub offered: Option<Id>,
    pub takers: usize,
    /// A stale reply that the master has heard in this exchange.
    pub stale: Option<Id>,
    /// How many there have been, if the scenario limits them.
    pub requests: u8,
    pub faults: u8,
}

impl Sending {
    pub fn is_intact(&self) -> bool {
        !(self.is_lost || self.is_damaged || self.is_garbled)
    }
}

impl World {
    /// All but the timers, which are stored apart: many states have the same of either.
    pub fn write(&self, out: &mut Writer) {
        let ledger = &self.ledger;
        out.number(ledger.broken);
        out.flags([ledger.is_sent, ledger.must_wait]);
        [ledger.open, ledger.offered, ledger.stale].into_iter().for_each(|id| out.optional(id));
        out.index(ledger.takers);
        out.number(ledger.requests);
        out.number(ledger.faults);

        out.index(self.nodes.len());
        for node in &self.nodes {
            out.number(node.machine);
            out.number(node.presses);
            out.flags([node.owes, node.is_stale, node.is_borrower, node.has_broadcast]);
        }
        out.index(self.sendings.len());
        for it in &self.sendings {
            out.index(it.node);
            out.number(it.frame);
            out.index(it.next);
            out.flags([it.is_answer, it.is_stale, it.is_lost, it.is_damaged, it.is_garbled]);
        }
    }

    pub fn read(from: &mut Reader, timers: Timers) -> Self {
        let ledger = Ledger::read(from);
        let nodes = (0..from.index()).map(|_| Node::read(from)).collect();
        let sendings = (0..from.index()).map(|_| Sending::read(from)).collect();
        Self { nodes, sendings, ledger, timers, sights: Vec::new() }
    }

    /// The start of a step from here, in which the timers have become these.
    pub fn at(&self, timers: &Timers) -> Self {
        let (nodes, sendings, timers) = (self.nodes.clone(), self.sendings.clone(), timers.clone());
        let ledger = Ledger { broken: 0, ..self.ledger };
        Self { nodes, sendings, ledger, timers, sights: Vec::new() }
    }

    pub fn see(&mut self, sight: Sight) {
        if let Sight::Broke(breach) = sight {
            self.ledger.broken |= breach.claim().bit();
        }
        self.sights.push(sight);
    }

    /// A frame that is lost never reaches the wire, so it is in nobody's way.
    pub fn is_talking(&self, node: usize) -> bool {
        self.sending_of(node).is_some_and(|place| !self.sendings[place].is_lost)
    }

    /// Where among the sendings the one is that a node has on the wire.
    pub fn sending_of(&self, node: usize) -> Option<usize> {
        self.sendings.iter().position(|sending| sending.node == node)
    }
}

impl Ledger {
    pub fn read(from: &mut Reader) -> Self {
        let (broken, [is_sent, must_wait]) = (from.number() as u16, from.flags());
        let (open, offered, stale) = (from.optional(), from.optional(), from.optional());
        let (takers, requests, faults) = (from.index(), from.number() as u8, from.number() as u8);
        Self { broken, open, is_sent, must_wait, offered, takers, stale, requests, faults }
    }
}

impl Node {
    fn read(from: &mut Reader) -> Self {
        let (machine, presses) = (from.number() as Id, from.number() as u8);
        let [owes, is_stale, is_borrower, has_broadcast] = from.flags();
        Self { machine, presses, owes, is_stale, is_borrower, has_broadcast }
    }
}

impl Sending {
    fn read(from: &mut Reader) -> Self {
        let (node, frame, next) = (from.index(), from.number() as Id, from.index());
        let [is_answer, is_stale, is_lost, is_damaged, is_garbled] = from.flags();
        Self { node, frame, next, is_answer, is_stale, is_lost, is_damaged, is_garbled }
    }
}
