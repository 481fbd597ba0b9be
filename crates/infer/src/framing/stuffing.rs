//! Frames whose delimiter is kept out of their bytes: SLIP, HDLC and COBS.

use std::collections::BTreeSet;

use super::{FEWEST_CELLS, Framing, MOST_CELLS};

#[derive(Clone, Copy, PartialEq)]
pub enum Scheme {
    Slip,
    Hdlc,
    Cobs,
}

/// A scheme, and what the sample shows of it.
#[derive(Clone, PartialEq)]
pub struct Stuffing {
    pub scheme: Scheme,
    /// Whether frames have a delimiter before them as well as after.
    pub opens: bool,
    /// Whether they have one after them, and so are not merely started by it.
    pub closes: bool,
    /// How many bytes it stood in for.
    pub escapes: usize,
    /// Those of them that HDLC need not escape.
    pub also: BTreeSet<u8>,
}

pub fn framings(bytes: &[u8]) -> impl Iterator<Item = Framing> {
    [Scheme::Slip, Scheme::Hdlc, Scheme::Cobs].into_iter().filter_map(|it| framing(it, bytes))
}

fn framing(scheme: Scheme, bytes: &[u8]) -> Option<Framing> {
    let pieces: Vec<_> = bytes.split(|&byte| byte == scheme.delimiter()).collect();
    let [_, whole @ .., last] = &pieces[..] else { return None };
    let stuffed: Vec<_> = whole.iter().filter(|piece| !piece.is_empty()).collect();
    let opens = (whole.len() - stuffed.len()) * 2 > stuffed.len();

    let (mut cells, mut escaped) = (Vec::new(), Vec::new());
    let stuffed = &stuffed[..stuffed.len().min(MOST_CELLS)];
    for (cell, own) in stuffed.iter().filter_map(|piece| scheme.undo(piece)) {
        cells.push(cell);
        escaped.extend(own);
    }
    if cells.len() < FEWEST_CELLS || cells.len() * 3 < stuffed.len() * 2 {
        return None;
    }
    // By chance, an escape or a COBS frame is well formed about once in this many bits.
    let proofs = if scheme == Scheme::Cobs { cells.len() } else { escaped.len() };
    let bits = 4.0 * proofs as f32 - 12.0 * (stuffed.len() - cells.len()) as f32;

    let is_optional = |byte: &u8| scheme == Scheme::Hdlc && !b"\x7D\x7E".contains(byte);
    let also = escaped.iter().copied().filter(is_optional).collect();
    let (closes, escapes) = (opens || last.is_empty(), escaped.len());
    let stuffing = Some(Stuffing { scheme, opens, closes, escapes, also });
    Some(Framing { cells, stuffing, bits, markers: 1, promise: bits })
}

impl Scheme {
    /// As a definition names it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Slip => "slip",
            Self::Hdlc => "hdlc",
            Self::Cobs => "cobs",
        }
    }

    pub fn delimiter(self) -> u8 {
        match self {
            Self::Slip => 0xC0,
            Self::Hdlc => 0x7E,
            Self::Cobs => 0x00,
        }
    }

    /// The frame that `piece` stands for, and the bytes of it that were escaped.
    fn undo(self, piece: &[u8]) -> Option<(Vec<u8>, Vec<u8>)> {
        let (mut frame, mut escaped) = (Vec::new(), Vec::new());
        let mut rest = piece;
        while !rest.is_empty() {
            let (plain, hidden);
            (plain, hidden, rest) = match (self, rest) {
                (Self::Cobs, [code, after @ ..]) => {
                    let (block, after) = after.split_at_checked(usize::from(*code) - 1)?;
                    (block, (*code < 0xFF && !after.is_empty()).then_some(0), after)
                }
                (Self::Slip, [0xDB, 0xDC, after @ ..]) => (&[][..], Some(0xC0), after),
                (Self::Slip, [0xDB, 0xDD, after @ ..]) => (&[][..], Some(0xDB), after),
                // The flag, the escape itself and control codes.
                (Self::Hdlc, [0x7D, byte @ (0x5D | 0x5E | 0x20..0x40), after @ ..]) => {
                    (&[][..], Some(byte ^ 0x20), after)
                }
                (Self::Slip, [0xDB, ..]) | (Self::Hdlc, [0x7D, ..]) => return None,
                _ => (&rest[..1], None, &rest[1..]),
            };
            frame.extend(plain.iter().copied().chain(hidden));
            escaped.extend(hidden);
        }
        Some((frame, escaped))
    }
}
