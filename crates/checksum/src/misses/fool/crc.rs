//! Fools a CRC with a multiple of its polynomial that has few terms. The data plays no part.

use alloc::vec::Vec;

use fastrand::Rng;

use crate::misses::polynomial::Divisor;
use crate::misses::sample::below;
use crate::misses::sparse;

/// Up to here, every error in the data is tried.
const MOST_TRIED_BITS: usize = 24;
/// The search gives up after this many numbers of flips that it could not rule out.
const MOST_PARTIAL_SEARCHES: usize = 2;

/// The forged data, and the fewest flips that could do.
pub(super) fn forge(divisor: &Divisor, data: &[u8]) -> (Vec<u8>, usize) {
    let (effects, degree) = (divisor.effects(), divisor.degree() as usize);
    let (places, fewest_possible) = match 8 * data.len() <= MOST_TRIED_BITS {
        true => try_all(&effects, degree),
        false => search(divisor, &effects),
    };
    // Moved clear of the check if there is room, so that the same check fits other data.
    let room = effects.len() - 1 - places[places.len() - 1];
    let shift = room.min(degree.saturating_sub(places[0]));
    let mut forged = data.to_vec();
    for place in places {
        divisor.flip(&mut forged, place + shift);
    }
    (forged, fewest_possible)
}

fn try_all(effects: &[u128], degree: usize) -> (Vec<usize>, usize) {
    let in_data = &effects[degree..];
    let (mut error, mut effect) = (0u128, 0u128);
    let (mut best, mut fewest) = ((0, 0), u32::MAX);
    // A Gray code: each error differs from the last in one bit.
    for step in 1..1u32 << in_data.len() {
        error ^= 1 << step.trailing_zeros();
        effect ^= in_data[step.trailing_zeros() as usize];
        let flips = error.count_ones() + effect.count_ones();
        if flips < fewest {
            (best, fewest) = ((error, effect), flips);
        }
    }
    let (error, effect) = best;
    (ones(effect).chain(ones(error).map(|bit| degree + bit)).collect(), fewest as usize)
}

/// Rules out 2 flips, then 3 and so on, for as long as that is affordable.
fn search(divisor: &Divisor, effects: &[u128]) -> (Vec<usize>, usize) {
    let guessed = guess(effects);
    let mut not_ruled_out = Vec::new();
    let mut found = None;
    for flips in (2..guessed.len()).filter(|&flips| !divisor.rules_out(flips)) {
        let reach = sparse::reach(flips).min(effects.len());
        found = sparse::find(&effects[..reach], flips);
        if reach < effects.len() {
            not_ruled_out.push(flips);
        }
        if found.is_some() || not_ruled_out.len() > MOST_PARTIAL_SEARCHES {
            break;
        }
    }
    let places = found.unwrap_or(guessed);
    let fewest_possible = not_ruled_out.first().copied().unwrap_or(places.len());
    (places, fewest_possible)
}

/// A missed error with few flips, by Lee and Brickell's information-set decoding.
///
/// Each round writes every effect as a sum of some chosen at random, and looks for two whose sums
/// are nearly the same.
fn guess(effects: &[u128]) -> Vec<usize> {
    const ROUNDS: usize = 200;
    const MOST_PLACES: usize = 512;
    let mut rng = Rng::with_seed(0);
    let mut order: Vec<_> = (0..effects.len().min(MOST_PLACES)).collect();
    let (mut best, mut fewest) = (Vec::new(), u32::MAX);
    for _ in 0..ROUNDS {
        for index in 1..order.len() {
            order.swap(index, below(index + 1, &mut rng));
        }
        let (basis, others) = express(effects, &order);
        for (index, &(first, first_sum)) in others.iter().enumerate() {
            for &(second, second_sum) in &others[..index] {
                let sum = first_sum ^ second_sum;
                if sum.count_ones() < fewest {
                    fewest = sum.count_ones();
                    best = ones(sum).map(|bit| basis[bit]).chain([first, second]).collect();
                }
            }
        }
    }
    best.sort_unstable();
    best
}

/// The first independent places in `order`, and each other place with those that add up to it.
fn express(effects: &[u128], order: &[usize]) -> (Vec<usize>, Vec<(usize, u128)>) {
    let (mut basis, mut others) = (Vec::new(), Vec::new());
    // For each highest bit: an effect that has it, and the members of the basis that make that.
    let mut pivots = [None::<(u128, u128)>; 128];
    for &place in order {
        let (mut effect, mut sum) = (effects[place], 0);
        while let Some(pivot) = effect.checked_ilog2().and_then(|top| pivots[top as usize]) {
            effect ^= pivot.0;
            sum ^= pivot.1;
        }
        match effect.checked_ilog2() {
            Some(top) => {
                pivots[top as usize] = Some((effect, sum | 1 << basis.len()));
                basis.push(place);
            }
            None => others.push((place, sum)),
        }
    }
    (basis, others)
}

fn ones(value: u128) -> impl Iterator<Item = usize> {
    (0..128).filter(move |bit| value >> bit & 1 == 1)
}
