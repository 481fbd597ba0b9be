//! A frame format in the terms of a definition, and how one follows from a framing.

mod fields;
mod markers;
mod size;
mod write;

use wirebench_checksum::identify::{Offset, Spelling};

use crate::checks::Finding;
use crate::column::{Column, distinct, is_nearly_all};
use crate::framing::{Framing, LONGEST_RUN, Stuffing};
pub use size::{Number, Size};

const LONGEST_END: usize = 4;

/// All that decides how a stream falls into frames, and which of them are intact.
pub struct Format {
    pub start: Vec<u8>,
    pub end: Vec<u8>,
    pub size: Size,
    pub check: Option<Finding>,
    pub stuffing: Option<Stuffing>,
    /// Those that it was worked out from, in order.
    pub frames: Vec<Vec<u8>>,
    /// The bits that it takes to state it: few, if devices often do as it does.
    pub cost: f32,
}

impl Format {
    /// One for each place in the run of constants at which a frame could begin.
    ///
    /// `findings` are checks that fit the cells equally well, or none.
    pub fn all(framing: &Framing, findings: &[Finding]) -> Vec<Self> {
        let is_intact = |cell: &&Vec<u8>| findings.first().is_none_or(|it| it.fits(cell));
        let cells: Vec<_> = framing.cells.iter().filter(is_intact).collect();
        let overlap = framing.overlap();
        // A check that reaches into the overlap takes that byte from the run.
        let first = findings.first().map_or(0, |it| overlap.saturating_sub(bytes_after(it)));
        let different = distinct(&cells);
        let run = (first..LONGEST_RUN).map_while(|at| Column::at(&different, at).constant());
        let run: Vec<_> = run.collect();

        let longest_end = if framing.stuffing.is_some() { 0 } else { run.len().min(LONGEST_END) };
        let mut formats = Vec::new();
        for (end, constants) in (0..=longest_end).map(|len| run.split_at(len)) {
            let cut = first + end.len();
            let frames = cells.iter().filter_map(|cell| {
                let own = cell.get(cut..cell.len() + first - overlap)?;
                Some([own, end].concat())
            });
            let moved: Vec<_> = findings.iter().filter_map(|it| moved(it, cut, overlap)).collect();
            if moved.is_empty() == findings.is_empty() {
                formats.extend(Self::new(frames.collect(), constants, end, &moved, framing));
            }
        }
        formats
    }

    /// `constants` are the bytes that all `frames` begin with.
    fn new(
        frames: Vec<Vec<u8>>,
        constants: &[u8],
        end: &[u8],
        findings: &[Finding],
        framing: &Framing,
    ) -> Option<Self> {
        let stuffing = framing.stuffing.clone();
        let field = findings.first().map(|it| it.layout.field);
        let tail = match field.map(|field| field.start) {
            Some(Offset::FromEnd(tail)) => tail,
            _ => end.len(),
        };
        let is_text = is_text(&frames, tail);
        let (size, size_cost) = match &stuffing {
            Some(stuffing) => (Size::Delimited, if stuffing.closes { 3.0 } else { 12.0 }),
            None => Size::of(&frames, end, tail, is_text)?,
        };

        let length = size.length().map(|length| length.number);
        let constants = &constants[..length.map_or(usize::MAX, |it| it.at).min(constants.len())];
        let cost_of = |it: &Finding| it.cost + range_cost(it, constants, length);
        let check = findings.iter().min_by(|one, other| cost_of(one).total_cmp(&cost_of(other)));
        let uncovered = check.map(|it| it.layout.covered.start);
        let start = match (&stuffing, uncovered) {
            (Some(_), None | Some(0)) => &[],
            _ => markers::start(constants, uncovered, is_text),
        };

        let marker_cost = match (&stuffing, is_text) {
            (Some(_), _) => 0.0,
            (None, true) => markers::cost(start, end, true),
            (None, false) => {
                markers::cost(start, end, false) + markers::cost_of_others(constants, uncovered)
            }
        };
        let cost = size_cost + marker_cost + check.map_or(0.0, cost_of);
        let (start, end, check) = (start.to_vec(), end.to_vec(), check.copied());
        Some(Self { start, end, size, check, stuffing, frames, cost })
    }

    pub fn has_data_after_check(&self) -> bool {
        self.check.is_some_and(|check| bytes_after(&check) > self.end.len())
    }

    /// Whether its frames are sentences that end in two hex digits.
    pub fn ends_in_hex(&self) -> bool {
        let ends_so = |frame: &&Vec<u8>| {
            frame.iter().rev().skip(self.end.len()).take(2).all(u8::is_ascii_hexdigit)
        };
        let count = self.frames.iter().filter(ends_so).count();
        self.size == Size::Delimited && self.is_text() && is_nearly_all(count, self.frames.len())
    }

    /// The constant bytes between the check and what it covers, such as NMEA's `*`.
    fn check_prefix(&self) -> Option<Vec<u8>> {
        let layout = self.check?.layout;
        let (Offset::FromEnd(field), Offset::FromEnd(covered)) =
            (layout.field.start, layout.covered.end)
        else {
            return None;
        };
        let constant = |after| Column::before_end(&self.frames, after).constant();
        let prefix: Vec<_> = (field..covered).rev().map(constant).collect::<Option<_>>()?;
        // A zero is more likely data that has not changed yet.
        (!prefix.is_empty() && !prefix.contains(&0)).then_some(prefix)
    }

    /// How many bytes at the end of a frame are not data.
    fn tail(&self) -> usize {
        match self.check.map(|it| it.layout.field.start) {
            Some(Offset::FromEnd(tail)) => tail + self.check_prefix().map_or(0, |it| it.len()),
            _ => self.end.len(),
        }
    }

    fn is_text(&self) -> bool {
        is_text(&self.frames, self.tail())
    }
}

/// How many bytes follow both the check and what it covers.
fn bytes_after(finding: &Finding) -> usize {
    match (finding.layout.field.start, finding.layout.covered.end) {
        (Offset::FromEnd(from_end), _) => from_end - finding.layout.field.len,
        (_, Offset::FromEnd(after)) => after,
        _ => usize::MAX,
    }
}

/// A cell's check as it lies in a frame that begins `cut` bytes later, if it still lies within.
fn moved(finding: &Finding, cut: usize, overlap: usize) -> Option<Finding> {
    let moved = |offset| match offset {
        Offset::FromStart(before) => before.checked_sub(cut).map(Offset::FromStart),
        Offset::FromEnd(after) => (after + cut).checked_sub(overlap).map(Offset::FromEnd),
    };
    let mut layout = finding.layout;
    layout.field.start = moved(layout.field.start)?;
    layout.covered.start = layout.covered.start.checked_sub(cut)?;
    layout.covered.end = moved(layout.covered.end)?;
    Some(Finding { layout, ..*finding })
}

/// Among ranges that fit equally, the widest is safest: a byte that is 0 today may count tomorrow.
fn range_cost(finding: &Finding, constants: &[u8], length: Option<Number>) -> f32 {
    let covered = finding.layout.covered;
    let splits_length = length.is_some_and(|it| it.at < covered.start && covered.start < it.end());
    let is_odd = splits_length || covered.spelling == Spelling::Hex && covered.start == 0;
    let skipped = covered.start.saturating_sub(markers::start(constants, Some(0), false).len());
    0.1 * covered.start as f32 + 0.3 * skipped as f32 + if is_odd { 3.0 } else { 0.0 }
}

/// Whether they are printable between a first byte, which may be STX, and their `tail`.
fn is_text(frames: &[Vec<u8>], tail: usize) -> bool {
    let is_printable = |byte: &u8| matches!(byte, b' '..=b'~' | b'\t');
    let is_text = |frame: &&Vec<u8>| {
        frame.iter().take(frame.len().saturating_sub(tail)).skip(1).all(is_printable)
    };
    is_nearly_all(frames.iter().filter(is_text).count(), frames.len())
}
