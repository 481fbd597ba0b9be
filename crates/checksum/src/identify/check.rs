//! What an identified check computes.

use core::fmt;

use super::layout::mask;
use crate::{Algorithm, Kind, Sum};

/// An algorithm, and for a sum or an XOR a constant that goes into it.
///
/// It displays as its name in the catalogue, or else as `unknown CRC-16` or `SUM-8 + 0x55`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Check {
    /// A named one, or a CRC that was solved for.
    pub algorithm: Algorithm,
    /// XORed into an XOR and added to a sum. Otherwise 0.
    pub constant: u128,
}

impl Check {
    /// The check of `bytes`.
    pub fn compute(&self, bytes: &[u8]) -> u128 {
        let plain = self.algorithm.compute(bytes);
        if self.is_xor() { plain ^ self.constant } else { (plain + self.constant) & self.mask() }
    }

    /// Whether it is one of [`algorithms`](crate::algorithms), as it stands there.
    pub fn is_named(&self) -> bool {
        self.constant == 0 && self.algorithm.name().is_some()
    }

    /// `algorithm` with the constant that makes it give `value` for `bytes`.
    pub fn giving(algorithm: Algorithm, bytes: &[u8], value: u128) -> Self {
        let check = Self::from(algorithm);
        let plain = algorithm.compute(bytes);
        let constant = if check.is_xor() { value ^ plain } else { value.wrapping_sub(plain) };
        Self { algorithm, constant: constant & check.mask() }
    }

    /// Whether its constant is XORed in, and not added.
    pub fn is_xor(&self) -> bool {
        self.algorithm.kind() == Kind::Sum(Sum::Xor8)
    }

    fn mask(&self) -> u128 {
        mask(self.algorithm.width())
    }
}

impl From<Algorithm> for Check {
    fn from(algorithm: Algorithm) -> Self {
        Self { algorithm, constant: 0 }
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let constant = self.algorithm.hex(self.constant);
        match self.algorithm.name() {
            None => write!(f, "unknown CRC-{}", self.algorithm.width()),
            Some(name) if self.constant == 0 => f.write_str(name),
            Some(name) if self.is_xor() => write!(f, "{name} ^ 0x{constant}"),
            Some(name) => write!(f, "{name} + 0x{constant}"),
        }
    }
}
