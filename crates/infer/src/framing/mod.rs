//! The ways in which a sample might fall into frames.
//!
//! In an unbroken stream, one frame's end bytes and the next one's start bytes are a single run of
//! constants. So a framing gives *cells*, which reach from the beginning of one such run to that of
//! the next. Where in the run a frame begins is settled later.

mod anchor;
mod chain;
mod stride;
mod stuffing;

use std::ops::Range;

use crate::column::{Column, distinct};
use crate::sample::Sample;
pub use anchor::Anchor;
use stride::Stride;
pub use stuffing::Stuffing;

/// The longest run of constants that is looked for.
pub const LONGEST_RUN: usize = 10;
/// With fewer, nothing can be told from chance.
const FEWEST_CELLS: usize = 3;
/// Cells must hold one byte in this many.
const LEAST_SHARE: usize = 8;
const LONGEST_DELIMITED: usize = 1024;
const MOST_CELLS: usize = 256;
const MOST_CHAINED: usize = 14;
const MOST_DELIMITED: usize = 6;

/// One way to split a sample.
pub struct Framing {
    /// Each cell and one byte more, since the high byte of a sum can pass for one of the constants.
    /// With stuffing, each frame as it is without.
    pub cells: Vec<Vec<u8>>,
    pub stuffing: Option<Stuffing>,
    /// How much coincidence the spacing of the cells would be. A delimiter's is none.
    pub bits: f32,
    /// How many bytes of its run of constants are not 0.
    markers: usize,
    /// For choosing which framings to look into.
    promise: f32,
}

/// The framings that are found so far.
#[derive(Default)]
pub struct Framings {
    chained: Vec<Framing>,
    delimited: Vec<Framing>,
}

impl Framings {
    /// Adds those in which each cell has `anchor` at the same place.
    pub fn add(&mut self, anchor: &Anchor, sample: &Sample) {
        let bytes = &sample.bytes;
        for stride in Stride::likely(anchor, bytes) {
            let (cells, bits) = chain::longest(anchor, stride, bytes);
            self.chained.extend(Framing::new(cells, bits, bytes));
        }
        let between = anchor.places.windows(2).map(|pair| pair[0]..pair[1]);
        let between = between.filter(|cell| cell.len() <= LONGEST_DELIMITED);
        let Some(mut framing) = Framing::new(between.collect(), 0.0, bytes) else { return };
        // Any byte splits any stream, so there must be some other sign of frames.
        if anchor.places == sample.gaps || framing.markers > 1 || framing.is_mostly_text() {
            framing.promise += if anchor.is_usual_delimiter { 100.0 } else { 0.0 };
            self.delimited.push(framing);
        }
    }

    /// Those that are worth a search for a check.
    pub fn shortlist(self, sample: &Sample) -> Vec<Framing> {
        let mut all: Vec<Framing> = Vec::new();
        for (mut group, most) in [(self.chained, MOST_CHAINED), (self.delimited, MOST_DELIMITED)] {
            group.sort_by(|one, other| other.promise.total_cmp(&one.promise));
            let most = all.len() + most;
            for framing in group {
                if all.len() < most && all.iter().all(|known| known.cells != framing.cells) {
                    all.push(framing);
                }
            }
        }
        all.extend(stuffing::framings(&sample.bytes));
        all
    }
}

impl Framing {
    /// From cells that begin at an anchor, which may be anywhere in the run of constants.
    fn new(mut cells: Vec<Range<usize>>, bits: f32, bytes: &[u8]) -> Option<Self> {
        if cells.iter().map(Range::len).sum::<usize>() * LEAST_SHARE < bytes.len() {
            return None;
        }
        cells.truncate(MOST_CELLS);
        let anchored: Vec<_> = cells.iter().map(|cell| &bytes[cell.clone()]).collect();
        let anchored = distinct(&anchored);
        if anchored.len() < FEWEST_CELLS {
            return None;
        }
        let ahead = (0..LONGEST_RUN).map_while(|at| Column::at(&anchored, at).constant());
        let behind = (0..LONGEST_RUN).map_while(|at| Column::before_end(&anchored, at).constant());
        let behind: Vec<_> = behind.collect();
        // A zero is more often an idle part of the data than a marker.
        let markers = ahead.chain(behind.iter().copied()).filter(|&byte| byte != 0).count();
        let promise = bits + markers.min(4) as f32 * (anchored.len() as f32).log2();

        let shift = behind.len();
        if shift > 0 {
            cells = without_first_of_each_chain(cells);
        }
        let shifted = cells.iter().filter(|cell| cell.start >= shift);
        let cells = shifted.filter_map(|cell| bytes.get(cell.start - shift..=cell.end - shift));
        let cells: Vec<_> = cells.map(<[u8]>::to_vec).collect();
        (cells.len() >= FEWEST_CELLS).then_some(Self {
            cells,
            stuffing: None,
            bits,
            markers,
            promise,
        })
    }

    fn is_mostly_text(&self) -> bool {
        let bytes = || self.cells.iter().flatten();
        bytes().filter(|byte| (b' '..=b'~').contains(byte)).count() * 3 >= bytes().count() * 2
    }

    /// How many bytes each of its cells has of the next.
    pub fn overlap(&self) -> usize {
        usize::from(self.stuffing.is_none())
    }
}

/// What comes before those is noise or damage, and not the end of a frame.
fn without_first_of_each_chain(cells: Vec<Range<usize>>) -> Vec<Range<usize>> {
    let followers = cells.windows(2).filter(|pair| pair[0].end == pair[1].start);
    let followers: Vec<_> = followers.map(|pair| pair[1].clone()).collect();
    if followers.len() >= 2 * FEWEST_CELLS { followers } else { cells }
}
