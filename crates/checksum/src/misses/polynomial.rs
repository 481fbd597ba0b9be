//! A CRC misses exactly the errors that, read as polynomials, are multiples of its own.

use alloc::vec::Vec;
use core::iter;

use super::Share;
use crate::{Algorithm, CrcParams, Kind, Sum};

/// A CRC's polynomial, over frames of one length.
///
/// A *place* is a bit of the frame, counted back from its end. An even polynomial never sets the
/// last few bits, so a flip there is always noticed: those are left out, and have no place.
pub(super) struct Divisor {
    params: CrcParams,
    pub frame_bits: usize,
}

impl Divisor {
    /// Sums that carry have none: what they miss depends on the data.
    pub fn of(algorithm: &Algorithm, len: usize) -> Option<Self> {
        let params = match algorithm.kind() {
            Kind::Crc(params) => params,
            // XORing the bytes is dividing by x^8 + 1.
            Kind::Sum(Sum::Xor8 | Sum::Xor8Inverted) => {
                CrcParams { width: 8, poly: 1, init: 0, refin: true, refout: true, xorout: 0 }
            }
            Kind::Sum(_) => return None,
        };
        Some(Self { params, frame_bits: 8 * len + params.width as usize })
    }

    fn unused_bits(&self) -> u32 {
        self.params.poly.trailing_zeros()
    }

    /// The bits of the check that do any work. They have the first places.
    pub fn degree(&self) -> u32 {
        self.params.width - self.unused_bits()
    }

    pub fn places(&self) -> usize {
        self.frame_bits - self.unused_bits() as usize
    }

    /// What a flip at each place does to the remainder. Flips are missed if their effects XOR to 0.
    pub fn effects(&self) -> Vec<u128> {
        let unused = self.unused_bits();
        let next = |&effect: &u128| Some(self.params.push_bit(effect, false));
        let effects = iter::successors(Some(1 << unused), next);
        effects.map(|effect| effect >> unused).take(self.places()).collect()
    }

    /// A polynomial with an even number of terms has only such multiples.
    pub fn rules_out(&self, flips: usize) -> bool {
        flips % 2 == 1 && self.params.poly.count_ones() % 2 == 1
    }

    pub fn missed_bursts(&self, span: u32) -> Share {
        // A multiple is the polynomial times another burst, shorter by the degree.
        let patterns = |span: u32| 1 << span.saturating_sub(2);
        let starts = |bits: usize| (bits + 1).saturating_sub(span as usize) as u128;
        let missed = match span.saturating_sub(self.degree()) {
            0 => 0,
            factor => patterns(factor) * starts(self.places()),
        };
        Share::exact(missed, patterns(span) * starts(self.frame_bits))
    }

    /// Flips the bit of `data` at `place`, unless that is in the check.
    pub fn flip(&self, data: &mut [u8], place: usize) {
        if let Some(from_end) = place.checked_sub(self.degree() as usize) {
            let bit = if self.params.refin { 7 - from_end % 8 } else { from_end % 8 };
            data[data.len() - 1 - from_end / 8] ^= 1 << bit;
        }
    }
}
