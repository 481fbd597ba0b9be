//! The characters of one direction, and what is known of each.

use std::ops::Range;

use wirebench_protocol::Chars;

use crate::bits::Bits;
use crate::times::Times;
use crate::{MAX_CAPTURE, Micros, Piece};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Lane {
    bytes: Vec<u8>,
    ninth: Option<Vec<bool>>,
    gaps: Bits,
    turn_starts: Bits,
    line_errors: Bits,
    times: Times,
}

impl Lane {
    pub fn push(&mut self, piece: &Piece, is_new_turn: bool) {
        let start = self.len();
        self.bytes.extend_from_slice(piece.chars.bytes);
        if let Some(ninth) = &mut self.ninth {
            ninth.extend(piece.chars.values().map(|value| value > 0xFF));
        }
        self.times.push(start as u32, piece.time);
        if is_new_turn {
            self.turn_starts.set(start);
        }
        if is_new_turn || piece.after_gap {
            self.gaps.set(start);
        }
        if piece.has_line_error {
            self.line_errors.set(start);
        }
    }

    pub fn record_ninth_bits(&mut self) {
        self.ninth.get_or_insert_with(|| vec![false; self.bytes.len()]);
    }

    /// Makes room for `factor` times as much.
    pub fn expect_growth(&mut self, factor: f64) {
        reserve(&mut self.bytes, factor, MAX_CAPTURE);
        self.ninth.iter_mut().for_each(|ninth| reserve(ninth, factor, MAX_CAPTURE));
        reserve(&mut self.gaps.0, factor, MAX_CAPTURE / 64);
        reserve(&mut self.turn_starts.0, factor, MAX_CAPTURE / 64);
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    pub fn chars(&self) -> Chars<'_> {
        Chars { bytes: &self.bytes, ninth: self.ninth.as_deref() }
    }

    pub fn gap_before(&self, offset: usize) -> bool {
        self.gaps.get(offset)
    }

    /// The first of these characters that has a gap before it.
    pub fn gap_in(&self, range: Range<usize>) -> Option<usize> {
        self.gaps.first_in(range)
    }

    /// Whether another lane had bytes just before this offset.
    pub fn turn_before(&self, offset: usize) -> bool {
        self.turn_starts.get(offset)
    }

    /// The first of these characters that came with a parity or framing error.
    pub fn line_error_in(&self, range: Range<usize>) -> Option<usize> {
        self.line_errors.first_in(range)
    }

    pub fn has_times(&self) -> bool {
        !self.times.is_empty()
    }

    pub fn time_at(&self, offset: usize) -> Option<Micros> {
        self.times.at(offset)
    }

    /// The longest wait for a further piece of the characters from `start` through `last`.
    pub fn longest_pause(&self, start: usize, last: usize) -> Option<Micros> {
        self.times.longest_pause(start, last)
    }
}

/// A list that doubles needs up to four times its length in WebAssembly, with the holes that it
/// leaves. So once it is nearly full it gets what it is expected to need, and a little more.
fn reserve<T>(list: &mut Vec<T>, factor: f64, most: usize) {
    let expected = (list.len() as f64 * factor) as usize;
    let is_nearly_full = list.capacity() - list.len() < expected / 64;
    let is_small = list.capacity() < expected / 2;
    if expected > list.capacity() && (is_small || is_nearly_full) {
        let room = expected.saturating_add(expected / 16).min(most + most / 64);
        // If that much is not to be had, it may not be needed either.
        let _ = list.try_reserve_exact(room.saturating_sub(list.len()));
    }
}
