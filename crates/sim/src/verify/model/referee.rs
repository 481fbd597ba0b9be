//! Watches what nodes send and report, and sees which claims they break. It never looks inside a
//! machine, and it keeps time for itself.

use std::time::Duration;

use wirebench_protocol::machine::{Event, Outcome};

use super::machines::Effect;
use super::probe::Answer;
use super::sight::{Breach, Sight};
use super::timers::{Owner, Time};
use super::world::{Node, Sending, World};
use super::{Model, left_of};
use crate::scenario::MASTER;
use crate::time::NEVER;
use crate::verify::Situation;
use crate::verify::pool::Id;

/// The master rounds the time of its request up, and the wire rounds it down twice.
const ROUNDING: i64 = 2;

impl Model {
    pub(super) fn note_request(&self, world: &mut World, frame: Id) {
        world.see(Sight::Asked(frame));
        (world.ledger.open, world.ledger.is_sent) = (Some(frame), false);
        world.ledger.requests += u8::from(self.scenario.bounds.requests.is_some());
        world.nodes.iter_mut().for_each(|node| node.is_stale = node.owes);
        world.sendings.iter_mut().for_each(|it| it.is_stale = it.is_answer && it.is_intact());
    }

    /// A character of a sending has just ended, and nobody has acted on it yet.
    pub(super) fn note_character(&self, world: &mut World, sending: Sending, is_last: bool) {
        if sending.is_answer && sending.next == 0 && sending.is_intact() {
            let left =
                world.timers.of(Owner::Wait).map(|it| world.timers.span(it, Time::NOW)).next();
            if left.is_some_and(|left| left.least <= ROUNDING) {
                world.see(Sight::Reached(Situation::LastMoment));
            }
        }
        if sending.is_lost || !is_last && sending.is_intact() {
            return;
        }
        let is_request = sending.node == MASTER && world.ledger.open == Some(sending.frame);
        if sending.is_intact() && (is_request || self.is_super_broadcast(sending)) {
            self.count_takers(world);
            world.ledger.offered = Some(sending.frame);
            world.ledger.takers = usize::from(sending.node != MASTER);
        }
        if sending.is_answer && world.ledger.is_sent {
            self.note_answer(world, sending);
        }
    }

    fn is_super_broadcast(&self, sending: Sending) -> bool {
        let is_broadcast = || self.scenario.dialect.is_broadcast(self.bytes(sending.frame));
        self.has_loans && sending.node != MASTER && is_broadcast()
    }

    /// An answer frees the master once it is over or damaged. A lent bus takes an intact broadcast.
    fn note_answer(&self, world: &mut World, sending: Sending) {
        let Some(request) = world.ledger.open.map(|frame| self.bytes(frame)) else { return };
        let (dialect, frame) = (&self.scenario.dialect, self.bytes(sending.frame));
        if sending.is_intact() && (sending.is_stale || self.ends_as_stale(world, frame)) {
            world.ledger.stale = sending.is_stale.then_some(sending.frame);
        }
        if self.loan(MASTER, request).is_some() {
            if sending.is_intact() && dialect.prompts(request, frame) {
                wait_for(world, self.setup(MASTER).turnaround);
            }
        } else if dialect.expects_reply(request)
            && (self.answers_early || dialect.device(frame) == dialect.device(request))
        {
            end_wait(world);
        }
    }

    /// Only the end counts, since a reply may be sent in parts.
    fn ends_as_stale(&self, world: &World, frame: &[u8]) -> bool {
        world.ledger.stale.is_some_and(|stale| frame.ends_with(self.bytes(stale)))
    }

    /// Ends the referee's own timer that has run out.
    pub(super) fn note_time(&self, world: &mut World, owner: Owner) {
        match owner {
            Owner::Wait => end_wait(world),
            _ => world.timers.clear(owner),
        }
    }

    pub(super) fn note_effect(&self, world: &mut World, node: usize, effect: &Effect) {
        if effect.deeds.takes_two {
            world.see(Sight::Broke(Breach::Overlap(node)));
        }
        let mut has_taken = false;
        for event in &effect.deeds.events {
            match event {
                Event::Took(frame) if !has_taken => {
                    has_taken = true;
                    self.note_taking(world, node, frame);
                }
                Event::Finished(outcome) => self.note_outcome(world, outcome),
                Event::Retrying => world.see(Sight::Reached(Situation::Retry)),
                Event::Ignored(_) => world.see(Sight::Reached(Situation::Ignored)),
                Event::Interrupt { .. } => world.see(Sight::Reached(Situation::Interrupt)),
                _ => {}
            }
        }
        if effect.deeds.answer == Answer::Withheld {
            world.see(Sight::Withheld(node));
        }
    }

    /// Forgets what can no longer matter of a node, once it has sent what it had to.
    pub(super) fn forget_node(&self, world: &mut World, node: usize, effect: &Effect) {
        let state = &mut world.nodes[node];
        if !matches!(effect.deeds.answer, Answer::Planned { .. } | Answer::Pending) {
            (state.owes, state.is_stale) = (false, false);
        }
        if state.is_borrower && effect.timers.is_empty() {
            (state.is_borrower, state.has_broadcast) = (false, false);
            world.timers.clear(Owner::Window(node));
        }
    }

    fn note_taking(&self, world: &mut World, node: usize, frame: &[u8]) {
        world.see(Sight::Took(node));
        if world.nodes[node].owes {
            world.see(Sight::Broke(Breach::Overlap(node)));
        }
        let is_it = |id: Option<Id>| id.is_some_and(|id| self.bytes(id) == frame);
        if is_it(world.ledger.offered) {
            world.ledger.takers += 1;
            if world.ledger.takers > 1 && !self.scenario.dialect.is_broadcast(frame) {
                world.see(Sight::Broke(Breach::TakenTwice(node)));
            }
        }

        let loan = self.loan(node, frame).filter(|loan| loan.is_understood);
        world.timers.clear(Owner::Window(node));
        if let Some(loan) = loan {
            world.timers.add(Owner::Window(node), Time::NOW.plus(left_of(loan.window) + 1));
        }
        world.nodes[node] = Node {
            owes: true,
            is_stale: !(world.ledger.is_sent && is_it(world.ledger.open)),
            is_borrower: loan.is_some(),
            has_broadcast: false,
            ..world.nodes[node]
        };
    }

    fn note_outcome(&self, world: &mut World, outcome: &Outcome) {
        world.see(Sight::Reached(match outcome {
            Outcome::Reply(_) => Situation::Reply,
            Outcome::Refusal(_) => Situation::Refusal,
            Outcome::Sent => Situation::Broadcast,
            _ => Situation::TimeOut,
        }));
        if let Outcome::Reply(frame) | Outcome::Refusal(frame) = outcome
            && self.ends_as_stale(world, frame)
        {
            world.see(Sight::Broke(Breach::StaleReply));
        }
        (world.ledger.open, world.ledger.is_sent, world.ledger.stale) = (None, false, None);
    }

    /// A frame has just begun on the wire.
    pub(super) fn note_start(&self, world: &mut World, sending: Sending) {
        let Sending { node, frame, .. } = sending;
        if node == MASTER && world.ledger.open == Some(frame) {
            return self.note_try(world, self.bytes(frame));
        }
        let state = world.nodes[node];
        if !self.is_super_broadcast(sending) {
            if state.is_borrower {
                world.see(Sight::Broke(Breach::Unicast(node)));
            }
            return;
        }
        world.see(Sight::Reached(Situation::SuperBroadcast));
        world.nodes[node].has_broadcast = state.is_borrower;
        if !state.is_borrower || state.has_broadcast {
            world.see(Sight::Broke(Breach::Unasked(node)));
        } else if world.timers.of(Owner::Window(node)).next().is_none() {
            world.see(Sight::Broke(Breach::Late(node)));
        }
    }

    fn note_try(&self, world: &mut World, request: &[u8]) {
        if world.ledger.must_wait {
            world.see(Sight::Broke(Breach::Impatience));
        }
        let setup = self.setup(MASTER);
        let wait = match self.loan(MASTER, request) {
            Some(loan) => loan.wait,
            None if self.scenario.dialect.expects_reply(request) => setup.timeout,
            None => setup.turnaround,
        };
        wait_for(world, setup.sending(request.len()) + wait);
        world.ledger.is_sent = true;
    }

    /// All nodes have had their turn in this moment.
    pub(super) fn note_rest(&self, world: &mut World) {
        if world.ledger.open.is_none() {
            self.count_takers(world);
        } else if !world.timers.is_running() {
            world.see(Sight::Broke(Breach::Deadlock));
        }
    }

    fn count_takers(&self, world: &mut World) {
        let Some(frame) = world.ledger.offered.take() else { return };
        let missing =
            (world.nodes.len() - 1).saturating_sub(std::mem::take(&mut world.ledger.takers));
        if missing > 0 && self.scenario.dialect.is_broadcast(self.bytes(frame)) {
            world.see(Sight::Broke(Breach::Missed(missing)));
        }
    }
}

fn wait_for(world: &mut World, wait: Duration) {
    end_wait(world);
    world.ledger.must_wait = true;
    if wait < Duration::from_nanos(NEVER) {
        world.timers.add(Owner::Wait, Time::NOW.plus(left_of(wait)));
    }
}

fn end_wait(world: &mut World) {
    world.ledger.must_wait = false;
    world.timers.clear(Owner::Wait);
}
