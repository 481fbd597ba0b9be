//! Solves for a CRC that is not in the catalogue.

mod constants;
mod generator;
mod polynomial;

use alloc::vec::Vec;

use super::budget::Budget;
use super::evidence::{Finding, Hypothesis};
use super::layouts::{MOST_HEADER, Priced, Scope, layouts};
use super::sample::Sample;
use super::{Layout, Note, Spelling};
use crate::{Algorithm, CrcParams};
use constants::{Equation, Solutions};
use generator::{Codeword, Leeway, generators};

/// How many frames the algebra uses. The rest only test its result.
const MOST_SOLVED: usize = 8;
/// What it costs to choose a CRC of some width over the catalogue, besides its parameters.
const CHOICE: f32 = 6.0;
/// Values of refin and refout, each with its cost.
const REFLECTIONS: [(bool, bool, f32); 4] =
    [(false, false, 1.0), (true, true, 1.0), (false, true, 5.0), (true, false, 5.0)];
/// Attempts that cost this much more than a convincing one are not made. Those that cost a little
/// more must be: a factor of a CRC's polynomial makes its last bytes a narrower CRC.
const FURTHER: f32 = 5.0;
/// Above this cost, layout and reflection are too unlikely to try with a damaged frame as well.
const MOST_WITH_DAMAGE: f32 = 14.0;

pub fn solve(sample: &Sample, scope: Scope, budget: &mut Budget) -> Vec<Finding> {
    // The work grows with the square of the length.
    let mut frames = sample.frames.clone();
    frames.sort_by_key(|frame| frame.len());
    frames.truncate(MOST_SOLVED);

    let mut found = Vec::new();
    let mut limit = f32::INFINITY;
    for attempt in attempts(sample, scope, budget) {
        if attempt.cost > limit || budget.is_spent() {
            break;
        }
        for finding in attempt.solve(&frames, sample, budget) {
            if finding.is_convincing() {
                let further = if attempt.leeway == Leeway::None { 0.0 } else { FURTHER };
                limit = limit.min(attempt.cost + further);
            }
            found.push(finding);
        }
    }
    found
}

/// All that must be assumed for the algebra to start.
#[derive(Clone, Copy)]
struct Attempt {
    layout: Layout,
    /// With its width and reflections alone.
    shape: CrcParams,
    cost: f32,
    leeway: Leeway,
}

/// The likeliest first.
fn attempts(sample: &Sample, scope: Scope, budget: &mut Budget) -> Vec<Attempt> {
    let (widths, reflections) = match scope {
        Scope::Likely => (Vec::from([16, 32]), &REFLECTIONS[..2]),
        Scope::All => ((3..=32).chain([64]).collect(), &REFLECTIONS[..]),
    };
    let mut attempts = Vec::new();
    for width in widths {
        let rarity = if width % 8 == 0 { 0.0 } else { 3.0 };
        for Priced { layout, cost } in layouts(sample, width, scope, budget) {
            if !is_worth_solving(sample, &layout, width) {
                continue;
            }
            for &(refin, refout, reflection) in reflections {
                let shape = CrcParams { width, poly: 0, init: 0, refin, refout, xorout: 0 };
                let cost = cost + rarity + reflection;
                let leeway = match scope {
                    Scope::Likely => Leeway::None,
                    Scope::All if cost > MOST_WITH_DAMAGE => Leeway::Factors,
                    Scope::All => Leeway::Damage,
                };
                attempts.push(Attempt { layout, shape, cost, leeway });
            }
        }
    }
    attempts.sort_by(|one, other| one.cost.total_cmp(&other.cost));
    attempts
}

fn is_worth_solving(sample: &Sample, layout: &Layout, width: u32) -> bool {
    // A CRC varies at both ends, and a constant byte before the range only changes its init.
    let varies = |bits: u128| {
        !sample.agree_on(|frame| layout.field.read(frame, width).map(|value| value & bits))
    };
    let before = layout.covered.start.checked_sub(1);
    let follows_a_constant = before.is_some_and(|at| sample.agree_on(|frame| frame.get(at)));
    let is_redundant = follows_a_constant && layout.covered.spelling == Spelling::Raw;
    !is_redundant && varies(0b111) && varies(0b111 << (width - 3))
}

impl Attempt {
    fn solve(&self, frames: &[&[u8]], sample: &Sample, budget: &mut Budget) -> Vec<Finding> {
        let CrcParams { width, refin, refout, .. } = self.shape;
        let mut words = Vec::new();
        for (message, check) in frames.iter().filter_map(|frame| self.layout.read(frame, width)) {
            budget.spend(4 * message.len() + 100);
            let check = if refout { self.shape.reflect(check) } else { check };
            words.push(Codeword::new(&message, refin, check, width));
        }
        let mut polys = generators(&words, width, self.leeway, budget);
        polys.sort_unstable();
        polys.dedup();

        let mut found = Vec::new();
        for poly in polys {
            let shape = CrcParams { poly, ..self.shape };
            for attempt in (Self { shape, ..*self }).with_later_starts(sample) {
                let hypothesis = attempt.complete(frames, budget);
                found.extend(hypothesis.and_then(|it| it.assess(sample, budget)));
            }
        }
        found
    }

    /// Itself, and those that leave out constant bytes at the start. In one, init may be plain.
    fn with_later_starts(mut self, sample: &Sample) -> Vec<Self> {
        let mut attempts = Vec::from([self]);
        while attempts.len() <= MOST_HEADER
            && sample.agree_on(|frame| frame.get(self.layout.covered.start))
        {
            self.layout.covered.start += 1;
            self.cost += 0.5;
            attempts.push(self);
        }
        attempts
    }

    /// Adds init and xorout to a shape that has its polynomial.
    fn complete(&self, frames: &[&[u8]], budget: &mut Budget) -> Option<Hypothesis> {
        let width = self.shape.width;
        let mut equations = Vec::new();
        for (message, check) in frames.iter().filter_map(|frame| self.layout.read(frame, width)) {
            budget.spend(32 * message.len() + 16 * (width * width) as usize);
            equations.push(Equation::new(&self.shape, &message, check));
        }
        let without = |suspect: usize| {
            let others = [&equations[..suspect], &equations[suspect + 1..]].concat();
            Solutions::of(self.shape, &others)
        };
        let solutions = Solutions::of(self.shape, &equations);
        let solutions = solutions.or_else(|| (0..equations.len()).find_map(without))?;

        let params = solutions.plainest();
        let cost = self.cost + CHOICE + (width - 1 + constants::cost(&params)) as f32;
        let check = Algorithm::from_params(params).ok()?.into();
        let notes = Note::on_solutions(width, solutions.free_bits(), solutions.equivalent_bits());
        Some(Hypothesis { notes, ..Hypothesis::new(check, self.layout, cost) })
    }
}
