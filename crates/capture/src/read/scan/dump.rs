//! Tables with an offset before each row, as `hexdump`, `od`, `xxd` and Wireshark print them.

use std::ops::Range;

use super::dump_row::Row;
use crate::read::Reading;
use crate::read::page::{Line, Page};
use crate::read::run::{Cell, Runs, Span};
use crate::{Direction, Error};

/// How many lines the layout is guessed from.
const SAMPLE: usize = 200;
/// The most bytes that all the `*` rows may stand for.
const MOST_FOLDED: usize = 16 << 20;
/// In a sample, each `*` stands for this many at most.
const LONGEST_SAMPLE_FOLD: usize = 4096;

pub struct Dump<'a> {
    page: &'a Page<'a>,
    reading: Reading,
    /// That of the offsets. `od` counts in octal, which matters for the rows that a `*` hides.
    radix: u32,
    /// Some rows are indented and some not, as Wireshark shows the two sides of a stream.
    is_two_sided: bool,
    /// The offset and cells of the last row.
    last: Option<(u64, Span)>,
    /// The `*` that followed it.
    fold: Option<Range<usize>>,
    folded: usize,
}

impl<'a> Dump<'a> {
    pub fn new(page: &'a Page, reading: Reading) -> Self {
        let rows: Vec<_> =
            page.lines.iter().take(SAMPLE).map(|it| Row::read(page, it, reading)).collect();
        let neighbours =
            || rows.windows(2).filter_map(|pair| pair[0].as_ref().zip(pair[1].as_ref()));
        let agreements =
            |&radix: &u32| neighbours().filter(|(row, next)| row.leads_to(next, radix)).count();
        let radix = [10, 8, 16].into_iter().max_by_key(agreements).unwrap_or(16);

        let has_side = |side| rows.iter().flatten().any(|row| row.side == Some(side));
        // Copying often loses the indentation of the first line alone.
        let is_trimmed = neighbours()
            .next()
            .is_some_and(|(row, next)| row.leads_to(next, radix) && row.side != next.side);
        let is_two_sided = has_side(Direction::Tx) && has_side(Direction::Rx) && !is_trimmed;
        Self { page, reading, radix, is_two_sided, last: None, fold: None, folded: 0 }
    }

    pub fn scan(&mut self, line: &Line, found: &mut Runs) -> Result<(), Error> {
        if line.text.start as usize == self.page.cut.seam {
            (self.last, self.fold) = (None, None);
        }
        let marks = self.page.blanked(line.text.range()).iter().filter(|it| !b" \t|".contains(it));
        if marks.eq(b"*") {
            self.fold = Some(line.text.range());
            return Ok(());
        }
        let Some(row) = Row::read(self.page, line, self.reading) else { return Ok(()) };
        let Some(offset) = row.offset(self.radix) else { return Ok(()) };
        let continues = self.end_last_row(offset, row.cells.is_empty(), found)?;

        let first = found.cells.len();
        found.cells.extend(&row.cells);
        let end = row.cells.iter().map(|cell| cell.text().end).max().unwrap_or(row.start);
        if let Some(run) = found.close(first, row.start..end, true) {
            run.continues = continues;
            run.label.mark = row.side.filter(|_| self.is_two_sided);
            self.last = Some((offset, run.cells));
        }
        Ok(())
    }

    /// Makes the last row reach `offset`, where a `*` or a closing offset says that it does.
    /// Returns whether it then does.
    fn end_last_row(
        &mut self,
        offset: u64,
        is_closing: bool,
        found: &mut Runs,
    ) -> Result<bool, Error> {
        let fold = self.fold.take();
        let Some((last, cells)) = self.last.filter(|(last, _)| *last < offset) else {
            return Ok(false);
        };
        let len = usize::try_from(offset - last).unwrap_or(usize::MAX);
        let end = match fold {
            Some(fold) if len > cells.len() => {
                self.unfold(cells, len - cells.len(), fold, found)?
            }
            // A dump of words pads its last with a 00 that was never sent.
            _ if is_closing && len < cells.len() => cells.start as usize + len,
            _ => return Ok(len == cells.len()),
        };
        if let Some(run) = found.runs.last_mut() {
            run.cells.end = end as u32;
        }
        Ok(true)
    }

    /// Adds `missing` bytes by repeating `row`, and returns where they end.
    fn unfold(
        &mut self,
        row: Span,
        missing: usize,
        fold: Range<usize>,
        found: &mut Runs,
    ) -> Result<usize, Error> {
        let missing = if self.page.is_sample { missing.min(LONGEST_SAMPLE_FOLD) } else { missing };
        self.folded = self.folded.saturating_add(missing);
        if self.folded > MOST_FOLDED {
            let (line, _) = self.page.place(fold.start);
            return Err(Error::FoldTooLarge { line, limit: MOST_FOLDED >> 20 });
        }
        for index in row.range().cycle().take(missing) {
            found.cells.push(Cell::new(found.cells[index].value, fold.clone()));
        }
        Ok(found.cells.len())
    }
}
