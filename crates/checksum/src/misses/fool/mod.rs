//! The fewest flips that turn a frame into another whose check is right.

mod crc;
mod sum;

use alloc::vec::Vec;

use super::polynomial::Divisor;
use super::{MissError, check_length};
use crate::Algorithm;

/// A corrupted frame that passes its check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forgery {
    /// Its data, which differs from the original.
    pub data: Vec<u8>,
    /// Its check, in which bits may be flipped too.
    pub check: u128,
    /// The flipped bits, in both.
    pub flips: u32,
    /// Fewer flips than this are always noticed. It equals `flips` if the search was complete.
    pub fewest_possible: u32,
}

impl Algorithm {
    /// A smallest corruption of `data` and its check that still passes.
    ///
    /// The search is limited to a few seconds. [`Forgery::fewest_possible`] says what it proved.
    pub fn fool(&self, data: &[u8]) -> Result<Forgery, MissError> {
        check_length(data.len())?;
        let (forged, fewest_possible) = match Divisor::of(self, data.len()) {
            Some(divisor) => crc::forge(&divisor, data),
            None => sum::forge(self, data),
        };
        let check = self.compute(&forged);
        let in_data: u32 =
            data.iter().zip(&forged).map(|(old, new)| (old ^ new).count_ones()).sum();
        let flips = in_data + (check ^ self.compute(data)).count_ones();
        Ok(Forgery { data: forged, check, flips, fewest_possible: fewest_possible as u32 })
    }
}
