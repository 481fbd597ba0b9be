//! Looks for a check in the cells of a framing.
//!
//! [`identify`] is thorough, but takes frames that are known to be frames. Here many framings are
//! tried, most of them wrong, so a quick search of the likely layouts comes first.

use wirebench_checksum::identify::{
    Check, Covered, Field, Layout, Offset, Order, Spelling, identify,
};
use wirebench_checksum::{Algorithm, CrcTable, Kind, Sum, algorithms};

use crate::column::{Column, distinct};
use crate::framing::Framing;

/// A hypothesis must fit a few of this many cells to be tried on all.
const PROBES: usize = 8;
const FEWEST_PROBES_FITTING: usize = 3;
/// The most bytes of a cell before what is covered, and between that and the check.
const LATEST_START: usize = 14;
const WIDEST_GAP: usize = 4;
/// What a check must show, beyond its cost.
const LEAST_BITS: f32 = 16.0;
/// Against each cell that it does not fit.
const MISFIT: f32 = 3.0;
/// For each byte of a named check. The low byte of a 16-bit sum is an 8-bit sum, and in short
/// frames the high byte shows little, so the wider must be favoured.
const WIDTH: f32 = 16.0;
/// These may have a constant that goes into them.
const WITH_CONSTANT: [Sum; 5] = [Sum::Xor8, Sum::Sum8, Sum::Lrc8, Sum::Sum16, Sum::Lrc16];
/// The constant bytes of one cell in this many may be damaged.
const MOST_DAMAGED_IN: usize = 16;
const MOST_SOLVED: usize = 16;

/// A check at its place in a cell, or in a frame.
#[derive(Clone, Copy)]
pub struct Finding {
    pub check: Check,
    pub layout: Layout,
    /// The bits that it takes to state it, but for where its range starts.
    pub cost: f32,
    /// What it is worth for a frame to pass it.
    pub bits_a_frame: f32,
}

impl Finding {
    fn new(check: Check, layout: Layout, cost: f32) -> Self {
        Self { check, layout, cost, bits_a_frame: check.algorithm.width() as f32 }
    }

    pub fn fits(&self, cell: &[u8]) -> bool {
        self.fits_with(cell, |bytes| self.check.compute(bytes))
    }

    fn fits_with(&self, cell: &[u8], compute: impl Fn(&[u8]) -> u128) -> bool {
        let held = self.layout.field.read(cell, self.check.algorithm.width());
        held.is_some() && held == with_covered(&self.layout.covered, cell, compute)
    }
}

/// Unlike [`Covered::read`], it allows an empty range: a frame may have no data.
fn with_covered<T>(covered: &Covered, cell: &[u8], then: impl Fn(&[u8]) -> T) -> Option<T> {
    match (covered.read(cell), covered.end) {
        (Some(bytes), _) => Some(then(&bytes)),
        (None, Offset::FromEnd(after)) if covered.start + after == cell.len() => Some(then(&[])),
        (None, _) => None,
    }
}

/// The best check, followed by all that fit as well in the same bytes. Empty if there is none.
pub fn search(framing: &Framing) -> Vec<Finding> {
    let cells = distinct(&framing.cells);
    let probes = spread(&cells, PROBES);
    let mut rated = Vec::new();
    let mut layouts_by_width = Vec::new();
    for width in [8, 16, 24, 32] {
        layouts_by_width.push((width, layouts(&cells, width, framing.overlap())));
    }
    for (rank, &algorithm) in algorithms().iter().enumerate() {
        let same_width = layouts_by_width.iter().find(|(width, _)| *width == algorithm.width());
        let Some((_, layouts)) = same_width.filter(|(_, it)| !it.is_empty()) else { continue };
        let table = match algorithm.kind() {
            Kind::Crc(params) => Some(CrcTable::new(params)),
            Kind::Sum(_) => None,
        };
        // A rare algorithm in a rare place is left to `solve`.
        let is_common = algorithm.is_common();
        let is_likely = |it: &&(Layout, f32)| {
            is_common || it.1 == 0.0 || it.0.field.spelling == Spelling::Hex && it.1 <= 3.0
        };
        for &(layout, cost) in layouts.iter().filter(is_likely) {
            let cost = cost + 2.0 * (rank as f32 + 3.0).log2();
            let finding = with_constant(algorithm, layout, cost, &probes);
            let fits = |cell: &[u8]| match &table {
                Some(table) => finding.fits_with(cell, |bytes| table.compute(bytes)),
                None => finding.fits(cell),
            };
            if passes(&probes, fits) {
                rated.extend(Rating::new(finding, &cells, fits));
            }
        }
    }
    best_with_its_equals(rated)
}

/// A check that [`search`] does not try: in the header, or a CRC with parameters of its own.
pub fn solve(framing: &Framing) -> Vec<Finding> {
    let cells = distinct(&framing.cells);
    let mut rated = Vec::new();
    for candidate in identify(&spread(&cells, MOST_SOLVED)).candidates {
        let (check, layout) = (candidate.check, candidate.layout);
        let finding = Finding::new(check, layout, 16.0 + check.algorithm.width() as f32);
        if check.algorithm.width() % 8 == 0 {
            rated.extend(Rating::new(finding, &cells, |cell| finding.fits(cell)));
        }
    }
    best_with_its_equals(rated)
}

fn spread<'a>(cells: &[&'a [u8]], most: usize) -> Vec<&'a [u8]> {
    let count = cells.len().min(most);
    (0..count).map(|index| cells[index * cells.len() / count]).collect()
}

fn passes(probes: &[&[u8]], fits: impl Fn(&[u8]) -> bool) -> bool {
    let most_misfits = probes.len().saturating_sub(FEWEST_PROBES_FITTING);
    probes.iter().filter(|probe| !fits(probe)).nth(most_misfits).is_none()
}

/// `algorithm` with the constant that most probes ask for, if it can have one.
fn with_constant(algorithm: Algorithm, layout: Layout, cost: f32, probes: &[&[u8]]) -> Finding {
    let plain = Finding::new(algorithm.into(), layout, cost);
    if !WITH_CONSTANT.map(Kind::Sum).contains(&algorithm.kind()) {
        return plain;
    }
    let asked = probes.iter().filter_map(|probe| {
        let held = layout.field.read(probe, algorithm.width())?;
        with_covered(&layout.covered, probe, |bytes| Check::giving(algorithm, bytes, held))
    });
    let asked: Vec<_> = asked.collect();
    let votes = |check: &&Check| asked.iter().filter(|it| it.constant == check.constant).count();
    match asked.iter().max_by_key(votes) {
        Some(&check) if check.constant != 0 => {
            let bits = if check.constant <= 0xFF { 8 } else { algorithm.width() };
            Finding::new(check, layout, cost + 4.0 + bits as f32)
        }
        _ => plain,
    }
}

/// The places for a check of `width` bits at the end of a cell, each with its cost.
fn layouts(cells: &[&[u8]], width: u32, overlap: usize) -> Vec<(Layout, f32)> {
    let mut layouts = Vec::new();
    for field in fields(width, overlap + 2) {
        let Offset::FromEnd(from_end) = field.start else { continue };
        let values: Vec<_> = cells.iter().filter_map(|cell| field.read(cell, width)).collect();
        if values.len() * 2 < cells.len() || values.iter().all(|&value| value == values[0]) {
            continue;
        }
        let displaced = (from_end - field.len).abs_diff(overlap);
        let widest_gap = if displaced == 0 { WIDEST_GAP } else { 1 };
        for gap in 0..=widest_gap {
            let cost = 2.0 * displaced as f32 + if gap == 0 { 0.0 } else { 2.0 + gap as f32 };
            for start in 0..=LATEST_START {
                let end = Offset::FromEnd(from_end + gap);
                let covered = Covered { start, end, spelling: Spelling::Raw };
                layouts.push((Layout { field, covered }, cost));
                if field.spelling == Spelling::Hex {
                    let covered = Covered { spelling: Spelling::Hex, ..covered };
                    layouts.push((Layout { field, covered }, cost));
                }
            }
        }
    }
    layouts
}

fn fields(width: u32, most_after: usize) -> Vec<Field> {
    let orders: &[Order] = if width == 8 { &[Order::Big] } else { &[Order::Big, Order::Little] };
    let mut fields = Vec::new();
    for (spelling, len) in
        [(Spelling::Raw, width as usize / 8), (Spelling::Hex, width as usize / 4)]
    {
        for after in 0..=most_after {
            let start = Offset::FromEnd(after + len);
            fields.extend(orders.iter().map(|&order| Field {
                start,
                len,
                spelling,
                order,
                shift: 0,
            }));
        }
    }
    fields
}

/// A finding that fits better than chance would.
struct Rating {
    finding: Finding,
    fitting: usize,
    merit: f32,
}

impl Rating {
    fn new(mut finding: Finding, cells: &[&[u8]], fits: impl Fn(&[u8]) -> bool) -> Option<Self> {
        let Layout { field, covered } = finding.layout;
        let fitting: Vec<_> = cells.iter().copied().filter(|cell| fits(cell)).collect();
        // A byte that is the one before it plus a constant is only counting.
        let covers_several = |cell: &&[u8]| covered.range(cell).is_some_and(|it| it.len() > 1);
        let is_counting = finding.check.constant != 0 && !fitting.iter().any(covers_several);
        if fitting.len() * 2 < cells.len() || is_counting {
            return None;
        }

        let held: Vec<_> = fitting.iter().filter_map(|cell| cell.get(field.range(cell)?)).collect();
        let (count, shares) = (held.len() as f32, shares(cells));
        let shown: f32 = (0..field.len).map(|at| surprise(&Column::at(&held, at), &shares)).sum();
        let shown = shown.min(finding.bits_a_frame * count);
        let bits = shown - MISFIT * (cells.len() as f32 - count) - finding.cost;

        // Any constant byte could be the high one of a sum that has a constant of its own.
        if finding.check.constant != 0 {
            finding.bits_a_frame = finding.bits_a_frame.min(shown / count + 2.0);
        }
        let bytes = finding.check.algorithm.width() as f32 / 8.0;
        let width = match finding.check.constant {
            0 => bytes,
            1..=0xFF => bytes.min(1.6),
            _ => 1.0,
        };
        let merit = bits + WIDTH * width + MISFIT * count;
        (bits >= LEAST_BITS).then_some(Self { finding, fitting: held.len(), merit })
    }
}

/// How much of `cells` each value of a byte makes up.
fn shares(cells: &[&[u8]]) -> [f32; 256] {
    let mut counts = [0.0; 256];
    cells.iter().copied().flatten().for_each(|&byte| counts[usize::from(byte)] += 1.0);
    let total: f32 = counts.iter().sum();
    counts.map(|count| count / total)
}

/// The luck in getting all of `column` right. A value that is common there, or anywhere, is easy
/// to guess.
fn surprise(column: &Column, shares: &[f32; 256]) -> f32 {
    // The weight, in frames, of the belief that the column is like any other bytes.
    const LIKE_ANY: f32 = 8.0;
    let counts = column.counts();
    let len: usize = counts.iter().map(|(_, count)| count).sum();
    let of_value = |&(value, count): &(u8, usize)| {
        let others = (count - 1) as f32 + LIKE_ANY * shares[usize::from(value)];
        let chance = others / ((len - 1) as f32 + LIKE_ANY);
        count as f32 * (-chance.log2()).min(8.0)
    };
    counts.iter().map(of_value).sum()
}

/// Where a byte is constant, a range that leaves it out also fits the cells in which it is damaged.
/// So a few more fits say little about the range.
fn best_with_its_equals(mut rated: Vec<Rating>) -> Vec<Finding> {
    rated.sort_by(|one, other| other.merit.total_cmp(&one.merit));
    let Some(best) = rated.first() else { return Vec::new() };
    let equal = |it: &Rating| {
        let fewer = best.fitting.saturating_sub(it.fitting);
        let is_equal = it.finding.layout.field == best.finding.layout.field
            && fewer <= best.fitting.div_ceil(MOST_DAMAGED_IN);
        is_equal.then_some(Finding { cost: it.finding.cost + 0.2 * fewer as f32, ..it.finding })
    };
    rated.iter().filter_map(equal).collect()
}
