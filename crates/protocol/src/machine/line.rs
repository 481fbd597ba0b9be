//! The speed of a serial line, and the shape of its characters.

use core::fmt;
use core::time::Duration;

/// A character's parity bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub enum Parity {
    /// There is none.
    None,
    /// It makes the number of ones even.
    Even,
    /// It makes the number of ones odd.
    Odd,
}

/// A line's settings. It is written as `19200 8E1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Line {
    /// Bits a second.
    pub baud: u32,
    /// 7, 8 or 9.
    pub data_bits: u8,
    /// What follows them.
    pub parity: Parity,
    /// 1 or 2.
    pub stop_bits: u8,
}

impl Line {
    /// For a protocol that names no line of its own.
    pub(crate) const PLAIN: [Self; 2] =
        [Self::new(9600, 8, Parity::None, 1), Self::new(115_200, 8, Parity::None, 1)];

    /// A line from its parts, in the order that they are written.
    pub const fn new(baud: u32, data_bits: u8, parity: Parity, stop_bits: u8) -> Self {
        Self { baud, data_bits, parity, stop_bits }
    }

    /// The time that `count` bits take, rounded up.
    pub fn bits(self, count: u64) -> Duration {
        Duration::from_nanos((count * 1_000_000_000).div_ceil(self.baud.max(1).into()))
    }

    /// The time that `count` characters take, with their start, parity and stop bits.
    pub fn characters(self, count: usize) -> Duration {
        self.bits(count as u64 * u64::from(self.character_bits()))
    }

    /// The bits of one character, from its start bit through its stop bits.
    pub fn character_bits(self) -> u32 {
        let parity = u32::from(self.parity != Parity::None);
        1 + u32::from(self.data_bits) + parity + u32::from(self.stop_bits)
    }
}

/// 9600 8N1, which most devices and terminals start with.
impl Default for Line {
    fn default() -> Self {
        Self::new(9600, 8, Parity::None, 1)
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let parity = match self.parity {
            Parity::None => 'N',
            Parity::Even => 'E',
            Parity::Odd => 'O',
        };
        write!(f, "{} {}{parity}{}", self.baud, self.data_bits, self.stop_bits)
    }
}
