//! What can go wrong, and how each `[[fault]]` is read.

use wirebench_protocol::machine::Parity;

use super::nodes::{named, slave};
use super::table::{Read, Table, Times};
use super::traffic::schedule;
use super::{Scenario, ScenarioError, Schedule};
use crate::time::Nanos;
use crate::wire::Bit;

const LONGEST_BURST: u32 = 4096;

/// Something that goes wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fault {
    /// What.
    pub kind: FaultKind,
    /// From when, and until when. Only a burst has a period.
    pub schedule: Schedule,
}

/// The sorts of fault.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum FaultKind {
    /// Each bit time, idle or not, is turned over with this chance.
    Noise(f64),
    /// The first and last of some bit times are turned over, and those between by chance.
    Burst {
        /// How many.
        bits: u32,
        /// On which wire; `None` for all.
        wire: Option<usize>,
    },
    /// A frame is harmed as it is sent.
    Hit(Aim, Harm),
    /// A node takes this long to answer.
    Slow(usize, Nanos),
    /// A node neither hears nor sends.
    Dead(usize),
    /// A node takes this address in the place of its own.
    Duplicate(usize, u16),
    /// The wires are cut just before a node, which parts it and all after it from the master.
    Cut(usize),
}

/// Which frames a fault hits. With neither `frame` nor `chance`, the first in its time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aim {
    /// The frame with this number, from 1 among all that are sent.
    pub frame: Option<u64>,
    /// Each frame, with this chance.
    pub chance: Option<f64>,
    /// Only this node's.
    pub sender: Option<usize>,
    /// Which character, from 0; `None` for any.
    pub character: Option<usize>,
}

/// What happens to a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Harm {
    /// A bit is turned over; `None` for any data bit.
    Flip(Option<Bit>),
    /// A character never reaches the wire.
    LoseCharacter,
    /// None of them does.
    LoseFrame,
    /// The sender stops for this long before a character.
    Pause(Nanos),
}

impl Fault {
    /// Whether `time` lies between its start and its end.
    pub fn is_active(&self, time: Nanos) -> bool {
        (self.schedule.at..self.schedule.until).contains(&time)
    }
}

type Reader = fn(&Table, &Scenario) -> Result<FaultKind, ScenarioError>;

/// Each kind's name, its own keys, and what reads them.
const KINDS: [(&str, &[&str], Reader); 10] = [
    ("flip", &["frame", "chance", "node", "character", "bit"], flip),
    ("noise", &["rate"], |table, _| {
        Ok(FaultKind::Noise(table.required("rate", |table, key| table.chance(key, 0.5))?))
    }),
    ("burst", &["bits", "every", "wire"], burst),
    ("lost-byte", &["frame", "chance", "node", "character"], |table, scenario| {
        Ok(FaultKind::Hit(aim(table, scenario)?, Harm::LoseCharacter))
    }),
    ("lost-frame", &["frame", "chance", "node"], |table, scenario| {
        Ok(FaultKind::Hit(aim(table, scenario)?, Harm::LoseFrame))
    }),
    ("pause", &["frame", "chance", "node", "character", "time"], |table, scenario| {
        Ok(FaultKind::Hit(aim(table, scenario)?, Harm::Pause(table.required("time", Table::time)?)))
    }),
    ("slow", &["node", "delay"], |table, scenario| {
        Ok(FaultKind::Slow(slave(table, "node", scenario)?, table.required("delay", Table::time)?))
    }),
    ("dead", &["node"], |table, scenario| Ok(FaultKind::Dead(slave(table, "node", scenario)?))),
    ("duplicate", &["node", "address"], |table, scenario| {
        let devices = scenario.stations().profile().devices;
        let address = table.required("address", |table, key| table.number(key, devices))?;
        Ok(FaultKind::Duplicate(slave(table, "node", scenario)?, address))
    }),
    ("cut", &["node"], |table, scenario| Ok(FaultKind::Cut(slave(table, "node", scenario)?))),
];

pub fn read(top: &Table, scenario: &Scenario) -> Result<Vec<Fault>, ScenarioError> {
    let kinds = KINDS.map(|(name, keys, reader)| ((keys, reader), name));
    let fault = |table: &Table| {
        let (keys, reader) = table.required("kind", |table, key| table.choice(key, &kinds))?;
        table.allow(&[&["kind"], keys, &["at", "until"]].concat())?;
        Ok(Fault { kind: reader(table, scenario)?, schedule: schedule(table, "at", false)? })
    };
    top.tables("fault")?.iter().map(fault).collect()
}

fn aim(table: &Table, scenario: &Scenario) -> Result<Aim, ScenarioError> {
    table.one_of(&["frame", "chance"])?;
    Ok(Aim {
        frame: table.number("frame", 1..=u32::MAX.into())?,
        chance: table.chance("chance", 1.0)?,
        sender: named(table, "node", scenario)?,
        character: table.number("character", 1..=scenario.dialect.max_len())?.map(|it| it - 1),
    })
}

fn flip(table: &Table, scenario: &Scenario) -> Result<FaultKind, ScenarioError> {
    Ok(FaultKind::Hit(aim(table, scenario)?, Harm::Flip(bit(table, scenario)?)))
}

fn bit(table: &Table, scenario: &Scenario) -> Read<Bit> {
    let line = scenario.bus.line;
    let has_parity = line.parity != Parity::None;
    let parity = if has_parity { ", \"parity\"" } else { "" };
    let wanted =
        format!("a data bit from 0 to {}, \"start\"{parity} or \"stop\"", line.data_bits - 1);
    table.value("bit", wanted, |value| match value.as_str() {
        Some("start") => Some(Bit::Start),
        Some("parity") if has_parity => Some(Bit::Parity),
        Some("stop") => Some(Bit::Stop),
        _ => u8::try_from(value.as_integer()?)
            .ok()
            .filter(|&bit| bit < line.data_bits)
            .map(Bit::Data),
    })
}

fn burst(table: &Table, scenario: &Scenario) -> Result<FaultKind, ScenarioError> {
    let wires = [(0, "master"), (scenario.bus.wiring.wires() - 1, "slaves")];
    let bits = table.required("bits", |table, key| table.number(key, 1..=LONGEST_BURST))?;
    Ok(FaultKind::Burst { bits, wire: table.choice("wire", &wires)? })
}
