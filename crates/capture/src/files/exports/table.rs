//! Our CSV, as we wrote it or as a spreadsheet saved it again.

use std::borrow::Cow;

use wirebench_protocol::Options;

use super::{Stated, Written};

/// A cell that someone has typed in may go on for this many lines.
const LONGEST_CELL: usize = 8;

/// Where a table has what we read, since a spreadsheet may have moved it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Columns {
    delimiter: u8,
    /// How many lines there are through the headings.
    pub lines_above: usize,
    frame: usize,
    protocol: usize,
    time: Option<usize>,
    direction: Option<usize>,
}

impl Columns {
    /// The columns that `line` names, if it is our headings.
    pub fn of(line: &str, lines_above: usize) -> Option<Self> {
        b",;\t|".iter().find_map(|&delimiter| {
            let column = |name| cells(line, delimiter).position(|it| it.eq_ignore_ascii_case(name));
            // Some other tool's table may have the rest.
            column("answers").or(column("remarks"))?;
            let (frame, protocol) = (column("frame")?, column("protocol")?);
            let (time, direction) = (column("time"), column("dir"));
            Some(Self { delimiter, lines_above, frame, protocol, time, direction })
        })
    }

    pub fn read<'a>(self, line: &'a str, stated: &mut Stated) -> Option<Written<'a>> {
        let cells: Vec<_> = cells(line, self.delimiter).collect();
        let cell = |column: Option<usize>| cells.get(column?).copied().filter(|it| !it.is_empty());
        let characters = cell(Some(self.frame))?;
        // Where files were joined, the headings come again.
        if characters.eq_ignore_ascii_case("frame") {
            return Some(Written::default());
        }
        let named = || Some((cell(Some(self.protocol))?.into(), Options::default()));
        *stated = stated.take().or_else(named);
        Some(Written::from_cells(characters, cell(self.time), cell(self.direction)))
    }
}

/// Adds further lines to one that ends inside quotes.
pub fn complete<'a>(line: &mut Cow<str>, further: impl Iterator<Item = Cow<'a, str>>) {
    let mut further = further.take(LONGEST_CELL);
    while line.bytes().filter(|&byte| byte == b'"').count() % 2 == 1 {
        let Some(more) = further.next() else { return };
        line.to_mut().push_str(&more);
    }
}

/// Each cell of a line, without the quotes and spaces around it.
fn cells(line: &str, delimiter: u8) -> impl Iterator<Item = &str> {
    let mut in_quotes = false;
    let ends_cell = move |letter: char| {
        in_quotes ^= letter == '"';
        letter == char::from(delimiter) && !in_quotes
    };
    line.split(ends_cell).map(|cell| cell.trim().trim_matches('"').trim())
}
