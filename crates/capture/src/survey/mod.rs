//! Passes over a capture's rows: which match a filter, each device's figures, a plot, the
//! registers. Each goes in steps, and keeps up with a capture that grows.

mod delays;
mod devices;
mod exchanges;
mod findings;
mod line;
mod mixups;
mod plot;
mod registers;
mod selection;
mod slots;
mod statistics;

use crate::{Decoded, Item};
pub use delays::Delays;
pub use devices::Device;
pub use findings::Finding;
pub use plot::{Plot, Point};
pub use registers::{Register, Registers};
pub use selection::Selection;
pub use statistics::{Statistics, Traffic};

/// A request this far before the decoder's newest settled row is taken to have had its chance of
/// a reply.
const STILL_OPEN: usize = 128;

/// What a [`Pass`] builds up.
pub trait Gather: Clone {
    /// Takes in the next item, whose place among all is `place`.
    fn add(&mut self, place: usize, item: Item);
}

/// One pass over a capture's items.
///
/// The newest rows of a growing capture may yet change, so each step gathers them again, on a copy.
///
/// ```
/// use wirebench_capture::survey::{Pass, Statistics};
/// use wirebench_capture::{Analysis, Choices, Source};
///
/// let log = "TX: 01 03 00 6B 00 02 B5 D7\n".repeat(3);
/// let analysis = Analysis::new(&Source::from_text(log)?, &Choices::default())?;
/// let statistics = Pass::whole(Statistics::default(), analysis.decoded());
/// assert_eq!(statistics.devices()[0].unanswered, 3);
/// # Ok::<(), wirebench_capture::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pass<G> {
    start: G,
    settled: G,
    /// How many items that has.
    done: usize,
    /// With the newest items too, while the pass is up to date.
    latest: Option<G>,
}

impl<G: Gather> Pass<G> {
    /// A pass that has gathered nothing.
    pub fn new(start: G) -> Self {
        Self { settled: start.clone(), start, done: 0, latest: None }
    }

    /// All of a pass at once.
    pub fn whole(mut gather: G, decoded: Decoded) -> G {
        decoded.items(0).enumerate().for_each(|(place, item)| gather.add(place, item));
        gather
    }

    /// Gathers about `budget` more of the first `count` items. Returns whether it has them all.
    ///
    /// `decoded` must be that of the last step, perhaps longer.
    pub fn step(&mut self, decoded: Decoded, count: usize, budget: usize) -> bool {
        let settled = decoded.settled_len().saturating_sub(STILL_OPEN);
        let settled = if settled == 0 { 0 } else { decoded.place_of(settled).min(count) };
        if settled < self.done {
            (self.settled, self.done) = (self.start.clone(), 0);
        }
        let gather = |into: &mut G, places: std::ops::Range<usize>| {
            let items = decoded.items(places.start);
            places.zip(items).for_each(|(place, item)| into.add(place, item));
        };
        let end = settled.min(self.done.saturating_add(budget));
        gather(&mut self.settled, std::mem::replace(&mut self.done, end)..end);
        self.latest = (end == settled).then(|| self.settled.clone());
        self.latest.as_mut().map(|latest| gather(latest, end..count)).is_some()
    }

    /// What it has gathered.
    pub fn result(&self) -> &G {
        self.latest.as_ref().unwrap_or(&self.settled)
    }

    /// How much of `count` items it has been through, from 0 to 1.
    pub fn progress(&self, count: usize) -> f64 {
        if self.latest.is_some() { 1.0 } else { self.done as f64 / count.max(1) as f64 }
    }
}

/// The entry of a sorted list that has `key`, made by `new` if there is none.
fn entry<T, K: Ord>(
    list: &mut Vec<T>,
    key: K,
    key_of: fn(&T) -> K,
    new: impl FnOnce() -> T,
) -> &mut T {
    let index = list.binary_search_by_key(&key, key_of).unwrap_or_else(|index| {
        list.insert(index, new());
        index
    });
    &mut list[index]
}
