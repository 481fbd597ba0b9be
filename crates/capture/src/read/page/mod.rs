//! A text as lines with times, and with what is surely not data blanked out.

mod blank;
mod cut;
mod table;
mod time;

use std::ops::Range;

use super::bulk::{is_line_end, leading};
use super::run::Span;
use crate::Micros;
pub use cut::{Cut, line_ends, place_after};
pub use table::Table;

pub struct Page<'a> {
    pub text: &'a str,
    /// The text with spaces in place of colour codes, times and dumps' text columns. Offsets are
    /// the same in both.
    pub blanked: Vec<u8>,
    /// The lines that are not empty.
    pub lines: Vec<Line>,
    pub table: Option<Table>,
    /// It is only a part of the input, on which to try readings.
    pub is_sample: bool,
    pub has_cr_lf: bool,
    pub has_tabbed_lines: bool,
    pub cut: Cut,
    /// How the clock stands at the next seam.
    pub next_clock: time::Clock,
}

#[derive(Clone, Copy, Debug)]
pub struct Line {
    /// Without its line end.
    pub text: Span,
    /// Where its time stamp ends; its start if it has none.
    pub stamp_end: u32,
    pub time: Option<Micros>,
    pub after_empty: bool,
}

impl<'a> Page<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::cut(text, Cut::default())
    }

    pub fn cut(text: &'a str, cut: Cut) -> Self {
        let lines = lines(text);
        let mut clock_at_seam = cut.clock;
        let mut page = Self {
            text,
            blanked: text.into(),
            table: None,
            is_sample: false,
            has_cr_lf: text.contains("\r\n"),
            has_tabbed_lines: lines.iter().any(|line| text[line.text.range()].starts_with('\t')),
            lines,
            cut,
            next_clock: time::Clock::default(),
        };
        blank::colour_codes(&mut page.blanked);
        blank::unusual_punctuation(text, &mut page.blanked);
        blank::identifiers(&mut page.blanked);
        page.table = Table::find(&page);

        let mut clock = time::Clock::for_text(&page.blanked);
        page.next_clock = page.cut.clock.unwrap_or(clock);
        for line in &mut page.lines {
            let start = line.text.start as usize;
            clock = clock_at_seam.take_if(|_| start >= page.cut.seam).unwrap_or(clock);
            let characters = &mut page.blanked[line.text.range()];
            let in_column = page.table.as_ref().and_then(|table| table.take_time(characters));
            if let Some((time, end)) = in_column.or_else(|| clock.take_time(characters)) {
                line.time = Some(time);
                line.stamp_end = line.text.start + end as u32;
            }
            blank::text_column(characters);
            if (page.cut.seam..page.cut.next_seam).contains(&start) {
                page.next_clock = clock;
            }
        }
        page
    }

    /// The part of `text` in `range`, less any line that it cuts, unless that is most of it.
    pub fn sample(text: &'a str, range: Range<usize>) -> Self {
        let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at));
        let part = &text[boundary(range.start).unwrap_or(0)..boundary(range.end).unwrap_or(0)];
        let half = part.len() / 2;
        let first_end = part.find('\n').filter(|&at| range.start > 0 && at < half);
        let last_end = part.rfind('\n').filter(|&at| range.end < text.len() && at > half);
        let lines = first_end.map_or(0, |at| at + 1)..last_end.map_or(part.len(), |at| at + 1);
        Self { is_sample: true, ..Self::new(&part[lines]) }
    }

    pub fn blanked(&self, range: Range<usize>) -> &[u8] {
        &self.blanked[range]
    }

    /// The start of the character at `offset`, which a full-width word may have moved.
    pub fn boundary(&self, offset: usize) -> usize {
        (0..=offset).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }

    /// The line and column of an offset, from 1.
    pub fn place(&self, offset: usize) -> (usize, usize) {
        let offset = self.boundary(offset);
        match self.text.get(self.cut.seam..offset) {
            Some(before) => place_after(self.cut.place, before),
            None => place_after((1, 1), &self.text[..offset]),
        }
    }
}

fn lines(text: &str) -> Vec<Line> {
    let bytes = text.as_bytes();
    let mut lines = Vec::new();
    let (mut start, mut after_empty) = (0, false);
    while start < bytes.len() {
        let end = start + leading(&bytes[start..], |byte| !is_line_end(byte));
        let is_empty = bytes[start..end].iter().all(u8::is_ascii_whitespace);
        if !is_empty {
            let text = Span::from(start..end);
            lines.push(Line { text, stamp_end: text.start, time: None, after_empty });
        }
        after_empty = is_empty;
        // Windows programs that write CR LF to a text file end up with CR CR LF.
        let ends: [&[u8]; 2] = [b"\r\n", b"\r\r\n"];
        start = end + ends.iter().find(|it| bytes[end..].starts_with(it)).map_or(1, |it| it.len());
    }
    lines
}
