//! An AMASP slave: it answers by rule, and repeats each interrupt until the master answers it.

use alloc::collections::VecDeque;
use core::time::Duration;

use super::stations::{
    DONE, GAP_BEFORE_ANSWER, GAP_BEFORE_INTERRUPT, NOT_UNDERSTOOD, UNKNOWN_DEVICE,
    UNKNOWN_INTERRUPT, wire,
};
use super::{Amasp, BROADCAST, Body, Eca, Packet};
use crate::machine::master::Manners;
use crate::machine::receiver::Receiver;
use crate::machine::{
    Answer, Declined, Event, Fixed, Machine, Setup, Timer, Transition, Visit, earliest,
    visit_deadline, way,
};
use crate::{Chars, Sealed, Wire};

/// One step of the back-off, in characters: room for an interrupt and its answer.
const SLOT: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Slave {
    setup: Fixed,
    receiver: Receiver,
    /// An answer, and when it is due.
    reply: Option<(Wire, Duration)>,
    /// Until when the line is not silent enough for an interrupt.
    busy_until: Option<Duration>,
    /// Devices and codes. Only the first is on its way.
    interrupts: VecDeque<(u16, u8)>,
    /// Once that has been sent.
    attempt: Option<Attempt>,
    events: VecDeque<Event>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Attempt {
    /// Which hex digit of the device sets the back-off. Each takes its turn, so two devices whose
    /// interrupts collide fall out of step within three rounds.
    digit: u8,
    /// `None` once the back-off is over.
    again_at: Option<Duration>,
}

impl Slave {
    pub fn new(setup: &Setup) -> Self {
        let (receiver, reply, busy_until, interrupts, attempt, events) = Default::default();
        Self { setup: setup.into(), receiver, reply, busy_until, interrupts, attempt, events }
    }

    fn keep_off_line(&mut self, until: Duration) {
        let gap = self.setup.line.characters(GAP_BEFORE_INTERRUPT);
        self.busy_until = self.busy_until.max(Some(until + gap));
    }

    fn delay(&self) -> Duration {
        self.setup.line.characters(GAP_BEFORE_ANSWER).max(self.setup.delay)
    }

    fn listen(&mut self, is_silent: bool) {
        let heard = self.receiver.take(is_silent, |bytes| Amasp.measure(bytes, is_silent));
        for frame in &heard.frames {
            let Ok(packet) = Packet::parse(frame) else { continue };
            match packet.body {
                Body::Request(payload) if self.reply.is_none() => {
                    let due = heard.at + self.delay();
                    self.reply = self.serve(packet, payload).map(|reply| (reply, due));
                    if packet.device == BROADCAST || self.setup.owns(packet.device) {
                        self.events.extend(self.setup.took(frame));
                    }
                }
                Body::Error(answer @ (DONE | UNKNOWN_INTERRUPT)) => {
                    self.take_answer(packet.device, answer == DONE);
                }
                _ => {}
            }
        }
    }

    fn serve(&mut self, request: Packet, payload: &[u8]) -> Option<Wire> {
        let device = request.device;
        if device == BROADCAST {
            self.events.extend(self.setup.devices.iter().copied().map(Event::Accepted));
            return None;
        }
        if !self.setup.owns(device) {
            let body = self.setup.is_alone.then_some(Body::Error(UNKNOWN_DEVICE))?;
            return wire(Packet { body, ..request });
        }
        self.events.push_back(Event::Accepted(device));
        let body = match self.setup.answer(device, payload) {
            Some(Answer::Data(data)) => Body::Response(data),
            Some(Answer::Echo) => Body::Response(payload),
            Some(Answer::Error(code)) => Body::Error(*code),
            Some(Answer::Silence) => return None,
            None => Body::Error(NOT_UNDERSTOOD),
        };
        // A response cannot be empty.
        let body = if body == Body::Response(&[]) { Body::Error(DONE) } else { body };
        wire(Packet { body, ..request })
    }

    fn take_answer(&mut self, device: u16, was_known: bool) {
        if let Some(&(raised_by, code)) = self.interrupts.front()
            && raised_by == device
            && self.attempt.take().is_some()
        {
            self.interrupts.pop_front();
            self.events.push_back(Event::InterruptAnswered { device, code, was_known });
        }
    }

    fn due_interrupt(&mut self, now: Duration) -> Option<Wire> {
        let is_over = |until: Option<Duration>| until.is_none_or(|until| now >= until);
        let is_silent = is_over(self.busy_until) && self.receiver.is_empty();
        let is_due = is_over(self.attempt.and_then(|attempt| attempt.again_at));
        let &(device, code) = self.interrupts.front().filter(|_| is_silent && is_due)?;
        let packet = wire(Packet { eca: Eca::Crc16, device, body: Body::Interrupt(code) })?;

        let digit = self.attempt.map_or(0, |attempt| (attempt.digit + 1) % 3);
        let slots = usize::from(device >> (4 * digit) & 0xF);
        let wait = self.setup.sending(packet.bytes.len() + slots * SLOT);
        self.attempt = Some(Attempt { digit, again_at: Some(now + wait + self.setup.timeout) });
        Some(packet)
    }
}

const DIAGRAM: &[Transition] = &[
    way("idle", "receiving", "a character"),
    way("receiving", "replying", "a request for it"),
    way("replying", "idle", "delay over: send"),
    way("receiving", "idle", "nothing to answer"),
    way("idle", "ready", "an interrupt"),
    way("ready", "waiting", "line silent: send it"),
    way("waiting", "receiving", "a character"),
    way("receiving", "waiting", "not its answer"),
    way("waiting", "ready", "back-off over"),
    way("ready", "receiving", "a character"),
];

impl Sealed for Slave {}

impl Machine for Slave {
    fn state(&self) -> &'static str {
        match self.attempt {
            _ if self.reply.is_some() => "replying",
            _ if !self.receiver.is_empty() => "receiving",
            Some(Attempt { again_at: Some(_), .. }) => "waiting",
            _ if !self.interrupts.is_empty() => "ready",
            _ => "idle",
        }
    }

    fn diagram(&self) -> &'static [Transition] {
        DIAGRAM
    }

    fn handle_chars(&mut self, now: Duration, chars: Chars) {
        self.keep_off_line(now);
        self.receiver.clear_after(now, Amasp.pause_before(chars.bytes, &self.setup));
        self.receiver.push(now, chars.bytes);
        self.listen(false);
    }

    fn handle_line_error(&mut self, now: Duration) {
        self.keep_off_line(now);
        self.receiver.clear();
    }

    fn handle_timeout(&mut self, now: Duration) {
        self.busy_until.take_if(|until| now >= *until);
        if let Some(attempt) = &mut self.attempt {
            attempt.again_at.take_if(|at| now >= *at);
        }
        if self.receiver.is_silent(now, Amasp.pause(&self.setup)) {
            self.listen(true);
        }
    }

    fn poll_timeout(&self) -> Option<Duration> {
        earliest([
            self.reply.as_ref().map(|(_, due)| *due),
            self.busy_until,
            self.attempt.and_then(|attempt| attempt.again_at),
            self.receiver.deadline(Amasp.pause(&self.setup)),
        ])
    }

    fn poll_transmit(&mut self, now: Duration) -> Option<Wire> {
        let packet = match self.reply {
            Some(_) => self.reply.take_if(|(_, due)| now >= *due)?.0,
            None => self.due_interrupt(now)?,
        };
        self.keep_off_line(now + self.setup.sending(packet.bytes.len()));
        Some(packet)
    }

    fn poll_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    fn visit_timers(&mut self, visit: &mut Visit) {
        let delay = self.delay();
        if let Some((_, due)) = &mut self.reply {
            visit(Timer::Answer(delay), due);
        }
        if let Some(attempt) = &mut self.attempt {
            visit_deadline(&mut attempt.again_at, visit);
        }
        visit_deadline(&mut self.busy_until, visit);
        self.receiver.visit_deadline(Amasp.pause(&self.setup), visit);
    }

    fn set_up(&mut self, setup: &Setup) {
        self.setup = setup.into();
        if self.interrupts.front().is_some_and(|&(device, _)| !setup.owns(device)) {
            self.attempt = None;
        }
        self.interrupts.retain(|&(device, _)| setup.owns(device));
    }

    fn hang_up(&mut self) {
        *self = Self::new(&self.setup);
    }

    fn interrupt(&mut self, device: u16, code: u8) -> Result<(), Declined> {
        if !self.setup.owns(device) {
            return Err(Declined::NoSuchPlace);
        }
        // As in hardware, one that is raised again while it is pending counts once.
        if !self.interrupts.contains(&(device, code)) {
            self.interrupts.push_back((device, code));
        }
        Ok(())
    }
}
