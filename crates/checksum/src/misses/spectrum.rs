//! Counts a narrow CRC's missed errors at any length, by the MacWilliams identity.
//!
//! Each mask over the remainder defines a parity, which some places upset. Averaged over all masks,
//! an error scores +1 for an even number of upsets and -1 for an odd one: in all 1 if it is missed,
//! and 0 if not. So only the number of places that each mask sees matters.

use alloc::vec;
use alloc::vec::Vec;

use super::subsets;

/// The work doubles with each bit of the remainder.
pub(super) const MOST_BITS: u32 = 24;

/// How many sets of `flips` effects, of `bits` bits each, XOR to 0.
pub(super) fn count(effects: &[u128], bits: u32, flips: usize) -> u128 {
    let mut total = 0;
    for (seen, masks) in masks_by_places_seen(effects, bits).into_iter().enumerate() {
        for upsets in 0..=flips {
            let errors =
                subsets::count(seen, upsets) * subsets::count(effects.len() - seen, flips - upsets);
            let sign = if upsets % 2 == 0 { 1 } else { -1 };
            total += sign * i128::from(masks) * errors as i128;
        }
    }
    (total >> bits) as u128
}

fn masks_by_places_seen(effects: &[u128], bits: u32) -> Vec<u32> {
    // Transforming 16 bits at a time stays in the cache.
    let low_bits = bits.min(16);
    let mut masks = vec![0; effects.len() + 1];
    let mut balances = vec![0; 1 << low_bits];
    for high_mask in 0..1 << (bits - low_bits) {
        balances.fill(0);
        for &effect in effects {
            let is_upset = (effect >> low_bits & high_mask).count_ones() % 2 == 1;
            balances[effect as usize % (1 << low_bits)] += if is_upset { -1 } else { 1 };
        }
        walsh_hadamard(&mut balances);
        for &unseen_less_seen in &balances {
            masks[(effects.len() as i32 - unseen_less_seen) as usize / 2] += 1;
        }
    }
    masks
}

fn walsh_hadamard(values: &mut [i32]) {
    for stage in 0..values.len().ilog2() {
        for block in values.chunks_mut(2 << stage) {
            let (left, right) = block.split_at_mut(1 << stage);
            for (left, right) in left.iter_mut().zip(right) {
                (*left, *right) = (*left + *right, *left - *right);
            }
        }
    }
}
