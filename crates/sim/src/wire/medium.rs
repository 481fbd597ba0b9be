//! The level of each wire, at each place on it.
//!
//! A wire is high unless a sender pulls it low, so in a collision low wins. Noise turns over
//! whatever is there.

use std::ops::Range;
use std::sync::Arc;

use wirebench_protocol::machine::Line;

use super::shape::bit_times;
use super::{Character, Transmission};
use crate::time::Nanos;

/// A time in which a wire's level is turned over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flip {
    /// Which wire.
    pub wire: usize,
    /// When.
    pub time: Range<Nanos>,
}

/// Where somebody listens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ear {
    pub wire: usize,
    /// At the place of this node.
    pub node: usize,
    /// Otherwise it hears nothing while that node sends.
    pub is_always_on: bool,
}

/// What is on the wires now, and was a moment ago.
#[derive(Clone, Debug, Default)]
pub struct Medium {
    pub transmissions: Vec<Arc<Transmission>>,
    pub flips: Vec<Flip>,
    /// Each is before a node, for a time.
    pub cuts: Vec<(usize, Range<Nanos>)>,
}

impl Medium {
    pub fn is_cut_between(&self, one: usize, other: usize, time: Nanos) -> bool {
        let parts = |node: usize| (one < node) != (other < node);
        self.cuts.iter().any(|(node, during)| parts(*node) && during.contains(&time))
    }

    /// Whether anything is sent or turned over on a wire after `time`.
    pub fn is_busy(&self, wire: usize, time: Nanos) -> bool {
        self.on(wire).any(|it| it.time.end > time) || self.is_disturbed(wire, time)
    }

    fn is_disturbed(&self, wire: usize, from: Nanos) -> bool {
        self.flips.iter().any(|flip| flip.wire == wire && flip.time.end > from)
    }

    pub fn on(&self, wire: usize) -> impl Iterator<Item = &Transmission> {
        let all = self.transmissions.iter().map(|it| &**it);
        all.filter(move |it| it.wire == wire && !it.is_lost())
    }

    pub fn is_low(&self, ear: Ear, time: Nanos) -> bool {
        let mut is_low = false;
        for sending in self.on(ear.wire).filter(|it| it.time.contains(&time)) {
            if sending.node == ear.node && !ear.is_always_on {
                return false;
            }
            is_low |= sending.is_low(time) && !self.is_cut_between(sending.node, ear.node, time);
        }
        is_low != self.flips.iter().any(|flip| flip.wire == ear.wire && flip.time.contains(&time))
    }

    /// The first time from `from` on at which the level may change.
    fn next_boundary(&self, ear: Ear, from: Nanos) -> Option<Nanos> {
        let ends = |time: &Range<Nanos>| [time.start, time.end].into_iter().find(|&it| it >= from);
        let sent = self.on(ear.wire).filter_map(|it| match it.node == ear.node {
            true if !ear.is_always_on => ends(&it.time),
            _ => it.next_boundary(from),
        });
        let flips = self.flips.iter().filter(|flip| flip.wire == ear.wire);
        let next = sent.chain(flips.filter_map(|flip| ends(&flip.time))).min()?;
        self.cuts.iter().filter_map(|(_, during)| ends(during)).chain([next]).min()
    }

    /// Each change of level within some time, as far as is known, and whether it is a fall.
    pub fn edges(&self, ear: Ear, within: Range<Nanos>) -> impl Iterator<Item = (Nanos, bool)> {
        let mut from = within.start;
        let mut is_low = from.checked_sub(1).is_some_and(|before| self.is_low(ear, before));
        std::iter::from_fn(move || {
            loop {
                let time = self.next_boundary(ear, from).filter(|&time| time < within.end)?;
                from = time + 1;
                if self.is_low(ear, time) != is_low {
                    is_low = !is_low;
                    return Some((time, is_low));
                }
            }
        })
    }

    /// Adds the edges within some time, for an ear that is always on. This is [`Self::edges`], but
    /// quick where there is one sender and no fault, which halves the time of a traced run.
    pub fn list_edges(&self, ear: Ear, within: Range<Nanos>, out: &mut impl Extend<(Nanos, bool)>) {
        let mut unfinished = self.on(ear.wire).filter(|it| it.time.end >= within.start);
        let (only, other) = (unfinished.next(), unfinished.next());
        let is_plain = other.is_none()
            && self.cuts.is_empty()
            && !self.is_disturbed(ear.wire, within.start.saturating_sub(1));
        match only {
            _ if !is_plain => out.extend(self.edges(ear, within)),
            Some(sending) => out.extend(sending.edges(within)),
            None => {}
        }
    }

    /// The next character, if nothing can make sampling it with `line` give another.
    pub fn undisturbed(&self, ear: Ear, line: Line, from: Nanos) -> Option<&Character> {
        let mut unfinished = self.on(ear.wire).filter(|it| it.time.end > from);
        let (sending, None) = (unfinished.next()?, unfinished.next()) else { return None };
        let is_plain = sending.line == line
            && (sending.node != ear.node || ear.is_always_on)
            && !self.is_disturbed(ear.wire, from.saturating_sub(1))
            && !self.cuts.iter().any(|(_, it)| it.end >= from && it.start < sending.time.end);
        // A receiver that is in step looks for a start bit from within the stop bits before it.
        let in_step = bit_times(line, line.stop_bits.into());
        let next = sending.character_from(from + in_step).filter(|_| is_plain)?;
        (next.start >= from && !next.is_lost).then_some(next)
    }

    /// Drops what ended before `time`.
    pub fn forget(&mut self, time: Nanos) {
        self.transmissions.retain(|it| it.time.end >= time);
        self.flips.retain(|flip| flip.time.end >= time);
    }
}
