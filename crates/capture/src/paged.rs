//! A list that grows without moving, since WebAssembly never gives memory back.

use std::ops::{Index, IndexMut};

/// How many items a page holds.
const PAGE: usize = 1 << 12;

/// Like a `Vec`, but it wastes a page at most, and leaves no hole behind as it grows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Paged<T> {
    /// All but the last are full, and none is empty.
    pages: Vec<Vec<T>>,
    len: usize,
}

impl<T> Default for Paged<T> {
    fn default() -> Self {
        Self { pages: Vec::new(), len: 0 }
    }
}

impl<T> Paged<T> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        self.pages.get(index / PAGE)?.get(index % PAGE)
    }

    pub fn last(&self) -> Option<&T> {
        self.pages.last()?.last()
    }

    pub fn push(&mut self, item: T) {
        if self.len.is_multiple_of(PAGE) {
            // Most lists are short, so the first page starts small.
            self.pages.push(Vec::with_capacity(if self.len == 0 { 4 } else { PAGE }));
        }
        self.pages[self.len / PAGE].push(item);
        self.len += 1;
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        self.pages.truncate(self.len.div_ceil(PAGE));
        if let Some(page) = self.pages.get_mut(self.len / PAGE) {
            page.truncate(self.len % PAGE);
        }
    }

    /// The items from `first` on.
    pub fn iter_from(&self, first: usize) -> impl Iterator<Item = &T> {
        (first..).map_while(|index| self.get(index))
    }

    /// As [`slice::partition_point`].
    pub fn partition_point(&self, is_before: impl Fn(&T) -> bool) -> usize {
        let started = self.pages.partition_point(|page| is_before(&page[0]));
        let within = |page: usize| page * PAGE + self.pages[page].partition_point(&is_before);
        started.checked_sub(1).map_or(0, within)
    }
}

impl<T> Index<usize> for Paged<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.pages[index / PAGE][index % PAGE]
    }
}

impl<T> IndexMut<usize> for Paged<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.pages[index / PAGE][index % PAGE]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_acts_as_a_vec_does() {
        let (mut paged, mut plain) = (Paged::default(), Vec::new());
        for len in [1, 0, PAGE, PAGE + 1, PAGE, 3 * PAGE + 7, 2 * PAGE, PAGE - 1, 2 * PAGE + 1] {
            paged.truncate(len);
            plain.truncate(len);
            for item in plain.len()..len {
                paged.push(item);
                plain.push(item);
            }
            assert!(paged.iter_from(0).eq(&plain));
            assert_eq!((paged.len(), paged.last()), (len, plain.last()));
            for bound in [0, 1, PAGE - 1, PAGE, PAGE + 1, len, usize::MAX] {
                assert_eq!(paged.partition_point(|item| *item < bound), bound.min(len));
            }
        }
    }
}
