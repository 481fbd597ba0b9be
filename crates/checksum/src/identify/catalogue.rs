//! Tries every named algorithm in every layout.
//!
//! Nearly all hypotheses fail on the first frame, so they are screened on a few. Layouts that cover
//! the same bytes share one computation, and a CRC goes on from where a shorter range left off.

use alloc::borrow::Cow;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::Spelling;
use super::budget::Budget;
use super::evidence::{Finding, Hypothesis, log2};
use super::layouts::{Priced, Scope, layouts};
use super::sample::Sample;
use crate::algorithm::table::{byte_table, turn, turn_back};
use crate::{Algorithm, CrcParams, Kind, Sum, algorithms};

pub fn search(sample: &Sample, scope: Scope, budget: &mut Budget) -> Vec<Finding> {
    let total_weight: f32 = (0..algorithms().len()).map(weight).sum();
    let mut screens = BTreeMap::new();
    let mut found = Vec::new();
    for (rank, &algorithm) in algorithms().iter().enumerate() {
        let width = algorithm.width();
        let screen =
            screens.entry(width).or_insert_with(|| Screen::new(sample, width, scope, budget));
        for Priced { layout, cost } in screen.passing(&algorithm, budget) {
            if budget.is_spent() {
                return found;
            }
            let cost = cost + log2(total_weight / weight(rank));
            found.extend(Hypothesis::new(algorithm.into(), layout, cost).assess(sample, budget));
        }
    }
    found
}

/// How likely an algorithm is, from its place in the order of commonness.
fn weight(rank: usize) -> f32 {
    // A header such as AA 55 adds FF, so covering it turns a plain check into one of these.
    let is_inverted = matches!(
        algorithms()[rank].kind(),
        Kind::Sum(Sum::Xor8Inverted | Sum::Sum8Inverted | Sum::Sum16Inverted)
    );
    let share = if is_inverted { 1.0 / 16.0 } else { 1.0 };
    share / (rank + 3) as f32
}

/// All the layouts of one width, as read from the probes.
struct Screen<'a> {
    layouts: Vec<Priced>,
    runs: Vec<Run<'a>>,
}

/// The covered ranges of one frame that start at the same byte.
#[derive(Default)]
struct Run<'a> {
    /// The longest of them.
    bytes: Cow<'a, [u8]>,
    /// In order of length.
    claims: Vec<Claim>,
}

/// That the check of the first `len` bytes is `value`.
struct Claim {
    len: usize,
    value: u128,
    layout: usize,
}

impl<'a> Screen<'a> {
    fn new(sample: &Sample<'a>, width: u32, scope: Scope, budget: &mut Budget) -> Self {
        let layouts = layouts(sample, width, scope, budget);
        let mut runs = BTreeMap::<(usize, usize, Spelling), Run>::new();
        for (probe, frame) in sample.probes().enumerate() {
            for (index, Priced { layout, .. }) in layouts.iter().enumerate() {
                let Some((bytes, value)) = layout.read(frame, width) else { continue };
                let key = (probe, layout.covered.start, layout.covered.spelling);
                let run = runs.entry(key).or_default();
                run.claims.push(Claim { len: bytes.len(), value, layout: index });
                if bytes.len() > run.bytes.len() {
                    run.bytes = bytes;
                }
            }
        }
        let mut runs: Vec<_> = runs.into_values().collect();
        for run in &mut runs {
            run.claims.sort_unstable_by_key(|claim| claim.len);
        }
        Self { layouts, runs }
    }

    /// The layouts in which `algorithm` fits some probe.
    fn passing(&self, algorithm: &Algorithm, budget: &mut Budget) -> Vec<Priced> {
        if self.runs.is_empty() || budget.is_spent() {
            return Vec::new();
        }
        let mut passing = BTreeSet::new();
        match algorithm.kind() {
            Kind::Crc(params) => {
                let table = byte_table(&params);
                for run in &self.runs {
                    budget.spend(run.bytes.len());
                    run.confirm(running_crc(&params, &table), &mut passing);
                }
            }
            Kind::Sum(_) => {
                for run in &self.runs {
                    budget.spend(run.bytes.len());
                    run.confirm(|bytes| algorithm.compute(bytes), &mut passing);
                }
            }
        }
        passing.into_iter().map(|index| self.layouts[index]).collect()
    }
}

impl Run<'_> {
    /// Adds the layouts whose claims are true. `check` is given ever longer prefixes.
    fn confirm(&self, mut check: impl FnMut(&[u8]) -> u128, passing: &mut BTreeSet<usize>) {
        for claims in self.claims.chunk_by(|one, next| one.len == next.len) {
            let value = check(&self.bytes[..claims[0].len]);
            for claim in claims.iter().filter(|claim| claim.value == value) {
                passing.insert(claim.layout);
            }
        }
    }
}

/// Gives the CRC of ever longer prefixes, reading each byte once.
fn running_crc(params: &CrcParams, table: &[u128; 256]) -> impl FnMut(&[u8]) -> u128 {
    let (mut register, mut done) = (turn(params, params.init), 0);
    move |prefix| {
        for &byte in &prefix[done..] {
            register = register >> 8 ^ table[usize::from(register as u8 ^ byte)];
        }
        done = prefix.len();
        params.finish(turn_back(params, register))
    }
}
