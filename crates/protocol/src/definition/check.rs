//! A defined check: what it covers, and how it is written.

use alloc::borrow::Cow;
use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use wirebench_checksum::Algorithm;

use super::layout::{Integer, resolve};
use crate::codec::read_digits;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Raw,
    Hex,
    LowercaseHex,
}

#[derive(Clone)]
pub struct Check {
    pub algorithm: Algorithm,
    pub at: isize,
    pub from: isize,
    /// `None` for the frame's end.
    pub to: Option<isize>,
    pub prefix: Vec<u8>,
    pub integer: Integer,
    pub spelling: Spelling,
    /// It covers the bytes that hex digits spell.
    pub is_over_hex: bool,
    pub plus: u64,
    pub xor: u64,
}

impl Check {
    /// Its bytes in a frame.
    pub fn size(&self) -> usize {
        self.integer.width * if self.spelling == Spelling::Raw { 1 } else { 2 }
    }

    pub fn place(&self, len: usize) -> Range<usize> {
        let start = resolve(self.at, len);
        start..len.min(start + self.size())
    }

    /// The bytes that it is computed from; `None` if they should be digits and are not.
    pub fn covered<'a>(&self, content: &'a [u8]) -> Option<Cow<'a, [u8]>> {
        let len = content.len();
        let from = resolve(self.from, len);
        let to = self.to.map_or(len, |to| resolve(to, len)).max(from);
        let own = self.place(len);
        let bytes = match own.start < to && own.end > from {
            true => {
                [&content[from..own.start.max(from)], &content[own.end.min(to)..to]].concat().into()
            }
            false => Cow::Borrowed(&content[from..to]),
        };
        if self.is_over_hex { spelled(&bytes).map(Cow::Owned) } else { Some(bytes) }
    }

    pub fn computed(&self, content: &[u8]) -> Option<u128> {
        let value = self.algorithm.compute(&self.covered(content)?) + u128::from(self.plus);
        Some((value ^ u128::from(self.xor)) & u128::MAX >> (128 - self.algorithm.width()))
    }

    pub fn received(&self, content: &[u8]) -> Option<u128> {
        let bytes = &content[self.place(content.len())];
        match self.spelling {
            _ if bytes.len() < self.size() => None,
            Spelling::Raw => Some(self.integer.read(bytes)),
            _ => Some(self.integer.read(&spelled(bytes)?)),
        }
    }

    pub fn is_right(&self, content: &[u8]) -> bool {
        self.received(content).is_some_and(|received| self.computed(content) == Some(received))
    }

    pub fn write(&self, value: u128) -> Vec<u8> {
        let spell = |byte: u8| match self.spelling {
            Spelling::Raw => [byte].into(),
            Spelling::Hex => format!("{byte:02X}").into_bytes(),
            Spelling::LowercaseHex => format!("{byte:02x}").into_bytes(),
        };
        self.integer.write(value).into_iter().flat_map(spell).collect()
    }
}

fn spelled(digits: &[u8]) -> Option<Vec<u8>> {
    (0..digits.len()).step_by(2).map(|at| Some(read_digits(digits, at, 2)? as u8)).collect()
}
