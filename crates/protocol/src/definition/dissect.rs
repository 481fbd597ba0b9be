//! Explains a frame of a definition.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use wirebench_checksum::algorithms;

use super::Definition;
use super::check::Check;
use super::layout::{ANY_MESSAGE, Bits, Content, Extent, Layout, Part};
use super::stuffing::{Stuffing, Unstuffed};
use crate::support::dissector::{Dissector, Spec};
use crate::support::words::{self, is_text, preview, quoted};
use crate::{Dissection, Field, Kind, Problem, Quantity, Severity, Subject, Value};

const MOST_IN_SUMMARY: usize = 8;

pub fn frame(definition: &Definition, subject: &Subject) -> Dissection {
    let wire = subject.chars.bytes;
    let Some(stuffing) = &definition.stuffing else { return content(definition, wire, subject) };
    let unstuffed = stuffing.unstuff(wire);
    let dissection = content(definition, &unstuffed.content, subject);
    onto_wire(dissection, stuffing, &unstuffed, wire)
}

fn content(definition: &Definition, bytes: &[u8], subject: &Subject) -> Dissection {
    let is_open = definition.stuffing.is_none() && !bytes.ends_with(&definition.end);
    // Pasting loses line ends.
    let whole = match is_open && subject.intact && definition.is_line() {
        true => [bytes, &definition.end].concat(),
        false => bytes.into(),
    };
    let layout = definition.layout_of(&whole, subject.role);
    let mut d = Dissector::new(bytes);
    let len = size(&mut d, definition, layout, &whole);

    for (part, place) in layout.places(len) {
        let Some(own) = bytes.get(place.clone()).filter(|own| !own.is_empty()) else {
            let rest = d.remaining();
            if !place.is_empty() && !rest.is_empty() {
                d.adopt(field(
                    &part.name,
                    part.kind,
                    place.start..bytes.len(),
                    Value::Bytes(rest.into()),
                ));
            }
            continue;
        };
        d.adopt(read(part, place, own));
        match (&part.content, &definition.check) {
            (Content::Marker(expected), _) if own != expected => {
                let (name, found, expected) = (&part.name, preview(own), preview(expected));
                d.error(format!("Wrong {name} marker: {found} should be {expected}"));
            }
            (Content::Check, Some(check)) if len <= whole.len() => {
                judge(&mut d, check, &whole[..len])
            }
            _ => {}
        }
    }
    let summary = summary(layout, &d.out);
    d.finish(layout.name.clone(), summary)
}

/// The size by which to lay a frame out. What is wrong with it is reported.
fn size(d: &mut Dissector, definition: &Definition, layout: &Layout, bytes: &[u8]) -> usize {
    let (least, longest) = (layout.least(), definition.longest);
    if !layout.suits(bytes) {
        d.error("It is none of the definition's messages");
    }
    match (layout.extent, layout.promised(bytes)) {
        (Extent::Delimiter, _)
            if definition.stuffing.is_none() && !bytes.ends_with(&definition.end) =>
        {
            d.missing(format!("Cut short: its end, {}, is missing", preview(&definition.end)));
            bytes.len() + least
        }
        (Extent::Delimiter, _) if (least.max(1)..=longest).contains(&bytes.len()) => bytes.len(),
        (Extent::Delimiter, _) => {
            d.expect_len((bytes.len() > longest).then_some(longest));
            bytes.len()
        }
        (_, Some(len)) if !(least..=longest).contains(&len) => {
            d.error(format!(
                "Its length makes it {len} bytes, and a frame has {least} to {longest}"
            ));
            bytes.len()
        }
        (_, len) => {
            d.expect_len(len);
            len.unwrap_or(least)
        }
    }
}

fn field(name: &str, kind: Kind, bytes: Range<usize>, value: Value) -> Field {
    let plain = Spec::new("", "", kind).field(bytes, value);
    Field { name: name.to_string().into(), label: in_words(name).into(), ..plain }
}

/// `set_speed` as `Set speed`.
fn in_words(name: &str) -> String {
    let mut words = name.replace(['_', '-'], " ");
    words.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    words
}

fn read(part: &Part, place: Range<usize>, bytes: &[u8]) -> Field {
    let with = |value| field(&part.name, part.kind, place.clone(), value);
    match &part.content {
        Content::Length(integer) => with(Value::Number(integer.read(bytes) as u64)),
        Content::Number(integer, quantity, bits) => {
            let raw = integer.read(bytes) as u64;
            let child = |bits: &Bits| {
                let plain = field(&bits.name, bits.kind, place.clone(), Value::Number(0));
                measured(plain, &bits.quantity, (raw & bits.mask()) >> bits.at)
            };
            let hex_digits = if bits.is_empty() { 0 } else { 2 * integer.width as u8 };
            let children = bits.iter().map(child).collect();
            let parent =
                Field { children, has_named_parts: true, hex_digits, ..with(Value::Number(0)) };
            measured(parent, quantity, raw)
        }
        Content::Text(separator, names) => {
            let mut start = place.start;
            let pieces = separator.iter().flat_map(|&it| bytes.split(move |&byte| byte == it));
            let piece = |(piece, name): (&[u8], &String)| {
                let place = start..start + piece.len();
                start = place.end + 1;
                field(name, part.kind, place, text(piece))
            };
            let children = pieces.zip(names).map(piece).filter(|it| !it.name.is_empty()).collect();
            Field { children, has_named_parts: true, ..with(text(bytes)) }
        }
        Content::Bytes | Content::Gap if is_text(bytes) => {
            Field { note: quoted(bytes).into(), ..with(Value::Bytes(bytes.into())) }
        }
        _ => with(Value::Bytes(bytes.into())),
    }
}

/// What is not UTF-8 stays bytes, so that nothing of it is lost.
fn text(bytes: &[u8]) -> Value {
    str::from_utf8(bytes).map_or_else(|_| Value::Bytes(bytes.into()), |it| Value::Text(it.into()))
}

fn measured(field: Field, quantity: &Quantity, raw: u64) -> Field {
    let name = quantity.names.iter().find(|(_, named)| *named == raw).map(|(name, _)| name);
    Field {
        value: quantity.value(raw),
        note: name.unwrap_or(&quantity.unit).clone().into(),
        ..field
    }
}

/// Judges the check that has just been read.
fn judge(d: &mut Dissector, check: &Check, content: &[u8]) {
    let (received, computed) = (check.received(content), check.computed(content));
    let (hex, is_right) = (|value| check.algorithm.hex(value), check.is_right(content));
    if let Some(field) = d.out.fields.last_mut() {
        field.is_right = Some(is_right);
        if let Some(Ok(number)) = received.map(u64::try_from) {
            (field.value, field.hex_digits) =
                (Value::Number(number), 2 * check.integer.width as u8);
        }
    }
    match (received, computed) {
        _ if is_right => d.note("correct"),
        (Some(received), Some(computed)) => {
            d.note(format!("should be 0x{}", hex(computed)));
            let cause = cause(check, content, received, computed);
            let cause = cause
                .unwrap_or_else(|| format!("0x{} should be 0x{}", hex(received), hex(computed)));
            d.error(format!("Wrong check: {cause}"));
        }
        (None, _) => d.error("The check has a character that is not a hex digit"),
        (_, None) => d.error("What the check covers is not all pairs of hex digits"),
    }
}

/// A mistake of the definition's that would explain a wrong check. One byte proves too little.
fn cause(check: &Check, content: &[u8], received: u128, computed: u128) -> Option<String> {
    if check.integer.width < 2 {
        return None;
    }
    if received.swap_bytes() >> (128 - 8 * check.integer.width) == computed {
        return Some("its bytes are in the other order".into());
    }
    let covered = check.covered(content)?;
    let alike =
        algorithms().iter().filter(|it| it.is_common() && it.width() == check.algorithm.width());
    let fitting = alike.into_iter().find(|algorithm| algorithm.compute(&covered) == received)?;
    Some(format!("another algorithm fits: {fitting}"))
}

fn summary(layout: &Layout, dissection: &Dissection) -> String {
    let is_told = |field: &&Field| {
        !matches!(field.kind, Kind::Marker | Kind::Check)
            && field.children.is_empty()
            && field.name != "length"
            && !field.bytes.is_empty()
            && layout.conditions.iter().all(|condition| condition.field != field.name)
    };
    let told = |field: &Field| {
        let name = field.name.replace('_', " ");
        match &field.value {
            Value::Bytes(bytes) if name == "data" => words::payload(bytes),
            Value::Bytes(bytes) => format!("{name} {}", words::payload(bytes)),
            _ if layout.has_name(field) => format!("{name} {}", field.note),
            _ => format!("{name} {} {}", field.text(), field.note).trim_end().into(),
        }
    };
    let mut values: Vec<_> = dissection.named_fields().filter(is_told).map(told).collect();
    if values.len() > MOST_IN_SUMMARY {
        values.splice(MOST_IN_SUMMARY.., ["…".into()]);
    }
    let title = if layout.name == ANY_MESSAGE { "Frame".into() } else { in_words(&layout.name) };
    if values.is_empty() { title } else { format!("{title}: {}", values.join(", ")) }
}

impl Layout {
    /// Whether a field's note is the name of its value, and not its unit.
    fn has_name(&self, field: &Field) -> bool {
        self.parts.iter().any(|part| {
            let Content::Number(_, quantity, bits) = &part.content else { return false };
            let mut all =
                bits.iter().map(|it| (&it.name, &it.quantity)).chain([(&part.name, quantity)]);
            all.any(|(name, quantity)| *name == field.name && quantity.is_name(&field.note))
        })
    }
}

/// Moves a dissection of a frame's content to where its bytes are on the wire.
fn onto_wire(
    mut dissection: Dissection,
    stuffing: &Stuffing,
    unstuffed: &Unstuffed,
    wire: &[u8],
) -> Dissection {
    let places = &unstuffed.places;
    let moved = |bytes: &Range<usize>| places[bytes.start]..places[bytes.end];
    for field in &mut dissection.fields {
        field.bytes = moved(&field.bytes);
        field.children.iter_mut().for_each(|child| child.bytes = moved(&child.bytes));
    }
    dissection.problems.iter_mut().for_each(|problem| problem.bytes = moved(&problem.bytes));

    let marker = |name, place: Range<usize>| {
        let value = Value::Bytes(wire[place.clone()].into());
        (!place.is_empty()).then(|| field(name, Kind::Marker, place, value))
    };
    let end = places[unstuffed.content.len()];
    dissection.fields.splice(..0, marker("opening", 0..places[0]));
    dissection.fields.extend(marker("closing", end..wire.len()));

    let error = match unstuffed.fault {
        _ if end == wire.len() => Some((
            end..end,
            format!("Cut short: its closing {:02X} is missing", stuffing.delimiter),
        )),
        _ if end + 1 < wire.len() => {
            Some((end + 1..wire.len(), "It goes on after its closing delimiter".into()))
        }
        Some(at) => Some((at..at + 1, "Its stuffing makes no sense here".into())),
        None => None,
    };
    let error = error.map(|(bytes, text)| Problem::new(Severity::Error, bytes, text));
    dissection.problems.splice(..0, error);
    dissection
}
