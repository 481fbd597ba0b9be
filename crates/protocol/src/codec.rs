//! What all the codecs share.

use core::ops::RangeInclusive;

/// The part that a frame plays in an exchange.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// It opens an exchange.
    Request,
    /// It answers a request.
    Response,
}

impl Role {
    /// `request` or `response`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Request => "request",
            Self::Response => "response",
        }
    }
}

/// Whether a check covers a frame's markers as well as what lies between them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Coverage {
    /// Only the bytes between the markers.
    #[default]
    Inner,
    /// The markers that come before the check too.
    Whole,
}

/// Why some bytes are not a valid frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// A marker, digit or code is not one that the layout allows.
    #[error("byte {offset} does not fit the layout")]
    Malformed {
        /// Where, from the start of the frame.
        offset: usize,
    },
    /// There are more or fewer bytes than the frame needs.
    #[error("the frame needs {expected} bytes, not {found}")]
    Length {
        /// What its header asks for, or the limit that it breaks.
        expected: usize,
        /// What there is.
        found: usize,
    },
    /// The check does not match the bytes it covers.
    #[error("the check is {received:#X} but should be {computed:#X}")]
    Check {
        /// The value in the frame.
        received: u16,
        /// The right value.
        computed: u16,
    },
}

/// Why a frame could not be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EmitError {
    /// The caller's buffer cannot hold the frame.
    #[error("the buffer is too small for the frame")]
    BufferTooSmall,
    /// The named field has a value or a length that the protocol does not allow.
    #[error("{0} is out of range")]
    OutOfRange(&'static str),
}

pub(crate) fn expect_len(bytes: &[u8], expected: usize) -> Result<(), ParseError> {
    let found = bytes.len();
    if found == expected { Ok(()) } else { Err(ParseError::Length { expected, found }) }
}

pub(crate) fn expect_check(received: u16, computed: u16) -> Result<(), ParseError> {
    if received == computed { Ok(()) } else { Err(ParseError::Check { received, computed }) }
}

pub(crate) fn expect_marker(bytes: &[u8], offset: usize, marker: &[u8]) -> Result<(), ParseError> {
    match bytes.get(offset..) {
        Some(rest) if rest.starts_with(marker) => Ok(()),
        _ => Err(ParseError::Malformed { offset }),
    }
}

pub(crate) fn in_range(
    field: &'static str,
    value: usize,
    range: RangeInclusive<usize>,
) -> Result<usize, EmitError> {
    if range.contains(&value) { Ok(value) } else { Err(EmitError::OutOfRange(field)) }
}

/// Reads a big-endian number of one or two bytes, if they are there.
#[inline(always)]
pub(crate) fn read_number(bytes: &[u8], offset: usize, width: usize) -> Option<u16> {
    if offset + width > bytes.len() {
        return None;
    }
    let byte = |back: usize| if back <= width { bytes[offset + width - back] as u16 } else { 0 };
    Some(byte(2) << 8 | byte(1))
}

/// Reads a number written as up to four hex digits of either case, if they are there.
pub(crate) fn read_digits(bytes: &[u8], offset: usize, count: usize) -> Option<u16> {
    let digits = bytes.get(offset..offset + count)?;
    digits
        .iter()
        .try_fold(0, |number, &digit| Some(number << 4 | char::from(digit).to_digit(16)? as u16))
}

/// Fills `out` with the low bytes of `number`, big-endian.
pub(crate) fn write_number(out: &mut [u8], number: usize) {
    for (place, byte) in out.iter_mut().rev().enumerate() {
        *byte = (number >> (8 * place)) as u8;
    }
}

/// Fills `out` with the low hex digits of `number`, in uppercase.
pub(crate) fn write_digits(out: &mut [u8], number: usize) {
    for (place, digit) in out.iter_mut().rev().enumerate() {
        *digit = b"0123456789ABCDEF"[number >> (4 * place) & 0xF];
    }
}

/// Appends to the caller's buffer.
pub(crate) struct Writer<'a> {
    out: &'a mut [u8],
    len: usize,
}

impl<'a> Writer<'a> {
    pub fn new(out: &'a mut [u8]) -> Self {
        Self { out, len: 0 }
    }

    pub fn written(&self) -> &[u8] {
        &self.out[..self.len]
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> Result<(), EmitError> {
        self.reserve(bytes.len()).map(|out| out.copy_from_slice(bytes))
    }

    pub fn number(&mut self, number: usize, width: usize) -> Result<(), EmitError> {
        self.reserve(width).map(|out| write_number(out, number))
    }

    pub fn digits(&mut self, number: usize, count: usize) -> Result<(), EmitError> {
        self.reserve(count).map(|out| write_digits(out, number))
    }

    fn reserve(&mut self, len: usize) -> Result<&mut [u8], EmitError> {
        let out = self.out.get_mut(self.len..self.len + len).ok_or(EmitError::BufferTooSmall)?;
        self.len += len;
        Ok(out)
    }
}
