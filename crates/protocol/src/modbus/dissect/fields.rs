//! The field tree of a PDU.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Context, names};
use crate::codec::read_number;
use crate::modbus::Layout;
use crate::modbus::dialect::pdu_fit;
use crate::modbus::functions::{EXCEPTION_FLAG, Part, Shape};
use crate::modbus::pdu::{self, groups, words};
use crate::support::dissector::{Dissector, Spec};
use crate::support::words::some_of;
use crate::{Field, Fit, Kind, Role, Severity, Value};

const FUNCTION: Spec = Spec::new("function", "Function", Kind::Function);
const ADDRESS: Spec = Spec::new("address", "Address", Kind::Address);
const ITEM: Spec = Spec::new("item", "", Kind::Data);

impl Part {
    fn spec(&self) -> Spec {
        let kind = match self.shape {
            Shape::Address => Kind::Address,
            Shape::Quantity(_) | Shape::ByteCount { .. } | Shape::ItemCount(_) => Kind::Count,
            Shape::Mei(_) => Kind::Function,
            _ => Kind::Data,
        };
        Spec::new(self.name, self.label, kind)
    }
}

/// The function's name in plain words.
pub fn title(layout: Layout) -> String {
    layout.function.name.replace('-', " ")
}

pub fn pdu(d: &mut Dissector, context: &Context) {
    let (start, pdu) = (d.position(), d.remaining());
    let layout = context.layout;
    let Some(&code) = pdu.first() else { return };
    let plain = code & !EXCEPTION_FLAG;
    d.parsed(FUNCTION, 1, Some(plain.into()));
    d.note(match layout {
        _ if layout.is_exception() => {
            let refused = context.request.filter(|request| request.first() == Some(&plain));
            let refused = Layout::of(refused.unwrap_or(&[plain]), Role::Request, false);
            format!("{}, refused", title(refused))
        }
        _ if layout.is_vendor() => "not a public function".into(),
        _ => title(layout),
    });

    for part in layout.parts() {
        match part.shape {
            Shape::Bits | Shape::Registers => items(d, part, context),
            Shape::Bytes if part.name == "events" => events(d, part),
            Shape::Bytes => drop(d.payload(part.spec(), usize::MAX)),
            shape => match shape.width() {
                Some(width) => number(d, part, width, context),
                None => records(d, part),
            },
        }
    }

    if let Some((flaw, bytes)) = layout.flaw(pdu) {
        d.problem(Severity::Warning, start + bytes.start..start + bytes.end, flaw.to_string());
    }
    if context.request.is_some_and(|request| pdu_fit(request, pdu) == Fit::Loose) {
        d.problem(
            Severity::Warning,
            start..start + pdu.len(),
            "It is not what the request asked for",
        );
    }
}

fn number(d: &mut Dissector, part: &Part, width: usize, context: &Context) {
    let number = match (part.shape, read_number(d.remaining(), 0, width)) {
        (Shape::Coil, Some(0xFF00)) => Some(1),
        (_, number) => number,
    };
    let is_valid_coil = matches!(d.remaining(), [0 | 0xFF, 0, ..]);
    let Some(number) = d.parsed(part.spec(), width, number) else { return };
    match (part.name, part.shape, context.layout.function.table) {
        (_, Shape::Address, Some(table)) => {
            d.note(format!("{} {}", table.noun(), table.label(number.into(), context.numbering)));
        }
        (_, Shape::Coil, _) if is_valid_coil => d.note(if number == 1 { "on" } else { "off" }),
        ("value", ..) => d.note(format!("0x{number:04X}")),
        ("and_mask" | "or_mask" | "status" | "conformity" | "more_follows", ..) => {
            d.show_hex(2 * width as u8);
        }
        ("code", ..) => d.note(names::exception(number)),
        ("sub_function", ..) => d.note(names::sub_function(number)),
        ("read_code", ..) => d.note(names::read_code(number)),
        ("object_id", ..) => d.note(names::object(number)),
        ("t_w", ..) => d.note("ms"),
        _ => {}
    }
}

fn item(label: String, bytes: Range<usize>, value: Value, note: String) -> Field {
    Field { label: label.into(), note: note.into(), ..ITEM.field(bytes, value) }
}

/// The address and quantity of the bits or registers, from the PDU itself or from its request.
fn extent(d: &mut Dissector, context: &Context) -> (Option<usize>, Option<usize>) {
    let own = |names: [&str; 2]| {
        let value = names.iter().find_map(|name| d.out.value(name))?;
        value.as_number().map(|number| number as usize)
    };
    match (context.layout.role, context.request) {
        (Role::Request, _) => {
            (own(["address", "write_address"]), own(["quantity", "write_quantity"]))
        }
        // A queue's registers have no addresses of their own.
        (Role::Response, Some(request @ [1..=4 | 23, ..])) => {
            let address = read_number(request, 1, 2);
            if let Some(address) = address {
                d.push(ADDRESS, 0, address.into()).note = "from the request".into();
            }
            (address.map(usize::from), read_number(request, 3, 2).map(usize::from))
        }
        (Role::Response, _) => (None, None),
    }
}

fn items(d: &mut Dissector, part: &Part, context: &Context) {
    let (address, quantity) = extent(d, context);
    let (start, data) = (d.position(), d.remaining());
    let are_bits = part.shape == Shape::Bits;
    let values: Vec<u16> =
        if are_bits { pdu::bits(data, quantity).collect() } else { words(data).collect() };

    let field = d.push(part.spec(), data.len(), Value::numbers(values.iter().copied()));
    for (index, &value) in values.iter().enumerate().filter(|_| context.itemised) {
        let label = match (address, context.layout.function.table) {
            (Some(address), Some(table)) => table.label(address + index, context.numbering),
            _ => format!("+{index}"),
        };
        let (bytes, note) = match (are_bits, value) {
            (true, 0) => (index / 8..index / 8 + 1, "off".into()),
            (true, _) => (index / 8..index / 8 + 1, "on".into()),
            (false, _) => (2 * index..2 * index + 2, format!("0x{value:04X}")),
        };
        field.children.push(item(
            label,
            start + bytes.start..start + bytes.end,
            value.into(),
            note,
        ));
    }
}

fn events(d: &mut Dissector, part: &Part) {
    let (start, data) = (d.position(), d.remaining());
    let field = d.push(part.spec(), data.len(), Value::numbers(data.iter().map(|&it| it.into())));
    for (index, &event) in data.iter().enumerate() {
        let (label, at) = (format!("Event {}", index + 1), start + index);
        let child = item(label, at..at + 1, u16::from(event).into(), names::event(event));
        field.children.push(Field { hex_digits: 2, ..child });
    }
}

/// File records, or the objects of a device identification.
fn records(d: &mut Dissector, part: &Part) {
    let (start, data) = (d.position(), d.remaining());
    let (mut records, mut children) = (Vec::new(), Vec::new());
    for (index, range) in groups(part.shape, data).enumerate() {
        let group = &data[range.clone()];
        let bytes = start + range.start..start + range.end;
        if part.shape == Shape::Objects {
            let id = u16::from(group[0]);
            let text = Value::Text(String::from_utf8_lossy(&group[2..]).into());
            records.push(Value::Record(vec![("id", id.into()), ("value", text.clone())]));
            children.push(item(format!("Object {id}"), bytes, text, names::object(id).into()));
        } else {
            let (record, note) = file_record(part.shape, group);
            records.push(record.clone());
            children.push(item(format!("Group {}", index + 1), bytes, record, note));
        }
    }
    d.push(part.spec(), data.len(), Value::List(records)).children = children;
}

fn file_record(shape: Shape, group: &[u8]) -> (Value, String) {
    if shape == Shape::FileData {
        let values: Vec<_> = words(group.get(2..).unwrap_or_default()).collect();
        let note = some_of(&values);
        return (Value::Record(vec![("values", Value::numbers(values))]), note);
    }
    let words: Vec<_> = words(&group[1..]).collect();
    let (file, record, length, values) = (words[0], words[1], words[2], &words[3..]);
    let mut entries =
        vec![("file", file.into()), ("record", record.into()), ("length", length.into())];
    let mut note = format!("file {file}, record {record}, length {length}");
    if shape == Shape::FileWrites {
        entries.push(("values", Value::numbers(values.iter().copied())));
        note = format!("{note}: {}", some_of(values));
    }
    (Value::Record(entries), note)
}
