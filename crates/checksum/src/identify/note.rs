//! What the frames leave open, and what would settle it.

use alloc::vec::Vec;
use core::fmt;

use super::budget::Budget;
use super::evidence::{Finding, Hypothesis};
use super::sample::{LONGEST_FRAME, Sample};
use super::{Candidate, MOST_FRAMES};
use crate::{Kind, algorithms};

/// With this many different frames, any check that is searched for should show.
const ENOUGH_FRAMES: usize = 8;
/// A second candidate within this many bits of the first is its rival.
const CLOSE: f32 = 12.0;

/// A caveat or a piece of advice. It displays as a sentence or two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// Nothing was found, among only this many different frames.
    TooFewFrames(usize),
    /// Nothing was found, although there were enough frames.
    NothingFits,
    /// The first two candidates are about as good.
    Rivals,
    /// This many frames were over the limits.
    LeftOut(usize),
    /// The search ended at its bound on work.
    Unfinished,
    /// The evidence is weak.
    MoreFrames,
    /// Only one covered byte varies.
    OneByteVaries,
    /// All frames have one length, so any init has an xorout that fits.
    OneLength,
    /// The lengths leave 2 to this power pairs of init and xorout, which differ at other lengths.
    FewLengths(u32),
    /// 2 to this power pairs of init and xorout give the same check for every message.
    Equivalents(u32),
    /// A constant byte where the range starts could as well be inside it as outside.
    ConstantStart,
    /// This named CRC has the same polynomial and reflection.
    PolynomialOf(&'static str),
}

impl Note {
    /// For a CRC of which `free` bits of init are open, `equivalent` of them for good.
    pub(super) fn on_solutions(width: u32, free: u32, equivalent: u32) -> Vec<Self> {
        match free {
            0 => Vec::new(),
            _ if free == equivalent => Vec::from([Self::Equivalents(free)]),
            _ if free == width => Vec::from([Self::OneLength]),
            _ => Vec::from([Self::FewLengths(free)]),
        }
    }
}

pub(super) fn on_search(candidates: &[Candidate], all: &Sample, budget: &Budget) -> Vec<Note> {
    let mut notes = Vec::new();
    match candidates {
        [] if all.frames.len() < ENOUGH_FRAMES => notes.push(Note::TooFewFrames(all.frames.len())),
        [] => notes.push(Note::NothingFits),
        [first, second, ..] if are_rivals(first, second) => notes.push(Note::Rivals),
        _ => {}
    }
    notes.extend((all.left_out > 0).then_some(Note::LeftOut(all.left_out)));
    notes.extend(budget.is_spent().then_some(Note::Unfinished));
    notes
}

fn are_rivals(first: &Candidate, second: &Candidate) -> bool {
    first.layout.field.start == second.layout.field.start && first.bits - second.bits < CLOSE
}

pub(super) fn on_finding(finding: &Finding, all: &Sample) -> Vec<Note> {
    let hypothesis = &finding.hypothesis;
    let mut notes = hypothesis.notes.clone();
    notes.extend((!finding.is_convincing()).then_some(Note::MoreFrames));
    notes.extend(only_one_byte_varies(hypothesis, all).then_some(Note::OneByteVaries));
    if !hypothesis.check.is_named() {
        let start = hypothesis.layout.covered.start;
        let is_constant = |at: usize| all.agree_on(|frame| frame.get(at));
        let is_open = is_constant(start) || start.checked_sub(1).is_some_and(is_constant);
        notes.extend(is_open.then_some(Note::ConstantStart));
        notes.extend(relative(hypothesis.check.algorithm.kind()).map(Note::PolynomialOf));
    }
    notes
}

fn only_one_byte_varies(hypothesis: &Hypothesis, all: &Sample) -> bool {
    let covered = all.frames.iter().filter_map(|frame| hypothesis.layout.covered.read(frame));
    let covered: Vec<_> = covered.collect();
    let Some(first) = covered.first() else { return false };
    let varies = |at: &usize| covered.iter().any(|bytes| bytes[*at] != first[*at]);
    covered.iter().all(|bytes| bytes.len() == first.len())
        && (0..first.len()).filter(varies).count() == 1
}

/// A named CRC with the same polynomial and reflection.
pub(super) fn relative(kind: Kind) -> Option<&'static str> {
    let shape = |kind| match kind {
        Kind::Crc(params) => Some((params.width, params.poly, params.refin, params.refout)),
        Kind::Sum(_) => None,
    };
    let wanted = shape(kind)?;
    algorithms().iter().find(|named| shape(named.kind()) == Some(wanted))?.name()
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::TooFewFrames(count) => write!(
                f,
                "More frames are needed: about {ENOUGH_FRAMES} different ones, of different \
                 lengths if possible. This input has {count}."
            ),
            Self::NothingFits => f.write_str(
                "No known check, CRC or sum fits better than chance. Make sure that each line is \
                 one whole frame, with any byte stuffing removed, and that all use the same check.",
            ),
            Self::Rivals => f.write_str(
                "More than one check fits, and the more common is first. More frames, with other \
                 lengths or headers, may tell them apart.",
            ),
            Self::LeftOut(count) => write!(
                f,
                "Frames left out: {count}. The limits are {MOST_FRAMES} frames, 1 MiB in all and \
                 {} KiB each.",
                LONGEST_FRAME >> 10
            ),
            Self::Unfinished => f.write_str(
                "The search stopped before the least likely layouts. Shorter frames let it finish.",
            ),
            Self::MoreFrames => f.write_str("This could be chance. More frames are needed."),
            Self::OneByteVaries => f.write_str(
                "Only one covered byte varies, so other rules fit too. More varied frames are needed.",
            ),
            Self::OneLength => f.write_str(
                "All frames have one length, so init and xorout cannot be told apart. This pair \
                 holds for that length; frames of different lengths are needed for the true one.",
            ),
            Self::FewLengths(bits) => write!(
                f,
                "{} pairs of init and xorout fit these lengths. Frames of different lengths, best \
                 one byte apart, are needed to choose.",
                1u128 << bits
            ),
            Self::Equivalents(bits) => write!(
                f,
                "{} pairs of init and xorout give this same check for every message; this is the \
                 plainest.",
                1u128 << bits
            ),
            Self::ConstantStart => f.write_str(
                "The bytes where the range starts never change, so it may start elsewhere among \
                 them, with another constant or init.",
            ),
            Self::PolynomialOf(name) => write!(f, "Its polynomial is that of {name}."),
        }
    }
}
