//! Text in delimited columns, as logic analysers and spreadsheets save it.

use std::iter;
use std::ops::Range;

use super::Page;
use crate::read::bulk::find;
use crate::read::label::Label;
use crate::{Direction, Micros};

/// How many lines the layout is guessed from.
const SAMPLE: usize = 60;

pub struct Table {
    delimiter: u8,
    width: usize,
    /// The index of the first line below the header.
    pub first_row: usize,
    /// The direction that each column's heading names.
    directions: Vec<Option<Direction>>,
    /// The column of times, and the microseconds in its unit.
    times: Option<(usize, f64)>,
}

impl Table {
    pub(super) fn find(page: &Page) -> Option<Self> {
        let lines = page.lines.iter().take(SAMPLE).map(|line| page.blanked(line.text.range()));
        let lines: Vec<_> = lines.collect();
        // The comma comes last, since it may be the decimal mark of another delimiter's table.
        [b'\t', b';', b'|', b','].into_iter().find_map(|delimiter| Self::split(&lines, delimiter))
    }

    fn split(lines: &[&[u8]], delimiter: u8) -> Option<Self> {
        const WIDEST: usize = 40;
        // One line is no table, and may be a megabyte long.
        if lines.iter().filter(|line| find(line, 0, delimiter).is_some()).count() < 2 {
            return None;
        }
        let cells = |line| {
            fields(line, delimiter).take(WIDEST + 1).map(|field| trim(&line[field])).collect()
        };
        let rows: Vec<Vec<&[u8]>> = lines.iter().map(|line| cells(*line)).collect();
        let width = rows.get(rows.len() / 2)?.len();
        let agreeing = rows.iter().filter(|row| row.len() == width).count();
        if !(2..=WIDEST).contains(&width) || agreeing < 2 || agreeing * 3 < rows.len() * 2 {
            return None;
        }

        let is_number = |cell: &&[u8]| cell.first().is_some_and(u8::is_ascii_digit);
        let first_numbers =
            rows.iter().position(|row| row.len() == width && row.iter().any(is_number))?;
        let is_heading = |row: &Vec<&[u8]>| {
            row.len() == width && row.concat().iter().any(u8::is_ascii_alphabetic)
        };
        let header = rows[..first_numbers].iter().rposition(is_heading);
        let headings = header.map_or(&[][..], |header| &rows[header]);
        let body: Vec<_> = rows[first_numbers..].iter().filter(|row| row.len() == width).collect();
        Some(Self {
            delimiter,
            width,
            first_row: header.map_or(0, |header| header + 1),
            directions: headings.iter().map(|heading| Label::direction_in(heading)).collect(),
            times: time_column(headings, &body),
        })
    }

    /// Without headings or times it may be any text with commas in it.
    pub fn is_certain(&self) -> bool {
        self.first_row > 0 || self.times.is_some()
    }

    pub fn has_directions(&self) -> bool {
        self.directions.iter().any(Option::is_some)
    }

    /// Each field of a line, with the direction of its column.
    pub fn fields<'a>(
        &'a self,
        line: &'a [u8],
    ) -> impl Iterator<Item = (Range<usize>, Option<Direction>)> {
        fields(line, self.delimiter).zip(self.directions.iter().copied().chain(iter::repeat(None)))
    }

    /// Blanks the line's time, and returns it and where it ended.
    pub(super) fn take_time(&self, line: &mut [u8]) -> Option<(Micros, usize)> {
        let (column, unit) = self.times?;
        let field = fields(line, self.delimiter).take(self.width).nth(column)?;
        let time = time(trim(&line[field.clone()]), unit)?;
        line[field.clone()].fill(b' ');
        Some((time, field.end))
    }
}

fn fields(line: &[u8], delimiter: u8) -> impl Iterator<Item = Range<usize>> {
    let mut in_quotes = false;
    let ends = line.iter().enumerate().filter(move |&(_, &byte)| {
        in_quotes ^= byte == b'"';
        byte == delimiter && !in_quotes
    });
    let ends = ends.map(|(at, _)| at).chain([line.len()]);
    ends.scan(0, |start, end| Some(std::mem::replace(start, end + 1)..end))
}

fn trim(cell: &[u8]) -> &[u8] {
    match cell.trim_ascii() {
        [b'"', inner @ .., b'"'] => inner.trim_ascii(),
        bare => bare,
    }
}

/// The first column that holds times by its heading, or that only ever rises by fractions.
fn time_column(headings: &[&[u8]], body: &[&Vec<&[u8]>]) -> Option<(usize, f64)> {
    (0..body.first()?.len()).find_map(|column| {
        let heading =
            String::from_utf8_lossy(headings.get(column).unwrap_or(&&[][..])).to_lowercase();
        let mut words = heading.split(|letter: char| !letter.is_alphabetic());
        let named_unit = words.find_map(unit);
        let unit = named_unit.unwrap_or(1e6);
        let times: Vec<_> = body.iter().filter_map(|row| time(row[column], unit)).collect();
        if times.len() * 10 < body.len() * 9 {
            return None;
        }
        let has_fractions =
            body.iter().any(|row| row[column].iter().any(|byte| b".,".contains(byte)));
        let is_named =
            ["time", "zeit", "millis", "micros"].iter().any(|word| heading.contains(word));
        let fits = if is_named {
            has_fractions || named_unit.is_some()
        } else {
            has_fractions && times.is_sorted()
        };
        fits.then_some((column, unit))
    })
}

fn unit(name: &str) -> Option<f64> {
    match name {
        "s" | "sec" | "seconds" => Some(1e6),
        "ms" | "millis" => Some(1e3),
        "us" | "µs" | "μs" | "micros" => Some(1.0),
        "ns" => Some(1e-3),
        _ => None,
    }
}

/// A number with a point or a comma, and perhaps a unit of its own.
fn time(cell: &[u8], column_unit: f64) -> Option<Micros> {
    let cell = str::from_utf8(cell).ok()?;
    let number = cell.trim_end_matches(char::is_alphabetic);
    let unit = if number.len() == cell.len() { column_unit } else { unit(&cell[number.len()..])? };
    let value: f64 = number.trim().replace(',', ".").parse().ok()?;
    // Far inside what `Micros` holds, so that differences cannot overflow.
    Some(value * unit).filter(|micros| micros.abs() < 1e17).map(|micros| micros.round() as Micros)
}
