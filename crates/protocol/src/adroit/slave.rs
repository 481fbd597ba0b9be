//! An ADROIT slave. It sleeps until a ninth bit calls it, and answers while the command still comes.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::time::Duration;

use super::packet::{ADDRESS_MASK, DONE, kind, packet_len};
use super::stations::{FAILED, PARITY_ERROR, TIME_OUT, WRONG_SUM};
use super::{Command, CommandBody, Config, LONGEST_PAUSE, MAX_LEN, Response, ResponseBody};
use crate::machine::{
    Answer, Event, Fixed, Machine, Setup, Timer, Transition, Visit, earliest, way,
};
use crate::support::emitted;
use crate::{Chars, Role, Sealed, Wire};

const BROADCAST_KIND: u8 = 3;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Slave {
    config: Config,
    setup: Fixed,
    /// `None` while it sleeps.
    call: Option<Call>,
    /// Characters to send, and when.
    outbox: Option<(Vec<u8>, Duration)>,
    events: VecDeque<Event>,
}

/// A command that is still arriving.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Call {
    bytes: Vec<u8>,
    /// The characters of the response that have gone ahead.
    said: Vec<u8>,
    restart_at: Duration,
}

impl Call {
    fn address(&self) -> u8 {
        self.bytes[0] & ADDRESS_MASK
    }

    fn is_broadcast(&self) -> bool {
        kind(self.bytes[0]) == BROADCAST_KIND
    }
}

impl Slave {
    pub fn new(config: Config, setup: &Setup) -> Self {
        Self { config, setup: setup.into(), call: None, outbox: None, events: VecDeque::new() }
    }

    fn hear(&mut self, now: Duration, character: u16) {
        let byte = character as u8;
        let restart_at = now + LONGEST_PAUSE + self.setup.latency;
        if character > 0xFF {
            // A new command ends the last one, whoever it is for.
            let call = Call { bytes: vec![byte], said: Vec::new(), restart_at };
            self.call = Some(call).filter(|it| it.is_broadcast() || self.setup.owns(it.address()));
            self.outbox = None;
            return;
        }
        let Some(mut call) = self.call.take() else { return };
        call.bytes.push(byte);
        if packet_len(&call.bytes, Role::Request) == Some(call.bytes.len()) {
            return self.complete(now, &call);
        }
        if call.bytes.len() == 2 {
            call.said = self.early_part(&call);
            self.say(now, &call.said);
        }
        self.call = Some(Call { restart_at, ..call });
    }

    fn rule(&self, call: &Call) -> Option<&Answer> {
        match call.bytes.get(1) {
            _ if call.is_broadcast() => Some(&Answer::Silence),
            Some(&id) => self.setup.answer(call.address().into(), &[id]),
            None => Some(&Answer::Echo),
        }
    }

    /// The whole response; nothing if the rule is silence.
    fn response(&self, call: &Call, payload: &[u8], end: u8) -> Vec<u8> {
        let (body, verdict) = match self.rule(call) {
            Some(Answer::Data(data)) => match data[..] {
                [one] => (ResponseBody::One(one), DONE),
                [high, low] => (ResponseBody::Two([high, low]), DONE),
                _ => (ResponseBody::Normal(data), DONE),
            },
            Some(Answer::Echo) => (ResponseBody::Normal(payload), DONE),
            Some(&Answer::Error(code)) => (ResponseBody::Normal(&[]), code.max(DONE)),
            Some(Answer::Silence) => return Vec::new(),
            None => (ResponseBody::UnknownCommand, DONE),
        };
        let end = if end == DONE { verdict } else { end };
        let response = Response { address: call.address(), body, end };
        emitted(MAX_LEN, |out| response.emit(self.config, out)).unwrap_or_default()
    }

    /// What the command id alone settles: all but the end character, or of an echo only the first.
    fn early_part(&self, call: &Call) -> Vec<u8> {
        let mut response = self.response(call, &[], DONE);
        let is_echo = self.rule(call) == Some(&Answer::Echo);
        response.truncate(if is_echo { 1 } else { response.len().saturating_sub(1) });
        response
    }

    fn complete(&mut self, now: Duration, call: &Call) {
        let payload = match Command::parse(&call.bytes, self.config).map(|command| command.body) {
            Ok(CommandBody::Normal(payload) | CommandBody::Broadcast(payload)) => payload,
            Ok(CommandBody::Short | CommandBody::Short1(_)) => &call.bytes[2..],
            Err(_) => return self.conclude(now, call, &[], WRONG_SUM),
        };
        match call.is_broadcast() {
            true => self.events.extend(self.setup.devices.iter().copied().map(Event::Accepted)),
            false => self.events.push_back(Event::Accepted(call.address().into())),
        }
        self.events.extend(self.setup.took(&call.bytes));
        self.conclude(now, call, payload, if self.setup.is_failing { FAILED } else { DONE });
    }

    /// Sends what is left of the response.
    fn conclude(&mut self, now: Duration, call: &Call, payload: &[u8], end: u8) {
        let response = self.response(call, payload, end);
        self.say(now, response.strip_prefix(&call.said[..]).unwrap_or(&[FAILED]));
    }

    fn say(&mut self, now: Duration, bytes: &[u8]) {
        if !bytes.is_empty() {
            let (outbox, _) = self.outbox.get_or_insert((Vec::new(), now + self.setup.delay));
            outbox.extend_from_slice(bytes);
        }
    }
}

const DIAGRAM: &[Transition] = &[
    way("asleep", "awake", "ninth bit, its address"),
    way("awake", "receiving", "command id: start to answer"),
    way("receiving", "replying", "command complete"),
    way("replying", "asleep", "send the end character"),
    way("awake", "replying", "short command, or an error"),
    way("receiving", "asleep", "another's address"),
];

impl Sealed for Slave {}

impl Machine for Slave {
    fn state(&self) -> &'static str {
        match &self.call {
            Some(call) if call.bytes.len() == 1 => "awake",
            Some(_) => "receiving",
            None if self.outbox.is_some() => "replying",
            None => "asleep",
        }
    }

    fn diagram(&self) -> &'static [Transition] {
        DIAGRAM
    }

    fn handle_chars(&mut self, now: Duration, chars: Chars) {
        chars.values().for_each(|character| self.hear(now, character));
    }

    fn handle_line_error(&mut self, now: Duration) {
        if let Some(call) = self.call.take() {
            self.conclude(now, &call, &[], PARITY_ERROR);
        }
    }

    fn handle_timeout(&mut self, now: Duration) {
        if let Some(call) = self.call.take_if(|call| now >= call.restart_at) {
            self.conclude(now, &call, &[], TIME_OUT);
        }
    }

    fn poll_timeout(&self) -> Option<Duration> {
        let restart = self.call.as_ref().map(|call| call.restart_at);
        earliest([restart, self.outbox.as_ref().map(|(_, due)| *due)])
    }

    fn poll_transmit(&mut self, now: Duration) -> Option<Wire> {
        let (bytes, _) = self.outbox.take_if(|(_, due)| now >= *due)?;
        Some(Wire { ninth: Some(vec![false; bytes.len()]), bytes })
    }

    fn poll_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    fn visit_timers(&mut self, visit: &mut Visit) {
        if let Some((_, due)) = &mut self.outbox {
            visit(Timer::Answer(self.setup.delay), due);
        }
        if let Some(call) = &mut self.call {
            visit(Timer::Deadline, &mut call.restart_at);
        }
    }

    fn hang_up(&mut self) {
        (self.call, self.outbox) = (None, None);
    }

    fn set_up(&mut self, setup: &Setup) {
        self.setup = setup.into();
    }
}
