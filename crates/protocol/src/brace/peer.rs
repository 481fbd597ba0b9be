//! A brace node. It sends when asked, takes the frames for its addresses, and may answer by rule.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::time::Duration;

use super::dialect::Spoken;
use super::frame::OVERHEAD;
use super::receiver::{Receiver, State};
use super::{Frame, LONGEST_PAUSE, MAX_LEN};
use crate::codec::in_range;
use crate::machine::{
    Answer, Declined, Event, Fixed, Line, Machine, Messenger, Outcome, Profile, Setup, Stations,
    Timer, Transition, Visit, earliest, visit_deadline, way,
};
use crate::support::emitted;
use crate::{Chars, Coverage, EmitError, Role, Sealed, Wire};

impl Stations for Spoken {
    fn profile(&self) -> Profile {
        Profile {
            rule_payload: Some(1..=MAX_LEN - OVERHEAD),
            has_master: false,
            ..Profile::new(&Line::PLAIN, 0..=255)
        }
    }

    fn master(&self, setup: &Setup) -> Box<dyn Machine> {
        self.slave(setup)
    }

    fn slave(&self, setup: &Setup) -> Box<dyn Machine> {
        let (receiver, discard_at, reply, own, events) = Default::default();
        let (parity, setup) = (self.0, setup.into());
        Box::new(Peer { parity, setup, receiver, discard_at, reply, own, events })
    }

    fn messenger(&self) -> Option<&dyn Messenger> {
        Some(self)
    }
}

impl Messenger for Spoken {
    fn request(&self, from: u16, device: u16, data: &[u8]) -> Result<Wire, EmitError> {
        let source = in_range("source", from.into(), 0..=255)? as u8;
        let destination = in_range("destination", device.into(), 0..=255)? as u8;
        emitted(MAX_LEN, |out| Frame { destination, source, data }.emit(self.0, out))
            .map(Wire::from)
    }

    fn payload(&self, frame: &[u8], _: Role) -> Option<Vec<u8>> {
        Frame::parse(frame, self.0).ok().map(|frame| frame.data.into())
    }

    // A frame cannot be empty.
    fn acknowledgement(&self) -> Answer {
        Answer::Echo
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Peer {
    parity: Coverage,
    setup: Fixed,
    receiver: Receiver,
    /// When a pause inside a frame becomes too long.
    discard_at: Option<Duration>,
    /// An answer, and when it is due.
    reply: Option<(Wire, Duration)>,
    own: Option<Own>,
    events: VecDeque<Event>,
}

/// The frame that the node's user asked it to send.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Own {
    Ready(Wire),
    Sending { until: Duration },
}

impl Peer {
    fn deliver(&mut self, now: Duration) {
        let Ok(frame) = Frame::parse(&self.receiver.bytes, self.parity) else { return };
        let device = frame.destination.into();
        self.events.push_back(Event::Accepted(device));
        self.events.extend(self.setup.took(&self.receiver.bytes));
        let data = match self.setup.answer(device, frame.data) {
            Some(Answer::Data(data)) => data,
            Some(Answer::Echo) => frame.data,
            _ => return,
        };
        let answer = Frame { destination: frame.source, source: frame.destination, data };
        if let (Ok(bytes), None) =
            (emitted(MAX_LEN, |out| answer.emit(self.parity, out)), &self.reply)
        {
            self.reply = Some((bytes.into(), now + self.setup.delay));
        }
    }

    fn discard(&mut self) {
        (self.receiver, self.discard_at) = Default::default();
    }
}

const DIAGRAM: &[Transition] = &[
    way("wait", "start byte 1", "a byte"),
    way("start byte 1", "start byte 2", "it is :"),
    way("start byte 2", "destination", "it is {"),
    way("destination", "source", "mine"),
    way("source", "size", "any"),
    way("size", "set up the count", "8 or more"),
    way("set up the count", "data", "size − 7"),
    way("data", "parity", "count is 0"),
    way("parity", "end byte", "any"),
    way("end byte", "check", "any"),
    way("check", "deliver", "parity and } right"),
    way("deliver", "wait", "done"),
    way("check", "discard", "wrong"),
    way("size", "discard", "too small"),
    way("discard", "wait", "done"),
    way("start byte 1", "wait", "other"),
    way("start byte 2", "wait", "other"),
    way("destination", "wait", "not mine"),
    way("data", "wait", "a pause or line error"),
];

impl Sealed for Peer {}

impl Machine for Peer {
    fn state(&self) -> &'static str {
        self.receiver.state.name()
    }

    fn diagram(&self) -> &'static [Transition] {
        DIAGRAM
    }

    fn handle_chars(&mut self, now: Duration, chars: Chars) {
        let mut input = chars.bytes;
        while self.receiver.step(&mut input, |id| self.setup.owns(id), self.parity) {
            if self.setup.is_verbose {
                self.events.push_back(Event::Passed(self.state()));
            }
            if self.receiver.state == State::Deliver {
                self.deliver(now);
            }
        }
        let is_in_frame = self.receiver.state != State::Wait;
        self.discard_at = is_in_frame.then(|| now + LONGEST_PAUSE + self.setup.latency);
    }

    fn handle_line_error(&mut self, _: Duration) {
        self.discard();
    }

    fn handle_timeout(&mut self, now: Duration) {
        if self.discard_at.is_some_and(|at| now >= at) {
            self.discard();
        }
        if self.own.take_if(|own| matches!(own, Own::Sending { until } if now >= *until)).is_some()
        {
            self.events.push_back(Event::Finished(Outcome::Sent));
        }
    }

    fn poll_timeout(&self) -> Option<Duration> {
        let sending = match self.own {
            Some(Own::Sending { until }) => Some(until),
            _ => None,
        };
        earliest([sending, self.discard_at, self.reply.as_ref().map(|(_, due)| *due)])
    }

    fn poll_transmit(&mut self, now: Duration) -> Option<Wire> {
        if let Some((reply, _)) = self.reply.take_if(|(_, due)| now >= *due) {
            return Some(reply);
        }
        let Some(Own::Ready(frame)) = self.own.take_if(|own| matches!(own, Own::Ready(_))) else {
            return None;
        };
        self.own = Some(Own::Sending { until: now + self.setup.sending(frame.bytes.len()) });
        Some(frame)
    }

    fn poll_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    fn visit_timers(&mut self, visit: &mut Visit) {
        if let Some((_, due)) = &mut self.reply {
            visit(Timer::Answer(self.setup.delay), due);
        }
        if let Some(Own::Sending { until }) = &mut self.own {
            visit(Timer::Deadline, until);
        }
        visit_deadline(&mut self.discard_at, visit);
    }

    fn hang_up(&mut self) {
        self.discard();
        self.reply = None;
    }

    fn set_up(&mut self, setup: &Setup) {
        self.setup = setup.into();
    }

    fn request(&mut self, _: Duration, frame: Wire) -> Result<(), Declined> {
        if self.own.is_some() {
            return Err(Declined::Busy);
        }
        self.own = Some(Own::Ready(frame));
        Ok(())
    }
}
