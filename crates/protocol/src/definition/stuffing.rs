//! Byte stuffing, which keeps a delimiter out of a frame's content.

use alloc::vec;
use alloc::vec::Vec;

/// The most bytes that one COBS code leads.
const LONGEST_RUN: usize = 254;

pub struct Stuffing {
    pub delimiter: u8,
    /// Whether a built frame starts with it too.
    pub opens: bool,
    pub scheme: Scheme,
}

pub enum Scheme {
    /// Each pair is a byte, and what follows the escape in its place.
    Escaped {
        escape: u8,
        pairs: Vec<(u8, u8)>,
        xor: Option<u8>,
    },
    Cobs,
}

/// A frame with its stuffing undone.
#[derive(Default)]
pub struct Unstuffed {
    pub content: Vec<u8>,
    /// Where each byte of that starts on the wire, and then where the last ends.
    pub places: Vec<usize>,
    /// Where the stuffing first makes no sense.
    pub fault: Option<usize>,
}

impl Stuffing {
    pub fn stuff(&self, content: &[u8]) -> Vec<u8> {
        let mut wire = if self.opens { vec![self.delimiter] } else { Vec::new() };
        match &self.scheme {
            Scheme::Escaped { escape, pairs, .. } => {
                for &byte in content {
                    match pairs.iter().find(|(plain, _)| *plain == byte) {
                        Some(&(_, stuffed)) => wire.extend([*escape, stuffed]),
                        None => wire.push(byte),
                    }
                }
            }
            Scheme::Cobs => stuff_cobs(content, &mut wire),
        }
        wire.push(self.delimiter);
        wire
    }

    /// Reads from after any opening delimiter, up to the closing one or the end.
    pub fn unstuff(&self, wire: &[u8]) -> Unstuffed {
        let first = usize::from(wire.first() == Some(&self.delimiter));
        let len = wire[first..].iter().take_while(|&&byte| byte != self.delimiter).count();
        let (wire, mut out) = (&wire[..first + len], Unstuffed::default());
        match &self.scheme {
            Scheme::Escaped { escape, pairs, xor } => {
                // With an XOR, a sender is free to escape any byte.
                let plain = |stuffed: u8| match xor {
                    Some(xor) => Some(stuffed ^ xor),
                    None => pairs.iter().find(|pair| pair.1 == stuffed).map(|pair| pair.0),
                };
                out.read_escaped(wire, first, *escape, plain);
            }
            Scheme::Cobs => out.read_cobs(wire, first),
        }
        out.places.push(wire.len());
        out
    }
}

fn stuff_cobs(content: &[u8], wire: &mut Vec<u8>) {
    let mut runs = content.split(|&byte| byte == 0).peekable();
    while let Some(run) = runs.next() {
        let (full, rest) = run.as_chunks::<LONGEST_RUN>();
        // A full run implies no zero, so the frame may end with one.
        let has_rest = !rest.is_empty() || full.is_empty() || runs.peek().is_some();
        for piece in full.iter().map(|it| &it[..]).chain(has_rest.then_some(rest)) {
            wire.push(piece.len() as u8 + 1);
            wire.extend(piece);
        }
    }
}

impl Unstuffed {
    fn push(&mut self, byte: u8, place: usize) {
        self.content.push(byte);
        self.places.push(place);
    }

    fn read_escaped(
        &mut self,
        wire: &[u8],
        mut at: usize,
        escape: u8,
        plain: impl Fn(u8) -> Option<u8>,
    ) {
        while let Some(&byte) = wire.get(at) {
            let escaped = wire.get(at + 1).filter(|_| byte == escape).and_then(|&it| plain(it));
            if byte == escape && escaped.is_none() {
                self.fault.get_or_insert(at);
            }
            self.push(escaped.unwrap_or(byte), at);
            at += 1 + usize::from(escaped.is_some());
        }
    }

    fn read_cobs(&mut self, wire: &[u8], mut at: usize) {
        while let Some(&code) = wire.get(at) {
            let next = at + usize::from(code);
            (at + 1..next.min(wire.len())).for_each(|place| self.push(wire[place], place));
            if next > wire.len() {
                self.fault = Some(at);
            } else if next < wire.len() && usize::from(code) <= LONGEST_RUN {
                self.push(0, next);
            }
            at = next;
        }
    }
}
