//! The errors that a check fails to notice.
//!
//! A frame is some data and then its check, and an error may fall in either.

mod fool;
mod polynomial;
mod sample;
mod share;
mod sparse;
mod spectrum;
mod subsets;

use fastrand::Rng;

use crate::Algorithm;
pub use fool::Forgery;
use polynomial::Divisor;
pub use share::Share;

/// The most data that missed errors are worked out for, in bytes.
pub const LONGEST_FRAME: usize = 4096;

/// A kind of damage. Each case of it counts as equally likely, and the data as random.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Damage {
    /// So many flipped bits, 1 to 6, anywhere.
    Bits(u32),
    /// A stretch of 2 to 64 bits whose first and last are flipped, and any of those between.
    ///
    /// The bits are in the order that a CRC takes them; for a sum, least significant first.
    Burst(u32),
    /// Two neighbouring data bytes that differ change places.
    Swap,
}

/// Why missed errors cannot be worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MissError {
    /// There is no data, or too much.
    #[error("the data must be 1 to {LONGEST_FRAME} bytes, and it is {0}")]
    Length(usize),
    /// The [`Damage`] is out of its range.
    #[error("errors have 1 to 6 bits, and bursts 2 to 64")]
    Unsupported,
    /// The damage needs a longer frame.
    #[error("the frame is too short for this")]
    TooShort,
}

impl Algorithm {
    /// The share of `damage` that goes unnoticed in frames with `len` bytes of data.
    ///
    /// It is counted where that takes about a second or less, and otherwise sampled from `seed`.
    pub fn missed(&self, damage: Damage, len: usize, seed: u64) -> Result<Share, MissError> {
        check_length(len)?;
        let frame_bits = 8 * len + self.width() as usize;
        let divisor = Divisor::of(self, len);
        let rng = &mut Rng::with_seed(seed);
        match (damage, divisor) {
            (Damage::Bits(0 | 7..) | Damage::Burst(..2 | 65..), _) => Err(MissError::Unsupported),
            (Damage::Burst(span), _) if span as usize > frame_bits => Err(MissError::TooShort),
            (Damage::Swap, _) if len < 2 => Err(MissError::TooShort),
            (Damage::Swap, _) => Ok(missed_swaps(self, len)),
            // One flip moves a sum by a power of two, which no modulus here divides.
            (Damage::Bits(1), _) => Ok(Share::exact(0, frame_bits as u128)),
            (Damage::Bits(flips), Some(divisor)) => Ok(missed_flips(&divisor, flips as usize, rng)),
            (Damage::Burst(span), Some(divisor)) => Ok(divisor.missed_bursts(span)),
            (Damage::Bits(flips), None) => Ok(sample::sum_flips(self, len, flips as usize, rng)),
            (Damage::Burst(span), None) => Ok(sample::sum_bursts(self, len, span as usize, rng)),
        }
    }
}

fn check_length(len: usize) -> Result<(), MissError> {
    if (1..=LONGEST_FRAME).contains(&len) { Ok(()) } else { Err(MissError::Length(len)) }
}

fn missed_flips(divisor: &Divisor, flips: usize, rng: &mut Rng) -> Share {
    let effects = divisor.effects();
    let missed = if divisor.rules_out(flips) {
        0
    } else if divisor.degree() <= spectrum::MOST_BITS {
        spectrum::count(&effects, divisor.degree(), flips)
    } else if sparse::reach(flips) >= effects.len() {
        sparse::count(&effects, flips)
    } else {
        return sample::crc_flips(divisor, flips, rng);
    };
    Share::exact(missed, subsets::count(divisor.frame_bits, flips))
}

/// Whether a swap is noticed depends only on the two bytes, and on where in a word they fall.
fn missed_swaps(algorithm: &Algorithm, len: usize) -> Share {
    let pairs = (0..=255).flat_map(|high| (0..high).map(move |low| (high, low)));
    let missed_at = |offset: usize| {
        let check = |first, second| algorithm.compute(&[0, first, second][1 - offset..]);
        2 * pairs.clone().filter(|&(high, low)| check(high, low) == check(low, high)).count()
    };
    let missed = missed_at(0) * (len / 2) + missed_at(1) * ((len - 1) / 2);
    Share::exact(missed as u128, 256 * 255 * (len as u128 - 1))
}
