//! A workspace file: a table of contents as text, and then each part's bytes.
//!
//! The parts are never copied, so a file of any size can be written and opened from slices.

use std::fmt::Write;
use std::ops::Range;

const MAGIC: &str = "wirebench workspace ";
const VERSION: u32 = 1;
/// The table of contents lies within this many bytes of the start.
pub const LONGEST_CONTENTS: usize = 4 << 20;

/// Why a file is no workspace that can be opened.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// It does not start as one.
    #[error("it is no workspace file")]
    Foreign,
    /// Its format version is above ours.
    #[error("it is from a newer wirebench (format {0}); update to open it")]
    Newer(u32),
    /// This line of its table of contents makes no sense.
    #[error("it is damaged in line {0}")]
    Damaged(usize),
    /// It is not as long as its table of contents says.
    #[error("it has {len} bytes and should have {expected}, so it was cut off or changed")]
    WrongLength {
        /// How long it is.
        len: u64,
        /// How long it should be.
        expected: u64,
    },
}

/// The table of contents for parts with these names and lengths. Their bytes follow it, in order.
pub fn contents(parts: &[(String, u64)]) -> String {
    let mut text = format!("{MAGIC}{VERSION}\n");
    for (name, len) in parts {
        let _ = writeln!(text, "{name} {len}");
    }
    text + "\n"
}

/// The name and place of each part of a file that is `len` bytes long and starts with `head`.
pub fn parts(head: &[u8], len: u64) -> Result<Vec<(String, Range<u64>)>, Error> {
    let rest = head.strip_prefix(MAGIC.as_bytes()).ok_or(Error::Foreign)?;
    let mut lines = rest.split_inclusive(|&byte| byte == b'\n');
    let (mut start, mut number) = (MAGIC.len(), 0);
    let mut next = || {
        let line = lines.next().unwrap_or_default();
        (start, number) = (start + line.len(), number + 1);
        let text = str::from_utf8(line).ok().and_then(|line| line.strip_suffix('\n'));
        text.map(|text| (text, Error::Damaged(number))).ok_or(Error::Damaged(number))
    };

    let (version, damaged) = next()?;
    match version.parse() {
        Ok(VERSION) => {}
        Ok(newer) if newer > VERSION => return Err(Error::Newer(newer)),
        _ => return Err(damaged),
    }
    let mut lengths = Vec::new();
    loop {
        let (line, damaged) = next()?;
        if line.is_empty() {
            break;
        }
        let part = line.split_once(' ').and_then(|(name, len)| Some((name, len.parse().ok()?)));
        lengths.push(part.ok_or(damaged)?);
    }

    let mut end = start as u64;
    let place = |(name, len): (&str, u64)| {
        let start = end;
        end = start.saturating_add(len);
        (name.to_string(), start..end)
    };
    let parts = lengths.into_iter().map(place).collect();
    if end == len { Ok(parts) } else { Err(Error::WrongLength { len, expected: end }) }
}
