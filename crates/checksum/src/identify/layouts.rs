//! The layouts that are tried, and what each costs.

use alloc::vec::Vec;

use super::budget::Budget;
use super::evidence::log2;
use super::layout::{Covered, Field, Layout, Offset, Order, Spelling, mask};
use super::sample::Sample;

/// The most bytes before what is covered, or before a check in the header.
pub const MOST_HEADER: usize = 16;
/// The most bytes between a check and what it covers.
const MOST_GAP: usize = 4;
/// The most bytes at the end that are not covered. Half as many if they vary.
const MOST_TRAILER: usize = 8;
const LIKELY_SHARE: f32 = 1.0 / 400.0;

/// A layout, with the bits that it takes to choose it among those for the same width.
#[derive(Clone, Copy)]
pub struct Priced {
    pub layout: Layout,
    pub cost: f32,
}

/// How far a search goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// The few dozen layouts that most devices use.
    Likely,
    All,
}

/// The layouts in which `sample` could hold a check of `width` bits.
pub fn layouts(sample: &Sample, width: u32, scope: Scope, budget: &mut Budget) -> Vec<Priced> {
    if budget.is_spent() {
        return Vec::new();
    }
    let least_share = if scope == Scope::Likely { LIKELY_SHARE } else { 0.0 };
    let fields = fields(sample, width);
    // With shares that add up to 1, all layouts together get one chance of a coincidence.
    let total: f32 = fields.iter().map(|(_, weight)| weight).sum();
    let mut layouts = Vec::new();
    for (field, weight) in fields {
        let field_share = weight / total;
        for (covered, share) in ranges(sample, &field, least_share / field_share) {
            let cost = -log2(field_share * share);
            layouts.push(Priced { layout: Layout { field, covered }, cost });
        }
    }
    // The caller reads each from some frames, and hex has to be converted for that.
    let spelled = layouts.iter().filter(|it| it.layout.covered.spelling == Spelling::Hex).count();
    budget.spend(spelled * sample.probes().map(<[u8]>::len).sum::<usize>() * 4);
    layouts
}

fn fields(sample: &Sample, width: u32) -> Vec<(Field, f32)> {
    let trailers = trailers(sample);
    let mut fields = Vec::new();
    for form in forms(width) {
        let weight = if form.shift == 0 { 1.0 } else { 0.5 };
        for &(trailer, share) in &trailers {
            let start = Offset::FromEnd(trailer + form.len);
            fields.push((Field { start, ..form }, weight * share));
        }
        for header in 0..=MOST_HEADER {
            let start = Offset::FromStart(header);
            fields.push((Field { start, ..form }, weight * skip_weight(header) / 8.0));
        }
    }
    fields.retain(|(field, _)| could_be_a_check(sample, field, width));
    fields
}

/// The ways to write `width` bits, each at the start of the frame.
fn forms(width: u32) -> Vec<Field> {
    let bytes = width.div_ceil(8) as usize;
    let digits = width.div_ceil(4) as usize;
    let (start, order) = (Offset::FromStart(0), Order::Big);
    let raw = Field { start, len: bytes, spelling: Spelling::Raw, order, shift: 0 };
    let hex = Field { len: 2 * bytes, spelling: Spelling::Hex, ..raw };

    let mut forms = Vec::from([raw, hex]);
    if !width.is_multiple_of(8) {
        forms.extend([raw, hex].map(|form| Field { shift: form.bits() - width, ..form }));
    }
    if bytes > 1 {
        forms.extend(forms.clone().into_iter().map(|form| Field { order: Order::Little, ..form }));
    }
    if digits % 2 == 1 {
        forms.push(Field { len: digits, ..hex });
    }
    forms
}

/// A check varies, and the bits that it leaves unused are all 0 or all 1.
fn could_be_a_check(sample: &Sample, field: &Field, width: u32) -> bool {
    let unused = mask(field.bits()) ^ mask(width) << field.shift;
    let is_filled_with = |fill: u128| {
        sample.nearly_all(|frame| field.read_whole(frame).is_some_and(|it| it & unused == fill))
    };
    let varies = sample.frames.len() == 1 || !sample.agree_on(|frame| field.read(frame, width));
    varies && (is_filled_with(0) || is_filled_with(unused))
}

/// What a check in `field` could cover, each with its share if that is at least `least_share`.
fn ranges(sample: &Sample, field: &Field, least_share: f32) -> Vec<(Covered, f32)> {
    if least_share > 1.0 {
        return Vec::new();
    }
    let spellings: &[Spelling] = match field.spelling {
        Spelling::Raw => &[Spelling::Raw],
        Spelling::Hex => &[Spelling::Raw, Spelling::Hex],
    };
    let mut ranges = Vec::new();
    for (start, end, share) in spans(sample, field) {
        let share = share / spellings.len() as f32;
        for &spelling in spellings {
            let covered = Covered { start, end, spelling };
            if share >= least_share && could_be_covered(sample, &covered) {
                ranges.push((covered, share));
            }
        }
    }
    ranges
}

/// Starts and ends, with shares that add up to less than 1.
fn spans(sample: &Sample, field: &Field) -> Vec<(usize, Offset, f32)> {
    let mut spans = Vec::new();
    match field.start {
        Offset::FromEnd(from_end) => {
            for start in 0..=MOST_HEADER {
                for gap in 0..=MOST_GAP {
                    let end = Offset::FromEnd(from_end + gap);
                    spans.push((start, end, skip_weight(start) * gap_weight(gap)));
                }
            }
        }
        Offset::FromStart(at) => {
            for (trailer, share) in trailers(sample) {
                for gap in 0..=MOST_GAP {
                    let (start, end) = (at + field.len + gap, Offset::FromEnd(trailer));
                    spans.push((start, end, 0.7 * share * gap_weight(gap)));
                }
            }
            // A header may have a check of its own.
            for start in 0..at.saturating_sub(1) {
                spans.push((start, field.start, 0.3 * skip_weight(start)));
            }
        }
    }
    spans
}

fn could_be_covered(sample: &Sample, covered: &Covered) -> bool {
    sample.nearly_all(|frame| covered.range(frame).is_some())
        && (covered.spelling == Spelling::Raw || sample.probes().any(|it| is_hex(covered, it)))
}

/// Judged by its first digits, to be quick on long frames.
fn is_hex(covered: &Covered, frame: &[u8]) -> bool {
    covered.range(frame).is_some_and(|range| {
        range.len().is_multiple_of(2) && frame[range].iter().take(64).all(u8::is_ascii_hexdigit)
    })
}

/// Each length of trailer, with its weight. End marks are far more common than trailing data.
fn trailers(sample: &Sample) -> Vec<(usize, f32)> {
    let weighted = |len: usize| {
        if sample.agree_on(|frame| &frame[frame.len().saturating_sub(len)..]) {
            Some((len, skip_weight(len)))
        } else {
            (len <= MOST_TRAILER / 2).then(|| (len, skip_weight(len) / 4.0))
        }
    };
    (0..=MOST_TRAILER).filter_map(weighted).collect()
}

/// 1/2, 1/6, 1/12 and so on, which add up to 1.
fn skip_weight(bytes: usize) -> f32 {
    1.0 / ((bytes + 1) * (bytes + 2)) as f32
}

fn gap_weight(bytes: usize) -> f32 {
    if bytes == 0 { 0.8 } else { 0.2 * skip_weight(bytes - 1) }
}
