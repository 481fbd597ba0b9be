//! An input as a capture, with no protocol to choose how it is read.

use crate::detect::Contenders;
use crate::files::{Kind, Opened};
use crate::read::{Transcript, fallback};
use crate::{Capture, Error, Reading, Source};

/// An input that is read but not decoded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unframed {
    /// Its bytes, with what it says of directions, times and gaps.
    pub capture: Capture,
    /// The notation that it was read in.
    pub reading: Reading,
    /// Words to follow "read as".
    pub how_it_was_read: String,
}

impl Unframed {
    /// Whether `source` says how it is to be read, as a packet capture does. Such a file is
    /// wanted whole.
    pub fn needs_no_reading(source: &Source) -> bool {
        Kind::of(source).is_some()
    }

    /// Reads `source` in the notation that is `wanted`, or else in the plainest that suits it.
    pub fn new(source: &Source, wanted: Option<Reading>) -> Result<Self, Error> {
        if let Some(kind) = Kind::of(source).filter(|_| wanted.is_none()) {
            let Opened { capture, origin, .. } = kind.open_source(source, &Contenders::all())?;
            return Ok(Self { capture, reading: Reading::Raw, how_it_was_read: origin });
        }
        let transcript = Transcript::read(source, &fallback(source, wanted))?;
        let how_it_was_read = transcript.describe();
        Ok(Self { capture: transcript.capture, reading: transcript.reading, how_it_was_read })
    }
}
