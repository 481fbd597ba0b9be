//! Why a name or a CRC's parameters were refused.

use super::NearNames;

/// Why there is no such algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AlgorithmError {
    /// Nothing has that name or alias.
    #[error("no check has that name{0}")]
    UnknownName(NearNames),
    /// The width is 0 or above 128.
    #[error("width must be 1 to 128")]
    Width,
    /// A value has more bits than the width.
    #[error("{key} does not fit in {width} bits")]
    TooWide {
        /// Which value.
        key: &'static str,
        /// The CRC's width.
        width: u32,
    },
    /// The polynomial was written with its highest term.
    #[error("poly does not fit in {width} bits: leave out its top bit, which is implied")]
    TopBit {
        /// The CRC's width.
        width: u32,
    },
    /// The polynomial is 0, so the data would have no effect.
    #[error("poly must not be 0")]
    ZeroPoly,
    /// A parameter has an unknown name, or no `=`.
    #[error("parameter {position} is not one of width=, poly=, init=, refin=, refout= and xorout=")]
    UnknownKey {
        /// Which, from 1.
        position: usize,
    },
    /// A parameter without a default was left out.
    #[error("{0} is missing")]
    Missing(&'static str),
    /// A parameter was given twice.
    #[error("{0} is given twice")]
    Repeated(&'static str),
    /// A parameter is not a number.
    #[error("{0} must be a number of at most 128 bits: decimal, or hex after 0x")]
    NotANumber(&'static str),
    /// A parameter is neither `true` nor `false`.
    #[error("{0} must be true or false")]
    NotABoolean(&'static str),
}
