//! Chance that depends only on the seed and on the occasion, never on what was drawn before.
//! So adding a fault leaves the others as they were, and a run can go on from any moment.

use fastrand::Rng;

/// The dice for the occasion that some numbers name.
pub fn dice(seed: u64, occasion: &[u64]) -> Rng {
    let mix = |seed: u64, &part: &u64| Rng::with_seed(seed ^ Rng::with_seed(part).u64(..)).u64(..);
    Rng::with_seed(occasion.iter().fold(seed, mix))
}

/// A number below `count`, the same on 32-bit and 64-bit machines.
pub fn below(dice: &mut Rng, count: usize) -> usize {
    dice.u64(..count as u64) as usize
}

/// The first bit time from `from` on that noise of this `rate` hits.
///
/// Time is cut into blocks with dice of their own, so that this need not start from the beginning.
pub fn next_hit(seed: u64, rate: f64, from: u64) -> Option<u64> {
    const RAREST: f64 = 1e-15;
    let block_len = (rate >= RAREST).then(|| (2.0 / rate) as u64)?;
    (from / block_len..).find_map(|block| {
        let (mut dice, mut next) = (dice(seed, &[block]), block * block_len);
        let hits = std::iter::repeat_with(|| {
            next += misses(&mut dice, rate) + 1;
            next - 1
        });
        hits.take_while(|hit| hit / block_len == block).find(|&hit| hit >= from)
    })
}

/// How many tries miss before one hits. Logarithms differ between machines; products do not.
fn misses(dice: &mut Rng, rate: f64) -> u64 {
    let mut all_miss = [1.0 - rate; 56];
    for power in 1..all_miss.len() {
        all_miss[power] = all_miss[power - 1] * all_miss[power - 1];
    }
    let (roll, mut so_far, mut count) = (dice.f64(), 1.0, 0);
    for (power, chance) in all_miss.iter().enumerate().rev() {
        if so_far * chance > roll {
            (so_far, count) = (so_far * chance, count + (1 << power));
        }
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hits(rate: f64, bits: u64) -> Vec<u64> {
        let all = std::iter::successors(next_hit(7, rate, 0), |&hit| next_hit(7, rate, hit + 1));
        all.take_while(|&hit| hit < bits).collect()
    }

    #[test]
    fn noise_hits_as_often_as_its_rate_says() {
        for rate in [0.5, 0.01, 1e-6] {
            let count = hits(rate, (10_000.0 / rate) as u64).len();
            assert!((9_700..10_300).contains(&count), "{count} at {rate}");
        }
        assert_eq!(next_hit(7, 0.0, 0), None);
    }

    #[test]
    fn a_hit_says_nothing_about_the_next_bit() {
        let hits = hits(0.1, 1_000_000);
        let pairs = hits.windows(2).filter(|pair| pair[1] == pair[0] + 1).count();
        assert!((9_600..10_400).contains(&pairs), "{pairs}");
    }
}
