//! Names an item in a way that still holds when the capture is decoded differently.

use serde::{Deserialize, Serialize};

use crate::{Decoded, Direction, Item};

/// Where a bookmark is. Its serialised form is a stored format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Anchor {
    /// At this byte of those that were sent.
    Tx(usize),
    /// Of those that were received.
    Rx(usize),
    /// Of those that have no direction.
    Unlabelled(usize),
    /// At this burst of faults.
    Fault(usize),
}

impl Decoded<'_> {
    /// The anchor of the item at a place.
    pub fn anchor(self, place: usize) -> Option<Anchor> {
        let Item::Row(row) = self.item(place)? else {
            return Some(Anchor::Fault(self.bursts_before(place)));
        };
        let anchor = match row.direction() {
            Some(Direction::Tx) => Anchor::Tx,
            Some(Direction::Rx) => Anchor::Rx,
            None => Anchor::Unlabelled,
        };
        Some(anchor(row.range().start))
    }

    /// The place of the item that holds an anchor.
    pub fn place_at(self, anchor: Anchor) -> Option<usize> {
        let (direction, offset) = match anchor {
            Anchor::Tx(offset) => (Some(Direction::Tx), offset),
            Anchor::Rx(offset) => (Some(Direction::Rx), offset),
            Anchor::Unlabelled(offset) => (None, offset),
            Anchor::Fault(burst) => return self.place_of_burst(burst),
        };
        // Only the rows of one direction are in order of their offsets.
        let mut rows = 0..self.len();
        while !rows.is_empty() {
            let middle = rows.start.midpoint(rows.end);
            let mut ahead = (middle..rows.end).filter_map(|index| self.row(index));
            match ahead.find(|row| row.direction() == direction) {
                Some(row) if row.range().contains(&offset) => {
                    return Some(self.place_of(row.index()));
                }
                Some(row) if row.range().end <= offset => rows.start = row.index() + 1,
                _ => rows.end = middle,
            }
        }
        None
    }
}
