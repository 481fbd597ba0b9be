//! Where a page lies in a text that is read in parts.

use std::ops::Range;

use super::time::Clock;
use crate::{Direction, Micros};

/// Offsets are into the page's text.
#[derive(Clone)]
pub struct Cut {
    /// The text's first lines end here, and what follows comes from further on.
    pub seam: usize,
    /// The line and column at the seam, and the clock there.
    pub place: (usize, usize),
    pub clock: Option<Clock>,
    /// What is kept of the page. The rest only shows how to read that.
    pub own: Range<usize>,
    /// The direction and time of the last run that starts before `own`, whose label may be far off.
    pub record: Option<(Option<Direction>, Option<Micros>)>,
    pub next_seam: usize,
}

/// The whole text.
impl Default for Cut {
    fn default() -> Self {
        let (seam, clock, record) = Default::default();
        Self { seam, place: (1, 1), clock, own: 0..usize::MAX, record, next_seam: usize::MAX }
    }
}

/// The line and column after `text`, which starts at `place`.
pub fn place_after((line, column): (usize, usize), text: &str) -> (usize, usize) {
    match line_ends(text) {
        0 => (line, column + text.chars().count()),
        ends => {
            (line + ends, 1 + text.chars().rev().take_while(|it| !"\r\n".contains(*it)).count())
        }
    }
}

pub fn line_ends(text: &str) -> usize {
    let bytes = text.as_bytes();
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    let ends = |(&byte, &next)| u32::from((byte == b'\n') | (byte == b'\r') & (next != b'\n'));
    pairs.map(ends).sum::<u32>() as usize + usize::from(text.ends_with(['\r', '\n']))
}
