//! Reads a long text part by part, so that it is never held whole.
//!
//! Each part is read on a page of its own: the text's first lines, which show its layout, then some
//! lines before the part, the part, and some lines after it. Only the part's own bytes are kept.

use super::bulk::{is_alphanumeric, is_line_end, trailing};
use super::page::{Cut, Page, place_after};
use super::transcript::Recipe;
use super::{Reading, Transcript};
use crate::{Error, MAX_INPUT};

/// In bytes of text.
#[derive(Clone, Copy)]
pub struct PartSizes {
    pub part: usize,
    /// The first lines.
    pub header: usize,
    /// The lines on each side of a part.
    pub context: usize,
}

pub struct Parts {
    recipe: Recipe,
    sizes: PartSizes,
    /// The header, then from `cut.seam` the context, then from `cut.own.start` what is unread.
    text: String,
    cut: Cut,
}

impl Parts {
    pub fn new(recipe: Recipe, sizes: PartSizes) -> Self {
        Self { recipe, sizes, text: String::new(), cut: Cut::default() }
    }

    /// Asking for at least as much again keeps the time linear while a line grows.
    pub fn unread(&self) -> usize {
        self.text.len() - self.cut.own.start
    }

    /// Takes in more of the text, and adds to `transcript` what can be read by now.
    pub fn feed(
        &mut self,
        more: &str,
        is_last: bool,
        transcript: &mut Transcript,
    ) -> Result<(), Error> {
        self.text.push_str(more);
        if is_last {
            self.cut.own.end = usize::MAX;
            return transcript.add_page(&Page::cut(&self.text, self.cut.clone()), &self.recipe);
        }

        let end = self.boundary_before(self.text.len().saturating_sub(1));
        let own_end = self.boundary_before(end.saturating_sub(self.sizes.context));
        if own_end <= self.cut.own.start {
            let is_too_long = self.text.len() > MAX_INPUT;
            return if is_too_long { Err(Error::LineTooLong) } else { Ok(()) };
        }
        let next_seam = self.boundary_before(own_end.saturating_sub(self.sizes.context));
        self.cut.own.end = own_end;
        self.cut.next_seam = next_seam;
        let page = Page::cut(&self.text[..end], self.cut.clone());
        transcript.add_page(&page, &self.recipe)?;

        let Cut { seam, place, .. } = self.cut;
        let (clock, record) = (Some(page.next_clock), transcript.record);
        let place = place_after(place, &self.text[seam..next_seam]);
        let seam = if seam == 0 { self.line_start(self.sizes.header.min(next_seam)) } else { seam };
        self.text.replace_range(seam..next_seam, "");
        let own = own_end - (next_seam - seam)..usize::MAX;
        self.cut = Cut { seam, place, clock, own, record, next_seam: usize::MAX };
        Ok(())
    }

    /// The last place up to `at` at which the text can be cut: a line's start, or a place among
    /// the numbers of a line that is too long for a part.
    fn boundary_before(&self, at: usize) -> usize {
        let (line, text) = (self.line_start(at).max(self.cut.seam), self.text.as_bytes());
        let reading = self.recipe.reading;
        let is_quoted = matches!(reading, Reading::Escaped | Reading::Mixed);
        let is_long = at > line + self.sizes.part / 2;
        if !is_long || is_quoted || reading.is_literal() || reading.is_dump() {
            return line;
        }
        let is_base64 = reading == Reading::Base64;
        let in_word = |byte| is_alphanumeric(byte) | is_base64 & ((byte == b'+') | (byte == b'/'));
        let word = trailing(&text[line..at], in_word);
        // Hex and Base64 both start afresh after four digits.
        (line..=at - word % 4).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(line)
    }

    /// The last start of a line that is not empty, up to `at`.
    fn line_start(&self, at: usize) -> usize {
        let text = self.text.as_bytes().get(..=at).unwrap_or_default();
        let text = &text[..text.len() - trailing(text, is_line_end)];
        text.len() - trailing(text, |byte| !is_line_end(byte))
    }
}
