//! From an input to its frames, in one call.

use std::ops::Range;
use std::sync::Arc;

use wirebench_protocol::{Library, Options, Protocol};

use crate::detect::Contenders;
use crate::loading::file;
use crate::read::{Recipe, Transcript, choose, fallback};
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
    pub(crate) fn contenders(&self) -> Result<Contenders, Error> {
        Contenders::among(&self.library, self.protocol.as_ref(), &self.options)
    }

    fn overrules_anything(&self) -> bool {
        self.protocol.is_some() || self.reading.is_some() || self.options != Options::default()
    }
}

/// How to read an input, and what a sample of it then speaks.
pub(crate) struct Plan {
    pub recipe: Recipe,
    pub spoken: Option<Spoken>,
    pub fits: bool,
}

impl Plan {
    pub fn new(source: &Source, choices: &Choices, contenders: &Contenders) -> Self {
        let chosen = choose(source, choices.reading, contenders).filter(|(_, attempt)| {
            attempt.tally.fits() || choices.protocol.is_some() && attempt.tally.counts.frames > 0
        });
        match chosen {
            Some((recipe, it)) => Self { recipe, fits: it.tally.fits(), spoken: Some(it.spoken) },
            None => Self { recipe: fallback(source, choices.reading), spoken: None, fits: false },
        }
    }
}

/// An input, read and decoded.
pub struct Analysis {
    pub(crate) transcript: Transcript,
    pub(crate) spoken: Option<Spoken>,
    pub(crate) decoder: Decoder,
    origin: String,
    pub(crate) notes: Vec<String>,
}

impl Analysis {
    /// Reads and decodes `source`. If no protocol fits, all its bytes are strays.
    ///
    /// A file, or a long text, is for a [`Loading`](crate::Loading).
    pub fn new(source: &Source, choices: &Choices) -> Result<Self, Error> {
        if let Some(kind) = file::kind_of(source, choices) {
            return file::analyse(kind, source, choices);
        }
        let contenders = choices.contenders()?;
        let plan = Plan::new(source, choices, &contenders);
        let mut analysis = Self::undecoded(Transcript::read(source, &plan.recipe)?, "");
        let capture = &analysis.transcript.capture;

        // The sample named the protocol; the frame that tells its options may come anywhere.
        let contenders = match plan.spoken {
            Some(spoken) => Some(contenders.like(&spoken)),
            None => choices.protocol.is_some().then_some(contenders),
        };
        match contenders.map(|contenders| contenders.decode(capture)) {
            Some((spoken, decoder)) => {
                (analysis.spoken, analysis.decoder) = (Some(spoken), decoder)
            }
            None => analysis.decoder.update(capture),
        }
        analysis.describe(source);
        analysis.add_notes(source, choices);
        Ok(analysis)
    }

    pub(crate) fn undecoded(transcript: Transcript, origin: &str) -> Self {
        let (decoder, origin) = (Decoder::blank(), origin.into());
        Self { transcript, spoken: None, decoder, origin, notes: Vec::new() }
    }

    pub(crate) fn describe(&mut self, source: &Source) {
        let is_text = self.transcript.reading != Reading::Raw;
        let encoding = source.unusual_encoding().filter(|_| is_text);
        let encoding = encoding.map(|name| format!(", in {name}"));
        self.origin = self.transcript.describe() + &encoding.unwrap_or_default();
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

    pub(crate) fn add_notes(&mut self, source: &Source, choices: &Choices) {
        self.notes.append(&mut self.transcript.slips);
        let (tally, len) = (*self.decoder.tally(), self.transcript.capture.len());
        if tally.counts.frames == 0 {
            self.notes.push(notes::nothing_found(source, choices, len, &self.how_it_was_read()));
        }
        if choices.overrules_anything() && tally.intact_bytes * 2 <= len {
            self.notes.extend(notes::better_choice(source, choices, tally.intact_bytes));
        }
    }
}
