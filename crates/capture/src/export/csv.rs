//! A table for spreadsheets.

use std::io::{self, Write};

use serde::Serialize;
use wirebench_protocol::Notation;

use super::{guard_cell, remarks, seconds};
use crate::{Decoded, Frame, Row};

const HEADER: [&str; 14] = [
    "n", "time", "dir", "protocol", "message", "role", "device", "ok", "answers", "delay",
    "remarks", "summary", "problems", "frame",
];

/// The columns of [`HEADER`].
#[derive(Default, Serialize)]
struct Record<'a> {
    n: Option<usize>,
    time: Option<String>,
    dir: Option<&'static str>,
    protocol: &'a str,
    message: String,
    role: Option<&'static str>,
    device: Option<u16>,
    ok: Option<bool>,
    answers: Option<usize>,
    delay: Option<String>,
    remarks: String,
    summary: String,
    problems: String,
    frame: String,
}

pub fn write(decoded: Decoded, protocol: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(out);
    writer.write_record(HEADER).map_err(into_io)?;
    let protocol = guard_cell(protocol);
    for row in decoded.rows() {
        writer.serialize(record(row, &protocol)).map_err(into_io)?;
    }
    writer.flush()
}

/// Keeps the kind of an I/O error, by which a caller knows a closed pipe.
fn into_io(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(inner) => io::Error::new(inner.kind(), error),
        _ => io::Error::other(error),
    }
}

fn record<'a>(row: Row, protocol: &'a str) -> Record<'a> {
    let decimal = |time| format!("{:.6}", seconds(time));
    let stray = Record {
        time: row.time().map(decimal),
        dir: row.direction().map(|direction| direction.name()),
        message: "stray".into(),
        // With spaces, so that a spreadsheet does not take 01030000 or 01E5 for a number.
        frame: row.chars().write(Notation::Spaced),
        ..Record::default()
    };
    let Some(frame) = row.frame() else { return stray };
    let dissection = frame.explain();
    let problems: Vec<_> =
        dissection.problems.iter().map(|problem| problem.text.as_str()).collect();
    Record {
        n: Some(frame.number()),
        protocol,
        role: frame.role().map(|role| role.name()),
        device: frame.device(),
        ok: Some(frame.is_intact()),
        answers: frame.answers().map(Frame::number),
        delay: frame.delay().map(decimal),
        remarks: remarks(frame).collect::<Vec<_>>().join("; "),
        problems: guard_cell(&problems.join("; ")),
        summary: guard_cell(&dissection.summary),
        message: guard_cell(&dissection.message),
        ..stray
    }
}
