//! `--filter`.

use wirebench_capture::Decoded;
use wirebench_capture::filter::{Fields, Filter};

use crate::{Error, Outcome, remark};

/// A mistake is shown with marks under its place.
pub fn parse(text: &str, decoded: Decoded) -> Result<Filter, Error> {
    Filter::parse(text, &Fields::of(decoded)).map_err(|mistake| {
        let indent = " ".repeat(text[..mistake.at.start].chars().count());
        let marks = "^".repeat(text[mistake.at.clone()].chars().count().max(1));
        Error::Filter(format!("{mistake}\n  {text}\n  {indent}{marks}"))
    })
}

pub fn outcome(filter: &Filter, decoded: Decoded) -> Outcome {
    if decoded.items(0).any(|item| filter.matches(item)) {
        return Outcome::Done;
    }
    remark("nothing matches the filter");
    Outcome::NothingFound
}
