//! A waveform: the wires' levels, each bit's part, and the characters that they make.
//!
//! Places along it are in bit times, so that a frame on its own needs no baud rate.

mod frame;
mod run;

use std::ops::Range;

use serde::{Deserialize, Serialize};
use wirebench_protocol::machine::Line;

pub use run::Placing;

use crate::wire::Bit;

/// Across more bit times than this, single bits are left out.
const MOST_BITS: f64 = 400.0;

/// The part of a waveform that is in view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Window {
    /// Its left edge.
    pub start: f64,
    /// Its width.
    pub len: f64,
}

/// What there is to draw in a window.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Wave {
    /// That window.
    pub window: Window,
    /// All that is known. In a run it ends now.
    pub known: Range<f64>,
    /// Some round times.
    pub ticks: Vec<(f64, String)>,
    /// One for each wire.
    pub lanes: Vec<Lane>,
}

/// One wire.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Lane {
    /// Who sends on it; empty for the only wire.
    pub name: String,
    /// Its level at the window's start.
    pub starts_low: bool,
    /// Where that changes.
    pub edges: Vec<f64>,
    /// Where a fault has turned it over.
    pub flips: Vec<Range<f64>>,
    /// As they were sent.
    pub bits: Vec<BitMark>,
    /// Characters as they were read, or in a wide window whole frames.
    pub blocks: Vec<Block>,
}

/// One bit of a character.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BitMark {
    /// Where it is.
    pub span: Range<f64>,
    /// One letter: a data bit's level, or S, N, P or T.
    pub letter: char,
    /// A few: `start`, `d0`, `ninth`.
    pub word: String,
    /// Which bit of which character it is, and its level.
    pub title: String,
}

/// A character or a frame.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Block {
    /// Where it is.
    pub span: Range<f64>,
    /// A character in hex, or a frame's number.
    pub value: String,
    /// Its field's name, or what is wrong with it.
    pub note: String,
    /// Names its colour.
    pub kind: String,
    /// Something is.
    pub is_wrong: bool,
    /// It is among the selected bytes.
    pub is_selected: bool,
    /// Its row of the list, and its index there.
    pub place: Option<(usize, usize)>,
}

impl Window {
    /// Its right edge.
    pub fn end(self) -> f64 {
        self.start + self.len
    }

    fn shows(self, span: &Range<f64>) -> bool {
        span.start < self.end() && self.start < span.end
    }

    fn shows_bits(self) -> bool {
        self.len <= MOST_BITS
    }
}

impl BitMark {
    /// `character` counts from 0.
    fn new(span: Range<f64>, character: usize, bit: Bit, is_high: bool) -> Self {
        let digit = if is_high { '1' } else { '0' };
        let (letter, word) = match bit {
            Bit::Start => ('S', "start".into()),
            Bit::Data(8) => ('N', "ninth".into()),
            Bit::Data(index) => (digit, format!("d{index}={digit}")),
            Bit::Parity => ('P', "parity".into()),
            Bit::Stop => ('T', "stop".into()),
        };
        let title = format!("Character {}, {}: {digit}", character + 1, bit.title());
        Self { span, letter, word, title }
    }
}

fn hex(line: Line, value: u16) -> String {
    format!("{value:0digits$X}", digits = line.data_bits.div_ceil(4).into())
}
