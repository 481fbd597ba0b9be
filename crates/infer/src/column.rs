//! What the bytes at one offset of many frames have in common.

use std::collections::HashSet;

const FEW_VALUES: usize = 8;

/// The byte at one offset of each frame that is long enough, in order.
pub struct Column(Vec<u8>);

impl Column {
    pub fn at(frames: &[impl AsRef<[u8]>], offset: usize) -> Self {
        Self(frames.iter().filter_map(|frame| frame.as_ref().get(offset).copied()).collect())
    }

    /// The bytes that have `after` more behind them.
    pub fn before_end(frames: &[impl AsRef<[u8]>], after: usize) -> Self {
        Self(frames.iter().filter_map(|it| it.as_ref().iter().nth_back(after).copied()).collect())
    }

    /// Each value with its count, the commonest first.
    pub fn counts(&self) -> Vec<(u8, usize)> {
        let mut counts = [0; 256];
        self.0.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        let mut counts: Vec<_> = (0..=u8::MAX).zip(counts).filter(|it| it.1 > 0).collect();
        counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        counts
    }

    /// Its one value, but for damage. That is rare and seldom repeats itself, as a real value does.
    pub fn constant(&self) -> Option<u8> {
        let counts = self.counts();
        let &(value, count) = counts.first()?;
        let runner_up = counts.get(1).map_or(0, |it| it.1);
        let len = self.0.len();
        (len - count <= len / 8 && runner_up <= 1 + len / 64).then_some(value)
    }

    /// Whether it keeps to a few values, as a type or an address does.
    pub fn has_few_values(&self) -> bool {
        let values = self.counts().len();
        values <= FEW_VALUES && values * 4 <= self.0.len()
    }

    /// Whether it mostly goes up by one. A reply may repeat the number of its request.
    pub fn counts_up(&self) -> bool {
        let steps =
            |size: u8| self.0.windows(2).filter(move |it| it[1].wrapping_sub(it[0]) == size);
        let (ups, repeats) = (steps(1).count(), steps(0).count());
        ups >= 4 && ups * 3 >= self.0.len() && (ups + repeats) * 4 >= self.0.len() * 3
    }
}

/// Each frame once, in order: a repeat is no further evidence.
pub fn distinct(frames: &[impl AsRef<[u8]>]) -> Vec<&[u8]> {
    let mut seen = HashSet::new();
    frames.iter().map(AsRef::as_ref).filter(|frame| seen.insert(*frame)).collect()
}

/// Whether `part` is all of `whole` but for what damage would explain.
pub fn is_nearly_all(part: usize, whole: usize) -> bool {
    part * 10 >= whole * 9
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn damage_leaves_a_byte_constant_and_a_second_value_does_not() {
        let with = |others: &[u8]| Column([&[7; 40], others].concat()).constant();
        assert_eq!(with(&[]), Some(7));
        assert_eq!(with(&[6, 0x87]), Some(7));
        assert_eq!(with(&[8, 8]), None);
    }

    #[test]
    fn a_counter_may_wrap_and_be_echoed() {
        assert!(Column(vec![253, 254, 255, 0, 1, 2]).counts_up());
        assert!(Column(vec![1, 1, 2, 2, 3, 3, 4, 4, 5, 5]).counts_up());
        assert!(!Column(vec![1, 2, 1, 2, 1, 2, 1, 2, 1, 2]).counts_up());
    }
}
