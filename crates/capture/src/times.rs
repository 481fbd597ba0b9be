//! When the characters of one lane came.

use crate::Micros;
use crate::paged::Paged;

/// Each offset at which the time changes, in 8 bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Times {
    /// The offset, and the time's low half.
    changes: Paged<(u32, u32)>,
    /// The same for the high half, which changes every 71 minutes. `None` is for no time.
    epochs: Vec<(u32, Option<i32>)>,
}

impl Times {
    pub fn is_empty(&self) -> bool {
        self.epochs.is_empty()
    }

    /// Sets the time from `offset` on, which lies past all earlier ones.
    pub fn push(&mut self, offset: u32, time: Option<Micros>) {
        let (high, low) = (time.map(|time| (time >> 32) as i32), time.unwrap_or(0) as u32);
        let is_new_epoch = self.epochs.last().and_then(|(_, high)| *high) != high;
        if is_new_epoch {
            self.epochs.push((offset, high));
        }
        if is_new_epoch || self.changes.last().is_some_and(|(_, last)| *last != low) {
            self.changes.push((offset, low));
        }
    }

    pub fn at(&self, offset: usize) -> Option<Micros> {
        self.of_change(self.changes_through(offset).checked_sub(1)?)
    }

    /// The longest wait for a further piece of the characters from `start` through `last`.
    pub fn longest_pause(&self, start: usize, last: usize) -> Option<Micros> {
        let within = self.changes_through(start).max(1)..self.changes_through(last);
        within.filter_map(|index| Some(self.of_change(index)? - self.of_change(index - 1)?)).max()
    }

    fn changes_through(&self, offset: usize) -> usize {
        self.changes.partition_point(|(start, _)| *start as usize <= offset)
    }

    fn of_change(&self, index: usize) -> Option<Micros> {
        let (offset, low) = self.changes[index];
        let epochs = self.epochs.partition_point(|(start, _)| *start <= offset);
        Some(Micros::from(self.epochs[epochs - 1].1?) << 32 | Micros::from(low))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_times_come_back_as_they_were_given() {
        let far = 1 << 32;
        let given = [None, Some(0), Some(0), Some(far), None, Some(-1), Some(far - 1), Some(far)];
        let mut times = Times::default();
        (0..).zip(given).for_each(|(index, time)| times.push(2 * index, time));
        for offset in 0..2 * given.len() {
            assert_eq!(times.at(offset), given[offset / 2]);
        }
        assert_eq!((times.longest_pause(0, 5), times.longest_pause(12, 15)), (None, Some(1)));
    }
}
