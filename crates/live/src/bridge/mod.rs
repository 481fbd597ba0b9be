//! The computer's end of the 9-bit bridge.
//!
//! The bridge says hello four times a second, with its line. Until it has, nothing is sent, since
//! the port may be a plain adapter on someone's bus.

mod link;

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use wirebench_capture::Fault;
use wirebench_protocol::Wire;
use wirebench_protocol::machine::{Line, Parity};

use link::{Message, Reader};

/// Between the computer and the bridge.
pub const LINK_LINE: Line = Line::new(115_200, 8, Parity::None, 1);
/// The bus's line when the bridge starts.
pub const BRIDGE_LINE: Line = Line::new(38_400, 9, Parity::Even, 1);
/// What the bridge can set its bus to.
pub const BRIDGE_RATES: RangeInclusive<u32> = 1200..=57_600;
const VERSION: u8 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum BridgeState {
    Unheard,
    OtherVersion(u8),
    /// It has another line than the one that is wanted, and has been told.
    SettingLine,
    Ready,
}

/// What has come from the bus.
pub enum Heard {
    Characters(Wire),
    Fault(Fault),
}

pub struct Bridge {
    reader: Reader,
    wanted: Line,
    pub state: BridgeState,
    /// For the port: the order to set the line.
    order: Option<Vec<u8>>,
}

impl Bridge {
    pub fn new(wanted: Line) -> Self {
        Self { reader: Reader::default(), wanted, state: BridgeState::Unheard, order: None }
    }

    pub fn is_ready(&self) -> bool {
        self.state == BridgeState::Ready
    }

    pub fn want(&mut self, line: Line) {
        if std::mem::replace(&mut self.wanted, line) != line && self.is_ready() {
            self.order_line();
        }
    }

    pub fn poll_transmit(&mut self) -> Option<Vec<u8>> {
        self.order.take()
    }

    pub fn encode(wire: &Wire) -> Vec<u8> {
        wire.chars().values().flat_map(link::character).collect()
    }

    /// What comes before the bridge is ready is dropped: it is a bootloader's, or on a wrong line.
    pub fn handle_bytes(&mut self, bytes: &[u8]) -> Vec<Heard> {
        let mut heard = Vec::new();
        for message in self.reader.read(bytes) {
            match message {
                Message::Hello { version, line } => self.handle_hello(version, line),
                _ if !self.is_ready() => {}
                Message::Fault(fault) => heard.push(Heard::Fault(fault)),
                Message::Character(value) => append(&mut heard, value),
            }
        }
        heard
    }

    /// Every hello is checked, which mends a lost order and a bridge that has restarted.
    fn handle_hello(&mut self, version: u8, line: Line) {
        if version != VERSION {
            self.state = BridgeState::OtherVersion(version);
        } else if line == self.wanted {
            self.state = BridgeState::Ready;
        } else {
            self.order_line();
        }
    }

    fn order_line(&mut self) {
        self.state = BridgeState::SettingLine;
        self.order = Some(link::set_line(self.wanted).into());
    }
}

fn append(heard: &mut Vec<Heard>, value: u16) {
    let (byte, ninth) = (value as u8, value > 0xFF);
    if let Some(Heard::Characters(Wire { bytes, ninth: Some(ninths) })) = heard.last_mut() {
        bytes.push(byte);
        ninths.push(ninth);
    } else {
        heard.push(Heard::Characters(Wire { bytes: vec![byte], ninth: Some(vec![ninth]) }));
    }
}
