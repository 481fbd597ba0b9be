//! A slave that holds data and speaks only when asked. A [`Service`] gives it a protocol.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt::Debug;
use core::hash::Hash;
use core::time::Duration;

use super::memory::Memory;
use super::receiver::{Measure, Receiver};
use super::{
    Area, Declined, Event, Fixed, Machine, Place, Setup, Timer, Transition, Visit, earliest,
    visit_after, way,
};
use crate::{Chars, Sealed, Wire};

/// A protocol's rules for its slave.
pub trait Service: Clone + Debug + Eq + Hash + Send + Sync + 'static {
    fn areas(&self) -> &'static [Area];

    /// What starts `bytes`: a request, or another slave's reply.
    fn measure(&self, setup: &Setup, bytes: &[u8], is_silent: bool) -> Measure;

    /// The silence that the slave leaves before it answers.
    fn gap(&self, setup: &Setup) -> Duration;

    /// The silence after which an unfinished frame is given up.
    fn pause(&self, setup: &Setup) -> Duration;

    /// Carries out a frame, if it is for this slave.
    fn serve(&mut self, setup: &Setup, memory: &mut Memory, frame: &[u8]) -> Served;

    /// Whether a master has told it to be silent.
    fn is_muted(&self) -> bool {
        false
    }

    /// Forgets what masters have told it, as when its power is cut.
    fn restart(&mut self) {}

    /// Takes note of frames for other devices, without seeing them.
    fn note_frames(&mut self, _setup: &Setup, _count: u64) {}

    /// Takes note of characters that made no frame.
    fn note_damage(&mut self, _setup: &Setup) {}
}

#[derive(Default)]
pub struct Served {
    /// The devices that took the frame as theirs.
    pub by: Vec<u16>,
    pub reply: Option<Vec<u8>>,
    /// The reply must start this soon after the request, or not at all.
    pub within: Option<Duration>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Slave<S> {
    service: S,
    setup: Fixed,
    memory: Memory,
    receiver: Receiver,
    reply: Option<Reply>,
    events: VecDeque<Event>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Reply {
    bytes: Vec<u8>,
    not_before: Duration,
    not_after: Option<Duration>,
}

impl<S: Service> Slave<S> {
    pub fn new(service: S, setup: &Setup) -> Self {
        let (memory, receiver, reply, events) = Default::default();
        Self { service, setup: setup.into(), memory, receiver, reply, events }
    }

    fn delay(&self) -> Duration {
        self.service.gap(&self.setup).max(self.setup.delay)
    }

    fn listen(&mut self, is_silent: bool) {
        let measure = |bytes: &[u8]| self.service.measure(&self.setup, bytes, is_silent);
        let heard = self.receiver.take(is_silent, measure);
        if heard.had_junk {
            self.service.note_damage(&self.setup);
        }
        for frame in heard.frames {
            // One message at a time: until its reply is out, the slave is deaf.
            if self.reply.is_some() {
                break;
            }
            let served = self.service.serve(&self.setup, &mut self.memory, &frame);
            self.events.extend(served.by.iter().copied().map(Event::Accepted));
            if !served.by.is_empty() {
                self.events.extend(self.setup.took(&frame));
            }
            self.reply = served.reply.map(|bytes| Reply {
                bytes,
                not_before: heard.at + self.delay(),
                not_after: served.within.map(|within| heard.at + within),
            });
        }
    }

    fn area_at(&self, place: Place) -> Option<&Area> {
        self.service.areas().get(place.area).filter(|_| self.setup.owns(place.device))
    }
}

const DIAGRAM: &[Transition] = &[
    way("idle", "receiving", "a character"),
    way("receiving", "replying", "a request for it"),
    way("replying", "idle", "delay over: send"),
    way("receiving", "idle", "not for it, damaged or broadcast"),
    way("receiving", "holding the bus", "a super-request"),
    way("holding the bus", "idle", "broadcast"),
    way("receiving", "muted", "told to listen only"),
    way("muted", "idle", "restarted"),
];

impl<S> Sealed for Slave<S> {}

impl<S: Service> Machine for Slave<S> {
    fn state(&self) -> &'static str {
        match &self.reply {
            Some(Reply { not_after: Some(_), .. }) => "holding the bus",
            Some(_) => "replying",
            None if self.service.is_muted() => "muted",
            None if self.receiver.is_empty() => "idle",
            None => "receiving",
        }
    }

    fn diagram(&self) -> &'static [Transition] {
        DIAGRAM
    }

    fn handle_chars(&mut self, now: Duration, chars: Chars) {
        self.receiver.push(now, chars.bytes);
        self.listen(false);
    }

    fn handle_line_error(&mut self, _: Duration) {
        self.receiver.clear();
        self.service.note_damage(&self.setup);
    }

    fn overhear(&mut self, frames: u64) {
        self.service.note_frames(&self.setup, frames);
    }

    fn handle_timeout(&mut self, now: Duration) {
        if self.receiver.is_silent(now, self.service.pause(&self.setup)) {
            self.listen(true);
        }
    }

    fn poll_timeout(&self) -> Option<Duration> {
        let reply = self.reply.as_ref().map(|reply| reply.not_before);
        earliest([reply, self.receiver.deadline(self.service.pause(&self.setup))])
    }

    fn poll_transmit(&mut self, now: Duration) -> Option<Wire> {
        let reply = self.reply.take_if(|reply| now >= reply.not_before)?;
        reply.not_after.is_none_or(|limit| now <= limit).then(|| reply.bytes.into())
    }

    fn poll_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    fn visit_timers(&mut self, visit: &mut Visit) {
        let delay = self.delay();
        if let Some(reply) = &mut self.reply {
            visit(Timer::Answer(delay), &mut reply.not_before);
            visit_after(&mut reply.not_after, Duration::from_nanos(1), visit);
        }
        self.receiver.visit_deadline(self.service.pause(&self.setup), visit);
    }

    fn set_up(&mut self, setup: &Setup) {
        self.memory.follow(&self.setup, setup);
        self.setup = setup.into();
    }

    fn hang_up(&mut self) {
        (self.receiver, self.reply) = Default::default();
        self.service.restart();
    }

    fn inherit(&mut self, from: &dyn Machine) {
        if let Some(other) = (from as &dyn Any).downcast_ref::<Self>() {
            self.memory = other.memory.clone();
        }
    }

    fn get(&self, place: Place) -> Option<u16> {
        self.area_at(place)?;
        self.memory.read(&self.setup, place, 1)?.pop()
    }

    fn set(&mut self, place: Place, value: u16) -> Result<(), Declined> {
        let area = self.area_at(place).ok_or(Declined::NoSuchPlace)?;
        let value = value & u16::MAX >> (16 - area.bits);
        self.memory.write(&self.setup, place, &[value]).ok_or(Declined::NoSuchPlace)
    }
}
