//! The kinds of input that are read in parts.

use super::input::Input;
use crate::read::Parts;
use crate::{Analysis, Error, Piece, Source, journal};

pub enum Form {
    Raw,
    Text(Box<Parts>),
    Journal(journal::Reader),
}

impl Form {
    /// Adds about `len` more bytes of `input` to `analysis`.
    pub fn read(
        &mut self,
        input: &mut Input,
        len: usize,
        head: &Source,
        analysis: &mut Analysis,
    ) -> Result<(), Error> {
        let transcript = &mut analysis.transcript;
        match self {
            Self::Raw => transcript.capture.push(Piece::new(&input.next_bytes(len)?[..])),
            Self::Text(parts) => {
                let more = input.next_text(len.max(parts.unread()), encoding_of(head))?;
                parts.feed(more.text().unwrap_or_default(), input.is_done(), transcript)?;
                analysis.describe(head);
            }
            Self::Journal(reader) => {
                let note = match reader.feed(&input.next_bytes(len)?, &mut transcript.capture) {
                    Ok(()) if input.is_done() && reader.is_cut_off() => {
                        "The recording is cut off, and its last piece is missing.".into()
                    }
                    Ok(()) => return Ok(()),
                    Err(error @ journal::Error::Damaged(_)) if !transcript.capture.is_empty() => {
                        format!("Only the start was read, since {error}.")
                    }
                    Err(error) => return Err(error.into()),
                };
                input.at = input.len;
                analysis.notes.push(note);
            }
        }
        Ok(())
    }
}

pub fn encoding_of(head: &Source) -> &str {
    head.unusual_encoding().unwrap_or("UTF-8")
}
