//! Tries a hypothesis on frames, and weighs how unlikely it is to fit them by chance.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::budget::Budget;
use super::layout::mask;
use super::sample::Sample;
use super::{Check, Layout, Note};

/// A hypothesis is listed if chance would give one as good in at most 1 search of 2^12.
const LISTED: f32 = 12.0;
/// From here on there is no need to look for another explanation.
pub const CONVINCING: f32 = 20.0;
/// What it costs to say that there is damage, besides saying where.
const DAMAGE: f32 = 2.0;

#[derive(Clone)]
pub struct Hypothesis {
    pub check: Check,
    pub layout: Layout,
    pub cost: f32,
    pub notes: Vec<Note>,
}

/// A hypothesis that fits.
pub struct Finding {
    pub hypothesis: Hypothesis,
    /// The number of distinct frames that it does not fit.
    pub misses: usize,
    /// Its evidence, less its cost.
    pub bits: f32,
}

impl Hypothesis {
    pub fn new(check: Check, layout: Layout, cost: f32) -> Self {
        Self { check, layout, cost, notes: Vec::new() }
    }

    pub fn width(&self) -> u32 {
        self.check.algorithm.width()
    }

    pub fn fits(&self, frame: &[u8]) -> bool {
        let read = self.layout.read(frame, self.width());
        read.is_some_and(|(bytes, held)| self.check.compute(&bytes) == held)
    }

    /// `None` unless it fits nearly all of `sample`, and better than chance would.
    pub fn assess(self, sample: &Sample, budget: &mut Budget) -> Option<Finding> {
        let mut fitting = Vec::new();
        let is_a_fit = sample.nearly_all(|frame| {
            budget.spend_on_check(frame.len());
            let fits = self.fits(frame);
            fitting.extend(fits.then_some(frame));
            fits
        });
        if !is_a_fit || self.is_only_a_copy(&fitting) {
            return None;
        }

        let misses = sample.frames.len() - fitting.len();
        let cost = self.cost + damage_cost(sample.frames.len(), misses);
        let values = self.informative_values(&fitting);
        let field_bits = self.layout.field.bits();
        let bits = evidence(&values, self.width(), field_bits, fitting.len()) - cost;

        // A few frames hold too little of a check under a byte wide for it to reach the bar. That
        // its unused bits stay so is not counted as evidence, but does earn it a mention.
        let with_unused_bits = (values.len() as u32 * field_bits) as f32 - cost;
        let is_notable = self.width() < 8 && bits > 0.0 && with_unused_bits >= 2.0 * LISTED;
        (bits >= LISTED || is_notable).then_some(Finding { hypothesis: self, misses, bits })
    }

    /// Whether each byte of the check is constant, or always equals one of the bytes that it covers.
    /// Where a value is sent twice, sums and XORs fit so with no check there at all.
    fn is_only_a_copy(&self, frames: &[&[u8]]) -> bool {
        let read = frames.iter().filter_map(|frame| self.layout.read(frame, self.width()));
        let read: Vec<_> = read.collect();
        let shortest = read.iter().map(|(bytes, _)| bytes.len()).min().unwrap_or(0);
        let is_explained = |shift: u32| {
            let always_is = |expected: &dyn Fn(&[u8]) -> u8| {
                read.iter().all(|(bytes, held)| (held >> shift) as u8 == expected(bytes))
            };
            let is_copy_at = |at: usize| {
                always_is(&|bytes| bytes[at]) || always_is(&|bytes| bytes[bytes.len() - 1 - at])
            };
            always_is(&|_| (read[0].1 >> shift) as u8) || (0..shortest).any(is_copy_at)
        };
        // In a few frames, some byte matches by chance.
        read.len() >= 4 && (0..self.width()).step_by(8).all(is_explained)
    }

    /// The checks that frames hold, once for each different input. Zeros prove nothing: most
    /// checks of them are zero.
    fn informative_values(&self, frames: &[&[u8]]) -> Vec<u128> {
        let read = frames.iter().filter_map(|frame| self.layout.read(frame, self.width()));
        let informative = read.filter(|(bytes, _)| bytes.iter().any(|&byte| byte != 0));
        informative.collect::<BTreeMap<_, _>>().into_values().collect()
    }
}

impl Finding {
    pub fn is_convincing(&self) -> bool {
        self.bits >= CONVINCING
    }

    /// Whether it leaves no need to solve for a check of `width` bits.
    pub fn settles(&self, width: u32) -> bool {
        self.is_convincing() && self.hypothesis.width() >= width
    }

    /// The same, weighed on all frames.
    pub fn confirm(self, all: &Sample) -> Option<Self> {
        self.hypothesis.assess(all, &mut Budget::new())
    }
}

/// The bits that it would take to guess `values` from their look alone, without the data.
fn evidence(values: &[u128], width: u32, field_bits: u32, frames: usize) -> f32 {
    let mut counts = BTreeMap::<u128, usize>::new();
    for &value in values {
        *counts.entry(value).or_default() += 1;
    }
    match values {
        [only] if frames == 1 && ![0, mask(width)].contains(only) => return width as f32,
        _ if counts.len() < 2 => return 0.0,
        _ => {}
    }

    // Bits that never change count once. Among few values, some stay the same by chance.
    let varying = values.iter().fold(0, |varying, value| varying | value ^ values[0]);
    let share_that_varies = 1.0 - 1.0 / (1u32 << (values.len() - 1).min(24)) as f32;
    let each_new = (varying.count_ones() as f32 / share_that_varies).min(width as f32);

    let mut bits = field_bits as f32 - each_new;
    for count in counts.into_values() {
        let each_repeat = log2(values.len() as f32 / count as f32).min(each_new);
        bits += each_new + (count - 1) as f32 * each_repeat;
    }
    bits
}

/// The bits that it takes to say which `misses` of `frames` are damaged.
fn damage_cost(frames: usize, misses: usize) -> f32 {
    (0..misses).map(|index| DAMAGE + log2((frames - index) as f32 / (index + 1) as f32)).sum()
}

/// To about four decimals, for a positive number. `core` has no logarithm.
pub fn log2(number: f32) -> f32 {
    let exponent = (number.to_bits() >> 23) as i32 - 127;
    let mantissa = f32::from_bits(number.to_bits() & 0x007F_FFFF | 1f32.to_bits());
    // The series of ln m in (m - 1) / (m + 1).
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let square = ratio * ratio;
    let series = 1.0 + square * (1.0 / 3.0 + square * (1.0 / 5.0 + square / 7.0));
    exponent as f32 + 2.0 * ratio * series * core::f32::consts::LOG2_E
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithms_are_close() {
        for (number, expected) in [(1.0, 0.0), (0.25, -2.0), (1.99, 0.99277), (1000.0, 9.96578)] {
            assert!((log2(number) - expected).abs() < 1e-4, "{number}");
        }
    }

    #[test]
    fn only_what_varies_is_evidence() {
        let cases: [(&str, &[u128], f32); 4] = [
            ("every bit varies", &[0x0000, 0xFFFF, 0x1234, 0x5678], 64.0),
            ("a constant", &[0x1234; 4], 0.0),
            ("a constant high byte", &[0x1200, 0x12FF, 0x1234, 0x1278], 16.0 + 3.0 * 8.0 / 0.875),
            ("two values, twice each", &[0x0000, 0xFFFF, 0x0000, 0xFFFF], 34.0),
        ];
        for (why, values, expected) in cases {
            assert!((evidence(values, 16, 16, 4) - expected).abs() < 0.01, "{why}");
        }
    }
}
