//! Small pieces of English.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::{Chars, Notation};

/// "1 byte", "2 bytes".
pub fn count(number: impl Into<usize>, noun: &str) -> String {
    let number = number.into();
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a, b or c".
pub fn either(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut items: Vec<_> = items.into_iter().map(|item| item.as_ref().to_string()).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} or {last}", items.join(", ")) }
}

/// The first numbers of a list, with commas between.
pub fn some_of(numbers: &[u16]) -> String {
    let mut text = String::new();
    push_some_of(numbers.iter().copied(), &mut text);
    text
}

pub fn push_some_of(numbers: impl Iterator<Item = u16>, out: &mut String) {
    const SHOWN: usize = 16;
    for (index, number) in numbers.enumerate() {
        if index == SHOWN {
            return out.push_str(", …");
        }
        if index > 0 {
            out.push_str(", ");
        }
        push_number(number.into(), out);
    }
}

/// Several times as quick as `write!`.
pub fn push_number(number: usize, out: &mut String) {
    let digit = |value: usize| char::from(b'0' + (value % 10) as u8);
    if number >= 100_000 {
        push_number(number / 100_000, out);
    }
    for unit in [10_000, 1000, 100, 10] {
        if number >= unit {
            out.push(digit(number / unit));
        }
    }
    out.push(digit(number));
}

/// Bytes in quotes, escaped so that a device cannot send control codes to a terminal.
pub fn quoted(bytes: &[u8]) -> String {
    const SHOWN: usize = 64;
    let more = if bytes.len() > SHOWN { "…" } else { "" };
    let shown = bytes[..bytes.len().min(SHOWN)].escape_ascii().to_string();
    format!("\"{}{more}\"", shown.replace("\\'", "'"))
}

/// The first bytes as hex.
pub fn preview(bytes: &[u8]) -> String {
    const SHOWN: usize = 16;
    let shown = Chars::from(&bytes[..bytes.len().min(SHOWN)]).write(Notation::Spaced);
    shown + if bytes.len() > SHOWN { " …" } else { "" }
}

/// Whether bytes are better shown as text.
pub fn is_text(bytes: &[u8]) -> bool {
    let printable = |byte: &u8| byte.is_ascii_graphic() || b" \r\n\t".contains(byte);
    bytes.iter().all(printable) && bytes.iter().any(u8::is_ascii_alphanumeric)
}

/// A payload as text if it is that, else as hex.
pub fn payload(bytes: &[u8]) -> String {
    match bytes {
        [] => "no data".into(),
        _ if is_text(bytes) => quoted(bytes),
        _ => preview(bytes),
    }
}
