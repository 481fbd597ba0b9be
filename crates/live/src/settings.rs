//! What the user has set. [`PortSettings`], [`Timing`] and [`StandIn`] are stored formats.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use wirebench_protocol::machine::{Line, Setup};

use crate::StandIn;
use crate::bridge::LINK_LINE;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mode {
    #[default]
    Listen,
    Master,
    Slave,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub mode: Mode,
    /// `None` to detect it.
    pub protocol: Option<String>,
    pub options: Vec<(String, String)>,
    pub port: PortSettings,
    pub timing: Timing,
    pub stand_in: StandIn,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PortSettings {
    pub line: Line,
    /// RTS and CTS pace the bytes.
    pub has_flow_control: bool,
    pub dtr: bool,
    pub rts: bool,
    /// Nothing is sent for this long after opening, while a board restarts.
    pub reset_wait_ms: u32,
    /// The adapter hears back what it sends.
    pub removes_echo: bool,
    /// The port is the 9-bit bridge, and this the line of its bus. `line` waits for a plain adapter.
    pub bridge: Option<Line>,
}

impl PortSettings {
    /// The line that the devices are on.
    pub fn bus_line(&self) -> Line {
        self.bridge.unwrap_or(self.line)
    }

    pub fn bus_line_mut(&mut self) -> &mut Line {
        self.bridge.as_mut().unwrap_or(&mut self.line)
    }

    /// The line that the port is opened with.
    pub fn port_line(&self) -> Line {
        if self.bridge.is_some() { LINK_LINE } else { self.line }
    }
}

impl Default for PortSettings {
    fn default() -> Self {
        Self {
            line: Line::default(),
            has_flow_control: false,
            dtr: true,
            // Where RTS enables an RS-485 driver, raising it would jam the bus.
            rts: false,
            reset_wait_ms: 0,
            removes_echo: false,
            bridge: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Timing {
    pub timeout_ms: u32,
    pub retries: u32,
    pub turnaround_ms: u32,
    /// How late the adapter may hand over a byte.
    pub latency_ms: u32,
}

impl Default for Timing {
    fn default() -> Self {
        // An FTDI chip holds bytes for 16 ms; the rest is for a busy computer.
        Self { timeout_ms: 1000, retries: 0, turnaround_ms: 200, latency_ms: 50 }
    }
}

impl Settings {
    /// The setup of a machine that owns no device.
    pub(crate) fn setup(&self) -> Setup {
        let mut setup = Setup::default();
        setup.line = self.port.bus_line();
        setup.latency = millis(self.timing.latency_ms);
        setup.timeout = millis(self.timing.timeout_ms);
        setup.retries = self.timing.retries.try_into().unwrap_or(u8::MAX);
        setup.turnaround = millis(self.timing.turnaround_ms);
        setup.devices.clear();
        setup
    }
}

pub(crate) fn millis(count: u32) -> Duration {
    Duration::from_millis(count.into())
}
