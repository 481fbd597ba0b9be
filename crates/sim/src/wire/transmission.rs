//! Characters that one node sends in a row.

use std::ops::Range;

use wirebench_protocol::machine::Line;

use super::shape::{bit_times, character_time, levels};
use crate::time::{Nanos, SECOND};

/// One character, as its sender meant it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Character {
    /// When its start bit begins.
    pub start: Nanos,
    /// Its data bits.
    pub value: u16,
    /// A fault keeps it off the wire.
    pub is_lost: bool,
}

/// A frame, or a part of one: a slave that answers early sends its reply in parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transmission {
    /// The frame's number, from 1. Its parts share it.
    pub frame: u64,
    /// Who sends it.
    pub node: usize,
    /// On which wire.
    pub wire: usize,
    /// With which settings.
    pub line: Line,
    /// While the sender's driver is on.
    pub time: Range<Nanos>,
    /// At least one.
    pub characters: Vec<Character>,
}

impl Transmission {
    /// When a bit of a character begins. The one after the last is when the character ends.
    pub fn bit_start(&self, character: &Character, bit: u32) -> Nanos {
        character.start + bit_times(self.line, bit.into())
    }

    /// Whether none of it reaches the wire. Then it is in nobody's way, not even its sender's.
    pub(crate) fn is_lost(&self) -> bool {
        self.characters.iter().all(|character| character.is_lost)
    }

    /// The first character that ends after `time`.
    pub(crate) fn character_from(&self, time: Nanos) -> Option<&Character> {
        let length = character_time(self.line);
        self.characters.get(self.characters.partition_point(|it| it.start + length <= time))
    }

    /// The bit of a character that `time` lies in. It undoes the rounding of [`bit_times`].
    fn bit_at(&self, character: &Character, time: Nanos) -> u32 {
        (((time - character.start + 1) * u64::from(self.line.baud) - 1) / SECOND) as u32
    }

    pub(super) fn is_low(&self, time: Nanos) -> bool {
        let character = self.character_from(time).filter(|it| it.start <= time && !it.is_lost);
        character.is_some_and(|it| levels(self.line, it.value) >> self.bit_at(it, time) & 1 == 0)
    }

    /// The edges that it alone would make within some time, and whether each is a fall.
    pub(crate) fn edges(&self, within: Range<Nanos>) -> impl Iterator<Item = (Nanos, bool)> {
        let length = character_time(self.line);
        let first = self.characters.partition_point(|it| it.start + length <= within.start);
        let characters =
            self.characters[first..].iter().take_while(move |it| it.start < within.end);
        let edges = characters.filter(|it| !it.is_lost).flat_map(move |character| {
            let levels = levels(self.line, character.value);
            // Before the start bit the line is high.
            let changes = levels ^ (levels << 1 | 1);
            let bits = (0..self.line.character_bits()).filter(move |bit| changes >> bit & 1 == 1);
            bits.map(move |bit| (self.bit_start(character, bit), levels >> bit & 1 == 0))
        });
        edges.filter(move |(time, _)| within.contains(time))
    }

    /// The first time from `from` on at which a bit begins or ends.
    pub(crate) fn next_boundary(&self, from: Nanos) -> Option<Nanos> {
        let Some(before) = from.checked_sub(1) else { return Some(self.characters[0].start) };
        let character = self.character_from(before)?;
        Some(match before < character.start {
            true => character.start,
            false => self.bit_start(character, self.bit_at(character, before) + 1),
        })
    }
}
