//! The order in which explanations are looked for, and when to stop.

use alloc::vec::Vec;

use super::budget::Budget;
use super::evidence::{CONVINCING, Finding, Hypothesis};
use super::layouts::Scope;
use super::sample::Sample;
use super::{Check, catalogue, constant, crc, note};
use crate::Kind;

pub fn search(sample: &Sample, budget: &mut Budget) -> Vec<Finding> {
    // Most devices are explained by a small part of the search.
    let mut quick = catalogue::search(sample, Scope::Likely, budget);
    if quick.is_empty() {
        quick = crc::solve(sample, Scope::Likely, budget);
        // With a known polynomial, it may well have a name in a less likely layout.
        quick.retain(|finding| note::relative(finding.hypothesis.check.algorithm.kind()).is_none());
    }
    if quick.iter().any(|finding| is_conclusive(finding, sample)) {
        return quick;
    }

    let mut found = catalogue::search(sample, Scope::All, budget);
    // A sum of 16 bits with a constant can pass for a named one of 8 and a stray byte.
    for width in [8, 16] {
        if !found.iter().any(|finding| finding.settles(width)) {
            found.extend(constant::solve(sample, width, budget));
        }
    }
    // Where x^8 + 1 divides a CRC's polynomial, all bytes of a frame XOR to a constant.
    let may_be_a_crc = |check: Check| check.is_xor() && !check.is_named();
    if found.iter().all(|it| !it.is_convincing() || may_be_a_crc(it.hypothesis.check)) {
        found.extend(crc::solve(sample, Scope::All, budget));
    }
    found
}

/// Whether the rest of the search could add nothing: no wider check, and no second one.
fn is_conclusive(finding: &Finding, sample: &Sample) -> bool {
    let Hypothesis { check, layout, .. } = finding.hypothesis;
    // With a gap, a sum may be half of a wider one. In a header, it may mirror one at the end.
    let is_whole =
        matches!(check.algorithm.kind(), Kind::Crc(_)) || layout.covered.end == layout.field.start;
    let leaves_only_constants = sample.agree_on(|frame| {
        let span = layout.span(frame);
        (&frame[..span.start], &frame[span.end..])
    });
    finding.bits >= 2.0 * CONVINCING && is_whole && leaves_only_constants
}
