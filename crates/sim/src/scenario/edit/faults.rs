//! The faults that a form offers, and the one that a click on a bit makes.

use toml_edit::Value;

use super::Text;
use crate::Player;
use crate::scenario::{FaultKind, Harm};
use crate::time::{self, MILLISECOND, Nanos};
use crate::wire::{Bit, bits, character_time};

/// What to ask for before [`Edit::AddFault`](super::Edit::AddFault).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FaultForm {
    /// Its `kind` in a file.
    pub kind: &'static str,
    /// Its name for people.
    pub title: &'static str,
    /// If it takes a `node`, the label for that.
    pub node: Option<&'static str>,
    /// Its other keys.
    pub inputs: &'static [FaultInput],
}

/// A key of a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FaultInput {
    /// Its name in a file.
    pub key: &'static str,
    /// Its name for people.
    pub label: &'static str,
    /// What it means.
    pub help: &'static str,
    /// A value to start from; empty if it may be left out.
    pub example: &'static str,
}

const fn input([key, label, help, example]: [&'static str; 4]) -> FaultInput {
    FaultInput { key, label, help, example }
}

const CHANCE: FaultInput =
    input(["chance", "Chance", "For each frame, 0 to 1. Empty: the next frame only", ""]);
const RATE: FaultInput = input(["rate", "Rate", "The chance for each bit, up to 0.5", "0.002"]);
const BITS: FaultInput = input(["bits", "Bits", "How long it lasts", "12"]);
const EVERY: FaultInput = input(["every", "Every", "Empty: once, now", "50 ms"]);
const TIME: FaultInput = input(["time", "Time", "How long the sender stops", "10 ms"]);
const DELAY: FaultInput = input(["delay", "Delay", "How long it takes to answer", "200 ms"]);
const ADDRESS: FaultInput = input(["address", "Address", "That of another node", "1"]);

const fn form(kind: &'static str, title: &'static str, inputs: &'static [FaultInput]) -> FaultForm {
    FaultForm { kind, title, node: None, inputs }
}

/// One for each kind of fault.
pub const FAULT_FORMS: [FaultForm; 10] = [
    form("flip", "A flipped bit", &[CHANCE]),
    form("noise", "Random noise", &[RATE]),
    form("burst", "Bursts of noise", &[BITS, EVERY]),
    form("lost-byte", "A lost byte", &[CHANCE]),
    form("lost-frame", "A lost frame", &[CHANCE]),
    form("pause", "A pause in mid-frame", &[TIME, CHANCE]),
    FaultForm { node: Some("Slave"), ..form("slow", "A slow slave", &[DELAY]) },
    FaultForm { node: Some("Slave"), ..form("dead", "A dead slave", &[]) },
    FaultForm { node: Some("Slave"), ..form("duplicate", "Two slaves on one address", &[ADDRESS]) },
    FaultForm { node: Some("Cut before"), ..form("cut", "A cut wire", &[]) },
];

/// A bit that was sent, in the terms of a `flip`.
struct Target {
    frame: u64,
    frame_start: Nanos,
    character: usize,
    bit: Bit,
    /// A `flip` can name only the first stop bit.
    is_second_stop: bool,
    start: Nanos,
}

pub fn flip(text: &mut Text, player: &Player, wire: usize, time: Nanos) -> Result<(), String> {
    let target = target(player, wire, time).ok_or("no bit was sent there")?;
    let mut faults = player.simulation().scenario().faults.iter();
    let own = faults.position(|fault| match fault.kind {
        FaultKind::Hit(aim, Harm::Flip(bit)) => {
            (aim.frame, aim.character, bit, target.is_second_stop)
                == (Some(target.frame), Some(target.character), Some(target.bit), false)
                && fault.is_active(target.frame_start)
        }
        FaultKind::Burst { bits: 1, .. } => fault.schedule.at == target.start,
        _ => false,
    });
    if let Some(index) = own {
        text.remove_entry("fault", index);
    } else if player.trace().flips.iter().any(|it| it.wire == wire && it.time.contains(&time)) {
        return Err("another fault has flipped that bit; remove that fault to put it back".into());
    } else {
        text.push("fault", target.fault(wire));
    }
    Ok(())
}

fn target(player: &Player, wire: usize, time: Nanos) -> Option<Target> {
    let sent = &player.trace().transmissions;
    let part = sent.iter().find(|it| it.wire == wire && it.time.contains(&time))?;
    let parts = || sent.iter().filter(|other| other.frame == part.frame);
    let (index, character) = (parts().flat_map(|it| &it.characters).enumerate())
        .find(|(_, it)| (it.start..it.start + character_time(part.line)).contains(&time))?;
    let begun = (0..).zip(bits(part.line)).filter(|it| part.bit_start(character, it.0) <= time);
    let (offset, bit) = begun.last()?;
    Some(Target {
        frame: part.frame,
        frame_start: parts().next()?.time.start,
        character: index,
        bit,
        is_second_stop: part.line.stop_bits == 2 && offset + 1 == part.line.character_bits(),
        start: part.bit_start(character, offset),
    })
}

impl Target {
    fn fault(&self, wire: usize) -> Vec<(&'static str, Value)> {
        if self.is_second_stop {
            let (wire, at) = (["master", "slaves"][wire].into(), time::write(self.start).into());
            return vec![("kind", "burst".into()), ("bits", 1.into()), ("wire", wire), ("at", at)];
        }
        let bit = match self.bit {
            Bit::Start => "start".into(),
            Bit::Data(index) => i64::from(index).into(),
            Bit::Parity => "parity".into(),
            Bit::Stop => "stop".into(),
        };
        vec![
            ("kind", "flip".into()),
            ("frame", (self.frame as i64).into()),
            ("character", (self.character as i64 + 1).into()),
            ("bit", bit),
            // With a time, the run need only go back to there.
            ("at", time::write(self.frame_start / MILLISECOND * MILLISECOND).into()),
        ]
    }
}
