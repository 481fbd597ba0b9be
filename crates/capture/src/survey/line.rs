//! Evidence on the line's settings: its faults, and what the bytes in no intact frame look like.

use crate::{Fault, Item};

/// Fewer bytes than this say nothing.
const ENOUGH: usize = 24;

#[derive(Clone, Debug, Default)]
pub struct LineEvidence {
    bytes: usize,
    /// Bytes that are in no intact frame, and of those:
    garbled: usize,
    /// the ones that are neither 00 nor FF, which any protocol has many of,
    telling: usize,
    /// the ones of those in which no bit stands alone,
    stretched: usize,
    /// the ones with an odd number of ones, with the top bit set, and that are text without it.
    odd: usize,
    high: usize,
    text: usize,
    faults: Vec<(Fault, usize)>,
}

impl LineEvidence {
    pub fn add(&mut self, item: Item) {
        let row = match item {
            Item::Row(row) => row,
            Item::Fault { fault, count, .. } => {
                return match self.faults.iter_mut().find(|(other, _)| *other == fault) {
                    Some((_, total)) => *total += count,
                    None => self.faults.push((fault, count)),
                };
            }
        };
        let bytes = row.chars().bytes;
        self.bytes += bytes.len();
        if !row.frame().is_some_and(|frame| frame.is_intact()) {
            bytes.iter().for_each(|&byte| self.add_garbled(byte));
        }
    }

    fn add_garbled(&mut self, byte: u8) {
        // With the start bit, which is 0, before the lowest.
        let bits = u16::from(byte) << 1;
        let edges = (bits ^ bits << 1 | 1) & 0x1FF;
        let is_telling = !matches!(byte, 0x00 | 0xFF);
        self.garbled += 1;
        self.telling += usize::from(is_telling);
        self.stretched += usize::from(is_telling && edges & edges >> 1 == 0);
        self.odd += byte.count_ones() as usize % 2;
        self.high += usize::from(byte >> 7);
        self.text += usize::from(matches!(byte & 0x7F, b' '..=b'~' | b'\r' | b'\n' | b'\t'));
    }

    pub fn faults(&self, fault: Fault) -> usize {
        self.faults.iter().find(|(other, _)| *other == fault).map_or(0, |(_, count)| *count)
    }

    /// The share of the bytes that are in no intact frame, in percent, if that is most of them.
    pub fn mostly_garbled(&self) -> Option<usize> {
        let share = 100 * self.garbled as u64 / self.bytes.max(1) as u64;
        Some(share as usize).filter(|&share| share > 75 && self.garbled >= ENOUGH)
    }

    /// A receiver that is too fast reads each bit of the sender's as two or more.
    pub fn seems_too_fast(&self) -> bool {
        self.telling >= ENOUGH / 2 && self.stretched >= self.telling - self.telling / 10
    }

    /// Whether the bytes are text, but for their top bits.
    fn is_text_below(&self) -> bool {
        self.text >= self.garbled - self.garbled / 20
    }

    pub fn is_text(&self) -> bool {
        self.is_text_below() && self.high <= self.garbled / 20
    }

    /// `even` or `odd`, if the bytes are 7-bit text with a parity bit on top.
    pub fn parity_in_top_bit(&self) -> Option<&'static str> {
        let few = self.garbled / 50;
        let parity = if self.odd <= few { "even" } else { "odd" };
        let is_constant = self.odd <= few || self.odd >= self.garbled - few;
        (is_constant && self.is_text_below() && !self.is_text()).then_some(parity)
    }
}
