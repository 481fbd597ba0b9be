//! The items that match a filter, at a bit and a half each.

use std::sync::Arc;

use super::Gather;
use crate::Item;
use crate::filter::Filter;

/// Which items match a filter. A *line* counts those alone, and a *place* counts all.
#[derive(Clone, Debug)]
pub struct Selection {
    filter: Arc<Filter>,
    /// A bit for each item.
    words: Vec<u64>,
    /// How many bits are set before each word.
    before: Vec<u32>,
    len: usize,
}

impl Selection {
    /// An empty one.
    pub fn new(filter: Filter) -> Self {
        Self { filter: filter.into(), words: Vec::new(), before: Vec::new(), len: 0 }
    }

    /// How many items match.
    pub fn count(&self) -> usize {
        self.len
    }

    /// The place of the item on a line.
    pub fn place(&self, line: usize) -> Option<usize> {
        let word = self.before.partition_point(|&before| before as usize <= line).checked_sub(1)?;
        let mut bits = (0..64).filter(|bit| self.words[word] >> bit & 1 == 1);
        Some(64 * word + bits.nth(line - self.before[word] as usize)?)
    }

    /// The line of the item at a place, or else of the next that matches.
    pub fn line(&self, place: usize) -> usize {
        let Some(word) = self.words.get(place / 64) else { return self.len };
        let earlier = word & ((1 << (place % 64)) - 1);
        (self.before[place / 64] + earlier.count_ones()) as usize
    }
}

impl Gather for Selection {
    fn add(&mut self, place: usize, item: Item) {
        self.words.resize(place / 64 + 1, 0);
        self.before.resize(place / 64 + 1, self.len as u32);
        if self.filter.matches(item) {
            self.words[place / 64] |= 1 << (place % 64);
            self.len += 1;
        }
    }
}
