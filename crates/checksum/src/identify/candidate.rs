//! One explanation of the frames' checks.

use alloc::vec::Vec;

use super::evidence::{CONVINCING, Finding};
use super::sample::Sample;
use super::{Check, Layout, Note, note};

/// A check that fits the frames better than chance would.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// What is computed.
    pub check: Check,
    /// Where it stands and what it covers.
    pub layout: Layout,
    /// Without a check, about 1 search in 2 to this power would find something as good.
    pub bits: f32,
    /// How many frames it fits, repeats included.
    pub fitting: usize,
    /// The indices of those that it does not.
    pub damaged: Vec<usize>,
    /// What the frames leave open.
    pub notes: Vec<Note>,
}

/// How far a candidate can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    /// Under 20 bits: it may be chance.
    Weak,
    /// Under 40 bits.
    Good,
    /// Chance is out of the question.
    Strong,
}

impl Candidate {
    pub(super) fn new(finding: &Finding, all: &Sample) -> Self {
        let hypothesis = &finding.hypothesis;
        let unfit = all.taken.iter().filter(|(_, frame)| !hypothesis.fits(frame));
        let damaged: Vec<_> = unfit.map(|(index, _)| *index).collect();
        Self {
            check: hypothesis.check,
            layout: hypothesis.layout,
            bits: finding.bits,
            fitting: all.taken.len() - damaged.len(),
            damaged,
            notes: note::on_finding(finding, all),
        }
    }

    /// Its [`bits`](Self::bits) as a grade.
    pub fn strength(&self) -> Strength {
        match self.bits {
            bits if bits < CONVINCING => Strength::Weak,
            bits if bits < 2.0 * CONVINCING => Strength::Good,
            _ => Strength::Strong,
        }
    }
}

impl Strength {
    /// `weak`, `good` or `strong`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Weak => "weak",
            Self::Good => "good",
            Self::Strong => "strong",
        }
    }
}
