//! The simulator knows what was really sent, so it can see the errors that no node does.

use std::collections::{BTreeMap, VecDeque};

use super::Simulation;
use crate::Happening;
use crate::scenario::MASTER;
use crate::time::{Nanos, nanos};
use crate::wire::character_time;

/// A node takes a frame within so many others. A Modbus master waits out a turnaround first, but
/// then the bus is silent.
const REMEMBERED: usize = 16;

#[derive(Clone, Default)]
pub struct Witness {
    frames: VecDeque<Sent>,
    /// For each node, the exchange of the last request that it took.
    causes: BTreeMap<usize, u64>,
    /// For each node, when its last frame began.
    starts: BTreeMap<usize, Nanos>,
    /// For each node that has just been lent the bus, the last moment at which it may start.
    loans: BTreeMap<usize, Nanos>,
}

/// A frame as its sender meant it.
#[derive(Clone)]
pub struct Sent {
    pub number: u64,
    pub start: Nanos,
    /// When the frame before it began, and the one before it from the same sender.
    pub previous_start: Option<Nanos>,
    pub previous_own_start: Option<Nanos>,
    pub bytes: Vec<u8>,
    sender: usize,
    /// The master's exchange that it belongs to.
    exchange: u64,
    is_taken: bool,
}

impl Witness {
    pub fn number_of(&self, frame: &[u8]) -> Option<u64> {
        self.frames.iter().rfind(|sent| sent.holds(frame)).map(|sent| sent.number)
    }
}

impl Sent {
    fn holds(&self, frame: &[u8]) -> bool {
        self.bytes.windows(frame.len().max(1)).any(|part| part == frame)
    }
}

impl Simulation {
    /// The frame that a node's next characters belong to, without them yet.
    pub(super) fn witness_sending(&mut self, sender: usize, start: Nanos) -> &mut Sent {
        if self.witness.loans.remove(&sender).is_some_and(|last| start > last) {
            self.note(sender, Happening::Overdue);
        }
        let answers_early = self.scenario.stations().profile().answers_early && sender != MASTER;
        let witness = &mut self.witness;
        let newest_first = witness.frames.iter().enumerate().rev();
        let mut since_request = newest_first.take_while(|(_, sent)| sent.sender != MASTER);
        let begun = since_request.find(|(_, sent)| answers_early && sent.sender == sender);
        if let Some((index, _)) = begun {
            return &mut witness.frames[index];
        }

        let cause = if answers_early {
            // It answers the last command whose first character it can have heard.
            let heard = character_time(self.scenario.bus.line);
            let is_heard = |sent: &&Sent| sent.sender == MASTER && sent.start + heard <= start;
            witness.frames.iter().rfind(is_heard).map(|sent| &sent.exchange)
        } else {
            witness.causes.get(&sender).filter(|_| sender != MASTER)
        };
        self.counters.frames += 1;
        let sent = Sent {
            number: self.counters.frames,
            start,
            previous_start: witness.frames.back().map(|sent| sent.start),
            previous_own_start: witness.starts.insert(sender, start),
            bytes: Vec::new(),
            sender,
            exchange: cause.copied().unwrap_or(self.script.exchanges),
            is_taken: false,
        };
        if witness.frames.len() == REMEMBERED {
            witness.frames.pop_front();
        }
        witness.frames.push_back(sent);
        let newest = witness.frames.len() - 1;
        &mut witness.frames[newest]
    }

    pub(super) fn witness_taking(&mut self, node: usize, frame: &[u8]) {
        let witness = &mut self.witness;
        let loan = self.scenario.stations().loan(frame, &self.stations[node].setup);
        match loan.filter(|loan| loan.is_understood) {
            Some(loan) => witness.loans.insert(node, self.now + nanos(loan.window)),
            None => witness.loans.remove(&node),
        };
        let sent = witness.frames.iter_mut().rfind(|sent| sent.sender != node && sent.holds(frame));
        let (number, exchange) = sent.as_ref().map(|sent| (sent.number, sent.exchange)).unzip();
        witness.causes.insert(node, exchange.unwrap_or(self.script.exchanges));
        let mishap = match sent {
            None => Some(Happening::Unnoticed),
            Some(sent) if node == MASTER => {
                (sent.exchange != self.script.exchanges).then_some(Happening::StaleReply)
            }
            Some(sent) => {
                let was_taken = std::mem::replace(&mut sent.is_taken, true);
                (was_taken && self.scenario.dialect.expects_reply(frame))
                    .then_some(Happening::TakenTwice)
            }
        };
        self.note(node, Happening::Took(number));
        if let Some(mishap) = mishap {
            self.counters.unnoticed += u64::from(mishap != Happening::TakenTwice);
            self.note(node, mishap);
        }
    }
}
