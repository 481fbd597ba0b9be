//! Why an input cannot be analysed.

use wirebench_protocol::{OptionError, UnknownProtocol};

use crate::{MAX_FILE, MAX_INPUT, journal};

/// Why an input cannot be analysed. That no protocol fits it is a result, not an error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is over [`MAX_INPUT`].
    #[error("the input is larger than the limit of {} MiB; split it into parts", MAX_INPUT >> 20)]
    TooLarge,
    /// The file is over [`MAX_FILE`].
    #[error("the input is larger than the limit of {} MiB; split it into parts", MAX_FILE >> 20)]
    FileTooLarge,
    /// A line is over [`MAX_INPUT`], in a notation that cannot be cut.
    #[error("a line is longer than the limit of {} MiB; break it up", MAX_INPUT >> 20)]
    LineTooLong,
    /// The system's reason why the file cannot be read.
    #[error("the input cannot be read: {0}")]
    Unreadable(String),
    /// A dump's `*` stands for too many bytes.
    #[error("line {line}: the rows that `*` stands for come to more than {limit} MiB")]
    FoldTooLarge {
        /// The line of the `*`, from 1.
        line: usize,
        /// The most that folded rows may add up to, in MiB.
        limit: usize,
    },
    /// No encoding has this name.
    #[error("there is no text encoding `{0}`; try utf-8, utf-16le, windows-1252, gbk or shift_jis")]
    UnknownEncoding(String),
    /// A text has no bytes in the notation that was asked for.
    #[error("the text has no bytes in that notation")]
    NoBytes,
    /// A word stands where bytes should.
    #[error("`{0}` is not bytes in hex, or in another known notation")]
    NotBytes(String),
    /// A run of hex ends in half a byte.
    #[error("`{0}` has an odd number of digits")]
    OddDigits(String),
    /// A byte among others is mistyped: a sentence with its place.
    #[error("{0}")]
    Slip(String),
    /// A packet capture or a logic analyser's recording cannot be read: the cause.
    #[error("{0}")]
    File(String),
    /// A recording cannot be read.
    #[error(transparent)]
    Journal(#[from] journal::Error),
    /// No protocol has this name.
    #[error(transparent)]
    Protocol(#[from] UnknownProtocol),
    /// An option does not suit the protocol.
    #[error(transparent)]
    Option(#[from] OptionError),
    /// An option suits no protocol.
    #[error("no protocol takes the options {0}")]
    NoProtocolTakes(String),
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Unreadable(error.to_string())
    }
}
