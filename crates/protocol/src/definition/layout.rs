//! A message as a row of parts, of which at most one varies in size.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::{Kind, Quantity, Role};

/// The message that a frame is, if it is no other.
pub const ANY_MESSAGE: &str = "frame";

#[derive(Clone)]
pub struct Layout {
    pub name: String,
    pub role: Option<Role>,
    /// The message that it answers; `None` for any.
    pub answers: Option<String>,
    /// The fields that tell it from the others.
    pub conditions: Vec<Condition>,
    pub extent: Extent,
    pub parts: Vec<Part>,
    /// It is only for a frame that is too short for the fields that all should have.
    pub is_last_resort: bool,
}

/// What says where a frame ends.
#[derive(Clone, Copy)]
pub enum Extent {
    Size(usize),
    Length(Length),
    Delimiter,
}

#[derive(Clone, Copy)]
pub struct Length {
    pub at: usize,
    pub integer: Integer,
    /// The bytes of a frame that it does not count.
    pub uncounted: usize,
}

/// How a whole number is stored.
#[derive(Clone, Copy)]
pub struct Integer {
    /// In bytes.
    pub width: usize,
    pub is_little: bool,
}

/// A field that has one value in this message.
#[derive(Clone)]
pub struct Condition {
    pub field: String,
    pub at: usize,
    /// For each of the field's bytes, the bits that matter, and what they are.
    pub pattern: Vec<(u8, u8)>,
}

#[derive(Clone)]
pub struct Part {
    pub name: String,
    pub kind: Kind,
    /// `None` for the one that takes what the others leave.
    pub size: Option<usize>,
    pub content: Content,
    /// What a frame is built with when the user gives no value.
    pub default: Option<String>,
}

#[derive(Clone)]
pub enum Content {
    Marker(Vec<u8>),
    Length(Integer),
    Check,
    Number(Integer, Quantity, Vec<Bits>),
    /// With a separator, and the names of the pieces between.
    Text(Option<u8>, Vec<String>),
    Bytes,
    /// Bytes that no field describes.
    Gap,
}

/// Some bits of a number.
#[derive(Clone)]
pub struct Bits {
    pub name: String,
    pub kind: Kind,
    /// The lowest of them.
    pub at: u32,
    pub quantity: Quantity,
    pub default: Option<String>,
}

impl Layout {
    /// The bytes of a frame whose varying part is empty.
    pub fn least(&self) -> usize {
        self.parts.iter().filter_map(|part| part.size).sum()
    }

    /// Each part, with its place in a frame of `len` bytes.
    pub fn places(&self, len: usize) -> impl Iterator<Item = (&Part, Range<usize>)> {
        let (rest, mut end) = (len.saturating_sub(self.least()), 0);
        self.parts.iter().map(move |part| {
            let start = end;
            end += part.size.unwrap_or(rest);
            (part, start..end)
        })
    }

    /// Whether a frame that starts so is this message.
    pub fn suits(&self, content: &[u8]) -> bool {
        self.conditions.iter().all(|Condition { at, pattern, .. }| {
            let bytes = content.get(*at..at + pattern.len());
            bytes.is_some_and(|it| {
                it.iter().zip(pattern).all(|(it, (mask, bits))| it & mask == *bits)
            })
        })
    }

    /// The size that a frame's header gives it, if it has enough of a header.
    pub fn promised(&self, content: &[u8]) -> Option<usize> {
        match self.extent {
            Extent::Size(size) => Some(size),
            Extent::Length(Length { at, integer, uncounted }) => {
                let counted = integer.read(content.get(at..at + integer.width)?);
                Some(usize::try_from(counted).unwrap_or(usize::MAX).saturating_add(uncounted))
            }
            Extent::Delimiter => None,
        }
    }

    /// Whether a frame of at least [`Self::least`] bytes has all its constants.
    pub fn has_markers(&self, content: &[u8]) -> bool {
        self.places(content.len()).all(|(part, place)| match &part.content {
            Content::Marker(bytes) => content.get(place) == Some(bytes),
            _ => true,
        })
    }
}

impl Integer {
    pub fn read(self, bytes: &[u8]) -> u128 {
        let push = |number: u128, &byte: &u8| number << 8 | u128::from(byte);
        if self.is_little { bytes.iter().rev().fold(0, push) } else { bytes.iter().fold(0, push) }
    }

    pub fn write(self, number: u128) -> Vec<u8> {
        let mut bytes = number.to_le_bytes()[..self.width].to_vec();
        if !self.is_little {
            bytes.reverse();
        }
        bytes
    }

    /// The largest that it holds, as far as 64 bits go.
    pub fn most(self) -> u64 {
        u64::MAX >> (64 - 8 * self.width.min(8))
    }
}

impl Bits {
    pub fn mask(&self) -> u64 {
        self.quantity.mask() << self.at
    }
}

/// An offset as Python takes it, in a frame of `len` bytes.
pub fn resolve(offset: isize, len: usize) -> usize {
    usize::try_from(offset).unwrap_or(len.saturating_add_signed(offset)).min(len)
}
