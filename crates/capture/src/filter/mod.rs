//! Picks rows by their fields, bytes or words. `docs/finding.md` has the language.

mod complete;
mod fields;
mod literal;
mod operand;
mod parse;
mod side;
mod test;
mod token;

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::Item;
pub use complete::Completion;
pub use fields::Fields;
use operand::{Operand, Subject};
use test::Test;

/// A condition on the rows of a capture.
///
/// ```
/// use wirebench_capture::filter::{Fields, Filter};
/// use wirebench_capture::{Analysis, Choices, Source};
///
/// let log = "TX: 01 03 00 6B 00 02 B5 D7\nRX: 01 83 02 C0 F1";
/// let analysis = Analysis::new(&Source::from_text(log.into())?, &Choices::default())?;
/// let filter = Filter::parse("device == 1 and refused", &Fields::of(analysis.decoded()))?;
/// let numbers = analysis.decoded().matching(&filter).frames().map(|frame| frame.number());
/// assert_eq!(numbers.collect::<Vec<_>>(), [2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Filter(Test);

impl Filter {
    /// Reads a filter. An empty one lets everything through, as the default does.
    pub fn parse(text: &str, fields: &Fields) -> Result<Self, Mistake> {
        parse::filter(text, fields).map(Self)
    }

    /// Whether `item` passes.
    pub fn matches(&self, item: Item) -> bool {
        self.0.holds(&Subject::new(item))
    }
}

/// A number that rows may have, named as in a filter: `delay`, `values[0]`, `holding[107]`.
#[derive(Clone, Debug)]
pub struct Measure(Operand);

impl Measure {
    /// Reads a name.
    pub fn parse(text: &str, fields: &Fields) -> Result<Self, Mistake> {
        parse::measure(text, fields).map(Self)
    }

    /// Whether it is a time, in seconds.
    pub fn is_time(&self) -> bool {
        self.0.is_time()
    }

    /// Its value in `item`. That of a list is its first item's.
    pub fn of(&self, item: Item) -> Option<f64> {
        self.0.number(&Subject::new(item)).filter(|number| number.is_finite())
    }
}

/// What is wrong with a filter's text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{text}")]
#[non_exhaustive]
pub struct Mistake {
    /// The bytes of the text that are at fault; empty where something is missing.
    pub at: Range<usize>,
    /// A clause that says why.
    pub text: String,
}

impl Mistake {
    fn new(at: Range<usize>, text: impl Into<String>) -> Self {
        Self { at, text: text.into() }
    }
}
