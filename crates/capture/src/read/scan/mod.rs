//! Finds every run of bytes that a text holds in one notation, data or not.

mod base64;
mod dump;
mod dump_row;
mod escaped;
mod literal;
mod numbers;
mod token;

use std::ops::Range;

use super::Reading;
use super::page::Page;
use super::place::place_runs;
use super::run::Runs;
use crate::Error;

/// With `in_columns`, no run crosses from one column of a table into the next.
pub fn scan(page: &Page, reading: Reading, in_columns: bool) -> Result<Runs, Error> {
    let mut found = Runs::default();
    // Most notations take two characters for a byte, or more.
    found.cells.reserve(page.text.len().min(1 << 20) / 2);
    let mut dump = reading.is_dump().then(|| dump::Dump::new(page, reading));
    let first_row = page.table.as_ref().filter(|_| in_columns).map_or(0, |table| table.first_row);
    for (index, line) in page.lines.iter().enumerate().skip(first_row) {
        let first = found.runs.len();
        let whole = line.text.range();
        match (reading, &mut dump, &page.table) {
            (_, Some(dump), _) => dump.scan(line, &mut found)?,
            _ if reading.is_literal() => literal::scan(page, line, reading, &mut found),
            (Reading::Escaped, ..) => escaped::scan(page, whole, &mut found),
            (Reading::Mixed, ..) => scan_mixed(page, whole, &mut found),
            (Reading::Base64, ..) => base64::scan(page, whole, &mut found),
            (_, _, Some(table)) if in_columns => {
                for (field, _) in table.fields(page.blanked(whole.clone())) {
                    let field = whole.start + field.start..whole.start + field.end;
                    numbers::scan(page, field, reading, &mut found);
                }
            }
            _ => numbers::scan(page, whole, reading, &mut found),
        }

        let runs = &mut found.runs[first..];
        for run in runs.iter_mut() {
            run.line = index as u32;
            // A time inside the bytes is part of a payload.
            run.time =
                line.time.filter(|_| !reading.is_literal() || line.stamp_end <= run.text.start);
        }
        if !runs.is_empty() {
            place_runs(page, line, runs, in_columns);
        }
    }
    Ok(found)
}

/// Reads a line in whichever common notation gives it the longest run.
fn scan_mixed(page: &Page, line: Range<usize>, found: &mut Runs) {
    if page.text[line.clone()].contains("\\x") {
        return escaped::scan(page, line, found);
    }
    let longest_run = |&reading: &Reading| {
        let mut trial = Runs::default();
        numbers::scan(page, line.clone(), reading, &mut trial);
        trial.runs.iter().map(|run| run.cells.len()).max()
    };
    let reading = [Reading::Decimal, Reading::Hex].into_iter().max_by_key(longest_run);
    numbers::scan(page, line, reading.unwrap_or(Reading::Hex), found);
}
