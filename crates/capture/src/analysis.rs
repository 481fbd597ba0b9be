//! From an input to its frames, in one call.

use std::ops::Range;
use std::sync::Arc;

use wirebench_protocol::{Library, Options, Protocol};

use crate::detect::Contenders;
use crate::read::{Transcript, choose, fallback};
use crate::{Capture, Decoded, Decoder, Error, Reading, Row, Source, Spoken, notes};

/// What the user has decided. Everything else is detected.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Choices {
    /// How to read the input as bytes.
    pub reading: Option<Reading>,
    /// The protocol.
    pub protocol: Option<Arc<dyn Protocol>>,
    /// Some or all of its [`settings`](crate::settings).
    pub options: Options,
    /// What to detect the protocol among.
    pub library: Library,
}

impl Choices {
    fn overrules_anything(&self) -> bool {
        self.protocol.is_some() || self.reading.is_some() || self.options != Options::default()
    }
}

/// An input, read and decoded.
pub struct Analysis {
    transcript: Transcript,
    spoken: Option<Spoken>,
    decoder: Decoder,
    origin: String,
    notes: Vec<String>,
}

impl Analysis {
    /// Reads and decodes `source`. If no protocol fits, all its bytes are strays.
    pub fn new(source: &Source, choices: &Choices) -> Result<Self, Error> {
        let contenders =
            Contenders::among(&choices.library, choices.protocol.as_ref(), &choices.options)?;
        let is_forced = choices.protocol.is_some();
        let chosen = choose(source, choices.reading, &contenders).filter(|(_, attempt)| {
            attempt.tally.fits() || is_forced && attempt.tally.counts.frames > 0
        });
        let recipe =
            chosen.as_ref().map_or_else(|| fallback(source, choices.reading), |it| it.0.clone());
        let transcript = Transcript::read(source, &recipe)?;
        let capture = &transcript.capture;

        // The sample named the protocol; the frame that tells its options may come anywhere.
        let contenders = match chosen {
            Some((_, attempt)) => Some(contenders.like(&attempt.spoken)),
            None => is_forced.then_some(contenders),
        };
        let (spoken, decoder) = match contenders {
            Some(contenders) => {
                let (spoken, decoder) = contenders.decode(capture);
                (Some(spoken), decoder)
            }
            None => (None, Decoder::without_protocol(capture)),
        };

        let encoding = source.unusual_encoding().filter(|_| recipe.reading != Reading::Raw);
        let encoding = encoding.map(|name| format!(", in {name}"));
        let origin = transcript.describe() + &encoding.unwrap_or_default();
        let mut analysis =
            Self { notes: transcript.slips.clone(), transcript, spoken, decoder, origin };
        analysis.add_notes(source, choices);
        Ok(analysis)
    }

    /// Decodes a capture that no text was read for. `origin` is for [`Self::how_it_was_read`].
    pub fn of_capture(
        capture: Capture,
        origin: &str,
        protocol: &Arc<dyn Protocol>,
        options: &Options,
    ) -> Result<Self, Error> {
        let (spoken, decoder) = Contenders::new(Some(protocol), options)?.decode(&capture);
        let (transcript, origin) = (Transcript::of(capture), origin.into());
        Ok(Self { transcript, spoken: Some(spoken), decoder, origin, notes: Vec::new() })
    }

    /// Its rows.
    pub fn decoded(&self) -> Decoded<'_> {
        Decoded::new(&self.transcript.capture, &self.decoder)
    }

    /// The protocol and options that it was decoded with, unless none fits.
    pub fn spoken(&self) -> Option<&Spoken> {
        self.spoken.as_ref()
    }

    /// Words to follow "read as": `a log of 0x bytes with times`.
    pub fn how_it_was_read(&self) -> String {
        self.origin.clone()
    }

    /// Sentences on what could not be read, why nothing was found, or what would fit better.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Where each byte of a row is written in [`Source::text`]; nothing for a binary input.
    pub fn text_of(&self, row: Row) -> Vec<Range<usize>> {
        self.transcript.text_of(row.direction(), row.range())
    }

    /// The row and byte that are written nearest to an offset of [`Source::text`], within `line`.
    pub fn byte_at(&self, offset: usize, line: Range<usize>) -> Option<(Row<'_>, usize)> {
        let (direction, at) = self.transcript.byte_at(offset, line)?;
        let mut rows = self.decoded().rows();
        let row = rows.find(|row| row.direction() == direction && row.range().contains(&at))?;
        Some((row, at - row.range().start))
    }

    fn add_notes(&mut self, source: &Source, choices: &Choices) {
        let (tally, len) = (*self.decoder.tally(), self.transcript.capture.len());
        if tally.counts.frames == 0 {
            self.notes.push(notes::nothing_found(source, choices, len, &self.how_it_was_read()));
        }
        if choices.overrules_anything() && tally.intact_bytes * 2 <= len {
            self.notes.extend(notes::better_choice(source, choices, tally.intact_bytes));
        }
    }
}
