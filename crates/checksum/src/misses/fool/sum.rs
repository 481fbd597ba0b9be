//! Fools a sum by trying one flip in the data, then two, and so on, with the check flipped to suit.

use alloc::vec::Vec;
use core::ops::ControlFlow::{Break, Continue};

use crate::Algorithm;
use crate::misses::subsets;

const MOST_SUMMED_BYTES: usize = 1 << 30;
/// What a trial costs besides its bytes, in the same unit.
const OVERHEAD: usize = 32;

/// The forged data, and the fewest flips that could do.
pub(super) fn forge(sum: &Algorithm, data: &[u8]) -> (Vec<u8>, usize) {
    let check = sum.compute(data);
    let mut trials_left = MOST_SUMMED_BYTES / (data.len() + OVERHEAD);
    let mut trial = data.to_vec();
    let (mut best, mut best_flips) = (Vec::new(), usize::MAX);
    for in_data in 1..=8 * data.len() {
        // Whatever is still untried has at least so many flips, and one alone never passes.
        let fewest_possible = in_data.max(2);
        let search = subsets::each(0..8 * data.len(), in_data, |bits| {
            if best_flips <= fewest_possible || trials_left == 0 {
                return Break(());
            }
            trials_left -= 1;
            flip(&mut trial, bits);
            let flips = in_data + (sum.compute(&trial) ^ check).count_ones() as usize;
            if flips < best_flips {
                (best, best_flips) = (trial.clone(), flips);
            }
            flip(&mut trial, bits);
            Continue(())
        });
        if search.is_break() {
            return (best, fewest_possible.min(best_flips));
        }
    }
    (best, best_flips)
}

fn flip(data: &mut [u8], bits: &[usize]) {
    for bit in bits {
        data[bit / 8] ^= 1 << (bit % 8);
    }
}
