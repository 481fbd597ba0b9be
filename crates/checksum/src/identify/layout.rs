//! Where a frame's check stands, how it is written and what it covers.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// A place between two bytes of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offset {
    /// With this many bytes before it.
    FromStart(usize),
    /// With this many bytes after it.
    FromEnd(usize),
}

/// The order of a check's bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// High byte first. A check of one byte has this order.
    Big,
    /// Low byte first.
    Little,
}

/// How bytes are written in a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spelling {
    /// As themselves.
    Raw,
    /// As two hex digits each, in either case.
    Hex,
}

/// The bytes that hold a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// Where they start.
    pub start: Offset,
    /// How many they are in the frame: for hex, the number of digits.
    pub len: usize,
    /// How the check is written in them.
    pub spelling: Spelling,
    /// Which end of it comes first.
    pub order: Order,
    /// How many unused bits lie below a check that does not fill them.
    pub shift: u32,
}

/// The bytes from which a check is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Covered {
    /// The number of bytes before them.
    pub start: usize,
    /// Where they end.
    pub end: Offset,
    /// With [`Spelling::Hex`] they are digits, and the check is over the bytes that they spell.
    pub spelling: Spelling,
}

/// A check's place in a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// Where it is written.
    pub field: Field,
    /// What it is computed from.
    pub covered: Covered,
}

impl Offset {
    fn within(self, frame: &[u8]) -> Option<usize> {
        match self {
            Self::FromStart(before) => (before <= frame.len()).then_some(before),
            Self::FromEnd(after) => frame.len().checked_sub(after),
        }
    }
}

impl Field {
    /// Its place in `frame`, unless that is too short.
    pub fn range(&self, frame: &[u8]) -> Option<Range<usize>> {
        let start = self.start.within(frame)?;
        (start + self.len <= frame.len()).then_some(start..start + self.len)
    }

    /// The check of `width` bits that `frame` holds here.
    pub fn read(&self, frame: &[u8], width: u32) -> Option<u128> {
        Some(self.read_whole(frame)? >> self.shift & mask(width))
    }

    /// With its unused bits.
    pub(super) fn read_whole(&self, frame: &[u8]) -> Option<u128> {
        let mut value = 0;
        for &byte in &frame[self.range(frame)?] {
            value = match self.spelling {
                Spelling::Raw => value << 8 | u128::from(byte),
                Spelling::Hex => value << 4 | u128::from(digit(byte)?),
            };
        }
        match self.order {
            Order::Big => Some(value),
            Order::Little => Some(value.swap_bytes() >> (128 - self.bits())),
        }
    }

    pub(super) fn bits(&self) -> u32 {
        match self.spelling {
            Spelling::Raw => 8 * self.len as u32,
            Spelling::Hex => 4 * self.len as u32,
        }
    }
}

impl Covered {
    /// Its place in `frame`, unless that leaves it empty.
    pub fn range(&self, frame: &[u8]) -> Option<Range<usize>> {
        let end = self.end.within(frame)?;
        (self.start < end).then_some(self.start..end)
    }

    /// What goes into the check of `frame`.
    pub fn read<'a>(&self, frame: &'a [u8]) -> Option<Cow<'a, [u8]>> {
        let written = &frame[self.range(frame)?];
        if self.spelling == Spelling::Raw {
            return Some(written.into());
        }
        let (pairs, odd) = written.as_chunks();
        if !odd.is_empty() {
            return None;
        }
        let bytes = pairs.iter().map(|&[high, low]| Some(digit(high)? << 4 | digit(low)?));
        bytes.collect::<Option<Vec<u8>>>().map(Cow::Owned)
    }
}

impl Layout {
    /// From the first byte of `frame` that is the check or is covered, through the last.
    pub(super) fn span(&self, frame: &[u8]) -> Range<usize> {
        let field = self.field.range(frame).unwrap_or_default();
        let covered = self.covered.range(frame).unwrap_or_default();
        field.start.min(covered.start)..field.end.max(covered.end)
    }

    /// What goes into the check of `frame`, and the check of `width` bits that it holds.
    pub(super) fn read<'a>(&self, frame: &'a [u8], width: u32) -> Option<(Cow<'a, [u8]>, u128)> {
        let held = self.field.read(frame, width)?;
        Some((self.covered.read(frame)?, held))
    }
}

pub(super) fn mask(width: u32) -> u128 {
    u128::MAX >> (128 - width)
}

fn digit(character: u8) -> Option<u8> {
    char::from(character).to_digit(16).map(|digit| digit as u8)
}

/// Such as `the last 2 bytes, low byte first`.
impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let unit = if self.spelling == Spelling::Hex { "hex digit" } else { "byte" };
        let (len, plural) = (self.len, if self.len == 1 { "" } else { "s" });
        match self.start {
            Offset::FromEnd(1) => write!(f, "the last {unit}")?,
            Offset::FromEnd(from) if from == len => write!(f, "the last {len} {unit}s")?,
            Offset::FromEnd(from) => write!(f, "{len} {unit}{plural} before {}", Last(from - len))?,
            Offset::FromStart(at) => write!(f, "{len} {unit}{plural} at offset {at}")?,
        }
        match self.order {
            Order::Big if self.bits() > 8 => f.write_str(", high byte first")?,
            Order::Big => {}
            Order::Little => f.write_str(", low byte first")?,
        }
        if self.shift > 0 {
            write!(f, ", shifted left by {}", self.shift)?;
        }
        Ok(())
    }
}

/// Such as `from offset 1 to before the last 3 bytes`.
impl fmt::Display for Covered {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.start {
            0 => f.write_str("from the start")?,
            start => write!(f, "from offset {start}")?,
        }
        match self.end {
            Offset::FromEnd(0) => f.write_str(" to the end")?,
            Offset::FromEnd(after) => write!(f, " to before {}", Last(after))?,
            Offset::FromStart(end) => write!(f, " to before offset {end}")?,
        }
        if self.spelling == Spelling::Hex {
            f.write_str(", as the bytes that the digits spell")?;
        }
        Ok(())
    }
}

struct Last(usize);

impl fmt::Display for Last {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            1 => f.write_str("the last byte"),
            count => write!(f, "the last {count} bytes"),
        }
    }
}
