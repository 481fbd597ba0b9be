//! A set of small numbers, such as offsets.

use std::ops::Range;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Bits(pub Vec<u64>);

impl Bits {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, index: usize) -> bool {
        self.0.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    pub fn first_in(&self, range: Range<usize>) -> Option<usize> {
        let first = range.start / 64;
        let head = self.0.get(first)? >> (range.start % 64);
        let found = if head != 0 {
            range.start + head.trailing_zeros() as usize
        } else {
            let rest = self.0.get(first + 1..range.end.div_ceil(64).min(self.0.len()))?;
            let skipped = rest.iter().position(|word| *word != 0)?;
            64 * (first + 1 + skipped) + rest[skipped].trailing_zeros() as usize
        };
        (found < range.end).then_some(found)
    }

    pub fn set(&mut self, index: usize) {
        if self.0.len() <= index / 64 {
            self.0.resize(index / 64 + 1, 0);
        }
        self.0[index / 64] |= 1 << (index % 64);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_in_a_range_is_what_a_plain_search_finds() {
        let mut bits = Bits::default();
        [0, 63, 64, 70, 255].into_iter().for_each(|index| bits.set(index));
        for (start, end) in (0..330).flat_map(|start| (0..330).map(move |end| (start, end))) {
            assert_eq!(bits.first_in(start..end), (start..end).find(|&index| bits.get(index)));
        }
    }
}
