//! One JSON object for each row.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use wirebench_protocol::{Chars, Dissection, Notation, Value};

use super::{connection, seconds};
use crate::{Decoded, Frame, Row};

/// With only the keys that the source has a value for.
#[derive(Serialize)]
struct Stray {
    stray: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    characters: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dir: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    connection: Option<u32>,
}

#[derive(Serialize)]
struct Record<'a> {
    n: usize,
    answers: Option<usize>,
    protocol: &'a str,
    message: &'a str,
    frame: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    characters: Option<String>,
    ok: bool,
    dir: Option<&'static str>,
    role: Option<&'static str>,
    time: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    connection: Option<u32>,
    delay: Option<f64>,
    unanswered: bool,
    repeat: Option<&'static str>,
    summary: &'a str,
    fields: Fields<'a>,
    problems: Vec<&'a str>,
}

pub fn write(decoded: Decoded, protocol: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut line = Vec::new();
    for row in decoded.rows() {
        line.clear();
        let connection = connection(row, decoded);
        match row.frame() {
            Some(frame) => write_frame(frame, protocol, connection, &mut line)?,
            None => serde_json::to_writer(&mut line, &stray(row, connection))?,
        }
        line.push(b'\n');
        out.write_all(&line)?;
    }
    Ok(())
}

fn stray(row: Row, connection: Option<u32>) -> Stray {
    let chars = row.chars();
    Stray {
        stray: hex(chars.bytes),
        characters: chars.ninth.map(|_| chars.write(Notation::Spaced)),
        dir: row.direction().map(|direction| direction.name()),
        time: row.time().map(seconds),
        connection,
    }
}

fn write_frame(
    frame: Frame,
    protocol: &str,
    connection: Option<u32>,
    line: &mut Vec<u8>,
) -> serde_json::Result<()> {
    let (row, dissection) = (frame.row(), frame.explain());
    let chars = row.chars();
    let record = Record {
        n: frame.number(),
        answers: frame.answers().map(Frame::number),
        protocol,
        message: &dissection.message,
        frame: hex(chars.bytes),
        characters: chars.ninth.map(|_| chars.write(Notation::Spaced)),
        ok: frame.is_intact(),
        dir: row.direction().map(|direction| direction.name()),
        role: frame.role().map(|role| role.name()),
        time: row.time().map(seconds),
        connection,
        delay: frame.delay().map(seconds),
        unanswered: frame.is_unanswered(),
        repeat: frame.repeat().map(|repeat| repeat.name()),
        summary: &dissection.summary,
        fields: Fields { dissection: &dissection, device: frame.device().map(Value::from) },
        problems: dissection.problems.iter().map(|problem| problem.text.as_str()).collect(),
    };
    serde_json::to_writer(line, &record)
}

fn hex(bytes: &[u8]) -> String {
    Chars::from(bytes).write(Notation::Hex)
}

/// Values by name. Every protocol gets a `device`, whatever its own word for that is.
struct Fields<'a> {
    dissection: &'a Dissection,
    device: Option<Value>,
}

impl Serialize for Fields<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let device = self.device.iter().map(|device| ("device", device));
        let others = self.dissection.named_fields().map(|field| (&*field.name, &field.value));
        let others = others.filter(|(name, _)| *name != "device" || self.device.is_none());
        serializer.collect_map(device.chain(others).map(|(name, value)| (name, Json(value))))
    }
}

struct Json<'a>(&'a Value);

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Number(number) => serializer.serialize_u64(*number),
            Value::Signed(number) => serializer.serialize_i64(*number),
            Value::Real(number) => serializer.serialize_f64(*number),
            Value::Bytes(bytes) => serializer.serialize_str(&hex(bytes)),
            Value::Text(text) => serializer.serialize_str(text),
            Value::List(items) => serializer.collect_seq(items.iter().map(Json)),
            Value::Record(entries) => {
                serializer.collect_map(entries.iter().map(|(name, value)| (name, Json(value))))
            }
            _ => serializer.serialize_none(),
        }
    }
}
