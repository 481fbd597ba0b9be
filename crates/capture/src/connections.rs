//! Which network connection each part of a capture came by. A reply answers only its own
//! connection's requests, though another client may use the same transaction numbers.

use crate::capture::PerLane;
use crate::{Capture, Direction, Piece};

/// For each lane, each offset at which the connection changes, and its number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Connections(PerLane<Vec<(u32, u32)>>);

impl Capture {
    /// Adds characters that came by one of several connections.
    pub(crate) fn push_by(&mut self, connection: Option<u32>, piece: Piece) {
        let offset = self.lane(piece.direction).len() as u32;
        let changes = &mut self.connections.0[piece.direction];
        let is_change = |number: &u32| changes.last().is_none_or(|(_, last)| last != number);
        changes.extend(connection.filter(is_change).map(|number| (offset, number)));
        self.push(piece);
    }

    /// The connection of a character, if the capture has several.
    pub(crate) fn connection_at(&self, direction: Option<Direction>, offset: usize) -> Option<u32> {
        let changes = &self.connections.0[direction];
        let through = changes.partition_point(|(start, _)| *start as usize <= offset);
        Some(changes[..through].last()?.1)
    }
}
