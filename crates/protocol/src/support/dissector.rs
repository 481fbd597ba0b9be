//! Walks a frame from its start, making fields, and copes with its ending early.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::causes::{Cause, wrong_length};
use super::words::{is_text, preview, quoted};
use crate::codec::{read_digits, read_number};
use crate::{Dissection, Field, Kind, Problem, Severity, Value};

/// The names and kind of a field.
#[derive(Clone, Copy)]
pub struct Spec {
    pub name: &'static str,
    pub label: &'static str,
    pub kind: Kind,
}

const EXTRA: Spec = Spec::new("extra", "Extra bytes", Kind::Marker);

impl Spec {
    pub const fn new(name: &'static str, label: &'static str, kind: Kind) -> Self {
        Self { name, label, kind }
    }

    pub fn field(self, bytes: Range<usize>, value: Value) -> Field {
        Field {
            name: self.name.into(),
            label: self.label.into(),
            kind: self.kind,
            bytes,
            value,
            hex_digits: 0,
            note: "".into(),
            is_right: None,
            children: Vec::new(),
            has_named_parts: false,
        }
    }
}

/// Methods that read add a field and return `None` if the bytes run out first. Methods that
/// comment apply to the field added last.
pub struct Dissector<'a> {
    bytes: &'a [u8],
    at: usize,
    end: usize,
    pub out: Dissection,
}

impl<'a> Dissector<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, end: bytes.len(), out: Dissection::default() }
    }

    pub fn position(&self) -> usize {
        self.at
    }

    pub fn remaining(&self) -> &'a [u8] {
        &self.bytes[self.at..self.end]
    }

    /// Runs `read` on the bytes before `end`, then moves there.
    pub fn up_to<T>(&mut self, end: usize, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.end;
        self.end = end.clamp(self.at, outer);
        let result = read(self);
        self.rest(EXTRA);
        self.end = outer;
        result
    }

    /// Adds a field over the next `len` bytes, which must be there.
    pub fn push(&mut self, spec: Spec, len: usize, value: Value) -> &mut Field {
        self.adopt(spec.field(self.at..self.at + len, value))
    }

    /// Adds a finished field that covers the next bytes.
    pub fn adopt(&mut self, field: Field) -> &mut Field {
        let index = self.out.fields.len();
        self.at = field.bytes.end;
        self.out.fields.push(field);
        &mut self.out.fields[index]
    }

    /// Reads `len` bytes, or as many as there are.
    pub fn bytes(&mut self, spec: Spec, len: usize) -> &'a [u8] {
        let remaining = self.remaining();
        let bytes = &remaining[..len.min(remaining.len())];
        if !bytes.is_empty() {
            self.push(spec, bytes.len(), Value::Bytes(bytes.into()));
        }
        bytes
    }

    pub fn rest(&mut self, spec: Spec) -> &'a [u8] {
        self.bytes(spec, usize::MAX)
    }

    /// Reads bytes, and shows them as text too if they are that.
    pub fn payload(&mut self, spec: Spec, len: usize) -> &'a [u8] {
        let bytes = self.bytes(spec, len);
        if is_text(bytes) {
            self.note(quoted(bytes));
        }
        bytes
    }

    /// Reads a big-endian number of one or two bytes.
    pub fn number(&mut self, spec: Spec, width: usize) -> Option<u16> {
        self.parsed(spec, width, read_number(self.remaining(), 0, width))
    }

    /// Reads a number written as hex digits.
    pub fn digits(&mut self, spec: Spec, count: usize) -> Option<u16> {
        let number = read_digits(self.remaining(), 0, count);
        let whole = self.remaining().len() >= count;
        self.parsed(spec, count, number);
        if whole && number.is_none() {
            self.error(format!("{} has a character that is not a hex digit", spec.label));
        }
        number
    }

    /// Reads `len` bytes whose value the caller has worked out, if they have one.
    pub fn parsed(&mut self, spec: Spec, len: usize, number: Option<u16>) -> Option<u16> {
        match number {
            Some(number) => drop(self.push(spec, len, number.into())),
            None => drop(self.bytes(spec, len)),
        }
        number
    }

    /// Reads a constant.
    pub fn marker(&mut self, spec: Spec, expected: &[u8]) {
        let found = self.bytes(spec, expected.len());
        if !expected.starts_with(found) {
            let (found, expected) = (preview(found), preview(expected));
            self.error(format!("Wrong {} marker: {found} should be {expected}", spec.name));
        }
    }

    pub fn note(&mut self, note: impl Into<Cow<'static, str>>) {
        if let Some(field) = self.out.fields.last_mut() {
            field.note = note.into();
        }
    }

    pub fn show_hex(&mut self, digits: u8) {
        if let Some(field) = self.out.fields.last_mut() {
            field.hex_digits = digits;
        }
    }

    /// Judges the check just read, which shows as `digits` hex digits.
    pub fn verdict(
        &mut self,
        (received, computed): (u16, u16),
        digits: u8,
        cause: impl FnOnce() -> Option<Cause>,
    ) {
        if let Some(check) = self.out.fields.last_mut() {
            check.hex_digits = digits;
            check.is_right = Some(received == computed);
        }
        if received == computed {
            return self.note("correct");
        }
        let width = usize::from(digits);
        self.note(format!("should be 0x{computed:0width$X}"));
        let cause = cause().unwrap_or_else(|| {
            Cause::new(format!("0x{received:0width$X} should be 0x{computed:0width$X}"))
        });
        let label = self.out.fields.last().map_or("", |field| &field.label);
        let label =
            if label.contains(char::is_lowercase) { label.to_lowercase() } else { label.into() };
        let bytes = cause.bytes.unwrap_or(self.last());
        self.problem(Severity::Error, bytes, format!("Wrong {label}: {}", cause.text));
    }

    pub fn error(&mut self, text: impl Into<String>) {
        self.problem(Severity::Error, self.last(), text);
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.problem(Severity::Warning, self.last(), text);
    }

    /// An error about bytes that should follow the frame's last.
    pub fn missing(&mut self, text: impl Into<String>) {
        self.problem(Severity::Error, self.bytes.len()..self.bytes.len(), text);
    }

    /// Reports a frame that is not of the `expected` length, and returns whether it is.
    pub fn expect_len(&mut self, expected: Option<usize>) -> bool {
        let found = self.bytes.len();
        let right = expected == Some(found);
        if !right {
            let extra = expected.unwrap_or(found).min(found)..found;
            self.problem(Severity::Error, extra, wrong_length(found, expected));
        }
        right
    }

    pub fn problem(&mut self, severity: Severity, bytes: Range<usize>, text: impl Into<String>) {
        self.out.problems.push(Problem::new(severity, bytes, text));
    }

    pub fn has_error(&self) -> bool {
        self.out.error().is_some()
    }

    pub fn finish(mut self, message: impl Into<Cow<'static, str>>, summary: String) -> Dissection {
        self.rest(EXTRA);
        self.out.problems.sort_by_key(|problem| problem.severity != Severity::Error);
        Dissection { message: message.into(), summary, ..self.out }
    }

    fn last(&self) -> Range<usize> {
        self.out.fields.last().map_or(0..0, |field| field.bytes.clone())
    }
}
