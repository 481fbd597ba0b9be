//! AMASP's machines: what they share, and the master's rules.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::time::Duration;

use super::packet::{CHECK_LEN, END, MAX_PAYLOAD, PAYLOAD, START, covered_len};
use super::slave::Slave;
use super::{Amasp, Body, Eca, MAX_LEN, Packet};
use crate::machine::master::{Manners, Master};
use crate::machine::receiver::Measure;
use crate::machine::{Event, Line, Machine, Messenger, Profile, Setup, Stations};
use crate::support::emitted;
use crate::{EmitError, Role, Wire};

// The codes of an error packet.
pub(super) const DONE: u8 = 0;
pub(super) const UNKNOWN_DEVICE: u8 = 1;
pub(super) const UNKNOWN_INTERRUPT: u8 = 2;
pub(super) const NOT_UNDERSTOOD: u8 = 3;

/// The paper sets no limit to a pause inside a packet. Without one, a damaged length would make a
/// receiver swallow up to 4095 bytes.
const LONGEST_PAUSE: Duration = Duration::from_millis(100);

/// The characters of silence that each leaves before it sends. An answer goes first, and a master
/// that polls without rest still leaves room for an interrupt.
pub(super) const GAP_BEFORE_ANSWER: usize = 1;
pub(super) const GAP_BEFORE_INTERRUPT: usize = 3;
const GAP_BEFORE_MASTER: usize = 5;

pub(super) fn wire(packet: Packet) -> Option<Wire> {
    emitted(MAX_LEN, |out| packet.emit(out)).ok().map(Wire::from)
}

impl Manners for Amasp {
    fn measure(&self, bytes: &[u8], _: bool) -> Measure {
        match (bytes[0], covered_len(bytes)) {
            (START, Some(covered)) => {
                let len = covered + CHECK_LEN + END.len();
                Measure::of(bytes, len, |packet| Packet::parse(packet).is_ok())
            }
            (START, None) if bytes.len() < PAYLOAD => Measure::Partial,
            _ => Measure::Junk,
        }
    }

    fn gap(&self, setup: &Setup) -> Duration {
        setup.line.characters(GAP_BEFORE_MASTER)
    }

    fn pause(&self, setup: &Setup) -> Duration {
        LONGEST_PAUSE.max(setup.line.characters(2)) + setup.latency
    }

    // A busy bus is never silent for the longest pause, so that alone would not end the swallowing.
    fn pause_before(&self, bytes: &[u8], setup: &Setup) -> Option<Duration> {
        // Characters are heard at their end, so the time of these comes on top.
        let silence = || setup.line.characters(2) + setup.sending(bytes.len()) + setup.latency;
        (bytes.first() == Some(&START)).then(silence)
    }

    fn interruption(&self, frame: &[u8], setup: &Setup) -> Option<(Event, Wire)> {
        let packet = Packet::parse(frame).ok()?;
        let Body::Interrupt(code) = packet.body else { return None };
        let is_known = setup.interrupts.as_ref().is_none_or(|known| known.contains(&code));
        let body = Body::Error(if is_known { DONE } else { UNKNOWN_INTERRUPT });
        Some((Event::Interrupt { device: packet.device, code }, wire(Packet { body, ..packet })?))
    }
}

impl Stations for Amasp {
    fn profile(&self) -> Profile {
        Profile {
            rule_payload: Some(1..=MAX_PAYLOAD),
            rule_errors: Some(0..=0xFF),
            has_interrupts: true,
            can_disown: true,
            ..Profile::new(&Line::PLAIN, 1..=0xFFF)
        }
    }

    fn master(&self, setup: &Setup) -> Box<dyn Machine> {
        Box::new(Master::new(Self, setup))
    }

    fn slave(&self, setup: &Setup) -> Box<dyn Machine> {
        Box::new(Slave::new(setup))
    }

    fn messenger(&self) -> Option<&dyn Messenger> {
        Some(self)
    }
}

impl Messenger for Amasp {
    fn request(&self, _: u16, device: u16, payload: &[u8]) -> Result<Wire, EmitError> {
        let packet = Packet { eca: Eca::Crc16, device, body: Body::Request(payload) };
        emitted(MAX_LEN, |out| packet.emit(out)).map(Wire::from)
    }

    fn payload(&self, frame: &[u8], _: Role) -> Option<Vec<u8>> {
        match Packet::parse(frame).ok()?.body {
            Body::Request(payload) | Body::Response(payload) => Some(payload.into()),
            _ => None,
        }
    }
}
