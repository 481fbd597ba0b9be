//! Solves for a constant that goes into a sum or an XOR.

use alloc::vec::Vec;

use super::Check;
use super::budget::Budget;
use super::evidence::{Finding, Hypothesis};
use super::layouts::{Priced, Scope, layouts};
use super::sample::Sample;
use crate::{Kind, Sum, algorithms};

/// The inverted sums are among these, with a constant of all ones.
const SUMS: [Sum; 5] = [Sum::Xor8, Sum::Sum8, Sum::Lrc8, Sum::Sum16, Sum::Lrc16];
/// What it costs to choose one of those over the catalogue, besides its constant.
const CHOICE: f32 = 5.0;

pub fn solve(sample: &Sample, width: u32, budget: &mut Budget) -> Vec<Finding> {
    let kinds = SUMS.map(Kind::Sum);
    let sums = algorithms().iter().filter(|it| it.width() == width && kinds.contains(&it.kind()));
    let sums: Vec<_> = sums.copied().collect();
    // One more than the probes, so that two are intact.
    let frames: Vec<_> = sample.spread(sample.most_damaged() + 2).collect();

    let mut found = Vec::new();
    let mut checks = Vec::new();
    for Priced { layout, cost } in layouts(sample, width, Scope::All, budget) {
        if budget.is_spent() {
            break;
        }
        let read: Vec<_> = frames.iter().filter_map(|frame| layout.read(frame, width)).collect();
        for &sum in &sums {
            checks.clear();
            for (bytes, held) in &read {
                budget.spend(bytes.len() / 4);
                checks.push(Check::giving(sum, bytes, *held));
            }
            // Without a constant it is in the catalogue, and has been tried.
            if let Some(check) = most_agreed(&checks).filter(|check| check.constant != 0) {
                let cost = cost + CHOICE + width as f32;
                found.extend(Hypothesis::new(check, layout, cost).assess(sample, budget));
            }
        }
    }
    found
}

/// The check that most frames ask for, if at least two do.
fn most_agreed(checks: &[Check]) -> Option<Check> {
    let votes = |check: &Check| checks.iter().filter(|it| it.constant == check.constant).count();
    checks.iter().copied().max_by_key(votes).filter(|check| votes(check) >= 2)
}
