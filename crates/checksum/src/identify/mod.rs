//! Works out which check some frames carry, where it stands and what it covers.
//!
//! ```
//! use wirebench_checksum::identify::{Order, identify};
//!
//! let frames: [&[u8]; 2] = [b"\x01\x03\x00\x6B\x00\x02\xB5\xD7", b"\x01\x83\x02\xC0\xF1"];
//! let best = &identify(&frames).candidates[0];
//! assert_eq!(best.check.to_string(), "CRC-16/MODBUS");
//! assert_eq!((best.layout.field.order, best.layout.covered.start), (Order::Little, 0));
//! ```
//!
//! A hypothesis is a [`Check`] in a [`Layout`]. It has a *cost*: the bits that it takes to single
//! it out among all that are tried, few for a common check in a plain layout. The frames that it
//! fits give *evidence*, also in bits. What is left after the cost ranks it.

mod budget;
mod candidate;
mod catalogue;
mod check;
mod constant;
mod crc;
mod evidence;
mod layout;
mod layouts;
mod note;
mod rank;
mod sample;
mod search;

use alloc::vec::Vec;

use budget::Budget;
pub use candidate::{Candidate, Strength};
pub use check::Check;
pub use layout::{Covered, Field, Layout, Offset, Order, Spelling};
pub use note::Note;
use sample::Sample;

/// The most frames that are looked at.
pub const MOST_FRAMES: usize = 4096;

/// What [`identify`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Identification {
    /// The best first. Empty if nothing fits better than chance would.
    pub candidates: Vec<Candidate>,
    /// What holds for the search as a whole.
    pub notes: Vec<Note>,
}

/// Finds the checks that `frames` carry. The work is bounded, whatever they hold.
pub fn identify(frames: &[impl AsRef<[u8]>]) -> Identification {
    let frames: Vec<&[u8]> = frames.iter().map(AsRef::as_ref).collect();
    let all = Sample::new(&frames);
    let sample = all.thinned();
    let mut budget = Budget::new();

    let found = search::search(&sample, &mut budget);
    let shortlist = rank::shortlist(found, &sample);
    let confirmed = shortlist.into_iter().filter_map(|it| it.confirm(&all));
    let ranked = rank::shortlist(confirmed.collect(), &all);
    let candidates: Vec<_> = ranked.iter().map(|it| Candidate::new(it, &all)).collect();
    let notes = note::on_search(&candidates, &all, &budget);
    Identification { candidates, notes }
}
