//! The paste or file that the worker holds between requests.

use std::io::{BufWriter, Write};
use std::ops::Range;

use wasm_bindgen::JsValue;
use web_sys::Blob;
use wirebench_capture::filter::{Fields, Filter};
use wirebench_capture::{Analysis, Choices, Decoded, Error, Loading, Reading, Source};
use wirebench_protocol::Numbering;

use super::blobs::{BlobReader, BlobWriter};
use super::find::Searched;
use super::library::library;
use super::present::sentence;
use super::shown::Shown;
use super::{Listed, Stint, present};
use crate::api::{self, EXPORTS, Input, Inspection, Overview, Row, Values};

#[derive(Default)]
pub struct Session {
    given: Option<Given>,
    opened: Option<Opened>,
    /// It counts the times that something was opened.
    serial: u32,
    shown: Shown,
    numbering: Numbering,
}

enum Given {
    Text(Source),
    File(Blob),
}

enum Opened {
    Text(Box<Analysis>),
    File(Box<Loading>),
}

impl Session {
    /// Starts on an input. A long file then needs [`Self::load`] until it is done.
    pub fn decode(
        &mut self,
        input: Option<Input>,
        file: JsValue,
        choices: &api::Choices,
    ) -> Result<Overview, String> {
        self.open(input, file, choices).map_err(|error| sentence(&error))?;
        let mut overview = self.load()?;
        if matches!(&self.opened, Some(Opened::File(loading)) if loading.head().text().is_some()) {
            overview.file_text = Some((self.shown.text().into(), self.shown.is_whole()));
        }
        Ok(overview)
    }

    fn open(
        &mut self,
        input: Option<Input>,
        file: JsValue,
        wanted: &api::Choices,
    ) -> Result<(), Error> {
        // Free the last analysis before the next takes as much again.
        (self.opened, self.serial) = (None, self.serial + 1);
        self.given = match input {
            Some(Input::Text(text)) => Some(Given::Text(Source::from_text(text)?)),
            Some(Input::File) => Some(Given::File(file.into())),
            None => self.given.take(),
        };
        self.numbering = wanted.numbering.as_deref().and_then(Numbering::named).unwrap_or_default();
        let choices = choices(wanted)?;
        let shown = |source: &Source| Shown::new(source.text().unwrap_or_default());
        (self.shown, self.opened) = match &self.given {
            Some(Given::Text(source)) => {
                (shown(source), Some(Opened::Text(Analysis::new(source, &choices)?.into())))
            }
            Some(Given::File(blob)) => {
                let loading = Loading::new(
                    BlobReader::new(blob.clone()),
                    wanted.encoding.as_deref(),
                    &choices,
                )?;
                (shown(loading.head()), Some(Opened::File(loading.into())))
            }
            None => Default::default(),
        };
        Ok(())
    }

    /// Reads on for a moment. If a file breaks off, the rows before that stay.
    pub fn load(&mut self) -> Result<Overview, String> {
        let Some(Opened::File(loading)) = &mut self.opened else {
            return Ok(self.analysis().map(present::overview).unwrap_or_default());
        };
        let (stint, mut step) = (Stint::begin(), loading.step());
        while step == Ok(false) && !stint.is_over() {
            step = loading.step();
        }
        let mut overview = present::overview(loading.analysis());
        match step {
            Ok(is_done) => overview.progress = (!is_done).then(|| loading.progress()),
            Err(error) if overview.rows == 0 => return Err(sentence(&error)),
            Err(error) => {
                overview.notes.push(sentence(&error) + " Only what came before is shown.")
            }
        }
        Ok(overview)
    }

    /// The rows of an input that match a filter, as a file.
    pub fn export(
        input: Input,
        file: JsValue,
        choices: &api::Choices,
        filter: &str,
        format: usize,
    ) -> Result<Blob, String> {
        let mut session = Self::default();
        let mut overview = session.decode(Some(input), file, choices)?;
        while overview.progress.is_some() {
            overview = session.load()?;
        }
        let (analysis, all) =
            session.analysis().zip(session.decoded()).ok_or("There is nothing to export.")?;
        let matching = Filter::parse(filter, &Fields::of(all)).map_err(|it| sentence(&it))?;
        let decoded = if filter.trim().is_empty() { all } else { all.matching(&matching) };
        let mut out = BufWriter::with_capacity(4 << 20, BlobWriter::default());
        let written =
            analysis.write_rows(decoded, EXPORTS[format].0, &mut out).and_then(|()| out.flush());
        written
            .and_then(|()| out.get_ref().blob())
            .map_err(|why| format!("The export failed: {why}."))
    }

    fn analysis(&self) -> Option<&Analysis> {
        Some(match self.opened.as_ref()? {
            Opened::Text(analysis) => analysis,
            Opened::File(loading) => loading.analysis(),
        })
    }

    fn decoded(&self) -> Option<Decoded<'_>> {
        Some(self.analysis()?.decoded().numbered(self.numbering))
    }

    pub fn searched(&self) -> Option<Searched<'_>> {
        let (decoded, spoken) = (self.decoded()?, self.analysis()?.spoken());
        Some(Searched {
            decoded,
            count: decoded.item_count(),
            awaits_reply: false,
            serial: self.serial,
            spoken,
        })
    }

    pub fn locate(&self, offset: usize) -> Option<(usize, usize)> {
        let (offset, line) = self.shown.place_in_source(offset)?;
        let (row, byte) = self.analysis()?.byte_at(offset, line)?;
        Some((self.decoded()?.place_of(row.index()), byte))
    }
}

fn choices(wanted: &api::Choices) -> Result<Choices, Error> {
    let mut choices = Choices::default();
    choices.reading = wanted.reading.as_deref().and_then(Reading::named);
    choices.library = library();
    let protocol = wanted.protocol.as_deref().map(|name| choices.library.find(name));
    choices.protocol = protocol.transpose()?;
    choices.options = wanted.options.iter().cloned().collect();
    Ok(choices)
}

impl Listed for Session {
    fn rows(&self, range: Range<usize>) -> Vec<Row> {
        self.decoded().map(|decoded| present::items(decoded, range)).unwrap_or_default()
    }

    fn inspect(&self, place: usize) -> Option<Inspection> {
        let (analysis, decoded) = (self.analysis()?, self.decoded()?);
        let mut inspection = present::item_inspection(decoded, place, analysis.spoken())?;
        let places =
            decoded.item(place)?.row().map(|row| analysis.text_of(row)).unwrap_or_default();
        inspection.text = places.into_iter().map_while(|place| self.shown.range(place)).collect();
        // A log's times have no zone, and it shows them itself.
        inspection.clock = inspection.clock.filter(|_| self.shown.text().is_empty());
        Some(inspection)
    }

    fn interpret(&self, place: usize, part: Range<usize>, width: Option<usize>) -> Values {
        let row = self.decoded().and_then(|decoded| decoded.item(place)?.row());
        present::values(&row.map(|row| row.unspell(part)).unwrap_or_default(), width)
    }
}
