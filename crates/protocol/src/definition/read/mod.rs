//! Reads a definition's file, and checks that it makes sense.

mod arrange;
mod fields;
mod framing;
mod messages;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::layout::Extent;
use super::{Definition, Mistake};
use crate::protocol;
use crate::table::{Read, Table};

/// The most bytes in any frame, and so the largest offset.
const LONGEST: usize = 65_600;
const USUALLY_LONGEST_SIZED: usize = 4096;
const USUALLY_LONGEST_DELIMITED: usize = 1024;
const LONGEST_NAME: usize = 40;

pub fn definition(top: &Table) -> Result<Definition, Mistake> {
    top.allow(&[
        "version", "name", "title", "order", "example", "frame", "check", "stuffing", "message",
    ])?;
    let frame = top.table("frame")?;
    frame.allow(&["start", "end", "size", "length", "longest", "fields"])?;
    let name = identifier(top, "name")?.unwrap_or("custom".into());
    if protocol(&name).is_ok() {
        return Err(top.error_at("name", "is that of a built-in protocol"));
    }

    let is_little = order(top, false)?;
    let end = frame.bytes("end", 0..=16)?.unwrap_or_default();
    let mut definition = Definition {
        title: line(top, "title")?.unwrap_or(name.clone()),
        name,
        example: top.text("example")?.unwrap_or_default().into(),
        start: frame.bytes("start", 0..=16)?.unwrap_or_default(),
        check: framing::check(top, end.len(), is_little)?,
        end,
        longest: LONGEST,
        stuffing: framing::stuffing(top)?,
        layouts: Vec::new(),
    };
    definition.layouts = messages::layouts(top, &definition, is_little)?;
    definition.longest = longest(&frame, &definition)?;
    Ok(definition)
}

fn longest(frame: &Table, definition: &Definition) -> Result<usize, Mistake> {
    let usual = |extent| match extent {
        Extent::Size(size) => size,
        Extent::Length(it) => {
            (it.integer.most() + it.uncounted as u64).min(USUALLY_LONGEST_SIZED as u64) as usize
        }
        Extent::Delimiter => USUALLY_LONGEST_DELIMITED,
    };
    let least = definition.layouts.iter().map(|layout| layout.least()).fold(1, usize::max);
    let usual =
        definition.layouts.iter().map(|layout| usual(layout.extent)).fold(least, usize::max);
    Ok(frame.number("longest", least..=LONGEST.max(least))?.unwrap_or(usual))
}

/// Whether a table's numbers are little-endian.
fn order(table: &Table, usual: bool) -> Result<bool, Mistake> {
    Ok(table.choice("order", &[(false, "big"), (true, "little")])?.unwrap_or(usual))
}

fn offset(table: &Table, key: &str) -> Read<isize> {
    table.number(key, -(LONGEST as isize)..=LONGEST as isize)
}

/// A name that can stand on a command line, in an export and in a filter.
fn identifier(table: &Table, key: &str) -> Read<String> {
    let wanted = format!(
        "a name of up to {LONGEST_NAME} letters, digits, - and _ that starts with a letter"
    );
    table
        .value(key, wanted, |value| value.as_str().filter(|it| is_identifier(it)).map(String::from))
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
        && name.len() <= LONGEST_NAME
}

/// Text that is safe to print.
fn line(table: &Table, key: &str) -> Read<String> {
    let is_plain = |text: &&str| !text.contains(char::is_control);
    table.value(key, "one line of text, in quotes", |it| {
        it.as_str().filter(is_plain).map(String::from)
    })
}
