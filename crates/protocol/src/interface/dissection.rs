//! A frame, explained.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use crate::support::words::{preview, quoted};
use crate::{Chars, Role, Value};

/// A frame to dissect, and what the decoder knows about it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Subject<'a> {
    /// The frame.
    pub chars: Chars<'a>,
    /// The role that it was found in.
    pub role: Option<Role>,
    /// Whether the decoder took it as whole and right.
    pub intact: bool,
    /// The request that it answers.
    pub request: Option<&'a [u8]>,
    /// How to show addresses.
    pub numbering: Numbering,
    /// Whether lists get a child field for each item, which only an inspector needs.
    pub itemised: bool,
}

impl<'a> Subject<'a> {
    /// A frame on its own.
    pub fn new(chars: Chars<'a>, role: Option<Role>, intact: bool) -> Self {
        Self { chars, role, intact, request: None, numbering: Numbering::Wire, itemised: true }
    }
}

/// How addresses are written in summaries and labels. Field values always hold the wire's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Numbering {
    /// From 0, as on the wire.
    #[default]
    Wire,
    /// From 1.
    FromOne,
    /// From 1 behind a digit for the table, such as 40001.
    Modicon,
}

impl Numbering {
    /// Each with its name on the command line and its title.
    pub const ALL: [(Self, &str, &str); 3] = [
        (Self::Wire, "0", "from 0"),
        (Self::FromOne, "1", "from 1"),
        (Self::Modicon, "40001", "as 40001"),
    ];

    /// The numbering with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(_, other, _)| *other == name).map(|(numbering, ..)| *numbering)
    }
}

/// What a frame says, and what is wrong with it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Dissection {
    /// The message's name, as [`build`](crate::build) takes it.
    pub message: Cow<'static, str>,
    /// Its meaning in plain words.
    pub summary: String,
    /// Fields in wire order. Together they cover each byte once; one that is known from the
    /// request instead covers none.
    pub fields: Vec<Field>,
    /// What is wrong. A damaged frame has at least one error, and an intact one has none.
    pub problems: Vec<Problem>,
}

impl Dissection {
    /// The fields that have a name of their own: those at the top, and their named parts.
    pub fn named_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().flat_map(|field| {
            let parts = field.children.iter().filter(|_| field.has_named_parts);
            [field].into_iter().chain(parts)
        })
    }

    /// The value of the one of those with this name.
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.named_fields().find(|field| field.name == name).map(|field| &field.value)
    }

    pub(crate) fn summarise(self, out: &mut String) -> Vec<Problem> {
        out.push_str(&self.summary);
        self.problems
    }

    /// The first error, which is the one that says most.
    pub fn error(&self) -> Option<&Problem> {
        self.problems.iter().find(|problem| problem.severity == Severity::Error)
    }
}

/// A part of a frame.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// Its stable name, such as `byte_count`.
    pub name: Cow<'static, str>,
    /// Its name for people.
    pub label: Cow<'static, str>,
    /// What sort of thing it holds.
    pub kind: Kind,
    /// From the start of the frame, and inside its parent's range.
    pub bytes: Range<usize>,
    /// Its value.
    pub value: Value,
    /// How many hex digits to show a number with; 0 for decimal.
    pub hex_digits: u8,
    /// What the value means, or nothing.
    pub note: Cow<'static, str>,
    /// For a check, whether it is right.
    pub is_right: Option<bool>,
    /// Its parts.
    pub children: Vec<Field>,
    /// Whether those are fields in their own right, with names that no other has.
    pub has_named_parts: bool,
}

impl Field {
    /// The value, short enough for one line.
    pub fn text(&self) -> String {
        match &self.value {
            Value::Number(number) if self.hex_digits > 0 => {
                format!("0x{number:0digits$X}", digits = self.hex_digits.into())
            }
            Value::Number(number) => number.to_string(),
            Value::Signed(number) => number.to_string(),
            // Unlike `Display`, this uses an exponent where the digits would be too many.
            Value::Real(number) => format!("{number:?}").trim_end_matches(".0").into(),
            Value::Bytes(bytes) => preview(bytes),
            Value::Text(text) => quoted(text.as_bytes()),
            Value::List(items) => items.len().to_string(),
            Value::Record(_) => String::new(),
        }
    }
}

/// The sorts of field. Each has one colour wherever it appears.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A constant that marks a frame's start or end, or bytes with no meaning.
    Marker,
    /// Who it is to or from.
    Device,
    /// What it does.
    Function,
    /// Where in the device.
    Address,
    /// How many.
    Count,
    /// What it carries.
    Data,
    /// Its check.
    Check,
}

impl Kind {
    /// Its name in lowercase.
    pub fn name(self) -> &'static str {
        match self {
            Self::Marker => "marker",
            Self::Device => "device",
            Self::Function => "function",
            Self::Address => "address",
            Self::Count => "count",
            Self::Data => "data",
            Self::Check => "check",
        }
    }
}

/// Something wrong with a frame.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// Whether it spoils the frame.
    pub severity: Severity,
    /// The bytes at fault; empty if they are missing, or no bytes are.
    pub bytes: Range<usize>,
    /// What is wrong, and its likely cause.
    pub text: String,
}

impl Problem {
    /// A problem from its parts.
    pub fn new(severity: Severity, bytes: Range<usize>, text: impl Into<String>) -> Self {
        Self { severity, bytes, text: text.into() }
    }
}

/// How bad a [`Problem`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The frame arrived as it was sent, but breaks a rule.
    Warning,
    /// The frame is damaged.
    Error,
}
