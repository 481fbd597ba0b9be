//! What Modbus's numbers are called.

use alloc::format;
use alloc::string::String;

use crate::Numbering;
use crate::modbus::functions::Table;
use crate::support::words::push_number;

impl Table {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Coils => "coil",
            Self::DiscreteInputs => "discrete input",
            Self::InputRegisters => "input register",
            Self::HoldingRegisters => "holding register",
        }
    }

    pub(super) fn push_number(self, address: usize, numbering: Numbering, out: &mut String) {
        match numbering {
            Numbering::Wire => push_number(address, out),
            Numbering::FromOne => push_number(address + 1, out),
            Numbering::Modicon => {
                let width = if address < 9999 { 4 } else { 5 };
                out.push_str(&format!("{}{:0width$}", self as u8, address + 1));
            }
        }
    }

    fn number(self, address: usize, numbering: Numbering) -> String {
        let mut text = String::new();
        self.push_number(address, numbering, &mut text);
        text
    }

    /// An item in the chosen numbering, and in brackets the other that a reader may need.
    pub(super) fn label(self, address: usize, numbering: Numbering) -> String {
        let chosen = self.number(address, numbering);
        match numbering {
            Numbering::Wire => format!("{chosen} ({})", self.number(address, Numbering::Modicon)),
            _ => format!("{chosen} (wire {address})"),
        }
    }
}

pub fn exception(code: u16) -> &'static str {
    match code {
        1 => "illegal function",
        2 => "illegal data address",
        3 => "illegal data value",
        4 => "server device failure",
        5 => "accepted, still working",
        6 => "server busy",
        7 => "negative acknowledge",
        8 => "memory parity error",
        10 => "gateway path unavailable",
        11 => "gateway target did not respond",
        _ => "not a standard code",
    }
}

pub fn sub_function(code: u16) -> &'static str {
    match code {
        0 => "loop back",
        1 => "restart communications",
        2 => "diagnostic register",
        3 => "change the ASCII delimiter",
        4 => "force listen-only mode",
        10 => "clear counters",
        11 => "bus message count",
        12 => "CRC error count",
        13 => "exception count",
        14 => "server message count",
        15 => "no-response count",
        16 => "NAK count",
        17 => "busy count",
        18 => "overrun count",
        20 => "clear the overrun count",
        _ => "reserved",
    }
}

pub fn read_code(code: u16) -> &'static str {
    match code {
        1 => "basic",
        2 => "regular",
        3 => "extended",
        4 => "one object",
        _ => "unknown",
    }
}

pub fn object(id: u16) -> &'static str {
    match id {
        0 => "vendor name",
        1 => "product code",
        2 => "revision",
        3 => "vendor URL",
        4 => "product name",
        5 => "model name",
        6 => "application name",
        128.. => "private",
        _ => "reserved",
    }
}

/// One byte of the event log.
pub fn event(event: u8) -> String {
    let (what, flags): (_, &[(u8, &str)]) = match event {
        0x00 => return "restart".into(),
        0x04 => return "entered listen-only mode".into(),
        0x80.. => {
            ("received", &[(1, "error"), (4, "overrun"), (5, "listen-only"), (6, "broadcast")])
        }
        0x40.. => (
            "sent",
            &[
                (0, "exception 1 to 3"),
                (1, "exception 4"),
                (2, "exception 5 or 6"),
                (3, "exception 7"),
                (4, "write time-out"),
                (5, "listen-only"),
            ],
        ),
        _ => return "unknown".into(),
    };
    let set = flags.iter().filter(|(bit, _)| event >> bit & 1 == 1);
    set.fold(what.into(), |text: String, (_, flag)| text + ", " + flag)
}
