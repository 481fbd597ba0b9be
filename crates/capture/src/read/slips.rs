//! Reports the typing slips in a run of hex, which reading it passes over.

use std::iter;
use std::ops::Range;

use super::page::Page;
use super::run::{Run, Runs};

pub const MOST_REPORTED: usize = 3;
/// No name or number has this many hex digits in a row.
const LONG_HEX: usize = 256;

/// A sentence for each of the first slips, with its place.
pub fn find(page: &Page, found: &Runs, runs: &[Run]) -> Vec<String> {
    let slips = runs.iter().flat_map(|run| {
        let cells = &found.cells[run.cells.range()];
        // Without room for a word between any two bytes, there is nothing to look for.
        let is_tight = run.text.len() < 3 * cells.len();
        let gaps = if is_tight { &[] } else { cells }
            .windows(2)
            .map(|pair| pair[0].text().end..pair[1].text().start);
        let end = cells.last().map_or(0, |cell| cell.text().end);
        gaps.filter(|gap| gap.len() >= 3)
            .filter_map(|gap| misspelt(page, gap))
            .chain(odd_digit(page, end..run.text.end as usize))
    });
    let report = |(at, fault)| {
        let (line, column) = page.place(at);
        format!("Line {line}, column {column}: {fault} was left out.")
    };
    let slips = slips.chain(spoilt_hex(page, runs)).filter(|(at, _)| page.cut.own.contains(at));
    slips.take(MOST_REPORTED).map(report).collect()
}

/// A wrong letter in a long stretch of unbroken hex, which is then no run at all.
fn spoilt_hex(page: &Page, runs: &[Run]) -> impl Iterator<Item = (usize, String)> {
    let ends = iter::once(0).chain(runs.iter().map(|run| run.text.end as usize));
    let starts = runs.iter().map(|run| run.text.start as usize).chain([page.text.len()]);
    let unread = ends.zip(starts).filter(|(end, start)| *start > end + LONG_HEX);
    unread.filter_map(|(start, end)| {
        let mut digits = 0;
        let wrong = page.blanked(start..end).iter().position(|byte| {
            let before = digits;
            digits = if byte.is_ascii_hexdigit() { digits + 1 } else { 0 };
            digits == 0 && before >= LONG_HEX && byte.is_ascii_alphabetic()
        })?;
        let letter = char::from(page.blanked[start + wrong]);
        Some((start + wrong, format!("`{letter}` is not a digit, so the unbroken hex around it")))
    })
}

/// A word that stands between two bytes, with a separator on each side.
fn misspelt(page: &Page, gap: Range<usize>) -> Option<(usize, String)> {
    let text = page.blanked(gap.clone());
    let start = text.iter().position(u8::is_ascii_alphanumeric)?;
    let len = text[start..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let word = String::from_utf8_lossy(&text[start..start + len]);
    let stands_alone = start > 0 && start + len < text.len() && word != "16";
    stands_alone.then(|| (gap.start + start, format!("`{word}` is not a byte in hex, and")))
}

fn odd_digit(page: &Page, rest: Range<usize>) -> Option<(usize, String)> {
    let is_odd = matches!(page.blanked(rest.clone()), [digit] if digit.is_ascii_hexdigit());
    is_odd.then(|| (rest.start, "the hex has an odd number of digits, so the last".into()))
}
