//! Modbus's machines: what they share, the master's rules, and reads and writes by address.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::time::Duration;

use wirebench_checksum::crc16_modbus;

use super::compose::{big_endian, packed};
use super::dialect::{Head, Spoken};
use super::frame::TCP_PREFIX;
use super::pdu::{bits, words};
use super::slave::{COUNTING, Node, supports};
use super::{BROADCAST, Frame, Framing, Layout, Length};
use crate::codec::{in_range, read_number};
use crate::machine::master::{Manners, Master, Verdict};
use crate::machine::receiver::Measure;
use crate::machine::slave::Slave;
use crate::machine::{
    Access, Addressable, Area, Line, Loan, Machine, Parity, Place, Profile, Setup, Stations,
};
use crate::support::emitted;
use crate::{Dialect, EmitError, Fit, Role, Wire};

const BINARY_LINES: [Line; 5] = [
    Line::new(19200, 8, Parity::Even, 1),
    Line::new(9600, 8, Parity::None, 1),
    Line::new(9600, 8, Parity::Even, 1),
    Line::new(19200, 8, Parity::None, 2),
    Line::new(115_200, 8, Parity::None, 1),
];
const ASCII_LINES: [Line; 4] = [
    Line::new(19200, 7, Parity::Even, 1),
    Line::new(9600, 7, Parity::Even, 1),
    Line::new(9600, 7, Parity::None, 2),
    Line::new(9600, 8, Parity::None, 1),
];

// Indices into `AREAS`.
pub(super) const HOLDING: usize = 0;
pub(super) const INPUT: usize = 1;
pub(super) const COILS: usize = 2;
pub(super) const DISCRETE: usize = 3;

pub(super) const AREAS: [Area; 4] = [
    Area {
        name: "holding",
        title: "Holding registers",
        bits: 16,
        most_read: 125,
        most_written: 123,
    },
    Area { name: "input", title: "Input registers", bits: 16, most_read: 125, most_written: 0 },
    Area { name: "coil", title: "Coils", bits: 1, most_read: 2000, most_written: 1968 },
    Area { name: "discrete", title: "Discrete inputs", bits: 1, most_read: 2000, most_written: 0 },
];
/// The function that reads each area.
pub(super) const READS: [u8; 4] = [3, 4, 1, 2];

/// The time of this many half characters. Above 19200 baud the standard fixes it, at what
/// makes t1.5 750 µs and t3.5 1750 µs.
fn half_characters(line: Line, count: u32) -> Duration {
    match line.baud {
        ..=19200 => line.bits(11 * u64::from(count)) / 2,
        _ => Duration::from_micros(250) * count,
    }
}

impl Spoken {
    /// What starts `bytes`. An RTU frame is tried in each of the `roles`.
    pub(super) fn measure_as(self, roles: &[Role], bytes: &[u8], is_silent: bool) -> Measure {
        let bytes = &bytes[..bytes.len().min(self.max_len() + 1)];
        let parses = |frame: &[u8]| Frame::parse(frame, self.framing, &mut [0; 256]).is_ok();
        let unfinished =
            if bytes.len() > self.max_len() { Measure::Junk } else { Measure::Partial };
        match self.framing {
            Framing::Rtu => {
                let by_layout = roles.iter().find_map(|&role| {
                    let pdu = &bytes[1..];
                    let Length::Exact(len) = Layout::of(pdu, role, self.mmodbus).length(pdu) else {
                        return None;
                    };
                    bytes.get(..len + 3).filter(|frame| parses(frame)).map(<[u8]>::len)
                });
                // Only silence ends a frame whose function is unknown, or whose length is wrong.
                let by_silence = || is_silent && crc16_modbus(bytes) == 0 && parses(bytes);
                by_layout.or(by_silence().then_some(bytes.len())).map_or(unfinished, Measure::Whole)
            }
            Framing::Ascii if bytes[0] != b':' => Measure::Junk,
            Framing::Ascii => match bytes[1..].iter().position(|byte| !byte.is_ascii_hexdigit()) {
                Some(digits) if bytes[1 + digits] == b'\r' => {
                    Measure::of(bytes, digits + 3, parses)
                }
                Some(_) => Measure::Junk,
                None => unfinished,
            },
            Framing::Tcp => match (read_number(bytes, 2, 2), read_number(bytes, 4, 2)) {
                (Some(0), Some(len @ 2..=254)) => {
                    Measure::of(bytes, TCP_PREFIX + usize::from(len), parses)
                }
                (None | Some(0), None) => Measure::Partial,
                _ => Measure::Junk,
            },
        }
    }

    pub(super) fn wrap(self, frame: Frame) -> Result<Vec<u8>, EmitError> {
        emitted(self.max_len(), |out| frame.emit(self.framing, out))
    }

    fn request(self, device: u16, pdu: &[u8]) -> Result<Wire, EmitError> {
        let device = in_range("device", device.into(), 0..=255)? as u8;
        self.wrap(Frame { transaction: 1, device, pdu }).map(Wire::from)
    }
}

impl Manners for Spoken {
    fn measure(&self, bytes: &[u8], is_silent: bool) -> Measure {
        // A SuperSlave's broadcast is a request.
        let role = if bytes[0] == BROADCAST { Role::Request } else { Role::Response };
        self.measure_as(&[role], bytes, is_silent)
    }

    fn gap(&self, setup: &Setup) -> Duration {
        match self.framing {
            Framing::Rtu => half_characters(setup.line, 7),
            _ => setup.line.characters(1),
        }
    }

    fn pause(&self, setup: &Setup) -> Duration {
        // The next character is heard only at its end.
        let t1_5 = || half_characters(setup.line, 3) + setup.line.characters(1);
        self.longest_pause().unwrap_or_else(t1_5) + setup.latency
    }

    fn longest_wait(&self, request: &[u8], setup: &Setup) -> Option<Duration> {
        self.loan(request, setup).map(|loan| loan.wait)
    }

    fn judge(&self, request: &[u8], frame: &[u8]) -> Verdict {
        let asked = Head::of(request, self.framing);
        if Layout::of(asked.pdu(), Role::Request, self.mmodbus).is_super_request() {
            return if self.prompts(request, frame) { Verdict::Broadcast } else { Verdict::Other };
        }
        let is_well_formed = Frame::parse(frame, self.framing, &mut [0; 256])
            .is_ok_and(|frame| Layout::of(frame.pdu, Role::Response, false).fits(frame.pdu));
        match self.answers(request, frame) {
            Fit::Exact if is_well_formed => Verdict::Answer,
            _ => Verdict::Other,
        }
    }
}

impl Stations for Spoken {
    fn profile(&self) -> Profile {
        let lines = if self.framing == Framing::Ascii { &ASCII_LINES[..] } else { &BINARY_LINES };
        let (devices, super_option) = match self.framing {
            Framing::Tcp => (0..=255, None),
            _ => (1..=247, Some("mmodbus")),
        };
        Profile { super_option, can_fail: true, ..Profile::new(lines, devices) }
    }

    fn master(&self, setup: &Setup) -> Box<dyn Machine> {
        Box::new(Master::new(*self, setup))
    }

    fn slave(&self, setup: &Setup) -> Box<dyn Machine> {
        Box::new(Slave::new(Node::new(*self), setup))
    }

    fn addressable(&self) -> Option<&dyn Addressable> {
        Some(self)
    }

    /// t3 is t_w, the time of the longest frame, and the turnaround delay.
    fn loan(&self, request: &[u8], setup: &Setup) -> Option<Loan> {
        let head = Head::of(request, self.framing);
        let t_w = Layout::of(head.pdu(), Role::Request, self.mmodbus).number(head.pdu(), "t_w")?;
        let window = Duration::from_millis(t_w.into());
        let wait = window + setup.sending(self.max_len()) + setup.turnaround;
        let is_understood = supports(setup, head.pdu()[0]);
        (!self.is_broadcast(request)).then_some(Loan { window, wait, is_understood })
    }

    fn needs_counters(&self, request: &[u8]) -> bool {
        Head::of(request, self.framing).pdu().first().is_some_and(|code| COUNTING.contains(code))
    }
}

impl Addressable for Spoken {
    fn areas(&self) -> &'static [Area] {
        &AREAS
    }

    fn read(&self, from: Place, count: u16) -> Result<Wire, EmitError> {
        from.check(&AREAS, count.into(), |area| area.most_read)?;
        let fields = big_endian(&[from.address, count]);
        self.request(from.device, &[&[READS[from.area]], &fields[..]].concat())
    }

    fn items(&self, reply: &[u8], count: u16) -> Vec<u16> {
        match Frame::parse(reply, self.framing, &mut [0; 256]).map(|frame| frame.pdu) {
            Ok([1 | 2, _, data @ ..]) => bits(data, None).take(count.into()).collect(),
            Ok([_, _, data @ ..]) => words(data).take(count.into()).collect(),
            _ => Vec::new(),
        }
    }

    fn write(&self, to: Place, items: &[u16]) -> Result<Wire, EmitError> {
        let area = to.check(&AREAS, items.len(), |area| area.most_written)?;
        let single = |code: u8, value| [&[code], &big_endian(&[to.address, value])[..]].concat();
        let pdu = match *items {
            [bit] if area.bits == 1 => single(5, if bit == 0 { 0 } else { 0xFF00 }),
            [word] => single(6, word),
            _ => write_multiple(to, items),
        };
        self.request(to.device, &pdu)
    }

    fn overheard(&self, request: &[u8], reply: Option<&[u8]>) -> Vec<Access> {
        let mut buffer = [0; 256];
        let Ok(Frame { device, pdu, .. }) = Frame::parse(request, self.framing, &mut buffer) else {
            return Vec::new();
        };
        let access = |(area, address, items), is_write| Access {
            from: Place { device: device.into(), area, address },
            items,
            is_write,
        };
        let read = || {
            // Function 23 writes, and then reads as function 3 does.
            let code = pdu.first().map(|&code| if code == 23 { 3 } else { code })?;
            let area = READS.iter().position(|&read| read == code)?;
            let (address, count) = (read_number(pdu, 1, 2)?, read_number(pdu, 3, 2)?);
            // A reply of another length is some other request's.
            let reply = reply.filter(|reply| self.answers(request, reply) == Fit::Exact)?;
            Some(access((area, address, self.items(reply, count)), false))
        };
        written(pdu).map(|it| access(it, true)).into_iter().chain(read()).collect()
    }
}

/// The area, address and items that a request stores.
fn written(pdu: &[u8]) -> Option<(usize, u16, Vec<u16>)> {
    let number = |at| read_number(pdu, at, 2);
    let (area, at, items) = match pdu.first()? {
        5 => (COILS, 1, [u16::from(number(3)? != 0)].into()),
        6 => (HOLDING, 1, [number(3)?].into()),
        15 => (COILS, 1, bits(pdu.get(6..)?, None).take(number(3)?.into()).collect()),
        16 => (HOLDING, 1, words(pdu.get(6..)?).collect()),
        23 => (HOLDING, 5, words(pdu.get(10..)?).collect()),
        _ => return None,
    };
    Some((area, number(at)?, items))
}

/// The PDU of function 15 or 16.
pub(super) fn write_multiple(to: Place, items: &[u16]) -> Vec<u8> {
    let code = if to.area == COILS { 15 } else { 16 };
    let range = big_endian(&[to.address, items.len() as u16]);
    [&[code], &range[..], &counted(to.area, items)].concat()
}

/// A byte count, and after it the items of an area.
pub(super) fn counted(area: usize, items: &[u16]) -> Vec<u8> {
    let data = if AREAS[area].bits == 1 { packed(items) } else { big_endian(items) };
    [&[data.len() as u8], &data[..]].concat()
}
