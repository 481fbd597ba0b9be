//! The figures of a whole capture.

use serde::{Deserialize, Serialize};

use super::exchanges::Exchanges;
use super::line::LineEvidence;
use super::slots::{Slot, Slots};
use super::{Device, Gather, entry};
use crate::Item;

const STRETCHES: usize = 192;
/// So many damaged frames show whether their cause is always the same.
const TELLING_ERRORS: usize = 5;

/// A stretch of the timeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Traffic {
    /// How many items it has.
    pub items: usize,
    /// How many of them are problems.
    pub problems: usize,
    /// The place of its first problem, or else of its first item.
    pub place: usize,
}

impl Slot for Traffic {
    fn merge(self, next: Self) -> Self {
        let place = if self.problems == 0 && next.problems > 0 { next.place } else { self.place };
        Self { items: self.items + next.items, problems: self.problems + next.problems, place }
    }
}

/// Each device's figures, a timeline, and the evidence for [`Self::findings`].
#[derive(Clone, Debug)]
pub struct Statistics {
    devices: Vec<Device>,
    timeline: Slots<Traffic>,
    pub(super) exchanges: Exchanges,
    pub(super) line: LineEvidence,
    /// What is wrong with the first few damaged frames.
    pub(super) errors: Vec<String>,
    /// The device of the last item, if that is a request whose reply may simply not be in yet.
    pub(super) awaited: Option<u16>,
}

impl Default for Statistics {
    fn default() -> Self {
        let (devices, exchanges, line, errors, awaited) = Default::default();
        Self { devices, timeline: Slots::new(STRETCHES), exchanges, line, errors, awaited }
    }
}

impl Statistics {
    /// By id.
    pub fn devices(&self) -> &[Device] {
        &self.devices
    }

    /// Stretches of equal time, or of equally many rows if the capture has no times. A silent one
    /// is `None`.
    pub fn timeline(&self) -> &[Option<Traffic>] {
        &self.timeline.slots
    }

    /// From the first frame to the last, in microseconds.
    pub fn duration(&self) -> Option<u64> {
        self.timeline.is_timed.then_some(self.timeline.end)
    }
}

impl Gather for Statistics {
    fn add(&mut self, place: usize, item: Item) {
        self.timeline.advance(place, item);
        self.timeline.add(Traffic { items: 1, problems: item.is_problem().into(), place });
        self.line.add(item);
        let Some(frame) = item.frame() else { return };
        self.exchanges.add(frame);
        if !frame.is_intact() && self.errors.len() < TELLING_ERRORS {
            self.errors.extend(frame.explain().error().map(|error| error.text.clone()));
        }
        if let Some(id) = Device::of(frame) {
            entry(&mut self.devices, id, |it| it.id, || Device { id, ..Device::default() })
                .add(frame);
        }
        if frame.repeat() != Some(crate::Repeat::Echo) {
            self.awaited = frame.device().filter(|_| frame.is_unanswered());
        }
    }
}
