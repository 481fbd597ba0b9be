//! The Arduino sketches of `firmware/`, and the settings that suit the demo device.

use serde::{Deserialize, Serialize};
use wirebench_protocol::machine::{Line, Parity};

use crate::{Mode, PortSettings, Settings, WatchRow};

macro_rules! source {
    ($path:literal) => {
        include_str!(concat!("../firmware/", $path))
    };
}

/// The demo device, as it is built for one protocol.
#[derive(Debug, PartialEq)]
pub struct DemoDevice {
    pub protocol: &'static str,
    pub title: &'static str,
    /// What to try first.
    pub hint: &'static str,
    /// The value of the sketch's `PROTOCOL`.
    constant: &'static str,
    /// To watch: name, area, address and type.
    points: &'static [[&'static str; 4]],
}

pub static DEMO_DEVICES: [DemoDevice; 4] = [
    DemoDevice {
        protocol: "amasp",
        title: "AMASP",
        hint: "Send device 1 the payload 31 to light the LED, and device 3 the payload 3F to read \
               A0. Grounding pin 2 raises an interrupt.",
        constant: "AMASP",
        points: &[],
    },
    DemoDevice {
        protocol: "modbus-rtu",
        title: "Modbus RTU",
        hint: "The watch table gets the LED, the button on pin 2, A0 and a word of the EEPROM.",
        constant: "MODBUS_RTU",
        points: &[
            ["LED", "coil", "0", "uint16"],
            ["Button", "discrete", "0", "uint16"],
            ["A0", "input", "0", "uint16"],
            ["EEPROM", "holding", "0", "uint16"],
        ],
    },
    DemoDevice {
        protocol: "ab485",
        title: "AB485",
        hint: "The watch table gets the LED, the button on pin 2 and A0. Memory shows the EEPROM.",
        constant: "AB485",
        points: &[
            ["LED", "memory", "0x1000", "uint8"],
            ["Button", "memory", "0x1001", "uint8"],
            ["A0", "memory", "0x1002", "uint16"],
        ],
    },
    DemoDevice {
        protocol: "brace",
        title: "brace",
        hint: "Send destination 1 the data 4C 31 to light the LED, and 41 3F to read A0.",
        constant: "BRACE",
        points: &[],
    },
];

/// Opening the port resets the board, and its bootloader then listens for a while.
const BOOTLOADER_MS: u32 = 2000;
/// The longest write takes the EEPROM most of a second.
const SHORTEST_TIMEOUT_MS: u32 = 2000;

impl DemoDevice {
    pub fn set_up(&self, settings: &mut Settings) {
        settings.mode = Mode::Master;
        settings.protocol = Some(self.protocol.into());
        settings.options.clear();
        settings.port = PortSettings {
            line: Line::new(9600, 8, Parity::None, 1),
            reset_wait_ms: BOOTLOADER_MS,
            ..PortSettings::default()
        };
        settings.timing.timeout_ms = settings.timing.timeout_ms.max(SHORTEST_TIMEOUT_MS);
    }

    /// Its rows for the watch table, without those that `present` already has.
    pub fn rows_beside(&self, present: &[WatchRow]) -> Vec<WatchRow> {
        let row = |point: &[&str; 4]| {
            let [name, area, address, kind] = point.map(String::from);
            WatchRow { is_plotted: name == "A0", name, area, address, kind, ..WatchRow::default() }
        };
        let is_new = |row: &WatchRow| {
            !present.iter().any(|it| (&it.name, &it.area) == (&row.name, &row.area))
        };
        self.points.iter().map(row).filter(is_new).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Sketch {
    /// By its place in [`DEMO_DEVICES`].
    DemoDevice(usize),
    Bridge,
    AdroitModule,
}

impl Sketch {
    pub fn file_name(self) -> &'static str {
        match self {
            Self::DemoDevice(_) => "demo_device.ino",
            Self::Bridge => "nine_bit_bridge.ino",
            Self::AdroitModule => "adroit_module.ino",
        }
    }

    /// The whole sketch as one file.
    pub fn text(self) -> String {
        match self {
            Self::DemoDevice(index) => demo_device_text(&DEMO_DEVICES[index]),
            Self::Bridge => source!("nine_bit_bridge/nine_bit_bridge.ino").into(),
            Self::AdroitModule => source!("adroit_module/adroit_module.ino").into(),
        }
    }
}

fn demo_device_text(device: &DemoDevice) -> String {
    let headers = [
        ("parts.h", source!("demo_device/parts.h")),
        ("line.h", source!("demo_device/line.h")),
        ("amasp.h", source!("demo_device/amasp.h")),
        ("modbus.h", source!("demo_device/modbus.h")),
        ("ab485.h", source!("demo_device/ab485.h")),
        ("brace.h", source!("demo_device/brace.h")),
    ];
    let chosen = format!("PROTOCOL = {};", device.constant);
    let mut text = source!("demo_device/demo_device.ino").replace("PROTOCOL = AMASP;", &chosen);
    for (name, header) in headers {
        text = text.replace(&format!("#include \"{name}\""), header);
    }
    text
}
