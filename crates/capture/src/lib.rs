//! Reads serial logs, detects their protocol, and finds and pairs their frames.
//!
//! ```
//! use wirebench_capture::{Analysis, Choices, Source};
//!
//! let log = "TX: 01 03 00 6B 00 02 B5 D7\nRX: 01 83 02 C0 F1";
//! let analysis = Analysis::new(&Source::from_text(log.into())?, &Choices::default())?;
//! let decoded = analysis.decoded();
//! let reply = decoded.row(1).and_then(|row| row.frame()).unwrap();
//! assert_eq!(reply.explain().summary, "Exception 2: illegal data address");
//! assert_eq!(reply.answers().map(|request| request.number()), Some(1));
//! # Ok::<(), wirebench_capture::Error>(())
//! ```

mod analysis;
mod anchor;
mod bits;
mod capture;
mod connections;
mod decoder;
mod detect;
mod error;
mod export;
mod faults;
mod files;
pub mod filter;
mod identify;
mod interpret;
pub mod journal;
mod lane;
mod loading;
mod notes;
mod paged;
mod read;
mod stream;
pub mod survey;
mod times;
mod unframed;
mod view;
mod written;

pub use analysis::{Analysis, Choices};
pub use anchor::Anchor;
pub use capture::{Capture, Direction, MAX_CAPTURE, Micros, Piece};
pub use decoder::{Counts, Decoder, Repeat};
pub use detect::{Spoken, settings};
pub use error::Error;
pub use export::{Format, guard_cell, unguard_cell};
pub use faults::{Fault, Item};
pub use identify::Identified;
pub use interpret::{ByteOrder, Interpretation, interpret};
pub use loading::{Loading, MAX_FILE};
pub use read::{Encodings, MAX_INPUT, Reading, Source};
pub use stream::Stream;
pub use unframed::Unframed;
pub use view::{Decoded, Frame, Row, format_delay};
pub use wirebench_protocol::definition;
pub use written::{Written, read_bytes};
