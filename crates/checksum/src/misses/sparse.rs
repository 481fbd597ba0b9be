//! Finds a CRC's missed errors of a few flips, by meeting in the middle.
//!
//! A missed error is missed wherever it is moved to, so only those that start at place 0 are sought.
//! Their lower flips go into a table by effect, in which their upper flips are looked up.

use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Break, Continue};

use hashbrown::HashMap;

use super::{LONGEST_FRAME, subsets};

const MOST_ENTRIES: u128 = 900_000;
const MOST_LOOKUPS: u128 = 40_000_000;

/// How many of the flips after the first go into the table, and how many are looked up.
fn halves(flips: usize) -> (usize, usize) {
    ((flips - 1) / 2, flips / 2)
}

/// The most places that can be searched for errors of two or more `flips`.
pub(super) fn reach(flips: usize) -> usize {
    let (lower, upper) = halves(flips);
    let is_affordable = |&places: &usize| {
        subsets::count(places, lower) <= MOST_ENTRIES
            && subsets::count(places, upper) <= MOST_LOOKUPS
    };
    (1..=8 * LONGEST_FRAME + 128).take_while(is_affordable).count()
}

/// How many sets of `flips` effects XOR to 0.
pub(super) fn count(effects: &[u128], flips: usize) -> u128 {
    let mut missed = 0;
    let _ = meet::<()>(effects, flips, |upper, lowers| {
        let moves = effects.len() - upper[upper.len() - 1];
        missed += u128::from(lowers) * moves as u128;
        Continue(())
    });
    missed
}

/// The places of one such set, in ascending order.
pub(super) fn find(effects: &[u128], flips: usize) -> Option<Vec<usize>> {
    let upper = meet(effects, flips, |upper, _| Break(upper.to_vec())).break_value()?;
    let wanted = effects[0] ^ effect_of(effects, &upper);
    let whole = subsets::each(1..upper[0], halves(flips).0, |lower| {
        match effect_of(effects, lower) == wanted {
            true => Break([&[0], lower, &upper].concat()),
            false => Continue(()),
        }
    });
    whole.break_value()
}

/// Visits each set of upper flips that some lower ones cancel, with how many do.
fn meet<T>(
    effects: &[u128],
    flips: usize,
    mut visit: impl FnMut(&[usize], u32) -> ControlFlow<T>,
) -> ControlFlow<T> {
    let (lower, upper) = halves(flips);
    let mut table = HashMap::<u128, u32>::new();
    if lower == 0 {
        table.insert(effects[0], 1);
    }
    // The table holds only flips below `middle`, so that no error is met twice.
    for middle in 1..effects.len() {
        subsets::each(middle + 1..effects.len(), upper - 1, |rest| {
            match table.get(&(effects[middle] ^ effect_of(effects, rest))) {
                Some(&lowers) => visit(&[&[middle], rest].concat(), lowers),
                None => Continue(()),
            }
        })?;
        if lower > 0 {
            subsets::each(1..middle, lower - 1, |rest| {
                let effect = effects[0] ^ effect_of(effects, rest) ^ effects[middle];
                *table.entry(effect).or_default() += 1;
                Continue(())
            })?;
        }
    }
    Continue(())
}

fn effect_of(effects: &[u128], places: &[usize]) -> u128 {
    places.iter().fold(0, |effect, &place| effect ^ effects[place])
}
