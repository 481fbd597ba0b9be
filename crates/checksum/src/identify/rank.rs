//! Orders findings, and drops those that only restate a better one.

use alloc::vec::Vec;
use core::ops::Range;

use super::evidence::{Finding, Hypothesis};
use super::sample::Sample;

const MOST_CANDIDATES: usize = 8;

/// The best findings that each say something new, the best first.
pub fn shortlist(mut found: Vec<Finding>, sample: &Sample) -> Vec<Finding> {
    let Some(frame) = sample.frames.iter().max_by_key(|frame| frame.len()) else { return found };

    // Any byte of an XOR or a negated sum is the check of the others, and zeros can be covered or
    // not. The frames cannot choose between such layouts, so the plainest stands for them all.
    found.sort_by(|one, other| {
        one.misses.cmp(&other.misses).then(one.hypothesis.cost.total_cmp(&other.hypothesis.cost))
    });
    let mut found = keep_unless(found, usize::MAX, |kept, next| {
        let is_same_kind = kept.check.algorithm == next.check.algorithm
            && kept.check.is_named() == next.check.is_named();
        is_same_kind && overlap(kept.layout.span(frame), next.layout.span(frame))
    });

    found.sort_by(|one, other| other.bits.total_cmp(&one.bits));
    keep_unless(found, MOST_CANDIDATES, |kept, next| {
        if next.check.is_named() {
            let field = |it: &Hypothesis| it.layout.field.range(frame).unwrap_or_default();
            next.width() < kept.width() && overlap(field(kept), field(next))
        } else {
            overlap(kept.layout.span(frame), next.layout.span(frame))
        }
    })
}

/// Up to `most` findings, in order, less each that `restates` one before it.
fn keep_unless(
    found: Vec<Finding>,
    most: usize,
    restates: impl Fn(&Hypothesis, &Hypothesis) -> bool,
) -> Vec<Finding> {
    let mut kept: Vec<Finding> = Vec::new();
    for next in found {
        if kept.len() < most && !kept.iter().any(|it| restates(&it.hypothesis, &next.hypothesis)) {
            kept.push(next);
        }
    }
    kept
}

fn overlap(one: Range<usize>, other: Range<usize>) -> bool {
    one.start < other.end && other.start < one.end
}
