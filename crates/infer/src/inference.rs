//! From an input to its format, a step at a time.

use wirebench_capture::{Error, Reading, Source, Unframed};

use crate::input::readings;
use crate::sample::Sample;
use crate::search::Search;
use crate::trial::Trial;
use crate::{Inferred, NothingFound};

/// The bytes that are searched, and those that the result is measured on.
const SEARCHED: usize = 32 << 10;
const MEASURED: usize = 512 << 10;
/// About ten short frames.
const FEW_BYTES: usize = 100;

/// A search for the format of an input. To cancel it, drop it.
pub struct Inference {
    /// Never empty.
    readings: Vec<Unframed>,
    /// The search of one of them, with its index.
    search: Option<(usize, Search)>,
    found: Option<(usize, Trial)>,
}

impl Inference {
    /// Reads the start of `source`. Without a `reading`, the likely notations are tried in turn.
    pub fn new(source: &Source, reading: Option<Reading>) -> Result<Self, Error> {
        let mut inference =
            Self { readings: readings(source, reading)?, search: None, found: None };
        inference.begin(0);
        Ok(inference)
    }

    /// Does a bounded part of the work. It gives the share that is done, from 0 to 1 and never
    /// less than before, or nothing once all is.
    pub fn step(&mut self) -> Option<f32> {
        let (index, search) = self.search.as_mut()?;
        let index = *index;
        // The first reading is nearly always the last, so each gets half of what is left.
        let progress = |share: f32| 1.0 - (1.0 - share / 2.0) * 0.5_f32.powi(index as i32);
        if let Some(share) = search.step() {
            return Some(if self.readings.len() == 1 { share } else { progress(share) });
        }

        let trial = self.search.take().and_then(|(_, search)| search.finish());
        let is_checked = trial.as_ref().is_some_and(|trial| trial.format.check.is_some());
        if let Some(trial) = trial {
            self.found = Some((index, trial));
        }
        if !is_checked {
            self.begin(index + 1);
        }
        self.search.as_ref().map(|_| progress(1.0))
    }

    /// Does the work that is left.
    pub fn finish(mut self) -> Result<Inferred, NothingFound> {
        while self.step().is_some() {}
        let Some((index, trial)) = &self.found else {
            return Err(NothingFound { advice: advice(&self.readings[0]) });
        };
        let Unframed { capture, how_it_was_read, .. } = &self.readings[*index];
        let (written, sample) = (trial.format.write(), Sample::new(capture, MEASURED));
        let intact = sample.intact_frames(&written.text);
        Ok(Inferred {
            definition: written.text,
            evidence: written.evidence,
            frames: intact.len(),
            explained: sample.share_in(&intact),
            how_it_was_read: how_it_was_read.clone(),
        })
    }

    fn begin(&mut self, index: usize) {
        let sample = self.readings.get(index).map(|it| Sample::new(&it.capture, SEARCHED));
        // Read as text, any log has lines that begin alike. So a later reading needs a check.
        self.search = sample.map(|sample| (index, Search::new(sample, index == 0)));
    }
}

fn advice(reading: &Unframed) -> String {
    let (len, how) = (reading.capture.len(), &reading.how_it_was_read);
    match len {
        0 => "No format was found: the input has no bytes.".into(),
        1..FEW_BYTES => format!(
            "No format was found: read as {how}, the input is too short. \
             Capture about 50 frames, with data that varies."
        ),
        _ => format!(
            "No format was found in the input, read as {how}. Check the baud rate and parity, \
             and capture about 50 frames, with data that varies."
        ),
    }
}
