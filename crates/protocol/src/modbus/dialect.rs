//! Modbus for the workbench: its descriptions, and which reply answers which request.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use core::ptr;
use core::time::Duration;

use super::frame::{TCP_PREFIX, unhex};
use super::functions::{DIAGNOSTICS, ENCAPSULATED, EXCEPTION_FLAG, SUPER_REQUESTS, VENDOR};
use super::{BROADCAST, Frame, Framing, Layout, Length, compose, dissect, find};
use crate::codec::{read_digits, read_number};
use crate::machine::Stations;
use crate::{
    BuildError, Candidate, Chars, Description, Dialect, Dissection, Effort, Fit, Message, Options,
    Problem, Protocol, Role, Sealed, Setting, Subject, Values, Wire, WiresharkPdu,
};

pub(crate) struct Modbus(Framing);

pub(crate) const RTU: Modbus = Modbus(Framing::Rtu);
pub(crate) const ASCII: Modbus = Modbus(Framing::Ascii);
pub(crate) const TCP: Modbus = Modbus(Framing::Tcp);

impl Sealed for Modbus {}

impl Protocol for Modbus {
    fn description(&self) -> Description {
        let (name, title, example) = match self.0 {
            Framing::Rtu => ("modbus-rtu", "Modbus RTU", include_str!("example-rtu.txt")),
            Framing::Ascii => ("modbus-ascii", "Modbus ASCII", include_str!("example-ascii.txt")),
            Framing::Tcp => ("modbus-tcp", "Modbus TCP", include_str!("example-tcp.txt")),
        };
        let help = "Whether codes 65 and 66 are mMODBUS super-requests";
        let mmodbus =
            Setting { meaning_only: true, ..Setting::new("mmodbus", &["off", "on"], help) };
        let plain = Description::new(name, title, example);
        Description { settings: vec![mmodbus], numbered: true, ..plain }
    }

    fn dialect(&self, options: &Options) -> Box<dyn Dialect> {
        Box::new(Spoken { framing: self.0, mmodbus: options.get("mmodbus") == Some("on") })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Spoken {
    pub framing: Framing,
    pub mmodbus: bool,
}

impl Layout {
    pub(super) fn is_vendor(self) -> bool {
        ptr::eq(self.function, &VENDOR)
    }

    pub(super) fn is_super_request(self) -> bool {
        SUPER_REQUESTS.iter().any(|function| ptr::eq(self.function, function))
    }

    pub(super) fn may_broadcast(self) -> bool {
        matches!(self.function.code, 5 | 6 | 15 | 16 | 21 | 22) || self.is_vendor()
    }

    /// Whether `pdu` is as long as this layout wants.
    pub(super) fn fits(self, pdu: &[u8]) -> bool {
        matches!(self.length(pdu), Length::Open) || self.length(pdu) == Length::Exact(pdu.len())
    }
}

/// The device and the start of the PDU: all that pairing looks at.
pub(super) enum Head<'a> {
    Binary(&'a [u8]),
    /// The first bytes that an ASCII frame spells, and their number.
    Spelled([u8; HEAD_LEN], usize),
}

const HEAD_LEN: usize = 10;

impl<'a> Head<'a> {
    #[inline(always)]
    pub fn of(frame: &'a [u8], framing: Framing) -> Self {
        match framing {
            Framing::Rtu => Self::Binary(frame),
            Framing::Tcp => Self::Binary(frame.get(TCP_PREFIX..).unwrap_or_default()),
            Framing::Ascii => Self::spelled(frame),
        }
    }

    fn spelled(frame: &[u8]) -> Self {
        let mut bytes = [0; HEAD_LEN];
        let len = unhex(frame.get(1..).unwrap_or_default(), &mut bytes);
        Self::Spelled(bytes, len)
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Binary(bytes) => &bytes[..bytes.len().min(HEAD_LEN)],
            Self::Spelled(bytes, len) => &bytes[..*len],
        }
    }

    #[inline(always)]
    fn device(&self) -> Option<u8> {
        self.bytes().first().copied()
    }

    #[inline(always)]
    pub fn pdu(&self) -> &[u8] {
        if let [_, pdu @ ..] = self.bytes() { pdu } else { &[] }
    }
}

/// How well the start of one PDU answers the start of another.
pub(super) fn pdu_fit(request: &[u8], reply: &[u8]) -> Fit {
    let (Some(&code), Some(&reply_code)) = (request.first(), reply.first()) else {
        return Fit::Loose;
    };
    // What is missing from a frame cut short cannot disagree.
    let same_up_to = |end| request.iter().zip(reply).take(end).all(|(one, other)| one == other);
    let exact = match code {
        _ if reply_code == code | EXCEPTION_FLAG => true,
        _ if reply_code != code => return Fit::No,
        1..=4 | 23 => {
            let wanted = |quantity| Layout::of(reply, Role::Response, false).data_len(quantity);
            let sizes = read_number(request, 3, 2).zip(reply.get(1));
            sizes.is_none_or(|(quantity, &count)| wanted(quantity) == count.into())
        }
        5 | 6 | 15 | 16 => same_up_to(5),
        21 | 22 => same_up_to(7),
        DIAGNOSTICS => same_up_to(3),
        ENCAPSULATED => same_up_to(2),
        _ => true,
    };
    if exact { Fit::Exact } else { Fit::Loose }
}

impl Sealed for Spoken {}

impl Dialect for Spoken {
    fn max_len(&self) -> usize {
        self.framing.max_len()
    }

    fn propose(&self, ahead: Chars, effort: Effort, out: &mut Vec<Candidate>) {
        match self.framing {
            Framing::Rtu => find::rtu::<true>(ahead.bytes, effort, self.mmodbus, out),
            Framing::Ascii => find::ascii(ahead.bytes, self.mmodbus, out),
            Framing::Tcp => find::tcp(ahead.bytes, self.mmodbus, out),
        }
    }

    fn propose_intact(&self, ahead: Chars, effort: Effort, out: &mut Vec<Candidate>) {
        match self.framing {
            Framing::Rtu => find::rtu::<false>(ahead.bytes, effort, self.mmodbus, out),
            _ => self.propose(ahead, effort, out),
        }
    }

    fn device(&self, frame: &[u8]) -> Option<u16> {
        Head::of(frame, self.framing).device().map(u16::from)
    }

    fn expects_reply(&self, request: &[u8]) -> bool {
        let listen_only = matches!(Head::of(request, self.framing).pdu(), [DIAGNOSTICS, 0, 4, ..]);
        !self.is_broadcast(request) && !listen_only
    }

    fn is_broadcast(&self, request: &[u8]) -> bool {
        self.device(request) == Some(BROADCAST.into()) && self.framing != Framing::Tcp
    }

    fn answers(&self, request: &[u8], reply: &[u8]) -> Fit {
        let (asked, told) = (Head::of(request, self.framing), Head::of(reply, self.framing));
        let same_device = asked.device() == told.device();
        match self.framing {
            Framing::Tcp if request.get(..2) != reply.get(..2) => Fit::No,
            Framing::Tcp if !same_device => pdu_fit(asked.pdu(), told.pdu()).min(Fit::Loose),
            _ if !same_device => Fit::No,
            _ => pdu_fit(asked.pdu(), told.pdu()),
        }
    }

    fn prompts(&self, request: &[u8], next: &[u8]) -> bool {
        let (asked, told) = (Head::of(request, self.framing), Head::of(next, self.framing));
        let fields = |head: &Head, address| {
            let layout = Layout::of(head.pdu(), Role::Request, true);
            Some((layout.number(head.pdu(), address)?, layout.number(head.pdu(), "quantity")?))
        };
        self.mmodbus
            && told.device() == Some(BROADCAST)
            && matches!((asked.pdu(), told.pdu()), ([0x41, ..], [16, ..]) | ([0x42, ..], [15, ..]))
            && fields(&asked, "target") == fields(&told, "address")
    }

    fn refuses(&self, reply: &[u8]) -> bool {
        Head::of(reply, self.framing).pdu().first() >= Some(&EXCEPTION_FLAG)
    }

    fn overlaps(&self) -> bool {
        self.framing == Framing::Tcp
    }

    fn longest_pause(&self) -> Option<Duration> {
        // RTU's limit of 1.5 characters is far below what a log's times can show.
        (self.framing == Framing::Ascii).then_some(Duration::from_secs(1))
    }

    fn stations(&self) -> Option<&dyn Stations> {
        Some(self)
    }

    fn dissect(&self, subject: &Subject) -> Dissection {
        dissect::frame(subject, *self)
    }

    fn summarise(&self, subject: &Subject, out: &mut String) -> Vec<Problem> {
        match dissect::summarise_plain(subject, *self, out) {
            true => Vec::new(),
            false => self.dissect(subject).summarise(out),
        }
    }

    fn unspell(&self, frame: &[u8], part: Range<usize>) -> Vec<u8> {
        if self.framing != Framing::Ascii {
            return frame.get(part).unwrap_or_default().to_vec();
        }
        // A byte's two digits start at an odd offset, after the colon.
        let pairs = (part.start.saturating_sub(1) | 1..part.end).step_by(2);
        pairs.filter_map(|at| read_digits(frame, at, 2)).map(|byte| byte as u8).collect()
    }

    /// Always as Modbus TCP, since Wireshark's RTU dissector can only guess at a frame's role.
    fn for_wireshark(&self, frame: &[u8], exchange: u16) -> Option<WiresharkPdu> {
        let as_tcp = |check_len| {
            let serial = self.unspell(frame, 0..frame.len());
            let (&device, pdu) = serial[..serial.len().checked_sub(check_len)?].split_first()?;
            let mut bytes = vec![0; TCP_PREFIX + 1 + pdu.len()];
            Frame { transaction: exchange, device, pdu }.emit(Framing::Tcp, &mut bytes).ok()?;
            Some(bytes)
        };
        let bytes = match self.framing {
            Framing::Rtu => as_tcp(2)?,
            Framing::Ascii => as_tcp(1)?,
            Framing::Tcp => frame.to_vec(),
        };
        Some(WiresharkPdu { dissector: "mbtcp", port: 502, bytes })
    }

    fn messages(&self) -> Vec<Message> {
        compose::messages(*self)
    }

    fn encode(&self, message: &str, values: &Values) -> Result<Wire, BuildError> {
        compose::frame(*self, message, values).map(Wire::from)
    }
}
