//! Reads a text as frames, one a line, where no protocol can say where they start.

use super::choose::plainest;
use super::page::{Page, line_ends};
use super::run::{Run, Runs};
use super::select::{Pick, Selection};
use super::{Reading, scan, slips};
use crate::Error;

/// What text frames start with, besides control characters.
const START_MARKS: &[u8] = b":!$@#%*~";
/// Keeps the search for a comment linear on a line with very many runs.
const MOST_BEFORE_COMMENT: usize = 1024;

/// The frames that a text holds in one notation.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    pub frames: Vec<Vec<u8>>,
    /// The line on which each starts, from 1.
    pub lines: Vec<usize>,
    /// What looked like bytes but could not be read, each with its place.
    pub slips: Vec<String>,
}

/// A text from which to make listings.
pub struct Lister<'a> {
    page: Page<'a>,
}

impl<'a> Lister<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { page: Page::new(text) }
    }

    /// The notation that the text seems to be in.
    pub fn likeliest(&self) -> Reading {
        if self.page.text.bytes().any(is_start_mark) && self.is_mostly_sentences() {
            return Reading::Text;
        }
        match plainest(&self.page).0 {
            Reading::Raw => Reading::Text,
            reading => reading,
        }
    }

    fn is_mostly_sentences(&self) -> bool {
        let frames = self.list(Reading::Text).unwrap_or_default().frames;
        frames.iter().filter(|frame| is_sentence(frame)).count() * 2 > frames.len()
    }

    pub fn list(&self, reading: Reading) -> Result<Listing, Error> {
        self.list_with(reading, Pick::Likely)
    }

    /// Only the last run of each line, for when numbers before it were taken for data.
    pub fn list_line_ends(&self, reading: Reading) -> Result<Listing, Error> {
        self.list_with(reading, Pick::LineEnds)
    }

    fn list_with(&self, reading: Reading, pick: Pick) -> Result<Listing, Error> {
        let page = &self.page;
        let is_table = page.table.as_ref().is_some_and(|table| table.is_certain());
        let found = scan::scan(page, reading, is_table && !reading.is_literal())?;
        let mut runs = Selection { pick, ..Selection::default() }.apply(&found);
        runs.retain(|run| !self.is_in_comment(run, reading));

        let mut listing = Listing::default();
        if reading == Reading::Hex {
            listing.slips = slips::find(page, &found, &runs);
        }
        let (mut line, mut counted) = (1, 0);
        for runs in runs.chunk_by(|last, next| next.line == last.line || next.continues) {
            let start = page.boundary(runs[0].text.start as usize);
            line += line_ends(&page.text[counted..start]);
            counted = start;
            let frame = frame(&found, runs, reading);
            if !frame.is_empty() {
                listing.frames.push(frame);
                listing.lines.push(line);
            }
        }
        Ok(listing)
    }

    fn is_in_comment(&self, run: &Run, reading: Reading) -> bool {
        let line = self.page.lines[run.line as usize].text.range();
        let text = &self.page.text.as_bytes()[line.clone()];
        let is_all_comment = starts_comment(text.trim_ascii_start());
        // A log's prefix may hold a `#` too, so only one that follows bytes counts.
        let before = &text[..(run.text.start as usize - line.start).min(MOST_BEFORE_COMMENT)];
        let follows_comment = !reading.is_literal()
            && comment_start(before).is_some_and(|at| ends_in_bytes(&before[..at]));
        is_all_comment || follows_comment
    }
}

fn frame(found: &Runs, runs: &[Run], reading: Reading) -> Vec<u8> {
    let mut frame: Vec<u8> = runs.iter().flat_map(|run| found.bytes(run)).collect();
    if reading.is_literal() {
        if let Some(comment) = comment_start(&frame) {
            frame.truncate(frame[..comment].trim_ascii_end().len());
        }
        // Editors change line ends, and the last line may have none.
        while frame.pop_if(|byte| b"\r\n".contains(byte)).is_some() {}
    }
    frame
}

fn starts_comment(text: &[u8]) -> bool {
    matches!(text, [b'#'] | [b'#' | b';', b' ', ..] | [b'#', b'#', ..] | [b'/', b'/', ..])
}

/// Where a comment starts after a space.
fn comment_start(text: &[u8]) -> Option<usize> {
    (1..text.len()).find(|&at| b" \t".contains(&text[at - 1]) && starts_comment(&text[at..]))
}

fn ends_in_bytes(text: &[u8]) -> bool {
    let digits = text.iter().rev().filter(|byte| byte.is_ascii_alphanumeric() && **byte != b'x');
    digits.take(6).filter(|byte| byte.is_ascii_hexdigit()).count() == 6
}

/// Such as `:0103006B` or `$GPGGA`, but not `$01 $03`.
fn is_sentence(frame: &[u8]) -> bool {
    let Some((mark, rest)) = frame.split_first() else { return false };
    is_start_mark(*mark) && rest.iter().skip(1).take(4).all(|byte| ![b' ', *mark].contains(byte))
}

fn is_start_mark(byte: u8) -> bool {
    START_MARKS.contains(&byte) || byte.is_ascii_control() && !byte.is_ascii_whitespace()
}
