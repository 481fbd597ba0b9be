//! Holds an inference between its steps.

use wasm_bindgen::JsValue;
use wirebench_capture::{Error, Loading, Reading, Source};
use wirebench_infer::{Inference, Inferred};
use wirebench_live::log_of;

use super::blobs::BlobReader;
use super::present::sentence;
use crate::api::define::{Found, InferRequest, Inferring};
use crate::api::{Choices, Input};

/// Of a long recording, only the start is read.
const ENOUGH_ROWS: usize = 5000;

#[derive(Default)]
pub struct Inferrer {
    inference: Option<Inference>,
}

impl Inferrer {
    pub fn answer(&mut self, request: InferRequest, file: JsValue) -> Inferring {
        if let InferRequest::Start { input, choices } = request {
            match start(input, file, &choices) {
                Ok(inference) => self.inference = Some(inference),
                Err(error) => return Inferring::Nothing(sentence(&error)),
            }
        }
        if let Some(done) = self.inference.as_mut().and_then(Inference::step) {
            return Inferring::Busy(done);
        }
        match self.inference.take().map(Inference::finish) {
            Some(Ok(inferred)) => Inferring::Found(found(inferred)),
            Some(Err(nothing)) => Inferring::Nothing(nothing.advice),
            None => Inferring::Nothing("Nothing was being worked out.".into()),
        }
    }
}

fn start(input: Input, file: JsValue, choices: &Choices) -> Result<Inference, Error> {
    let reading = choices.reading.as_deref().and_then(Reading::named);
    if let Input::Text(text) = input {
        return Inference::new(&Source::from_text(text)?, reading);
    }
    let file = BlobReader::new(file.into());
    let mut loading = Loading::new(file, choices.encoding.as_deref(), &Default::default())?;
    while loading.analysis().decoded().len() < ENOUGH_ROWS && !loading.step()? {}
    // A recording or an analyser's file has times, and no text in which its bytes are written.
    let (analysis, decoded) = (loading.analysis(), loading.analysis().decoded());
    match decoded.has_times() && decoded.row(0).is_some_and(|row| analysis.text_of(row).is_empty())
    {
        true => Inference::new(&Source::from_text(log_of(decoded.capture(), usize::MAX))?, None),
        false => Inference::new(loading.head(), reading),
    }
}

fn found(inferred: Inferred) -> Found {
    // Rounded down, so that 100% means all.
    let share = (100.0 * inferred.explained) as u32;
    Found {
        headline: format!(
            "Worked out: {} frames, which explain {share}% of the bytes",
            inferred.frames
        ),
        evidence: inferred.evidence.into_iter().map(|it| (it.part, it.text)).collect(),
        definition: inferred.definition,
    }
}
