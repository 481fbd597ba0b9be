//! What the Live page asks of the worker that owns the port.

use serde::{Deserialize, Serialize};
use wirebench_live::{Command, Line, RawLine, RawView, Sketch, Status, WatchRow};

use super::Setting;

/// The worker answers each with `Result<(), String>`, unless another type is named.
#[derive(Debug, Serialize, Deserialize)]
pub enum LiveRequest {
    Command(Box<Command>),
    Connect(Adapter),
    Demo,
    Disconnect,
    /// Starts or cancels the search for the line's settings.
    Find(bool),
    Break,
    /// `Snapshot`.
    Snapshot(Option<RawView>),
    /// `String`: the latest part of the capture, as a log that Decode reads.
    Log,
    /// `Result<Option<u32>, String>`: the number of the recording that is attached, if it is shown.
    Restore {
        goes_on: bool,
    },
    /// `()`, after the recording's newest bytes have been sent.
    HandOver,
    /// `Vec<WatchRow>`, for this protocol's demo.
    DemoRows(String),
    /// `String`.
    Sketch(Sketch),
    /// `String`.
    Export(Vec<WatchRow>),
    /// `Result<(Vec<WatchRow>, Vec<String>), String>`: the rows, and any headings not understood.
    Import(#[serde(with = "serde_bytes")] Vec<u8>),
}

/// Names a port to the worker, to which the port itself cannot be passed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Adapter {
    /// Its USB vendor and product.
    pub model: Option<(u16, u16)>,
    /// Its place among the granted ports of that model.
    pub index: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Link {
    #[default]
    Closed,
    /// Closed, since it would not open.
    Refused,
    /// Closed, since every read failed.
    Broken,
    Opening,
    Open,
    /// Unplugged, and waited for.
    Lost,
    Closing,
    Demo,
}

impl Link {
    pub fn can_send(self) -> bool {
        matches!(self, Self::Open | Self::Demo)
    }

    /// Whether an adapter is held, or waited for.
    pub fn has_adapter(self) -> bool {
        matches!(self, Self::Opening | Self::Open | Self::Lost | Self::Closing)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum LineSearch {
    Trying { line: Line, step: usize, steps: usize },
    Found(Line),
    Likely(Line),
    Failed { heard_anything: bool },
}

impl LineSearch {
    /// The line that it has ended on.
    pub fn result(self) -> Option<Line> {
        match self {
            Self::Found(line) | Self::Likely(line) => Some(line),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub link: Link,
    pub model: Option<(u16, u16)>,
    pub search: Option<LineSearch>,
    /// CTS, DSR, DCD and RI, once the port has told them.
    pub inputs: Option<[bool; 4]>,
    /// The port refuses DTR, RTS or break.
    pub lacks_control_lines: bool,
    pub has_failed_write: bool,

    /// Its number, unless it is empty.
    pub recording: Option<u32>,
    pub rows: usize,
    /// It changes whenever a row may have.
    pub revision: (u32, bool),
    pub counts: String,
    pub is_full: bool,
    /// Enough for a protocol to have shown.
    pub has_heard_much: bool,
    pub spoken: Option<Spoken>,
    pub raw: Vec<RawLine>,
    pub status: Status,
}

/// What the capture is decoded as.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spoken {
    pub name: String,
    pub title: String,
    /// The protocol's own options, with their values.
    pub settings: Vec<Setting>,
}
