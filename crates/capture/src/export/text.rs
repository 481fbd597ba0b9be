//! A line for each row, and one more for each problem.
//!
//! Lines are put together by hand, since `write!` would take longer than the decoding does.

use std::io::{self, Write};

use wirebench_protocol::{Notation, Role, Severity};

use super::{remarks, seconds};
use crate::{Analysis, Decoded, Frame, Micros, Row, format_delay};

const MEANING_WIDTH: usize = 44;
/// Lines are handed over in batches of about this many bytes.
const BATCH: usize = 128 << 10;

pub fn write(analysis: &Analysis, decoded: Decoded, out: &mut dyn Write) -> io::Result<()> {
    if let Some(spoken) = analysis.spoken() {
        writeln!(out, "# {spoken}, read as {}", analysis.how_it_was_read())?;
    }
    let mut lines =
        Lines { text: Vec::new(), words: String::new(), has_times: decoded.has_times() };
    for row in decoded.rows() {
        lines.add(row);
        if lines.text.len() > BATCH {
            out.write_all(&lines.text)?;
            lines.text.clear();
        }
    }
    out.write_all(&lines.text)
}

struct Lines {
    text: Vec<u8>,
    /// The row's meaning.
    words: String,
    has_times: bool,
}

impl Lines {
    fn add(&mut self, row: Row) {
        let frame = row.frame();
        self.words.clear();
        let problems = match frame {
            Some(frame) => frame.summarise(&mut self.words),
            None => {
                self.words.push_str("Stray bytes");
                Vec::new()
            }
        };
        self.number(frame.map(|frame| frame.number() as u64), 5);
        self.push("  ");
        if self.has_times {
            self.time(row.time());
        }
        self.push(row.direction().map_or("  ", |direction| direction.name()));
        self.push(match frame.and_then(Frame::role) {
            Some(Role::Request) => " -> ",
            Some(Role::Response) => " <- ",
            None => "    ",
        });
        self.number(frame.and_then(Frame::device).map(u64::from), 4);
        self.push("  ");
        self.meaning(frame);
        self.bytes(row);
        for problem in problems {
            self.pad(7);
            self.push(if problem.severity == Severity::Error { "error: " } else { "warning: " });
            self.push(&problem.text);
            self.push("\n");
        }
    }

    #[inline]
    fn push(&mut self, text: &str) {
        self.text.extend_from_slice(text.as_bytes());
    }

    fn pad(&mut self, count: usize) {
        self.text.resize(self.text.len() + count, b' ');
    }

    /// On the right of a column that is at least `width` wide.
    fn number(&mut self, number: Option<u64>, width: usize) {
        let digits = number.map_or(0, |number| number.max(1).ilog10() as usize + 1);
        self.pad(width.max(digits));
        let mut rest = number.unwrap_or(0);
        for digit in self.text.iter_mut().rev().take(digits) {
            *digit = b'0' + (rest % 10) as u8;
            rest /= 10;
        }
    }

    fn time(&mut self, time: Option<Micros>) {
        match time {
            // Whole milliseconds need no rounding.
            Some(time @ 0..) if time % 1000 == 0 => {
                let millis = time as u64 / 1000;
                self.number(Some(millis / 1000), 5);
                let fraction = [100, 10, 1].map(|unit| b'0' + (millis / unit % 10) as u8);
                self.push(".");
                self.text.extend(fraction);
            }
            Some(time) => self.push(&format!("{:9.3}", seconds(time))),
            None => self.pad(9),
        }
        self.push("  ");
    }

    fn meaning(&mut self, frame: Option<Frame>) {
        if let Some(frame) = frame {
            let delay = self.has_times.then(|| frame.delay().map(format_delay)).flatten();
            let mut opener = " (";
            for note in remarks(frame).map(|remark| remark as &str).chain(delay.as_deref()) {
                self.words.extend([opener, note]);
                opener = ", ";
            }
            if opener == ", " {
                self.words.push(')');
            }
        }
        self.text.extend_from_slice(self.words.as_bytes());
        let width =
            if self.words.is_ascii() { self.words.len() } else { self.words.chars().count() };
        self.pad(MEANING_WIDTH.saturating_sub(width) + 2);
    }

    /// It ends the line.
    fn bytes(&mut self, row: Row) {
        let chars = row.chars();
        if chars.ninth.is_some() {
            self.push(&chars.write(Notation::Spaced));
        } else {
            let digit = |value: u8| b"0123456789ABCDEF"[usize::from(value)];
            let spell = |byte: &u8| [digit(byte >> 4), digit(byte & 0xF), b' '];
            let start = self.text.len();
            self.pad(3 * chars.bytes.len());
            for (cell, byte) in self.text[start..].as_chunks_mut().0.iter_mut().zip(chars.bytes) {
                *cell = spell(byte);
            }
            self.text.pop();
        }
        self.push("\n");
    }
}
