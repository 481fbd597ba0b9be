//! Holds an inference between its steps.

use wirebench_capture::{Error, Reading, Source};
use wirebench_infer::{Inference, Inferred};

use super::present::sentence;
use crate::api::define::{Found, InferRequest, Inferring};
use crate::api::{Choices, Input};

#[derive(Default)]
pub struct Inferrer {
    inference: Option<Inference>,
}

impl Inferrer {
    pub fn answer(&mut self, request: InferRequest) -> Inferring {
        if let InferRequest::Start { input, choices } = request {
            match start(input, &choices) {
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

fn start(input: Input, choices: &Choices) -> Result<Inference, Error> {
    let source = match input {
        Input::Text(text) => Source::from_text(text)?,
        Input::File(bytes) => Source::from_bytes(bytes, choices.encoding.as_deref())?,
    };
    Inference::new(&source, choices.reading.as_deref().and_then(Reading::named))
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
