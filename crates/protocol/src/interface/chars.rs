//! Characters on a wire: bytes, each perhaps with a ninth bit.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::codec::write_digits;

/// Borrowed characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chars<'a> {
    /// The low eight bits of each.
    pub bytes: &'a [u8],
    /// The ninth bit of each, where the source recorded it. As long as `bytes`.
    pub ninth: Option<&'a [bool]>,
}

impl<'a> From<&'a [u8]> for Chars<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self { bytes, ninth: None }
    }
}

/// A way to write characters as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `0103`; 9-bit characters are always spaced.
    Hex,
    /// `01 03`, or `145 010`.
    Spaced,
    /// An array in C.
    C,
    /// A `bytes` literal in Python, or a list for 9-bit characters.
    Python,
    /// An array in Rust.
    Rust,
}

impl<'a> Chars<'a> {
    /// A part of these characters. Panics if it is out of bounds.
    #[inline]
    pub fn slice(self, range: Range<usize>) -> Chars<'a> {
        Self { bytes: &self.bytes[range.clone()], ninth: self.ninth.map(|ninth| &ninth[range]) }
    }

    /// Each character as a number, ninth bit included.
    pub fn values(self) -> impl Iterator<Item = u16> + 'a {
        self.bytes.iter().enumerate().map(move |(index, &byte)| {
            let ninth = self.ninth.is_some_and(|ninth| ninth[index]);
            u16::from(ninth) << 8 | u16::from(byte)
        })
    }

    /// These characters as text, with uppercase hex digits.
    pub fn write(self, notation: Notation) -> String {
        let (len, wide) = (self.bytes.len(), self.ninth.is_some());
        let bits = if wide { 16 } else { 8 };
        let list = || self.join("0x", ", ");
        match notation {
            Notation::Hex if !wide => self.join("", ""),
            Notation::Hex | Notation::Spaced => self.join("", " "),
            Notation::C => format!("const uint{bits}_t frame[{len}] = {{{}}};", list()),
            Notation::Python if wide => format!("[{}]", list()),
            Notation::Python => format!("b\"{}\"", self.join("\\x", "")),
            Notation::Rust => format!("const FRAME: [u{bits}; {len}] = [{}];", list()),
        }
    }

    fn join(self, prefix: &str, separator: &str) -> String {
        let mut digits = [0; 3];
        let digits = &mut digits[..if self.ninth.is_some() { 3 } else { 2 }];
        let mut text = String::with_capacity(self.bytes.len() * 3);
        for value in self.values() {
            if !text.is_empty() {
                text.push_str(separator);
            }
            text.push_str(prefix);
            write_digits(digits, value.into());
            text.extend(digits.iter().copied().map(char::from));
        }
        text
    }
}

/// Owned characters.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Wire {
    /// The low eight bits of each.
    pub bytes: Vec<u8>,
    /// The ninth bit of each, on a 9-bit line. As long as `bytes`.
    pub ninth: Option<Vec<bool>>,
}

impl Wire {
    /// Borrows the characters.
    pub fn chars(&self) -> Chars<'_> {
        Chars { bytes: &self.bytes, ninth: self.ninth.as_deref() }
    }
}

impl From<Vec<u8>> for Wire {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, ninth: None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_notation_writes_eight_and_nine_bits() {
        let eight = Chars::from(&[0x45, 0x0A][..]);
        let nine = Chars { ninth: Some(&[true, false]), ..eight };
        let cases = [
            (Notation::Hex, "450A", "145 00A"),
            (Notation::Spaced, "45 0A", "145 00A"),
            (
                Notation::C,
                "const uint8_t frame[2] = {0x45, 0x0A};",
                "const uint16_t frame[2] = {0x145, 0x00A};",
            ),
            (Notation::Python, r#"b"\x45\x0A""#, "[0x145, 0x00A]"),
            (
                Notation::Rust,
                "const FRAME: [u8; 2] = [0x45, 0x0A];",
                "const FRAME: [u16; 2] = [0x145, 0x00A];",
            ),
        ];
        for (notation, as_eight, as_nine) in cases {
            assert_eq!(eight.write(notation), as_eight);
            assert_eq!(nine.write(notation), as_nine);
        }
    }
}
