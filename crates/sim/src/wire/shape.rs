//! One character as bits on a wire.

use wirebench_protocol::machine::{Line, Parity};

use crate::time::{Nanos, SECOND};

/// The part that a bit plays in its character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bit {
    /// Always low.
    Start,
    /// From 0, the lowest, which goes first. 8 is the ninth bit.
    Data(u8),
    /// Only on a line that has one.
    Parity,
    /// Always high.
    Stop,
}

impl Bit {
    /// Its name in a sentence.
    pub(crate) fn title(self) -> String {
        match self {
            Self::Start => "the start bit".into(),
            Self::Data(8) => "the ninth bit".into(),
            Self::Data(index) => format!("data bit {index}"),
            Self::Parity => "the parity bit".into(),
            Self::Stop => "the stop bit".into(),
        }
    }
}

/// What a receiver can find wrong with a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineError {
    /// The parity bit does not fit the data.
    Parity,
    /// The stop bit is low.
    Framing,
}

impl LineError {
    /// `parity error` or `framing error`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Parity => "parity error",
            Self::Framing => "framing error",
        }
    }
}

/// The part of each bit of a character, in the order that they are sent.
pub fn bits(line: Line) -> impl Iterator<Item = Bit> {
    let parity = (line.parity != Parity::None).then_some(Bit::Parity);
    let stop = std::iter::repeat_n(Bit::Stop, line.stop_bits.into());
    [Bit::Start].into_iter().chain((0..line.data_bits).map(Bit::Data)).chain(parity).chain(stop)
}

/// Each shape that a character can have, at the usual baud rate.
pub fn formats() -> impl Iterator<Item = Line> {
    let parities = [Parity::None, Parity::Even, Parity::Odd];
    let shapes = (7..=9).flat_map(move |data_bits| parities.map(|parity| (data_bits, parity)));
    shapes.flat_map(|(data_bits, parity)| {
        [1, 2].map(|stop_bits| Line { data_bits, parity, stop_bits, ..Line::default() })
    })
}

/// A line's shape, such as `8E1`.
pub fn format_of(line: Line) -> String {
    line.to_string().rsplit(' ').next().unwrap_or_default().into()
}

/// The time of `count` bits, rounded down.
pub fn bit_times(line: Line, count: u64) -> Nanos {
    count * SECOND / u64::from(line.baud)
}

/// The time of one character.
pub fn character_time(line: Line) -> Nanos {
    bit_times(line, line.character_bits().into())
}

/// The bits of a value that fit in a character.
pub fn data_of(line: Line, value: u16) -> u16 {
    value & ((1 << line.data_bits) - 1)
}

/// A character's levels: bit 0 is the start bit, and 1 is high.
pub fn levels(line: Line, value: u16) -> u16 {
    let data = data_of(line, value);
    let is_parity_high = match line.parity {
        // Without parity, the stop bit stands in its place.
        Parity::None => true,
        Parity::Even => data.count_ones() % 2 == 1,
        Parity::Odd => data.count_ones().is_multiple_of(2),
    };
    (data | (u16::MAX << 1 | u16::from(is_parity_high)) << line.data_bits) << 1
}

/// How many bits a receiver samples. Like most UARTs, it looks at the first stop bit only.
pub(super) fn sampled_bits(line: Line) -> u32 {
    line.character_bits() + 1 - u32::from(line.stop_bits)
}

/// What a receiver makes of the levels that it sampled.
pub(super) fn judge(line: Line, sampled: u16) -> (u16, Option<LineError>) {
    let (value, stop) = (data_of(line, sampled >> 1), 1 << (sampled_bits(line) - 1));
    let wrong = sampled ^ levels(line, value);
    let error = match (wrong & stop, wrong & (stop - 1)) {
        (0, 0) => None,
        (0, _) => Some(LineError::Parity),
        _ => Some(LineError::Framing),
    };
    (value, error)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(line: Line, value: u16) -> String {
        (0..line.character_bits()).map(|bit| (levels(line, value) >> bit & 1).to_string()).collect()
    }

    #[test]
    fn the_lowest_bit_goes_first_and_parity_counts_the_ninth() {
        assert_eq!(drawn(Line::new(9600, 8, Parity::None, 1), 0x41), "0100000101");
        assert_eq!(drawn(Line::new(9600, 7, Parity::Odd, 2), 0xC1), "01000001111");
        assert_eq!(drawn(Line::new(9600, 9, Parity::Even, 1), 0x141), "010000010111");
        assert_eq!(drawn(Line::new(9600, 9, Parity::Even, 1), 0x041), "010000010001");
    }

    #[test]
    fn parity_catches_one_flip_and_misses_two() {
        let line = Line::new(9600, 8, Parity::Even, 1);
        let sent = levels(line, 0x41);
        assert_eq!(judge(line, sent), (0x41, None));
        assert_eq!(judge(line, sent ^ 0b10), (0x40, Some(LineError::Parity)));
        assert_eq!(judge(line, sent ^ 0b110), (0x42, None));
        assert_eq!(judge(line, sent ^ 1 << 10), (0x41, Some(LineError::Framing)));
    }
}
