//! A number over time, thinned out so that no peak is lost.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Gather;
use super::slots::{Slot, Slots};
use crate::Item;
use crate::filter::{Filter, Measure};

const STRETCHES: usize = 512;

/// One reading.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Point {
    /// Microseconds from the first frame, or the item's place if the capture has no times.
    pub at: u64,
    /// What was read.
    pub value: f64,
    /// The place of its item.
    pub place: usize,
}

/// The lowest reading of a stretch, and the highest.
impl Slot for (Point, Point) {
    fn merge(self, next: Self) -> Self {
        let least = if next.0.value < self.0.value { next.0 } else { self.0 };
        let most = if next.1.value > self.1.value { next.1 } else { self.1 };
        (least, most)
    }
}

/// A measure's values in the items that match a filter. Damaged frames are left out.
#[derive(Clone, Debug)]
pub struct Plot {
    wanted: Arc<(Measure, Filter)>,
    slots: Slots<(Point, Point)>,
    count: usize,
}

impl Plot {
    /// An empty one.
    pub fn new(measure: Measure, filter: Filter) -> Self {
        Self { wanted: Arc::new((measure, filter)), slots: Slots::new(STRETCHES), count: 0 }
    }

    /// How many readings there are.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether the points lie at times.
    pub fn is_timed(&self) -> bool {
        self.slots.is_timed
    }

    /// The lowest and the highest reading of each stretch, in wire order.
    pub fn points(&self) -> Vec<Point> {
        let in_order = |&(least, most): &(Point, Point)| match least.place < most.place {
            true => [least, most],
            false => [most, least],
        };
        let mut points: Vec<_> = self.slots.slots.iter().flatten().flat_map(in_order).collect();
        points.dedup_by_key(|point| point.place);
        points
    }
}

impl Gather for Plot {
    fn add(&mut self, place: usize, item: Item) {
        let (measure, filter) = &*self.wanted;
        let is_intact = item.frame().is_some_and(|frame| frame.is_intact());
        if let Some(value) = (is_intact && filter.matches(item)).then(|| measure.of(item)).flatten()
        {
            let point = Point { at: self.slots.advance(place, item), value, place };
            self.slots.add((point, point));
            self.count += 1;
        }
    }
}
