//! The master of every protocol that has one. What differs between them is in [`Manners`].

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::hash::Hash;
use core::mem;
use core::time::Duration;

use super::receiver::{Measure, Receiver};
use super::{
    Declined, Event, Fixed, Machine, Outcome, Setup, Timer, Transition, Visit, earliest,
    visit_deadline, way,
};
use crate::{Chars, Dialect, Fit, Sealed, Wire};

/// A protocol's rules for its master.
pub trait Manners: Dialect + Clone + Debug + Eq + Hash + 'static {
    /// Whether a line error in a reply makes the master send again without waiting for the end.
    const RESTARTS: bool = false;

    /// What starts `bytes`, among the frames that a master hears.
    fn measure(&self, bytes: &[u8], is_silent: bool) -> Measure;

    /// The silence that the master leaves before it sends.
    fn gap(&self, setup: &Setup) -> Duration;

    /// The silence after which an unfinished frame is given up.
    fn pause(&self, setup: &Setup) -> Duration;

    /// The shorter silence that does so too, if these characters follow it.
    fn pause_before(&self, _bytes: &[u8], _setup: &Setup) -> Option<Duration> {
        None
    }

    /// For a request that lends the bus, how long the master waits at the very most.
    fn longest_wait(&self, _request: &[u8], _setup: &Setup) -> Option<Duration> {
        None
    }

    /// What a frame means for the open request.
    fn judge(&self, request: &[u8], frame: &[u8]) -> Verdict {
        if self.answers(request, frame) == Fit::Exact { Verdict::Answer } else { Verdict::Other }
    }

    /// If a slave sent `frame` unasked: the event to report, and the answer to send.
    fn interruption(&self, _frame: &[u8], _setup: &Setup) -> Option<(Event, Wire)> {
        None
    }
}

pub enum Verdict {
    Answer,
    /// The answer is a broadcast, which the slaves need time to carry out.
    Broadcast,
    /// The answer says that the request was damaged.
    SendAgain,
    /// The answer is damaged itself.
    Damaged,
    Other,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Master<M> {
    manners: M,
    setup: Fixed,
    state: State,
    receiver: Receiver,
    /// Until when the line is not ours, after a character either way.
    busy_until: Option<Duration>,
    /// Answers to interrupts. They go before any request.
    owed: VecDeque<Wire>,
    events: VecDeque<Event>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
enum State {
    #[default]
    Idle,
    /// For a silent line.
    Ready {
        exchange: Exchange,
        deadline: Duration,
    },
    Waiting {
        exchange: Exchange,
        deadline: Duration,
        awaits: Awaits,
    },
    Turnaround {
        outcome: Outcome,
        deadline: Duration,
    },
}

/// What must come before a waiting master's deadline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Awaits {
    /// The start of the reply.
    Start,
    /// The rest of a frame that started in time.
    Rest,
    /// The whole of a lent bus's broadcast.
    Whole,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Exchange {
    request: Wire,
    retries: u8,
}

impl<M: Manners> Master<M> {
    pub fn new(manners: M, setup: &Setup) -> Self {
        let (state, receiver, busy_until, owed, events) = Default::default();
        Self { manners, setup: setup.into(), state, receiver, busy_until, owed, events }
    }

    /// A character is heard only at its end, so a shorter silence may lie inside a frame.
    fn gap(&self) -> Duration {
        self.manners.gap(&self.setup).max(self.setup.sending(1))
    }

    fn pause(&self) -> Duration {
        self.manners.pause(&self.setup)
    }

    /// The longest that one frame can keep the receiver.
    fn longest_frame(&self) -> Duration {
        self.setup.sending(self.manners.max_len()) + self.pause()
    }

    fn keep_off_line(&mut self, until: Duration) {
        self.busy_until = self.busy_until.max(Some(until + self.gap()));
    }

    fn make_ready(&mut self, now: Duration, exchange: Exchange) {
        let deadline = now + self.setup.timeout + self.longest_frame();
        self.state = State::Ready { exchange, deadline };
    }

    fn finish(&mut self, outcome: Outcome) {
        self.state = State::Idle;
        self.events.push_back(Event::Finished(outcome));
    }

    fn retry_or(&mut self, now: Duration, outcome: Outcome) {
        match mem::take(&mut self.state) {
            State::Waiting { exchange, .. } if exchange.retries > 0 => {
                self.events.push_back(Event::Retrying);
                self.make_ready(now, Exchange { retries: exchange.retries - 1, ..exchange });
            }
            _ => self.finish(outcome),
        }
    }

    fn listen(&mut self, now: Duration, is_silent: bool) {
        let manners = &self.manners;
        let heard = self.receiver.take(is_silent, |bytes| manners.measure(bytes, is_silent));
        heard.frames.into_iter().for_each(|frame| self.hear(now, frame));
    }

    fn hear(&mut self, now: Duration, frame: Vec<u8>) {
        if let Some((event, answer)) = self.manners.interruption(&frame, &self.setup) {
            self.events.push_back(event);
            if !self.owed.contains(&answer) {
                self.owed.push_back(answer);
            }
            return;
        }
        let verdict = match &self.state {
            State::Waiting { exchange, .. } => self.manners.judge(&exchange.request.bytes, &frame),
            _ => Verdict::Other,
        };
        match verdict {
            Verdict::Answer if self.manners.refuses(&frame) => self.finish(Outcome::Refusal(frame)),
            Verdict::Answer => self.finish(Outcome::Reply(frame)),
            Verdict::Broadcast => {
                let deadline = now + self.setup.turnaround;
                self.state = State::Turnaround { outcome: Outcome::Reply(frame), deadline };
            }
            Verdict::SendAgain => self.retry_or(now, Outcome::Refusal(frame)),
            Verdict::Damaged => self.retry_or(now, Outcome::NoReply),
            Verdict::Other => self.events.push_back(Event::Ignored(frame)),
        }
    }

    /// The state after a request whose last character ends at `end`.
    fn after_sending(&self, exchange: Exchange, end: Duration) -> State {
        let request = &exchange.request.bytes;
        if !self.manners.expects_reply(request) {
            let deadline = end + self.setup.turnaround;
            return State::Turnaround { outcome: Outcome::Sent, deadline };
        }
        let loan = self.manners.longest_wait(request, &self.setup);
        let deadline = end + loan.unwrap_or(self.setup.timeout);
        let awaits = if loan.is_some() { Awaits::Whole } else { Awaits::Start };
        State::Waiting { exchange, deadline, awaits }
    }
}

const DIAGRAM: &[Transition] = &[
    way("idle", "ready", "a request to make"),
    way("ready", "waiting", "line silent: send"),
    way("waiting", "receiving", "a character"),
    way("receiving", "idle", "the reply"),
    way("waiting", "ready", "time-out: retry"),
    way("waiting", "idle", "time-out: give up"),
    way("receiving", "waiting", "not the reply"),
    way("ready", "turnaround", "send a broadcast"),
    way("receiving", "turnaround", "a lent bus's broadcast"),
    way("turnaround", "idle", "delay over"),
    way("ready", "idle", "line never silent"),
];

impl<M> Sealed for Master<M> {}

impl<M: Manners> Machine for Master<M> {
    fn state(&self) -> &'static str {
        match self.state {
            State::Idle => "idle",
            State::Ready { .. } => "ready",
            State::Waiting { .. } if self.receiver.is_empty() => "waiting",
            State::Waiting { .. } => "receiving",
            State::Turnaround { .. } => "turnaround",
        }
    }

    fn diagram(&self) -> &'static [Transition] {
        DIAGRAM
    }

    fn handle_chars(&mut self, now: Duration, chars: Chars) {
        self.keep_off_line(now);
        // A reply that starts early may rest until the request is out, so silence counts from then.
        let silent_from = self.busy_until.map_or(now, |until| until - self.gap());
        self.receiver.clear_after(now, self.manners.pause_before(chars.bytes, &self.setup));
        self.receiver.push(silent_from, chars.bytes);
        self.listen(now, false);
    }

    fn handle_line_error(&mut self, now: Duration) {
        self.receiver.clear();
        self.keep_off_line(now);
        if M::RESTARTS && matches!(self.state, State::Waiting { .. }) {
            // The rest of the spoilt reply must pass first.
            self.keep_off_line(now + self.pause());
            self.retry_or(now, Outcome::NoReply);
        }
    }

    fn handle_timeout(&mut self, now: Duration) {
        self.busy_until.take_if(|until| now >= *until);
        if self.receiver.is_silent(now, self.pause()) {
            self.listen(now, true);
        }
        let longest_frame = self.longest_frame();
        let is_line_free = self.busy_until.is_none() && self.receiver.is_empty();
        match &mut self.state {
            State::Idle => {}
            // The frame that put the deadline off has come to nothing.
            State::Waiting { awaits: Awaits::Rest, .. } if self.receiver.is_empty() => {
                self.retry_or(now, Outcome::NoReply);
            }
            State::Ready { deadline, .. }
            | State::Waiting { deadline, .. }
            | State::Turnaround { deadline, .. }
                if now < *deadline => {}
            State::Ready { .. } if is_line_free => {}
            State::Ready { .. } => self.finish(Outcome::LineBusy),
            // The time-out is for a reply's start. On a slow line the rest may take longer.
            State::Waiting { deadline, awaits: awaits @ Awaits::Start, .. }
                if !self.receiver.is_empty() =>
            {
                (*deadline, *awaits) = (now + longest_frame, Awaits::Rest);
            }
            State::Waiting { .. } => self.retry_or(now, Outcome::NoReply),
            State::Turnaround { outcome, .. } => {
                let outcome = mem::replace(outcome, Outcome::Sent);
                self.finish(outcome);
            }
        }
    }

    fn poll_timeout(&self) -> Option<Duration> {
        let own = match self.state {
            State::Idle => None,
            State::Ready { deadline, .. }
            | State::Waiting { deadline, .. }
            | State::Turnaround { deadline, .. } => Some(deadline),
        };
        earliest([own, self.busy_until, self.receiver.deadline(self.pause())])
    }

    fn poll_transmit(&mut self, now: Duration) -> Option<Wire> {
        if self.busy_until.is_some_and(|until| now < until) || !self.receiver.is_empty() {
            return None;
        }
        let end_of = |wire: &Wire| now + self.setup.sending(wire.bytes.len());
        let wire = match (self.owed.pop_front(), &self.state) {
            (Some(answer), _) => answer,
            (None, State::Ready { exchange, .. }) => {
                let request = exchange.request.clone();
                self.state = self.after_sending(exchange.clone(), end_of(&request));
                request
            }
            (None, _) => return None,
        };
        self.keep_off_line(end_of(&wire));
        Some(wire)
    }

    fn poll_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    fn visit_timers(&mut self, visit: &mut Visit) {
        match &mut self.state {
            State::Idle => {}
            State::Ready { deadline, .. }
            | State::Waiting { deadline, .. }
            | State::Turnaround { deadline, .. } => visit(Timer::Deadline, deadline),
        }
        visit_deadline(&mut self.busy_until, visit);
        self.receiver.visit_deadline(self.pause(), visit);
    }

    fn set_up(&mut self, setup: &Setup) {
        self.setup = setup.into();
    }

    fn request(&mut self, now: Duration, request: Wire) -> Result<(), Declined> {
        if self.state != State::Idle {
            return Err(Declined::Busy);
        }
        self.make_ready(now, Exchange { request, retries: self.setup.retries });
        Ok(())
    }
}
