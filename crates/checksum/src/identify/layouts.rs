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

/// A layout, with the bits that it takes to choose it among those for the same width.
#[derive(Clone, Copy)]
pub struct Priced {
    pub layout: Layout,
    pub cost: f32,
}

/// The layouts in which `sample` could hold a check of `width` bits.
pub fn layouts(sample: &Sample, width: u32, budget: &mut Budget) -> Vec<Priced> {
    if budget.is_spent() {
        return Vec::new();
    }
    let mut weighted = Vec::new();
    for (field, field_weight) in fields(sample, width) {
        for (covered, weight) in ranges(sample, &field) {
            weighted.push((Layout { field, covered }, field_weight * weight));
        }
    }
    // The caller reads each from some frames, and hex has to be converted for that.
    let spelled = weighted.iter().filter(|(it, _)| it.covered.spelling == Spelling::Hex).count();
    budget.spend(spelled * sample.probes().map(<[u8]>::len).sum::<usize>() * 4);

    // With shares that add up to 1, all layouts together get one chance of a coincidence.
    let total: f32 = weighted.iter().map(|(_, weight)| weight).sum();
    let price = |(layout, weight): (Layout, f32)| Priced { layout, cost: log2(total / weight) };
    weighted.into_iter().map(price).collect()
}

fn fields(sample: &Sample, width: u32) -> Vec<(Field, f32)> {
    let mut fields = Vec::new();
    for form in forms(width) {
        let weight = if form.shift == 0 { 1.0 } else { 0.5 };
        for (trailer, share) in trailers(sample) {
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

fn ranges(sample: &Sample, field: &Field) -> Vec<(Covered, f32)> {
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
                    let start = at + field.len + gap;
                    spans.push((start, Offset::FromEnd(trailer), share * gap_weight(gap)));
                }
            }
            // A header may have a check of its own.
            for start in 0..at.saturating_sub(1) {
                spans.push((start, field.start, skip_weight(start) / 2.0));
            }
        }
    }

    let mut ranges = Vec::new();
    for (start, end, weight) in spans {
        let raw = Covered { start, end, spelling: Spelling::Raw };
        if sample.nearly_all(|frame| raw.range(frame).is_some()) {
            ranges.push((raw, weight));
        }
        let hex = Covered { spelling: Spelling::Hex, ..raw };
        if field.spelling == Spelling::Hex && sample.probes().any(|it| is_hex(&hex, it)) {
            ranges.push((hex, weight));
        }
    }
    ranges
}

/// Judged by its first digits, to be quick on long frames.
fn is_hex(covered: &Covered, frame: &[u8]) -> bool {
    covered.range(frame).is_some_and(|range| {
        range.len().is_multiple_of(2) && frame[range].iter().take(64).all(u8::is_ascii_hexdigit)
    })
}

/// Each length of trailer, with its weight. End marks are far more common than trailing data.
fn trailers(sample: &Sample) -> impl Iterator<Item = (usize, f32)> {
    (0..=MOST_TRAILER).filter_map(|len| {
        if sample.agree_on(|frame| &frame[frame.len().saturating_sub(len)..]) {
            Some((len, skip_weight(len)))
        } else {
            (len <= MOST_TRAILER / 2).then(|| (len, skip_weight(len) / 4.0))
        }
    })
}

/// 1/2, 1/6, 1/12 and so on, which add up to 1.
fn skip_weight(bytes: usize) -> f32 {
    1.0 / ((bytes + 1) * (bytes + 2)) as f32
}

fn gap_weight(bytes: usize) -> f32 {
    if bytes == 0 { 0.8 } else { 0.2 * skip_weight(bytes - 1) }
}
