//! What the page asks its worker, and what it gets back: text that is ready to show.

pub mod benchmark;
mod build;
pub mod checksum;
pub mod define;
pub mod find;
mod identify;
pub mod lessons;
mod live;
mod packing;
pub mod simulate;
pub mod verify;

use std::ops::Range;

use serde::{Deserialize, Serialize};
use wirebench_capture::Format;
use wirebench_protocol::machine::Line;
use wirebench_sim::ScenarioError;

pub use build::{Built, BuiltFrame, Control, Draft, Entry, FormField, Opening, Slot};
pub use identify::{CheckCandidate, Findings, Handover, Mark, MarkedFrame};
pub use live::{Adapter, LineSearch, Link, LiveRequest, Snapshot, Spoken};
pub use packing::{pack, unpack};

/// The most text that the paste box shows of a file. A browser's text box is slow beyond that.
pub const MOST_SHOWN: usize = 200_000;

/// What a capture can be exported as, with the title and the file name's ending.
pub const EXPORTS: [(Format, &str, &str); 6] = [
    (Format::Csv, "CSV, for a spreadsheet", "csv"),
    (Format::Jsonl, "JSON Lines", "jsonl"),
    (Format::Pcapng, "pcapng, for Wireshark", "pcapng"),
    (Format::Text, "Text", "decoded.txt"),
    (Format::Summary, "Summary and findings", "summary.txt"),
    (Format::Raw, "Raw bytes", "bin"),
];

/// The worker answers each in turn, with exactly the type named here: see [`packing`].
#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    /// `Result<Overview, String>`. Without an input, the last one is decoded again.
    Decode { input: Option<Input>, choices: Choices },
    /// The same, a moment further into a long file.
    Load,
    /// A `Blob`, or else a sentence. `format` is an index into [`EXPORTS`].
    Export { input: Input, choices: Choices, filter: String, format: usize },
    /// What the inner request names.
    Find(find::FindRequest),
    /// `(Catalogue, Vec<Reception>)`. They take the place of any that the worker had.
    Define(Vec<define::Kept>),
    /// What the inner request names.
    Infer(define::InferRequest),
    /// `Vec<Row>`: those on these lines of the list.
    Rows(Range<usize>),
    /// `Option<Inspection>`.
    Inspect { row: usize },
    /// `Values`. Without a width, the one that suits the length.
    Interpret { row: usize, bytes: Range<usize>, width: Option<usize> },
    /// `Option<(usize, usize)>`: the row and byte at an offset of the paste box's text.
    Locate { offset: usize },
    /// `Built`.
    Build { draft: Draft, requests_only: bool },
    /// `Values`, as for `Interpret`, from the frame of a complete draft.
    InterpretBuilt { draft: Draft, bytes: Range<usize>, width: Option<usize> },
    /// What the inner request names.
    Checksum(checksum::ChecksumRequest),
    /// `Result<Findings, String>`. Without a reading, the notation is detected.
    Identify { text: String, reading: Option<String> },
    /// From the first of these on, the rows are those of the live capture.
    Live(LiveRequest),
    /// `Result<Measured, String>`.
    Benchmark(benchmark::Step),
    /// What the inner request names. From the first of these on, the rows are the simulation's.
    Simulate(simulate::SimulateRequest),
    /// What the inner request names.
    Lesson(lessons::LessonRequest),
    /// What the inner request names.
    Verify(verify::VerifyRequest),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Input {
    Text(String),
    /// Its `Blob` goes beside the request.
    File,
}

/// What the user has overruled, by name. Kept captures hold these, so they are a stored format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    pub reading: Option<String>,
    pub encoding: Option<String>,
    pub protocol: Option<String>,
    pub options: Vec<(String, String)>,
    pub numbering: Option<String>,
}

/// One entry of a menu.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Named {
    pub name: String,
    pub title: String,
}

impl Named {
    /// An entry whose title is its name.
    pub fn plain(name: impl Into<String>) -> Self {
        let name = name.into();
        Self { title: name.clone(), name }
    }
}

/// What is wrong with a file's text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mistake {
    /// From 1.
    pub line: usize,
    pub text: String,
}

impl From<ScenarioError> for Mistake {
    fn from(ScenarioError { line, text }: ScenarioError) -> Self {
        Self { line, text }
    }
}

/// What there is to choose from. The worker sends it unasked, once it is ready.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Catalogue {
    /// Each with its example.
    pub protocols: Vec<(Named, String)>,
    pub readings: Vec<Named>,
    pub numberings: Vec<Named>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Overview {
    pub rows: usize,
    pub frames: usize,
    pub counts: String,
    pub how_it_was_read: String,
    pub notes: Vec<String>,
    /// The protocol's title, with any unusual option.
    pub protocol: Option<String>,
    pub protocol_name: Option<String>,
    pub settings: Vec<Setting>,
    pub is_numbered: bool,
    pub has_times: bool,
    /// How much of a file is read, while that is not all of it.
    pub progress: Option<f64>,
    /// For a file that is text, what the paste box should show, and whether that is all of it.
    pub file_text: Option<(String, bool)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setting {
    pub key: String,
    pub help: String,
    pub choices: Vec<String>,
    pub value: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Verdict {
    Good,
    /// Intact, but it breaks a rule.
    Odd,
    Refusal,
    Damaged,
    /// An error of the line, which has no bytes.
    Fault,
    #[default]
    Stray,
}

/// A line of the frame list.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Row {
    /// Its place among all rows, and among those that match the filter.
    pub index: usize,
    pub line: usize,
    pub number: Option<usize>,
    pub time: String,
    pub direction: String,
    pub is_request: Option<bool>,
    pub device: Option<u16>,
    pub verdict: Verdict,
    pub meaning: String,
    /// "retry" or "echo".
    pub repeat: Option<String>,
    pub delay: String,
    pub is_unanswered: bool,
    pub bytes: String,
}

/// All that the inspector shows of a row.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Inspection {
    pub row: usize,
    pub title: String,
    pub summary: String,
    /// When it was on the wire, in milliseconds from 1970.
    pub clock: Option<f64>,
    /// The other half of the exchange: how to say it, and its row.
    pub partner: Option<(String, usize)>,
    /// Each character as hex.
    pub characters: Vec<String>,
    /// The tree, flattened in the order that it is drawn.
    pub fields: Vec<Field>,
    pub problems: Vec<Problem>,
    /// Each notation's title, with the frame in it.
    pub copies: Vec<(String, String)>,
    /// Where each character is in the paste box's text, as far as that shows it.
    pub text: Vec<Range<usize>>,
    /// The line that it was sent on, or else one that suits it.
    pub line: Line,
    /// A decoded frame, ready for the builder.
    pub opening: Option<Opening>,
    /// For a frame that was built, and so is no row, its draft.
    pub built_from: Option<Draft>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Field {
    pub depth: usize,
    pub label: String,
    /// Names its colour.
    pub kind: String,
    pub bytes: Range<usize>,
    pub value: String,
    pub note: String,
    /// For a check, whether it is right.
    pub is_right: Option<bool>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub is_error: bool,
    pub bytes: Range<usize>,
    pub text: String,
}

/// Some bytes as numbers.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Values {
    pub len: usize,
    pub width: usize,
    pub types: Vec<String>,
    /// Each order, with the values for each of the types.
    pub orders: Vec<(String, Vec<Vec<String>>)>,
}
