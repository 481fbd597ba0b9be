//! The text as the paste box has it: its start only, and with LF for every line end.

use std::ops::Range;

use crate::api::MOST_SHOWN;

/// Of a text that is too long to edit. More would hold the page up while it is laid out.
const START: usize = 4_000;

#[derive(Default)]
pub struct Shown {
    text: String,
    /// How much of the source that is, and how much there is.
    covers: (usize, usize),
    /// Where the source has each CR that was dropped.
    dropped: Vec<usize>,
}

impl Shown {
    pub fn new(source: &str) -> Self {
        let is_boundary = |at: &usize| source.is_char_boundary(*at);
        let most = if source.len() > MOST_SHOWN { START } else { source.len() };
        let end = (0..=most).rfind(is_boundary).unwrap_or(0);
        let part = &source[..end];
        Self {
            text: part.replace("\r\n", "\n").replace('\r', "\n"),
            covers: (end, source.len()),
            dropped: part.match_indices("\r\n").map(|(at, _)| at).collect(),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_whole(&self) -> bool {
        self.covers.0 == self.covers.1
    }

    /// Where a range of the source is shown, if it is.
    pub fn range(&self, source: Range<usize>) -> Option<Range<usize>> {
        let shown = |offset| offset - self.dropped.partition_point(|&at| at < offset);
        (source.end <= self.covers.0).then(|| shown(source.start)..shown(source.end))
    }

    /// Where an offset of the shown text, and its line, are in the source.
    pub fn place_in_source(&self, offset: usize) -> Option<(usize, Range<usize>)> {
        let in_source = |shown| {
            self.dropped.iter().fold(shown, |offset, &at| offset + usize::from(at < offset))
        };
        let (before, after) = self.text.split_at_checked(offset)?;
        let start = before.rfind('\n').map_or(0, |at| at + 1);
        let end = offset + after.find('\n').unwrap_or(after.len());
        Some((in_source(offset), in_source(start)..in_source(end)))
    }
}
