//! Works out the frame format of an unknown protocol from a capture, and writes it as a definition.
//!
//! ```
//! use wirebench_capture::Source;
//! use wirebench_infer::Inference;
//!
//! let mut stream = Vec::new();
//! for count in 0..40 {
//!     let data = vec![count; usize::from(count % 5) + 1];
//!     let sum = data.iter().fold(data.len() as u8, |sum, &byte| sum.wrapping_add(byte));
//!     stream.extend([&[0xAA, 0x55, data.len() as u8], &data[..], &[sum]].concat());
//! }
//! let inferred = Inference::new(&Source::from_bytes(stream, None)?, None)?.finish().unwrap();
//! assert!(inferred.definition.contains(r#"start = "AA 55""#));
//! assert_eq!((inferred.frames, inferred.explained), (40, 1.0));
//! # Ok::<(), wirebench_capture::Error>(())
//! ```
//!
//! 1. `input` reads the source in each notation that it might be in, as a `Sample`.
//! 2. `framing` finds the ways in which a sample repeats: a marker that comes again after a fixed
//!    distance, a distance that a field gives, or a delimiter.
//! 3. `checks` looks for a check in the frames of each.
//! 4. `trial` settles where a frame begins, by decoding the sample with each `Format` that is left.
//!
//! Hypotheses are weighed in bits: the coincidence that they explain, less their own cost.

mod checks;
mod column;
mod format;
mod framing;
mod inference;
mod input;
mod sample;
mod search;
mod trial;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use inference::Inference;

/// A format that explains a capture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Inferred {
    /// TOML that is ready to edit, with the evidence in comments.
    pub definition: String,
    /// Why each part is as it is, and what the capture leaves open.
    pub evidence: Vec<Evidence>,
    /// How many intact frames the definition finds in the capture, or in the start of a long one.
    pub frames: usize,
    /// The share of those bytes that is in intact frames, from 0 to 1.
    pub explained: f64,
    /// Words to follow "read as".
    pub how_it_was_read: String,
}

/// The grounds for one part of a definition.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Evidence {
    /// `start`, `size`, `end`, `stuffing`, `check` or `fields`. A part may come more than once.
    pub part: String,
    /// A sentence.
    pub text: String,
}

/// No format explains the capture. It displays as its advice.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NothingFound {
    /// Sentences on why, and on what would help.
    pub advice: String,
}

impl fmt::Display for NothingFound {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.advice)
    }
}

impl std::error::Error for NothingFound {}
