//! Writes an analysis out.

mod cell;
mod csv;
mod jsonl;
mod pcapng;
mod raw;
mod summary;
mod text;

use std::io::{self, Write};

use wirebench_protocol::Numbering;

use crate::{Analysis, Decoded, Frame, Micros, Row};
pub use cell::{guard_cell, unguard_cell};

/// A way to write an analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A line for each row, for people.
    Text,
    /// A JSON object for each row.
    Jsonl,
    /// A table for spreadsheets.
    Csv,
    /// Totals, for each device too.
    Summary,
    /// A packet for each row, for Wireshark.
    Pcapng,
    /// The bytes alone.
    Raw,
}

impl Analysis {
    /// Writes every row, or the totals, to `out`.
    pub fn write(
        &self,
        format: Format,
        numbering: Numbering,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        self.write_rows(self.decoded().numbered(numbering), format, out)
    }

    /// The same for `decoded`, which is [`Self::decoded`] with a filter or a numbering.
    pub fn write_rows(
        &self,
        decoded: Decoded,
        format: Format,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let protocol = self.spoken().map_or("", |spoken| &spoken.description().name);
        match format {
            Format::Text => text::write(self, decoded, out),
            Format::Jsonl => jsonl::write(decoded, protocol, out),
            Format::Csv => csv::write(decoded, protocol, out),
            Format::Pcapng => pcapng::write(decoded, self.spoken(), out),
            Format::Raw => raw::write(decoded, out),
            Format::Summary => summary::write(self, decoded, out),
        }
    }
}

fn seconds(time: Micros) -> f64 {
    time as f64 / 1e6
}

/// The network connection that a row came by, if there are several.
fn connection(row: Row, decoded: Decoded) -> Option<u32> {
    decoded.capture().connection_at(row.direction(), row.range().start)
}

/// What the conversation says about a frame, in a few words each.
fn remarks(frame: Frame) -> impl Iterator<Item = &'static str> {
    let repeat = frame.repeat().map(|repeat| repeat.name());
    repeat.into_iter().chain(frame.is_unanswered().then_some("no reply"))
}
