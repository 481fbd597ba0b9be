//! Drops bytes that a log merely prints again.
//!
//! A retry or an echo comes on the same kind of line as the original, or in the other direction.
//! A reprint comes on another kind of line ("Processing:", "extra data:"), right beside it.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::iter;

use wirebench_protocol::Role;

use super::run::{Run, Runs};
use crate::{Direction, Micros};

/// No frame that logs reprint is longer.
const LONGEST: usize = 1024;
/// How many reprints may stand between one and its original.
const MOST_BETWEEN: usize = 8;
/// Further apart than this, two labelled lines are two events.
const LONGEST_WAIT: Micros = 1_000_000;

/// The lines that share a label.
#[derive(Clone, Copy, Default)]
struct Kind {
    first: usize,
    runs: usize,
    bytes: usize,
    is_directed: bool,
    follows_other_bytes: bool,
    repeats: usize,
    repeats_directed: bool,
}

impl Kind {
    /// Of two kinds of line with the same bytes, the one that ranks higher is the original.
    fn rank(&self) -> impl Ord + use<> {
        (self.is_directed, !self.follows_other_bytes, self.bytes, Reverse(self.first))
    }

    /// Most lines of the kind must be repeats. A single copy of unlabelled bytes may be a
    /// reply that equals its request.
    fn is_reprint(&self) -> bool {
        self.repeats * 5 >= self.runs * 3 && (self.repeats_directed || self.repeats >= 2)
    }
}

/// Returns whether it dropped any.
pub fn drop_reprints(found: &Runs, runs: &mut Vec<Run>) -> bool {
    // One kind of reprint can stand between another and its original.
    (0..3).take_while(|_| drop_some(found, runs)).count() > 0
}

fn drop_some(found: &Runs, runs: &mut Vec<Run>) -> bool {
    if runs.windows(2).all(|pair| pair[0].label.id == pair[1].label.id) {
        return false;
    }
    let mut kinds = HashMap::<u32, Kind>::new();
    for (index, run) in runs.iter().enumerate() {
        let kind = kinds.entry(run.label.id).or_insert(Kind { first: index, ..Kind::default() });
        kind.runs += 1;
        kind.bytes += run.cells.len();
        kind.is_directed |= run.direction.is_some();
        kind.follows_other_bytes |= index > 0 && runs[index - 1].line == run.line;
    }

    let originals: Vec<_> =
        (0..runs.len()).map(|index| original(found, runs, index, &kinds)).collect();
    for (run, original) in runs.iter().zip(&originals) {
        if let Some((kind, original)) = kinds.get_mut(&run.label.id).zip(*original) {
            kind.repeats += 1;
            kind.repeats_directed |= original.direction.is_some();
        }
    }
    let is_reprint = |(run, original): (&Run, &Option<_>)| {
        original.is_some() && kinds[&run.label.id].is_reprint()
    };
    let mut verdicts = runs.iter().zip(&originals).map(is_reprint).collect::<Vec<_>>().into_iter();
    let before = runs.len();
    runs.retain(|_| verdicts.next() == Some(false));
    runs.len() < before
}

/// If the run at `index` repeats the bytes just before or after it, the nearest run of those.
fn original<'a>(
    found: &Runs,
    runs: &'a [Run],
    index: usize,
    kinds: &HashMap<u32, Kind>,
) -> Option<&'a Run> {
    let run = &runs[index];
    // A byte or two, as in a manual's table of fields, repeat their neighbours by chance.
    let is_too_slight = !run.convincing && run.direction.is_none();
    if !run.label.has_words || run.label.again || is_too_slight || run.cells.len() > LONGEST {
        return None;
    }
    let rank = kinds[&run.label.id].rank();
    let outranks = |other: &Run| {
        other.label.id != run.label.id
            && (!other.label.has_words || kinds[&other.label.id].rank() > rank)
    };
    let before = (Side::Before, &mut runs[..index].iter().rev() as &mut dyn Iterator<Item = &Run>);
    let after = (Side::After, &mut runs[index + 1..].iter() as _);
    [before, after].into_iter().find_map(|(side, others)| {
        let nearest = others.take(MOST_BETWEEN).find(|other| outranks(other))?;
        // The original may have come in several pieces, and a reprint may show any part of it.
        let reach = (8 * run.cells.len() + 32).min(2 * LONGEST);
        let further = others.take(reach).filter(|other| outranks(other));
        let burst =
            iter::once(nearest).chain(further.take_while(|it| it.direction == nearest.direction));
        let nearby: Vec<u8> =
            burst.flat_map(|it| side.outwards(found, it, reach)).take(reach).collect();
        let wanted = side.outwards(found, run, reach);
        let repeats = nearby.windows(wanted.len()).any(|window| window == wanted);
        (repeats && may_be_one_event(run, nearest)).then_some(nearest)
    })
}

#[derive(Clone, Copy)]
enum Side {
    Before,
    After,
}

impl Side {
    /// Up to `most` bytes of a run, in the order in which a search to this side meets them.
    fn outwards(self, found: &Runs, run: &Run, most: usize) -> Vec<u8> {
        match self {
            Self::Before => found.bytes(run).rev().take(most).collect(),
            Self::After => found.bytes(run).take(most).collect(),
        }
    }
}

fn may_be_one_event(one: &Run, other: &Run) -> bool {
    let side = |run: &Run| {
        let by_role = |role| if role == Role::Request { Direction::Tx } else { Direction::Rx };
        run.direction.or(run.label.role.map(by_role))
    };
    let same_side = side(one).zip(side(other)).is_none_or(|(one, other)| one == other);
    let wait = one.time.zip(other.time).map(|(one, other)| (one - other).abs());
    // A line with no direction may well quote the last request after a time-out.
    same_side && (one.direction.is_none() || wait <= Some(LONGEST_WAIT))
}
