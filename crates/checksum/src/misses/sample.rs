//! Shares that cannot be counted, from independent random trials.

use alloc::vec;
use alloc::vec::Vec;

use fastrand::Rng;

use super::Share;
use super::polynomial::Divisor;
use crate::{Algorithm, Kind, Sum};

const CRC_TRIALS: usize = 1_000_000;
/// A sum's trial needs fresh data, so long frames get fewer.
const SUM_TRIALS: usize = 200_000;
const MOST_SUMMED_BYTES: usize = 40_000_000;

pub(super) fn crc_flips(divisor: &Divisor, flips: usize, rng: &mut Rng) -> Share {
    let effects = divisor.effects();
    let mut places = Vec::new();
    sample(CRC_TRIALS, || {
        draw_flips(&mut places, flips, divisor.frame_bits, rng);
        let effect = places.iter().try_fold(0, |sum, &place| Some(sum ^ effects.get(place)?));
        effect == Some(0)
    })
}

pub(super) fn sum_flips(sum: &Algorithm, len: usize, flips: usize, rng: &mut Rng) -> Share {
    sample_sum(sum, len, rng, |bits, frame_bits, rng| draw_flips(bits, flips, frame_bits, rng))
}

pub(super) fn sum_bursts(sum: &Algorithm, len: usize, span: usize, rng: &mut Rng) -> Share {
    sample_sum(sum, len, rng, |bits, frame_bits, rng| {
        let start = below(frame_bits - span + 1, rng);
        let pattern = rng.u64(..) | 1 | 1 << (span - 1);
        bits.clear();
        bits.extend((0..span).filter(|bit| pattern >> bit & 1 == 1).map(|bit| start + bit));
    })
}

/// `draw` chooses the bits to flip. The check follows the data low byte first, unless its own
/// definition says otherwise.
fn sample_sum(
    sum: &Algorithm,
    len: usize,
    rng: &mut Rng,
    draw: impl Fn(&mut Vec<usize>, usize, &mut Rng),
) -> Share {
    let check_len = sum.width() as usize / 8;
    let is_high_first = matches!(sum.kind(), Kind::Sum(Sum::Internet | Sum::Adler32));
    let (mut data, mut bits) = (vec![0; len], Vec::new());
    sample(SUM_TRIALS.min(MOST_SUMMED_BYTES / len), || {
        rng.fill(&mut data);
        let mut check = sum.compute(&data);
        draw(&mut bits, 8 * (len + check_len), rng);
        for bit in &bits {
            match (bit / 8).checked_sub(len) {
                None => data[bit / 8] ^= 1 << (bit % 8),
                Some(byte) if is_high_first => check ^= 1 << (8 * (check_len - 1 - byte) + bit % 8),
                Some(byte) => check ^= 1 << (8 * byte + bit % 8),
            }
        }
        sum.compute(&data) == check
    })
}

fn sample(trials: usize, mut is_missed: impl FnMut() -> bool) -> Share {
    let missed = (0..trials).filter(|_| is_missed()).count();
    Share { missed: missed as u128, total: trials as u128, is_exact: false }
}

fn draw_flips(bits: &mut Vec<usize>, flips: usize, frame_bits: usize, rng: &mut Rng) {
    bits.clear();
    while bits.len() < flips {
        let bit = below(frame_bits, rng);
        if !bits.contains(&bit) {
            bits.push(bit);
        }
    }
}

/// `Rng::usize` would draw other numbers in WebAssembly than natively.
pub(super) fn below(limit: usize, rng: &mut Rng) -> usize {
    rng.u32(..limit as u32) as usize
}
