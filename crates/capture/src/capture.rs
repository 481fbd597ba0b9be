//! What was on the wire: bytes, with their direction, their time and the gaps between them.

use wirebench_protocol::Chars;

use crate::connections::Connections;
use crate::faults::Burst;
use crate::lane::Lane;
use crate::paged::Paged;

/// The most characters that are read into one capture.
pub const MAX_CAPTURE: usize = 256 << 20;

/// A time in microseconds, from any origin.
pub type Micros = i64;

/// Which way bytes went, as their source labels them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// Sent by the side that made the capture.
    Tx,
    /// Received by it.
    Rx,
}

impl Direction {
    /// `tx` or `rx`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tx => "tx",
            Self::Rx => "rx",
        }
    }

    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Tx => Self::Rx,
            Self::Rx => Self::Tx,
        }
    }
}

/// Some characters to add to a [`Capture`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Piece<'a> {
    /// The characters.
    pub chars: Chars<'a>,
    /// Which way they went.
    pub direction: Option<Direction>,
    /// When the first of them did.
    pub time: Option<Micros>,
    /// A pause or a line break comes before them. That hints at a new frame, and no more.
    pub after_gap: bool,
    /// The first of them came with a parity or framing error.
    pub has_line_error: bool,
}

impl<'a> Piece<'a> {
    /// Characters of which nothing else is known.
    pub fn new(chars: impl Into<Chars<'a>>) -> Self {
        let (direction, time, after_gap, has_line_error) = Default::default();
        Self { chars: chars.into(), direction, time, after_gap, has_line_error }
    }
}

/// One value for each direction and one for none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct PerLane<T>(pub [T; 3]);

impl<T> std::ops::Index<Option<Direction>> for PerLane<T> {
    type Output = T;

    fn index(&self, direction: Option<Direction>) -> &T {
        &self.0[direction.map_or(2, |direction| direction as usize)]
    }
}

impl<T> std::ops::IndexMut<Option<Direction>> for PerLane<T> {
    fn index_mut(&mut self, direction: Option<Direction>) -> &mut T {
        &mut self.0[direction.map_or(2, |direction| direction as usize)]
    }
}

/// What was on the wire. It only grows.
///
/// Each direction has a lane of its own, so a frame is contiguous even when both sides talk
/// at once.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Capture {
    lanes: PerLane<Lane>,
    turns: Paged<Turn>,
    pub(crate) bursts: Vec<Burst>,
    pub(crate) connections: Connections,
}

/// A stretch in which only one direction has bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Turn {
    end: u32,
    /// Then two bits for the direction.
    total: u32,
}

impl Turn {
    fn new(direction: Option<Direction>, end: usize, total: usize) -> Self {
        assert!(total < 1 << 30, "a capture under 1 GiB");
        Self { end: end as u32, total: (total as u32) << 2 | direction.map_or(2, |it| it as u32) }
    }

    pub fn direction(self) -> Option<Direction> {
        [Direction::Tx, Direction::Rx].get(self.total as usize & 3).copied()
    }

    /// Where it ends in its lane.
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// How many bytes all lanes hold by then.
    pub fn total(self) -> usize {
        self.total as usize >> 2
    }
}

impl Capture {
    /// An empty capture that records ninth bits.
    pub fn nine_bit() -> Self {
        let mut capture = Self::default();
        capture.record_ninth_bits();
        capture
    }

    /// Adds characters. Panics at 1 GiB, far above [`MAX_CAPTURE`].
    pub fn push(&mut self, piece: Piece) {
        let (len, direction) = (piece.chars.bytes.len(), piece.direction);
        if len == 0 {
            return;
        }
        let turn = Turn::new(direction, self.lanes[direction].len() + len, self.len() + len);
        let is_new_turn = self.turns.last().is_none_or(|last| last.direction() != direction);
        self.lanes[direction].push(&piece, is_new_turn);
        if is_new_turn {
            self.turns.push(turn);
        } else {
            let last = self.turns.len() - 1;
            self.turns[last] = turn;
        }
    }

    /// The number of characters.
    pub fn len(&self) -> usize {
        self.turns.last().map_or(0, |turn| turn.total())
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The last `len` characters in wire order, cut at each gap.
    pub fn last_pieces(&self, len: usize) -> impl Iterator<Item = Piece<'_>> {
        self.pieces(self.len().saturating_sub(len), self.len())
    }

    /// The same for those from `first` up to `stop`, counting all lanes.
    fn pieces(&self, first: usize, stop: usize) -> impl Iterator<Item = Piece<'_>> {
        let turns = self.turns.iter_from(self.turns.partition_point(|turn| turn.total() <= first));
        let mut done = first;
        let stretches = turns.map_while(move |turn| {
            let before = std::mem::replace(&mut done, turn.total());
            let in_lane = |total: usize| turn.end() - (turn.total() - total);
            (before < stop).then(|| (turn.direction(), in_lane(before), in_lane(done.min(stop))))
        });
        stretches.flat_map(move |(direction, mut at, end)| {
            let lane = &self.lanes[direction];
            std::iter::from_fn(move || {
                let start = Some(at).filter(|&start| start < end)?;
                at = lane.gap_in(start + 1..end).unwrap_or(end);
                let (time, after_gap) = (lane.time_at(start), lane.gap_before(start));
                let piece = Piece::new(lane.chars().slice(start..at));
                Some(Piece { direction, time, after_gap, ..piece })
            })
        })
    }

    /// Up to `len` characters from `start`, as a capture of their own.
    pub(crate) fn excerpt(&self, start: usize, len: usize) -> Self {
        let is_nine_bit = self.lanes[None].chars().ninth.is_some();
        let mut excerpt = if is_nine_bit { Self::nine_bit() } else { Self::default() };
        self.pieces(start, start + len).for_each(|piece| excerpt.push(piece));
        excerpt
    }

    pub(crate) fn record_ninth_bits(&mut self) {
        self.lanes.0.iter_mut().for_each(Lane::record_ninth_bits);
    }

    /// Makes room for `factor` times as much.
    pub(crate) fn expect_growth(&mut self, factor: f64) {
        self.lanes.0.iter_mut().for_each(|lane| lane.expect_growth(factor));
    }

    pub(crate) fn lens(&self) -> PerLane<usize> {
        PerLane(self.lanes.0.each_ref().map(Lane::len))
    }

    pub(crate) fn lane(&self, direction: Option<Direction>) -> &Lane {
        &self.lanes[direction]
    }

    pub(crate) fn turns(&self) -> &Paged<Turn> {
        &self.turns
    }

    pub(crate) fn has_directions(&self) -> bool {
        self.lane(None).len() < self.len()
    }

    pub(crate) fn has_times(&self) -> bool {
        self.lanes.0.iter().any(Lane::has_times)
    }
}
