//! A capture, with where in the text each of its bytes came from.

use std::ops::Range;

use wirebench_protocol::Chars;

use super::page::Page;
use super::run::{Cell, Run, Runs, Style};
use super::select::Selection;
use super::{Reading, Source, directions, packets, reprints, scan, slips};
use crate::capture::PerLane;
use crate::{Capture, Direction, Error, Micros, Piece};

/// All the choices that go into reading a text.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub reading: Reading,
    pub in_columns: bool,
    pub selection: Selection,
    /// Whether doubtful labels count as directions.
    pub credulous: bool,
}

impl From<Reading> for Recipe {
    fn from(reading: Reading) -> Self {
        Self { reading, in_columns: false, selection: Selection::default(), credulous: true }
    }
}

#[derive(Clone, Debug)]
pub struct Transcript {
    pub capture: Capture,
    pub reading: Reading,
    /// What looked like bytes but could not be read, each with its place.
    pub slips: Vec<String>,
    pub(super) has_doubtful_labels: bool,
    /// Before reprints and network headers were dropped.
    pub(super) bytes_read: usize,
    /// Of a text in parts, only the first page's.
    cells: PerLane<Vec<Cell>>,
    /// This many of the first bytes are the text's own.
    verbatim: usize,
    /// For the next page's [`Cut::record`](super::page::Cut::record).
    pub(super) record: Option<(Option<Direction>, Option<Micros>)>,
    style: Style,
    in_columns: bool,
    had_reprints: bool,
    had_headers: bool,
}

impl Transcript {
    pub fn read(source: &Source, recipe: &Recipe) -> Result<Self, Error> {
        let mut transcript = Self::empty(source, recipe);
        match recipe.reading {
            Reading::Raw => transcript.capture.push(Piece::new(source.bytes())),
            _ => transcript.add_page(&Page::new(source.text().unwrap_or_default()), recipe)?,
        }
        Ok(transcript)
    }

    /// Before anything is read of an input that starts with `head`.
    pub fn empty(head: &Source, recipe: &Recipe) -> Self {
        let is_verbatim = recipe.reading == Reading::Raw && head.is_plain_text();
        Self { verbatim: if is_verbatim { head.bytes().len() } else { 0 }, ..Self::raw(&[]) }
    }

    pub(super) fn add_page(&mut self, page: &Page, recipe: &Recipe) -> Result<(), Error> {
        let found = scan::scan(page, recipe.reading, recipe.in_columns)?;
        let runs = recipe.selection.apply(&found);
        if recipe.reading == Reading::Hex && self.slips.len() < slips::MOST_REPORTED {
            self.slips.extend(slips::find(page, &found, &runs));
            self.slips.truncate(slips::MOST_REPORTED);
        }
        self.add_runs(page, &found, runs, recipe);
        Ok(())
    }

    pub(super) fn raw(bytes: &[u8]) -> Self {
        let mut capture = Capture::default();
        capture.push(Piece::new(bytes));
        Self::of(capture)
    }

    /// A capture that no text stands behind.
    pub fn of(capture: Capture) -> Self {
        Self {
            bytes_read: capture.len(),
            capture,
            reading: Reading::Raw,
            slips: Vec::new(),
            has_doubtful_labels: false,
            cells: PerLane::default(),
            verbatim: 0,
            record: None,
            style: Style::Bare,
            in_columns: false,
            had_reprints: false,
            had_headers: false,
        }
    }

    pub(super) fn assemble(page: &Page, found: &Runs, runs: Vec<Run>, recipe: &Recipe) -> Self {
        let mut transcript = Self::raw(&[]);
        transcript.add_runs(page, found, runs, recipe);
        transcript
    }

    fn add_runs(&mut self, page: &Page, found: &Runs, mut runs: Vec<Run>, recipe: &Recipe) {
        (self.reading, self.in_columns) = (recipe.reading, recipe.in_columns);
        self.bytes_read += runs.iter().map(|run| run.cells.len()).sum::<usize>();
        self.has_doubtful_labels |= directions::assign(page, &mut runs, recipe.credulous);
        let last = runs.iter().rfind(|run| (run.text.start as usize) < page.cut.own.end);
        self.record = last.map(|run| (run.direction, run.time));
        self.had_reprints |= reprints::drop_reprints(found, &mut runs);
        self.had_headers |= packets::strip_headers(found, &mut runs);
        if self.capture.is_empty() {
            let longest = runs.iter().max_by_key(|run| run.cells.len());
            self.style = longest.map_or(Style::Bare, |run| run.style);
        }
        let cells = |run: &Run| &found.cells[run.cells.range()];
        let is_nine_bit = recipe.reading == Reading::NineBit;
        if is_nine_bit && runs.iter().flat_map(cells).any(|cell| cell.value > 0xFF) {
            self.capture.record_ninth_bits();
        }

        let pause = shortest_pause(&runs);
        let (mut bytes, mut ninth) = (Vec::new(), Vec::new());
        for (index, run) in runs.iter().enumerate() {
            let before = |offset| cells(run).partition_point(|cell| cell.text().start < offset);
            let own = before(page.cut.own.start)..before(page.cut.own.end);
            let after_gap = index > 0
                && own.start == 0
                && is_gap(page, &runs[index - 1], run, pause, recipe.reading);
            let own = cells(run).get(own).unwrap_or_default();
            bytes.clear();
            bytes.extend(own.iter().map(|cell| cell.value as u8));
            if is_nine_bit {
                ninth.clear();
                ninth.extend(own.iter().map(|cell| cell.value > 0xFF));
            }
            let piece = Piece::new(Chars { bytes: &bytes, ninth: is_nine_bit.then_some(&ninth) });
            let Run { direction, time, .. } = *run;
            self.capture.push(Piece { direction, time, after_gap, ..piece });
            if page.cut.own.start == 0 {
                self.cells[direction].extend(own);
            }
        }
    }

    /// How the input was read, to follow "read as".
    pub fn describe(&self) -> String {
        let title = match (self.reading, self.style) {
            (Reading::Hex | Reading::ShortHex, Style::ZeroX) => "0x bytes",
            (reading, _) => reading.title(),
        };
        let extras = match (self.capture.has_times(), self.capture.has_directions()) {
            (true, true) => " with times and directions",
            (true, false) => " with times",
            (false, true) => " with directions",
            (false, false) => "",
        };
        let layout = match (self.in_columns, extras.is_empty() || title.starts_with("a")) {
            (true, _) => "a table of ",
            (false, false) => "a log of ",
            (false, true) => "",
        };
        let reprints = if self.had_reprints { ", reprints counted once" } else { "" };
        let headers = if self.had_headers { ", network headers removed" } else { "" };
        [layout, title, extras, reprints, headers].concat()
    }

    /// The text of each byte in a range of one lane.
    pub fn text_of(&self, direction: Option<Direction>, bytes: Range<usize>) -> Vec<Range<usize>> {
        match self.cells[direction].get(bytes.clone()) {
            Some(cells) => cells.iter().map(|cell| cell.text()).collect(),
            None if bytes.end <= self.verbatim => bytes.map(|at| at..at + 1).collect(),
            None => Vec::new(),
        }
    }

    /// The lane and place of the byte that is written nearest to `offset`, within `line`.
    pub fn byte_at(&self, offset: usize, line: Range<usize>) -> Option<(Option<Direction>, usize)> {
        if self.verbatim > 0 {
            return Some((None, offset));
        }
        let lanes = [None, Some(Direction::Tx), Some(Direction::Rx)].into_iter();
        let cells = lanes.flat_map(|lane| {
            self.cells[lane].iter().enumerate().map(move |(at, cell)| (lane, at, cell.text()))
        });
        let distance = |text: &Range<usize>| {
            (text.start.saturating_sub(offset), (offset + 1).saturating_sub(text.end))
        };
        let nearest =
            cells.filter(|(.., text)| line.contains(&text.start)).min_by_key(|(.., text)| {
                let (ahead, behind) = distance(text);
                ahead + behind
            });
        nearest.map(|(lane, at, _)| (lane, at))
    }
}

/// In a log with a byte a line, a wait this long is a pause and not the next character.
fn shortest_pause(runs: &[Run]) -> Micros {
    let steps = runs.windows(2).filter(|pair| pair[0].cells.len() == 1).take(1000);
    let mut steps: Vec<_> = steps.filter_map(|pair| Some(pair[1].time? - pair[0].time?)).collect();
    steps.sort_unstable();
    steps.get(steps.len() / 2).map_or(0, |usual| usual * 5 / 2)
}

/// Whether the text shows a break between two runs, rather than its own layout.
fn is_gap(page: &Page, last: &Run, run: &Run, pause: Micros, reading: Reading) -> bool {
    if run.continues {
        return false;
    }
    if run.line == last.line {
        let between = page.blanked(last.text.end as usize..run.text.start as usize);
        return run.convincing
            && between.iter().any(|byte| byte.is_ascii_alphanumeric() || b"'\"]})".contains(byte));
    }
    let waited = last.time.zip(run.time).map(|(last, now)| now - last);
    match (last.cells.len(), run.cells.len()) {
        _ if reading.is_literal() || page.lines[run.line as usize].after_empty => true,
        (1, 1) => waited > Some(pause),
        // The usual widths at which tools wrap.
        (16 | 30 | 32, _) => waited > Some(0) || run.label.names_a_direction(),
        _ => true,
    }
}
