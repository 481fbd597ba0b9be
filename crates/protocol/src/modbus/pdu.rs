//! Reads and judges a PDU by its function's layout. Every method accepts one that is cut short.

use core::iter;
use core::ops::Range;

use super::functions::{
    BY_CODE, DIAGNOSTICS, ENCAPSULATED, EXCEPTION, EXCEPTION_FLAG, FILE_REFERENCE, Function,
    PUBLIC, Part, SUPER_REQUESTS, Shape, VENDOR,
};
use crate::Role;
use crate::codec::read_number;

/// The layout of one function's request or response.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub(super) function: &'static Function,
    pub(super) role: Role,
}

/// What the start of a PDU says about its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    /// It is this long.
    Exact(usize),
    /// More bytes will tell.
    Pending,
    /// Nothing in it tells.
    Open,
}

/// A rule that a PDU breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains it and its fields")]
pub enum Flaw {
    #[error("{label} {value} is outside {min} to {max}")]
    OutOfRange { label: &'static str, value: u16, min: u16, max: u16 },
    #[error("{label} {value} does not agree with the rest, which needs {expected}")]
    Disagrees { label: &'static str, value: u16, expected: usize },
    #[error("Byte count {value} is not a multiple of {step}")]
    Uneven { value: u16, step: u8 },
    #[error("A coil is written as FF00 or 0000, not {0:04X}")]
    CoilValue(u16),
    #[error("The range runs past the last address, 65535")]
    PastTheEnd,
    #[error("The file records are malformed")]
    Records,
}

impl Layout {
    /// The layout of the PDU that `pdu` starts. With `mmodbus`, codes 65 and 66 are super-requests.
    #[inline(always)]
    pub fn of(pdu: &[u8], role: Role, mmodbus: bool) -> Self {
        let code = if let [code, ..] = *pdu { code } else { 0 };
        match code {
            ..ENCAPSULATED => match BY_CODE[code as usize] {
                Some(function) => Self { function, role },
                None => Self { function: &VENDOR, role },
            },
            EXCEPTION_FLAG.. => Self { function: &EXCEPTION, role: Role::Response },
            _ => Self::of_rare(code, pdu, role, mmodbus),
        }
    }

    fn of_rare(code: u8, pdu: &[u8], role: Role, mmodbus: bool) -> Self {
        let fits = |function: &&Function| {
            let mei = || pdu.get(1).map(|&mei| Shape::Mei(mei));
            function.code == code
                && (code != ENCAPSULATED || mei() == Some(function.request[0].shape))
        };
        let extra = if mmodbus && role == Role::Request { &SUPER_REQUESTS[..] } else { &[] };
        let public = if code == ENCAPSULATED { &PUBLIC[..] } else { &[] };
        Self { function: public.iter().chain(extra).find(fits).unwrap_or(&VENDOR), role }
    }

    /// The PDU's length, function code included.
    pub fn length(self, pdu: &[u8]) -> Length {
        let mut at = 1;
        for part in self.parts() {
            match part.shape {
                Shape::Address | Shape::Quantity(_) => at += 2,
                Shape::ByteCount { width, .. } => {
                    let count = read_number(pdu, at, width.into());
                    let Some(count) = count else { return Length::Pending };
                    return Length::Exact(at + usize::from(width) + usize::from(count));
                }
                // In a reply that is continued, the count may be that of all its parts together,
                // as in the standard's own example.
                Shape::Objects if self.number(pdu, "more_follows") == Some(0xFF) => {
                    return Length::Open;
                }
                Shape::Objects => {
                    return objects_end(pdu, at).map_or(Length::Pending, Length::Exact);
                }
                // Only the loop-back test and Modbus Plus statistics may carry more than one word.
                Shape::Bytes if self.function.code == DIAGNOSTICS => {
                    let is_open = matches!(read_number(pdu, 1, 2), Some(0 | 21));
                    return if is_open { Length::Open } else { Length::Exact(at + 2) };
                }
                shape => match shape.width() {
                    Some(width) => at += width,
                    None => return Length::Open,
                },
            }
        }
        Length::Exact(at)
    }

    /// The number in the field with this name, such as `address`.
    pub fn number(self, pdu: &[u8], name: &str) -> Option<u16> {
        let (part, range) = self.ranges(pdu).find(|(part, _)| part.name == name)?;
        read_number(pdu, range.start, part.shape.width()?)
    }

    /// The first rule that `pdu` breaks, and with which of its bytes.
    pub fn flaw(self, pdu: &[u8]) -> Option<(Flaw, Range<usize>)> {
        let mut first = None;
        self.for_each_flaw(pdu, |flaw, bytes| first = first.take().or(Some((flaw, bytes))));
        first
    }

    /// Whether it has no flaw.
    #[cfg(feature = "alloc")]
    pub(super) fn is_sound(self, pdu: &[u8]) -> bool {
        let mut is_sound = true;
        self.for_each_flaw(pdu, |_, _| is_sound = false);
        is_sound
    }

    // Every frame passes through here. The app is built for size, where only a plain loop is quick.
    #[inline(always)]
    pub(super) fn for_each_flaw(self, pdu: &[u8], mut found: impl FnMut(Flaw, Range<usize>)) {
        let (mut at, mut address, mut quantity) = (1, 0, None);
        for part in self.parts() {
            let Some(width) = part.shape.width() else {
                let rest = at.min(pdu.len())..pdu.len();
                let is_plain = matches!(part.shape, Shape::Bits | Shape::Registers);
                if !is_plain && !self.records_are_sound(part.shape, pdu, rest.start) {
                    found(Flaw::Records, rest);
                }
                return;
            };
            let Some(value) = read_number(pdu, at, width) else { return };
            if let Some(flaw) = self.judge(part, value, address, quantity, pdu) {
                found(flaw, at..at + width);
            }
            match part.shape {
                Shape::Address => address = value,
                Shape::Quantity(_) => quantity = Some(value),
                _ => {}
            }
            at += width;
        }
    }

    fn records_are_sound(self, shape: Shape, pdu: &[u8], start: usize) -> bool {
        let reference_at = match shape {
            Shape::FileReads | Shape::FileWrites => 0,
            Shape::FileData => 1,
            _ => return true,
        };
        let (data, mut end) = (&pdu[start..], 0);
        for group in groups(shape, data) {
            end = group.end;
            if data[group].get(reference_at) != Some(&FILE_REFERENCE) {
                return false;
            }
        }
        end == data.len() || self.length(pdu) != Length::Exact(pdu.len())
    }

    #[inline(always)]
    fn judge(
        self,
        &Part { label, shape, .. }: &Part,
        value: u16,
        address: u16,
        quantity: Option<u16>,
        pdu: &[u8],
    ) -> Option<Flaw> {
        let within = |min: u16, max: u16| {
            (value < min || value > max).then_some(Flaw::OutOfRange { label, value, min, max })
        };
        let equal = |expected: usize| {
            (usize::from(value) != expected).then_some(Flaw::Disagrees { label, value, expected })
        };
        match (shape, quantity) {
            (Shape::Byte(min, max), _) => within(min.into(), max.into()),
            (Shape::Word(min, max), _) => within(min, max),
            (Shape::Coil, _) => (!matches!(value, 0 | 0xFF00)).then_some(Flaw::CoilValue(value)),
            (Shape::Quantity(max), _) => within(1, max)
                .or_else(|| address.checked_add(value - 1).is_none().then_some(Flaw::PastTheEnd)),
            (Shape::ByteCount { .. }, Some(quantity)) => equal(self.data_len(quantity)),
            (Shape::ByteCount { min, max, step, .. }, None) => within(min.into(), max.into())
                .or((!value.is_multiple_of(step.into())).then_some(Flaw::Uneven { value, step })),
            (Shape::ItemCount(2), _) => {
                equal(usize::from(self.number(pdu, "byte_count")?.saturating_sub(2) / 2))
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn parts(self) -> &'static [Part] {
        match self.role {
            Role::Request => self.function.request,
            Role::Response => self.function.response,
        }
    }

    /// The bytes that `quantity` of this PDU's bits or registers take.
    pub(super) fn data_len(self, quantity: u16) -> usize {
        match self.parts().last().map(|part| part.shape) {
            Some(Shape::Bits) => usize::from(quantity).div_ceil(8),
            _ => 2 * usize::from(quantity),
        }
    }

    /// Each part with as many of its bytes as there are.
    pub(super) fn ranges(self, pdu: &[u8]) -> impl Iterator<Item = (&'static Part, Range<usize>)> {
        let len = pdu.len();
        self.parts().iter().scan(len.min(1), move |at, part| {
            let start = *at;
            *at = part.shape.width().map_or(len, |width| len.min(start + width));
            Some((part, start..*at))
        })
    }
}

/// Eight from each byte, starting with bit 0. If `quantity` fits them, the rest are padding.
#[cfg(feature = "alloc")]
pub(super) fn bits(data: &[u8], quantity: Option<usize>) -> impl Iterator<Item = u16> {
    let count = quantity.filter(|quantity| quantity.div_ceil(8) == data.len());
    data.iter()
        .flat_map(|&byte| (0..8).map(move |bit| u16::from(byte >> bit & 1)))
        .take(count.unwrap_or(usize::MAX))
}

#[cfg(feature = "alloc")]
pub(super) fn words(data: &[u8]) -> impl Iterator<Item = u16> {
    data.chunks_exact(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]]))
}

fn objects_end(pdu: &[u8], start: usize) -> Option<usize> {
    let count = *pdu.get(start - 1)?;
    (0..count).try_fold(start, |at, _| Some(at + group_len(Shape::Objects, pdu.get(at..)?)?))
}

fn group_len(shape: Shape, group: &[u8]) -> Option<usize> {
    let number = |offset, width| read_number(group, offset, width).map(usize::from);
    match shape {
        Shape::FileReads => Some(7),
        Shape::FileData => Some(1 + number(0, 1)?),
        Shape::FileWrites => Some(7 + 2 * number(5, 2)?),
        Shape::Objects => Some(2 + number(1, 1)?),
        _ => None,
    }
}

/// The whole file records or objects in `data`.
pub(super) fn groups(shape: Shape, data: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    iter::from_fn(move || {
        let group = at..at + group_len(shape, &data[at..])?;
        at = Some(group.end).filter(|&end| end <= data.len())?;
        Some(group)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use Role::{Request, Response};

    #[test]
    fn lengths_follow_from_the_first_bytes() {
        let cases: [(&str, &[u8], Role, Length); 9] = [
            ("fixed", &[3], Request, Length::Exact(5)),
            ("its count has not come", &[3], Response, Length::Pending),
            ("a count after other parts", &[16, 0, 1, 0, 2, 4], Request, Length::Exact(10)),
            ("a two-byte count", &[24, 0, 6], Response, Length::Exact(9)),
            ("objects", &[43, 14, 1, 1, 0, 0, 2, 0, 1, b'A', 1, 3], Response, Length::Exact(15)),
            ("objects, continued", &[43, 14, 1, 1, 0xFF, 2, 3, 0, 1, b'A'], Response, Length::Open),
            ("a loop-back of any length", &[8, 0, 0], Request, Length::Open),
            ("a vendor's code", &[100], Request, Length::Open),
            ("an exception", &[0x83], Response, Length::Exact(2)),
        ];
        for (why, pdu, role, length) in cases {
            assert_eq!(Layout::of(pdu, role, false).length(pdu), length, "{why}");
        }
    }

    #[test]
    fn flaws_are_found_on_their_bytes() {
        let too_many = Flaw::OutOfRange { label: "Quantity", value: 126, min: 1, max: 125 };
        let count = Flaw::Disagrees { label: "Byte count", value: 1, expected: 2 };
        let cases: [(&[u8], Role, Flaw, Range<usize>); 6] = [
            (&[3, 0, 0, 0, 126], Request, too_many, 3..5),
            (&[3, 0xFF, 0xFF, 0, 2], Request, Flaw::PastTheEnd, 3..5),
            (&[3, 3, 0, 0, 0], Response, Flaw::Uneven { value: 3, step: 2 }, 1..2),
            (&[5, 0, 0, 0, 1], Request, Flaw::CoilValue(1), 3..5),
            (&[15, 0, 0, 0, 9, 1, 0], Request, count, 5..6),
            (&[20, 7, 5, 0, 1, 0, 0, 0, 1], Request, Flaw::Records, 2..9),
        ];
        for (pdu, role, flaw, bytes) in cases {
            assert_eq!(Layout::of(pdu, role, false).flaw(pdu), Some((flaw, bytes)));
        }
        let last_register = &[3, 0xFF, 0xFF, 0, 1];
        assert_eq!(Layout::of(last_register, Request, false).flaw(last_register), None);
    }
}
