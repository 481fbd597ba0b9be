//! From an input of any length to its frames, in steps.

mod detection;
pub(crate) mod file;
mod form;
mod input;
#[cfg(test)]
mod tests;

use std::io::{Read, Seek};

use crate::analysis::Plan;
use crate::detect::Contenders;
use crate::read::{PartSizes, Parts, SAMPLE, Transcript};
use crate::{Analysis, Capture, Choices, Error, MAX_CAPTURE, Reading, Source, journal};
use detection::Detection;
use form::{Form, encoding_of};
use input::Input;

/// The longest input that a [`Loading`] takes, in bytes.
pub const MAX_FILE: usize = 1 << 30;
/// A log with a stray byte on each line could otherwise fill WebAssembly's memory.
const MOST_ROWS: usize = 30_000_000;
/// Where nothing fits the input's start, this many samples are tried further on.
const LATER_SAMPLES: usize = 8;
/// One step decodes about this many bytes.
const SLICE: usize = 256 << 10;

#[derive(Clone, Copy)]
struct Sizes {
    /// An input up to this length is read whole.
    short: usize,
    /// How much of a longer one is kept.
    head: usize,
    text: PartSizes,
    most_bytes: usize,
}

const SIZES: Sizes = Sizes {
    short: 2 << 20,
    head: 256 << 10,
    text: PartSizes { part: 256 << 10, header: 16 << 10, context: 8 << 10 },
    most_bytes: MAX_CAPTURE,
};

/// An input on its way to an [`Analysis`]. A long one is never held whole: its notation, protocol
/// and options are chosen on samples, and it is then read and decoded part by part.
///
/// ```
/// use std::io::Cursor;
/// use wirebench_capture::{Choices, Loading};
///
/// let log = "TX: 01 03 00 6B 00 02 B5 D7\nRX: 01 83 02 C0 F1\n".repeat(50_000);
/// let mut loading = Loading::new(Cursor::new(log), None, &Choices::default())?;
/// while !loading.step()? {
///     println!("{:.0}%: {}", 100.0 * loading.progress(), loading.analysis().decoded().counts());
/// }
/// assert_eq!(loading.analysis().decoded().counts().frames, 100_000);
/// # Ok::<(), wirebench_capture::Error>(())
/// ```
pub struct Loading {
    head: Source,
    analysis: Analysis,
    /// `None` once all is done.
    rest: Option<Rest>,
}

struct Rest {
    input: Input,
    form: Form,
    choices: Choices,
    detection: Detection,
    sizes: Sizes,
}

impl Loading {
    /// Opens `input` from its start. Its encoding is guessed unless it is named.
    pub fn new(
        input: impl Read + Seek + 'static,
        encoding: Option<&str>,
        choices: &Choices,
    ) -> Result<Self, Error> {
        Self::with_sizes(Input::new(input)?, encoding, choices, SIZES)
    }

    fn with_sizes(
        mut input: Input,
        encoding: Option<&str>,
        choices: &Choices,
        sizes: Sizes,
    ) -> Result<Self, Error> {
        let (contenders, start) = (choices.contenders()?, input.bytes_at(0, sizes.head)?);
        let (head, analysis, form, known) = if journal::recognises(&start) {
            let analysis = Analysis::undecoded(Transcript::of(Capture::default()), "a recording");
            (Source::binary(start)?, analysis, Form::Journal(journal::Reader::default()), None)
        } else if input.len <= sizes.short {
            let head = Source::from_bytes(input.next_bytes(input.len)?, encoding)?;
            return Ok(Self { analysis: Analysis::new(&head, choices)?, head, rest: None });
        } else {
            let head = Source::from_bytes(start, encoding)?;
            if let Some(kind) = file::kind_of(&head, choices) {
                let (analysis, detection) = file::read(kind, &mut input, &head, choices)?;
                let (form, choices) = (Form::Raw, choices.clone());
                let rest = Some(Rest { input, form, choices, detection, sizes });
                return Ok(Self { head, analysis, rest });
            }
            let Plan { recipe, spoken, .. } = plan(&mut input, &head, choices, &contenders)?;
            let mut analysis = Analysis::undecoded(Transcript::empty(&head, &recipe), "");
            analysis.describe(&head);
            let form = match recipe.reading {
                Reading::Raw => Form::Raw,
                _ => Form::Text(Box::new(Parts::new(recipe, sizes.text))),
            };
            (head, analysis, form, spoken)
        };
        let detection = Detection::new(contenders, choices.protocol.is_some(), known);
        let rest = Rest { input, form, choices: choices.clone(), detection, sizes };
        Ok(Self { head, analysis, rest: Some(rest) })
    }

    /// Does some tens of milliseconds of work, and returns whether all is done.
    ///
    /// After an error the rows so far remain, and nothing more is read.
    pub fn step(&mut self) -> Result<bool, Error> {
        let Some(mut rest) = self.rest.take() else { return Ok(true) };
        let analysis = &mut self.analysis;
        let is_read = |rest: &Rest, it: &Analysis| rest.input.is_done() || rest.limit(it).is_some();
        let has_caught_up = |it: &Analysis| it.decoder.has_caught_up(&it.transcript.capture);
        if has_caught_up(analysis) && !is_read(&rest, analysis) {
            let input = &mut rest.input;
            rest.form.read(input, rest.sizes.text.part, &self.head, analysis)?;
            analysis.transcript.capture.expect_growth(input.len as f64 / input.at as f64);
        }
        let (capture, is_whole) = (&analysis.transcript.capture, is_read(&rest, analysis));
        if let Some((spoken, decoder)) = rest.detection.revise(capture, is_whole) {
            (analysis.spoken, analysis.decoder) = (Some(spoken), decoder);
        }
        analysis.decoder.update_within(capture, SLICE);

        if has_caught_up(analysis) && is_whole {
            analysis.notes.extend(rest.limit(analysis).filter(|_| !rest.input.is_done()));
            analysis.add_notes(&self.head, &rest.choices);
            return Ok(true);
        }
        self.rest = Some(rest);
        Ok(false)
    }

    /// Does all the steps that are left.
    pub fn finish(mut self) -> Result<Analysis, Error> {
        while !self.step()? {}
        Ok(self.analysis)
    }

    /// How much is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        let Some(Rest { input, .. }) = &self.rest else { return 1.0 };
        let share = |part: usize, whole: usize| part as f64 / whole.max(1) as f64;
        let Analysis { decoder, transcript, .. } = &self.analysis;
        share(input.at, input.len) * share(decoder.reached(), transcript.capture.len())
    }

    /// The rows so far. The newest may yet change, and the notes come last.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// A short input, or the start of a long one. [`Analysis::text_of`] and [`Analysis::byte_at`]
    /// refer to its text.
    pub fn head(&self) -> &Source {
        &self.head
    }
}

/// The plan for the input's start, or for the first later sample that a protocol fits.
fn plan(
    input: &mut Input,
    head: &Source,
    choices: &Choices,
    contenders: &Contenders,
) -> Result<Plan, Error> {
    let first = Plan::new(head, choices, contenders);
    if first.fits {
        return Ok(first);
    }
    let encoding = head.text().map(|_| encoding_of(head));
    // What the encoding puts before the text, so that samples start between whole bytes of hex.
    let marks: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
    let mark = marks.iter().find(|it| head.bytes().starts_with(it)).map_or(0, |it| it.len());
    let step = (input.len.saturating_sub(SAMPLE + mark) / LATER_SAMPLES) & !3;
    for index in 1..=LATER_SAMPLES {
        let sample = Source::from_bytes(input.bytes_at(mark + index * step, SAMPLE)?, encoding)?;
        let later = Plan::new(&sample, choices, contenders);
        if later.fits {
            return Ok(later);
        }
    }
    Ok(first)
}

impl Rest {
    /// What to tell the user, if no more may be read.
    fn limit(&self, analysis: &Analysis) -> Option<String> {
        let limit = if analysis.transcript.capture.len() >= self.sizes.most_bytes {
            format!("{} MiB of traffic", self.sizes.most_bytes >> 20)
        } else if analysis.decoder.entries().len() >= MOST_ROWS {
            format!("{} million rows", MOST_ROWS / 1_000_000)
        } else {
            return None;
        };
        let percent = self.input.at as u64 * 100 / self.input.len as u64;
        Some(format!(
            "Only the first {percent}% of the input was read, since a capture is limited to \
             {limit}. Split the file to see the rest."
        ))
    }
}
