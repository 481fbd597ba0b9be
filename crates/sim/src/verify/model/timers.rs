//! Every running timer of a bus, and all the ways in which they can stand to each other.
//!
//! Timers that are a fixed time apart share a point of the zone, so most states need one or two.

use std::ops::Range;

use super::zone::{Span, UNBOUNDED, Zone};
use crate::verify::pool::{Reader, Writer};

/// Whose a timer is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    /// A node's machine, which may have several.
    Machine(usize),
    /// The end of the character that a node is sending.
    Character(usize),
    /// The first moment at which a SuperSlave is too late.
    Window(usize),
    /// The first moment at which the master may send again.
    Wait,
    /// A moment of a trace, which is kept to find out when it can have been. It never falls due.
    Mark,
}

/// Some nanoseconds after a point of the zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Time {
    point: usize,
    offset: i64,
}

impl Time {
    pub const NOW: Self = Self { point: 0, offset: 0 };

    pub fn plus(self, time: i64) -> Self {
        Self { offset: self.offset + time, ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Timers {
    /// In the order of their owners.
    list: Vec<(Owner, Time)>,
    /// Its point 0 is now.
    zone: Zone,
}

impl Timers {
    pub fn new() -> Self {
        Self { list: Vec::new(), zone: Zone::new() }
    }

    fn places(&self, owner: Owner) -> Range<usize> {
        let start = self.list.partition_point(|(other, _)| *other < owner);
        start..start + self.list[start..].iter().take_while(|(other, _)| *other == owner).count()
    }

    pub fn of(&self, owner: Owner) -> impl Iterator<Item = Time> {
        self.list[self.places(owner)].iter().map(|&(_, time)| time)
    }

    pub fn add(&mut self, owner: Owner, time: Time) {
        self.list.insert(self.places(owner).end, (owner, time));
    }

    pub fn clear(&mut self, owner: Owner) {
        self.list.drain(self.places(owner));
    }

    pub fn set(&mut self, owner: Owner, time: Time) {
        self.clear(owner);
        self.add(owner, time);
    }

    pub fn is_running(&self) -> bool {
        self.list.first().is_some_and(|(owner, _)| *owner != Owner::Mark)
    }

    /// The owners of those that are due now.
    pub fn due(&self) -> impl Iterator<Item = Owner> {
        let is_due = |time| self.span(time, Time::NOW) == Span::exactly(0);
        self.list.iter().filter(move |(_, time)| is_due(*time)).map(|&(owner, _)| owner)
    }

    /// How long after another a time can be.
    pub fn span(&self, time: Time, after: Time) -> Span {
        self.zone.span(time.point, after.point).plus(time.offset - after.offset)
    }

    /// A new time that can be anywhere in a span from now.
    pub fn any_time_in(&mut self, span: Span) -> Time {
        self.zone = self.zone.with_point(span, 0);
        Time { point: self.zone.points() - 1, offset: 0 }
    }

    /// Settles how long after another a time is. That must be within its span.
    pub fn fix(&mut self, time: Time, later_by: i64, after: Time) {
        let span = Span::exactly(later_by + after.offset - time.offset);
        self.zone.narrow(time.point, span, after.point);
    }

    /// The ways in which a timer has more than `threshold` left, and the others. Both must exist.
    pub fn parted(&self, time: Time, threshold: i64) -> [Self; 2] {
        let (whole, cut) = (self.zone.span(time.point, 0), threshold - time.offset);
        [Span { least: cut + 1, ..whole }, Span { most: cut, ..whole }].map(|span| {
            let mut part = self.clone();
            part.zone.narrow(time.point, span, 0);
            part
        })
    }

    /// Lets time pass, but not beyond any timer. There is a branch for each set of timers that can
    /// fall due together. Where the flag is false that set is empty, and any moment before will do.
    pub fn branches(&self) -> Vec<(Self, bool)> {
        let next = self.zone.points();
        let mut zones = vec![(self.zone.with_point(Span { least: 0, most: UNBOUNDED }, 0), false)];
        for point in 0..next {
            let running = self.list.iter().filter(|(owner, _)| *owner != Owner::Mark);
            let offsets = running.filter(|(_, it)| it.point == point).map(|(_, it)| it.offset);
            if let Some(first) = offsets.min() {
                zones = split(zones, next, Time { point, offset: first });
            }
        }
        zones.into_iter().map(|(zone, is_due)| (self.moved_on(&zone), is_due)).collect()
    }

    /// The same timers in a zone whose last point is the new now.
    fn moved_on(&self, zone: &Zone) -> Self {
        let mut list = self.list.clone();
        let zone = fewest_points(&mut list, zone, zone.points() - 1);
        Self { list, zone }
    }

    /// Brings them into the one form that all equal timers share.
    pub fn normalise(&mut self) {
        if self.zone.points() > 1 {
            self.zone = fewest_points(&mut self.list, &self.zone, 0);
        }
    }

    pub fn write(&self, out: &mut Writer) {
        self.zone.write(out);
        out.index(self.list.len());
        for (owner, time) in &self.list {
            out.index(match owner {
                Owner::Machine(node) => 4 * node,
                Owner::Character(node) => 4 * node + 1,
                Owner::Window(node) => 4 * node + 2,
                Owner::Wait => 3,
                Owner::Mark => unreachable!("marks are no part of a state"),
            });
            out.index(time.point);
            out.signed(time.offset);
        }
    }

    pub fn read(from: &mut Reader) -> Self {
        let (zone, count) = (Zone::read(from), from.index());
        let timer = |_| {
            let code = from.index();
            let owner = match code % 4 {
                0 => Owner::Machine(code / 4),
                1 => Owner::Character(code / 4),
                2 => Owner::Window(code / 4),
                _ => Owner::Wait,
            };
            (owner, Time { point: from.index(), offset: from.signed() })
        };
        Self { list: (0..count).map(timer).collect(), zone }
    }
}

/// Parts each zone into the ways in which the point `next` is at a timer, and those in which it is
/// before it.
fn split(zones: Vec<(Zone, bool)>, next: usize, timer: Time) -> Vec<(Zone, bool)> {
    let mut parts = Vec::with_capacity(2 * zones.len());
    for (mut zone, is_any_due) in zones {
        let span = zone.span(next, timer.point);
        if (span.least..=span.most).contains(&timer.offset) {
            let mut due = zone.clone();
            due.narrow(next, Span::exactly(timer.offset), timer.point);
            parts.push((due, true));
        }
        if span.least < timer.offset {
            zone.narrow(next, Span { most: timer.offset - 1, ..span }, timer.point);
            parts.push((zone, is_any_due));
        }
    }
    parts
}

/// Moves timers to a zone of their own. Its first point is `now`, and each other one is the first
/// timer that is at no fixed distance from those before it.
fn fewest_points(list: &mut [(Owner, Time)], zone: &Zone, now: usize) -> Zone {
    let mut kept = Vec::with_capacity(zone.points());
    kept.push((now, 0));
    for (_, time) in list {
        let from_kept = kept.iter().enumerate().find_map(|(point, &(old, shift))| {
            let span = zone.span(time.point, old);
            span.is_exact().then(|| Time { point, offset: span.least + time.offset - shift })
        });
        *time = from_kept.unwrap_or_else(|| {
            kept.push((time.point, time.offset));
            Time { point: kept.len() - 1, offset: 0 }
        });
    }
    zone.select(&kept)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loose_timer_falls_before_with_or_after_a_fixed_one() {
        let (fixed, loose) = (Owner::Machine(0), Owner::Machine(1));
        let mut timers = Timers::new();
        timers.add(fixed, Time::NOW.plus(10));
        let time = timers.any_time_in(Span { least: 4, most: 15 });
        timers.add(loose, time);

        let left = |(timers, _): &(Timers, bool)| {
            let spans = timers.list.iter().map(|(_, time)| timers.span(*time, Time::NOW));
            spans.map(|span| (span.least, span.most)).collect::<Vec<_>>()
        };
        let branches: Vec<_> = timers.branches().iter().map(left).collect();
        let (both, only_fixed, only_loose) = ([(0, 0), (0, 0)], [(0, 0), (1, 5)], [(1, 6), (0, 0)]);
        assert_eq!(branches, [both, only_fixed, only_loose, [(1, 10), (1, 15)]]);
    }
}
