//! What the worker holds between requests.

use std::ops::Range;

use wirebench_capture::{Analysis, Choices, Decoded, Error, Reading, Source};
use wirebench_protocol::Numbering;

use super::library::library;
use super::shown::Shown;
use super::{Listed, present};
use crate::api::{self, Input, Inspection, Overview, Row, Values};

#[derive(Default)]
pub struct Session {
    source: Option<Source>,
    is_file: bool,
    shown: Shown,
    analysis: Option<Analysis>,
    numbering: Numbering,
}

impl Session {
    pub fn decode(
        &mut self,
        input: Option<Input>,
        choices: &api::Choices,
    ) -> Result<Overview, String> {
        // Free the last analysis before the next takes as much again.
        self.analysis = None;
        self.analyse(input, choices).map_err(|error| present::sentence(&error))
    }

    fn analyse(&mut self, input: Option<Input>, wanted: &api::Choices) -> Result<Overview, Error> {
        let last = self.source.take();
        self.is_file = input.as_ref().map_or(self.is_file, |input| matches!(input, Input::File(_)));
        let encoding = wanted.encoding.as_deref();
        let source = self.source.insert(match (input, last) {
            (Some(Input::Text(text)), _) => Source::from_text(text)?,
            (Some(Input::File(bytes)), _) => Source::from_bytes(bytes, encoding)?,
            (None, Some(last)) if self.is_file => {
                Source::from_bytes(last.bytes().into(), encoding)?
            }
            (None, Some(last)) => last,
            (None, None) => return Ok(Overview::default()),
        });

        let mut choices = Choices::default();
        choices.reading = wanted.reading.as_deref().and_then(Reading::named);
        choices.library = library();
        let protocol = wanted.protocol.as_deref().map(|name| choices.library.find(name));
        choices.protocol = protocol.transpose()?;
        choices.options = wanted.options.iter().cloned().collect();
        self.numbering = wanted.numbering.as_deref().and_then(Numbering::named).unwrap_or_default();
        self.shown = Shown::new(source.text().unwrap_or_default());

        let mut overview =
            present::overview(self.analysis.insert(Analysis::new(source, &choices)?));
        if self.is_file && source.text().is_some() {
            overview.file_text = Some((self.shown.text().into(), self.shown.is_whole()));
        }
        Ok(overview)
    }

    fn decoded(&self) -> Option<Decoded<'_>> {
        Some(self.analysis.as_ref()?.decoded().numbered(self.numbering))
    }

    pub fn locate(&self, offset: usize) -> Option<(usize, usize)> {
        let (offset, line) = self.shown.place_in_source(offset)?;
        let (row, byte) = self.analysis.as_ref()?.byte_at(offset, line)?;
        Some((row.index(), byte))
    }
}

impl Listed for Session {
    fn rows(&self, range: Range<usize>) -> Vec<Row> {
        let decoded = self.decoded();
        range.map_while(|index| decoded?.row(index)).map(present::row).collect()
    }

    fn inspect(&self, index: usize) -> Option<Inspection> {
        let row = self.decoded()?.row(index)?;
        let analysis = self.analysis.as_ref()?;
        let places = analysis.text_of(row);
        let text = places.into_iter().map_while(|place| self.shown.range(place)).collect();
        Some(Inspection { text, ..present::inspection(row, analysis.spoken()) })
    }

    fn interpret(&self, row: usize, part: Range<usize>, width: Option<usize>) -> Values {
        let row = self.decoded().and_then(|decoded| decoded.row(row));
        let bytes = row.map(|row| row.unspell(part)).unwrap_or_default();
        present::values(&bytes, width)
    }
}
