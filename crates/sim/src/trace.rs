//! What a run has left behind, for drawing and export.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use crate::time::Nanos;
use crate::wire::{Flip, Heard, LineError, Transmission};

/// The record of a run, or of its latest part. Wires are seen from the master's end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    /// The time that it covers.
    pub time: Range<Nanos>,
    /// What nodes sent, or are still sending, in the order that they decided to.
    pub transmissions: VecDeque<Arc<Transmission>>,
    /// The bits that faults turned over, or will within a frame that is being sent.
    pub flips: VecDeque<Flip>,
    /// For each wire, when its level changed, and whether it fell.
    pub edges: [VecDeque<(Nanos, bool)>; 2],
    /// What an analyser with the bus's settings read from the wires, in order of time.
    pub sightings: VecDeque<Sighting>,
    /// What the nodes made of it, in order of time.
    pub notes: VecDeque<Note>,
}

/// A character that the analyser read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sighting {
    /// From which wire.
    pub wire: usize,
    /// What it read.
    pub heard: Heard,
    /// Who was sending as it began, and which frame. `None` for noise on an idle wire.
    pub source: Option<(usize, u64)>,
}

/// Something that happened at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    /// When.
    pub time: Nanos,
    /// Where.
    pub node: usize,
    /// What.
    pub happening: Happening,
}

/// What a [`Note`] says. A frame is given by its number, unless nobody sent it like that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Happening {
    /// It took a frame as meant for it.
    Took(Option<u64>),
    /// Its UART reported this. Only the first since the last frame began is noted.
    LineError(LineError),
    /// The master will send its request again.
    Retrying,
    /// The master gave its request up.
    GaveUp,
    /// The master heard an intact frame that is not the answer it waits for.
    Ignored(Option<u64>),
    /// Its button was pressed.
    Pressed,
    /// A master's write changed a point to a value.
    Changed {
        /// An index into its kind's points.
        point: usize,
        /// The new value.
        value: u16,
    },
    /// It began to send while this other node was sending on the same wire.
    Collision(usize),
    /// The frame that it just took was changed on the way, and no check saw that.
    Unnoticed,
    /// The reply that the master just took belongs to an earlier request.
    StaleReply,
    /// The request that it just took was for one node, and another had taken it too.
    TakenTwice,
    /// It began a broadcast after the time for which it was lent the bus.
    Overdue,
}

impl Sighting {
    /// The number of the frame that was being sent as it began.
    pub fn frame(&self) -> Option<u64> {
        self.source.map(|(_, frame)| frame)
    }
}

impl Trace {
    /// What has begun to be sent, and has not been heard to its end.
    pub fn under_way(&self) -> impl Iterator<Item = &Transmission> {
        let (sent, now) = (self.transmissions.iter().map(|it| &**it), self.time.end);
        sent.filter(move |it| it.time.start < now && now <= it.time.end)
    }

    /// Whether a wire was low just before `time`.
    pub fn was_low(&self, wire: usize, time: Nanos) -> bool {
        let edges = &self.edges[wire];
        let before = edges.partition_point(|&(at, _)| at < time).checked_sub(1);
        before.map_or(edges.front().is_some_and(|&(_, is_fall)| !is_fall), |last| edges[last].1)
    }

    /// Drops what was over before `time`.
    pub(crate) fn forget(&mut self, time: Nanos) {
        self.time.start = time;
        self.transmissions.retain(|it| it.time.end >= time);
        self.flips.retain(|it| it.time.end >= time);
        self.edges.iter_mut().for_each(|edges| edges.retain(|&(at, _)| at >= time));
        self.sightings.retain(|it| it.heard.end >= time);
        self.notes.retain(|it| it.time >= time);
    }

    /// Drops what came from `time` on. Of the flips from then, those that are `planned` stay.
    pub(crate) fn take_back(&mut self, time: Nanos, planned: &[Flip]) {
        self.time.end = time;
        self.transmissions.retain(|it| it.time.start < time);
        self.flips.retain(|it| it.time.start < time || planned.contains(it));
        self.edges.iter_mut().for_each(|edges| edges.retain(|&(at, _)| at < time));
        self.sightings.retain(|it| it.heard.end < time);
        self.notes.retain(|it| it.time < time);
    }
}
