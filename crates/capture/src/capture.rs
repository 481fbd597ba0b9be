//! What was on the wire: bytes, with their direction, their time and the gaps between them.

use std::ops::Range;

use wirebench_protocol::Chars;

use crate::faults::Burst;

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
    turns: Vec<Turn>,
    pub(crate) bursts: Vec<Burst>,
}

/// A stretch in which only one direction has bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Turn {
    pub direction: Option<Direction>,
    /// Where it ends in its lane.
    pub end: u32,
    /// How many bytes all lanes hold by then.
    pub total: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Lane {
    bytes: Vec<u8>,
    ninth: Option<Vec<bool>>,
    gaps: Bits,
    turn_starts: Bits,
    line_errors: Bits,
    /// Each offset at which the time changes.
    times: Vec<(u32, Option<Micros>)>,
}

impl Capture {
    /// An empty capture that records ninth bits.
    pub fn nine_bit() -> Self {
        let mut capture = Self::default();
        capture.lanes.0.iter_mut().for_each(|lane| lane.ninth = Some(Vec::new()));
        capture
    }

    /// Adds characters. Panics past 4 GiB, far above [`MAX_INPUT`](crate::MAX_INPUT).
    pub fn push(&mut self, piece: Piece) {
        let Piece { chars, direction, time, after_gap, has_line_error } = piece;
        if chars.bytes.is_empty() {
            return;
        }
        let total = u32::try_from(self.len() + chars.bytes.len()).expect("a capture under 4 GiB");
        let lane = &mut self.lanes[direction];
        let start = lane.bytes.len();
        lane.bytes.extend_from_slice(chars.bytes);
        if let Some(ninth) = &mut lane.ninth {
            ninth.extend(chars.values().map(|value| value > 0xFF));
        }
        if lane.times.last().and_then(|(_, time)| *time) != time {
            lane.times.push((start as u32, time));
        }

        let new_turn = self.turns.pop_if(|turn| turn.direction == direction).is_none();
        self.turns.push(Turn { direction, end: lane.bytes.len() as u32, total });
        if new_turn {
            lane.turn_starts.set(start);
        }
        if new_turn || after_gap {
            lane.gaps.set(start);
        }
        if has_line_error {
            lane.line_errors.set(start);
        }
    }

    /// The number of characters.
    pub fn len(&self) -> usize {
        self.turns.last().map_or(0, |turn| turn.total as usize)
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.turns.is_empty()
    }

    /// The last `len` characters in wire order, cut at each gap.
    pub fn last_pieces(&self, len: usize) -> impl Iterator<Item = Piece<'_>> {
        let skipped = self.len().saturating_sub(len);
        let first = self.turns.partition_point(|turn| turn.total as usize <= skipped);
        let mut done = skipped;
        self.turns[first..].iter().flat_map(move |&Turn { direction, end, total }| {
            let (lane, end) = (&self.lanes[direction], end as usize);
            let mut at = end - (total as usize - std::mem::replace(&mut done, total as usize));
            std::iter::from_fn(move || {
                let start = Some(at).filter(|&start| start < end)?;
                at = (start + 1..end).find(|&next| lane.gap_before(next)).unwrap_or(end);
                let (time, after_gap) = (lane.time_at(start), lane.gap_before(start));
                let piece = Piece::new(lane.chars().slice(start..at));
                Some(Piece { direction, time, after_gap, ..piece })
            })
        })
    }

    /// Those characters as a capture of their own.
    pub(crate) fn tail(&self, len: usize) -> Self {
        let is_nine_bit = self.lanes[None].ninth.is_some();
        let mut tail = if is_nine_bit { Self::nine_bit() } else { Self::default() };
        self.last_pieces(len).for_each(|piece| tail.push(piece));
        tail
    }

    pub(crate) fn lens(&self) -> PerLane<usize> {
        PerLane(self.lanes.0.each_ref().map(|lane| lane.bytes.len()))
    }

    pub(crate) fn lane(&self, direction: Option<Direction>) -> &Lane {
        &self.lanes[direction]
    }

    pub(crate) fn turns(&self) -> &[Turn] {
        &self.turns
    }

    pub(crate) fn has_directions(&self) -> bool {
        self.lane(None).bytes.len() < self.len()
    }

    pub(crate) fn has_times(&self) -> bool {
        self.lanes.0.iter().any(|lane| !lane.times.is_empty())
    }
}

impl Lane {
    pub fn chars(&self) -> Chars<'_> {
        Chars { bytes: &self.bytes, ninth: self.ninth.as_deref() }
    }

    pub fn gap_before(&self, offset: usize) -> bool {
        self.gaps.get(offset)
    }

    /// Whether another lane had bytes just before this offset.
    pub fn turn_before(&self, offset: usize) -> bool {
        self.turn_starts.get(offset)
    }

    /// The first of these characters that came with a parity or framing error.
    pub fn line_error_in(&self, mut range: Range<usize>) -> Option<usize> {
        range.end = range.end.min(self.line_errors.0.len() * 64);
        range.find(|&offset| self.line_errors.get(offset))
    }

    pub fn time_at(&self, offset: usize) -> Option<Micros> {
        self.times[..self.times_through(offset)].last()?.1
    }

    /// The longest wait for a further piece of the characters from `start` through `last`.
    pub fn longest_pause(&self, start: usize, last: usize) -> Option<Micros> {
        let times =
            &self.times[self.times_through(start).saturating_sub(1)..self.times_through(last)];
        times.windows(2).filter_map(|pair| Some(pair[1].1? - pair[0].1?)).max()
    }

    fn times_through(&self, offset: usize) -> usize {
        self.times.partition_point(|(start, _)| *start as usize <= offset)
    }
}

/// A set of offsets.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Bits(Vec<u64>);

impl Bits {
    fn get(&self, index: usize) -> bool {
        self.0.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    fn set(&mut self, index: usize) {
        self.0.resize(self.0.len().max(index / 64 + 1), 0);
        self.0[index / 64] |= 1 << (index % 64);
    }
}
