//! ADROIT's machines: what they share, and the master's rules.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::time::Duration;

use super::dialect::Spoken;
use super::packet::{ADDRESS_MASK, DONE, packet_len};
use super::slave::Slave;
use super::{Command, CommandBody, LONGEST_PAUSE, MAX_LEN, Response, ResponseBody};
use crate::codec::in_range;
use crate::machine::master::{Manners, Master, Verdict};
use crate::machine::receiver::Measure;
use crate::machine::{Line, Machine, Messenger, Parity, Profile, Setup, Stations};
use crate::support::emitted;
use crate::{Dialect, EmitError, Role, Wire};

// End characters.
pub(super) const WRONG_SUM: u8 = 0xF1;
pub(super) const PARITY_ERROR: u8 = 0xF2;
pub(super) const TIME_OUT: u8 = 0xF3;
pub(super) const FAILED: u8 = 0xF4;

const LINES: [Line; 1] = [Line::new(38400, 9, Parity::Even, 1)];

impl Manners for Spoken {
    const RESTARTS: bool = true;

    // Most responses have no check, so searching for one inside a damaged one would invent it.
    fn measure(&self, bytes: &[u8], is_silent: bool) -> Measure {
        match packet_len(bytes, Role::Response) {
            Some(len) if len <= bytes.len() => Measure::Whole(len),
            _ if is_silent => Measure::Whole(bytes.len()),
            _ => Measure::Partial,
        }
    }

    fn gap(&self, setup: &Setup) -> Duration {
        setup.line.characters(2)
    }

    // Longer than the slave's, whose report of that pause would otherwise land in the retry.
    fn pause(&self, setup: &Setup) -> Duration {
        LONGEST_PAUSE + 2 * setup.latency + setup.line.characters(3)
    }

    fn judge(&self, request: &[u8], frame: &[u8]) -> Verdict {
        match Response::parse(frame, self.0) {
            Err(_) => Verdict::Damaged,
            Ok(_) if self.device(request) != self.device(frame) => Verdict::Other,
            Ok(Response { end: WRONG_SUM | PARITY_ERROR | TIME_OUT, .. }) => Verdict::SendAgain,
            Ok(_) => Verdict::Answer,
        }
    }
}

impl Stations for Spoken {
    fn profile(&self) -> Profile {
        Profile {
            rule_payload: Some(0..=self.0.max_payload()),
            rule_errors: Some(DONE..=0xFF),
            answers_early: true,
            can_fail: true,
            ..Profile::new(&LINES, 0..=63)
        }
    }

    fn master(&self, setup: &Setup) -> Box<dyn Machine> {
        Box::new(Master::new(*self, setup))
    }

    fn slave(&self, setup: &Setup) -> Box<dyn Machine> {
        Box::new(Slave::new(self.0, setup))
    }

    fn messenger(&self) -> Option<&dyn Messenger> {
        Some(self)
    }
}

/// A payload's first byte is the command id.
impl Messenger for Spoken {
    fn request(&self, _: u16, device: u16, payload: &[u8]) -> Result<Wire, EmitError> {
        let address = in_range("address", device.into(), 0..=ADDRESS_MASK.into())? as u8;
        let (id, body) = match *payload {
            [] => return Err(EmitError::OutOfRange("payload")),
            [id] => (id, CommandBody::Short),
            [id, byte] => (id, CommandBody::Short1(byte)),
            [id, ref rest @ ..] => (id, CommandBody::Normal(rest)),
        };
        let bytes = emitted(MAX_LEN, |out| Command { address, id, body }.emit(self.0, out))?;
        Ok(Wire { ninth: Some((0..bytes.len()).map(|at| at == 0).collect()), bytes })
    }

    fn payload(&self, frame: &[u8], role: Role) -> Option<Vec<u8>> {
        if role == Role::Response {
            return match Response::parse(frame, self.0).ok()?.body {
                ResponseBody::Normal(payload) => Some(payload.into()),
                ResponseBody::One(byte) => Some([byte].into()),
                ResponseBody::Two(bytes) => Some(bytes.into()),
                ResponseBody::UnknownCommand => None,
            };
        }
        let Command { id, body, .. } = Command::parse(frame, self.0).ok()?;
        Some(match body {
            CommandBody::Normal(rest) | CommandBody::Broadcast(rest) => [&[id], rest].concat(),
            CommandBody::Short | CommandBody::Short1(_) => frame[1..].into(),
        })
    }
}
