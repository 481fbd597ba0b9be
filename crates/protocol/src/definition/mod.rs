//! Frame formats that users describe in TOML. `docs/definitions.md` gives the file format.
//!
//! ```
//! use wirebench_protocol::{Notation, Options, build, definition};
//!
//! let protocol = definition::parse(
//!     r#"
//!     frame = { start = "AA", size = 4, fields = [{ name = "level", type = "i16", scale = 0.1 }] }
//!     check = { algorithm = "XOR-8", from = 1 }
//!     "#,
//! )?;
//! let frame = build(&*protocol.dialect(&Options::default()), "frame", &[("level", "-1.5")])?;
//! assert_eq!(frame.chars().write(Notation::Spaced), "AA FF F1 0E");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod dialect;
mod dissect;
mod encode;
mod find;
mod layout;
mod read;
mod stations;
mod stuffing;

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

pub use crate::table::Mistake;
use crate::{Protocol, table};
use check::Check;
use layout::Layout;
use stuffing::Stuffing;

/// The newest version of the file format.
const VERSION: u64 = 1;

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../gallery/", $name, ".toml")))),*]
    };
}

/// Definitions of some well-known devices: each one's name and its TOML.
pub const GALLERY: &[(&str, &str)] = files![
    "nmea-0183",
    "ubx",
    "pms5003",
    "mh-z19",
    "sds011",
    "tfmini",
    "dynamixel-1",
    "xbee",
    "kiss"
];

/// Reads a definition from TOML.
pub fn parse(source: &str) -> Result<Arc<dyn Protocol>, Mistake> {
    let definition = table::read_file(source, VERSION, read::definition)?;
    Ok(Arc::new(dialect::Defined(Arc::new(definition))))
}

/// A definition that has been read and checked. Its offsets are those of a frame's *content*: its
/// bytes with any stuffing undone.
struct Definition {
    name: String,
    title: String,
    example: String,
    start: Vec<u8>,
    end: Vec<u8>,
    /// The most bytes of content.
    longest: usize,
    stuffing: Option<Stuffing>,
    check: Option<Check>,
    /// Those of its messages, and then those for a frame that is none of them.
    layouts: Vec<Layout>,
}
