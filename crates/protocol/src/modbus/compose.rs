//! Builds Modbus frames from the table of functions.

use alloc::borrow::Cow;
use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use super::dialect::Spoken;
use super::frame::TCP_PREFIX;
use super::functions::{
    DIAGNOSTICS, EXCEPTION, EXCEPTION_FLAG, FILE_REFERENCE, PUBLIC, Part, SUPER_REQUESTS, Shape,
    VENDOR,
};
use super::{Frame, Framing, Layout, MAX_PDU};
use crate::codec::{write_digits, write_number};
use crate::support::emitted;
use crate::{BuildError, Form, Input, Message, Role, Value, Values};

const GROUP_RULES: &str = "needs one or more groups, each complete; \
                           files start at 1, records end at 9999, and lengths at 124";

impl Layout {
    pub(super) fn message(self) -> Cow<'static, str> {
        match self.role {
            Role::Response if !self.is_exception() => {
                format!("{}-response", self.function.name).into()
            }
            _ => self.function.name.into(),
        }
    }

    pub(super) fn is_exception(self) -> bool {
        self.function.code == EXCEPTION_FLAG
    }
}

fn layouts(mmodbus: bool) -> impl Iterator<Item = Layout> {
    let request = |function| Layout { function, role: Role::Request };
    let response = |function| Layout { function, role: Role::Response };
    let both = PUBLIC.iter().chain([&VENDOR]).flat_map(move |it| [request(it), response(it)]);
    let extra = SUPER_REQUESTS.iter().filter(move |_| mmodbus).map(request);
    both.chain([response(&EXCEPTION)]).chain(extra)
}

pub fn messages(spoken: Spoken) -> Vec<Message> {
    layouts(spoken.mmodbus).map(|layout| message(layout, spoken.framing)).collect()
}

fn message(layout: Layout, framing: Framing) -> Message {
    let mut inputs = Vec::new();
    if framing == Framing::Tcp {
        inputs.push(Input::number("transaction", 0..=0xFFFF).or("1").alias("transaction_id"));
        inputs.push(Input::derived("length", 0xFFFF));
    }
    inputs.push(Input::number("device", 0..=255).alias("unit").alias("slave"));
    if layout.is_vendor() || layout.is_exception() {
        let example = if layout.is_vendor() { "100" } else { "3" };
        inputs.push(Input::number("function", 1..=127).such_as(example));
    }
    inputs.extend((0..layout.parts().len()).filter_map(|index| input(layout, index)));
    match framing {
        Framing::Rtu => inputs.push(Input::derived("crc", 0xFFFF)),
        Framing::Ascii => inputs.push(Input::derived("lrc", 0xFF)),
        Framing::Tcp => {}
    }
    Message::new(&layout.message(), Some(layout.role), inputs)
}

/// Whether the part at `index` counts the items that the PDU itself carries.
fn counts_items(parts: &[Part], index: usize) -> bool {
    match parts[index].shape {
        Shape::ItemCount(_) => true,
        Shape::Quantity(_) => parts.get(index + 1).is_some_and(|next| next.name == "byte_count"),
        _ => false,
    }
}

fn input(layout: Layout, index: usize) -> Option<Input> {
    let parts = layout.parts();
    let Part { name, shape, .. } = parts[index];
    let largest = if shape.width() == Some(1) { 0xFF } else { 0xFFFF };
    let room = data_room(parts);
    let input = match shape {
        Shape::Mei(_) => return None,
        Shape::ByteCount { .. } => Input::derived(name, largest),
        _ if counts_items(parts, index) => Input::derived(name, largest),
        Shape::Byte(min, max) => Input::number(name, min.into()..=max.into()),
        Shape::Word(..) if name == "value" => Input::new(name, Form::Word),
        Shape::Word(min, max) => Input::number(name, min.into()..=max.into()),
        Shape::Quantity(max) => Input::number(name, 1..=max.into()),
        Shape::Address | Shape::ItemCount(_) => Input::number(name, 0..=largest),
        Shape::Coil => Input::new(name, Form::Switch),
        Shape::Bits => Input::new(name, Form::Switches(1..=8 * room)),
        // Only a queue, which counts its own items, may be empty.
        Shape::Registers if counts_items(parts, index - 1) => {
            Input::new(name, Form::Words(0..=room / 2))
        }
        Shape::Registers => Input::new(name, Form::Words(1..=room / 2)),
        Shape::Bytes => Input::new(name, Form::Bytes(0..=room)),
        Shape::FileReads => Input::new(name, Form::Groups("FILE,RECORD,LENGTH")),
        Shape::FileData => Input::new(name, Form::Groups("VALUE,...")),
        Shape::FileWrites => Input::new(name, Form::Groups("FILE,RECORD,VALUE,...")),
        Shape::Objects => Input::new(name, Form::Texts),
    };
    Some(match name {
        "data" if layout.function.code == DIAGNOSTICS => input.or("0000"),
        "data" | "events" => input.or(""),
        "object_id" | "more_follows" | "next_object_id" => input.or("0"),
        "read_code" | "conformity" => input.or("1"),
        "address" | "sub_function" => input.such_as("0"),
        "t_w" => input.such_as("100"),
        "value" => input.alias("values"),
        "quantity" => input.alias("count"),
        "code" => input.alias("exception").alias("exception_code"),
        _ => input,
    })
}

/// The bytes that are left for a layout's last part.
fn data_room(parts: &[Part]) -> usize {
    parts.iter().fold(MAX_PDU - 1, |room, part| match part.shape {
        Shape::ByteCount { max, .. } => max.into(),
        shape => room - shape.width().unwrap_or(0),
    })
}

pub fn frame(spoken: Spoken, message: &str, values: &Values) -> Result<Vec<u8>, BuildError> {
    let layout = layouts(true).find(|layout| layout.message() == message);
    let pdu = pdu(layout.ok_or_else(|| BuildError::at(message, "is not a message"))?, values)?;
    let transaction = values.number("transaction") as u16;
    let frame = Frame { transaction, device: values.number("device") as u8, pdu: &pdu };
    let mut bytes = emitted(spoken.framing.max_len(), |out| frame.emit(spoken.framing, out))?;

    let len = bytes.len();
    if let Some(crc) = values.given("crc") {
        bytes[len - 2..].copy_from_slice(&(crc as u16).to_le_bytes());
    }
    if let Some(lrc) = values.given("lrc") {
        write_digits(&mut bytes[len - 4..len - 2], lrc);
    }
    if let Some(length) = values.given("length") {
        write_number(&mut bytes[TCP_PREFIX - 2..TCP_PREFIX], length);
    }
    Ok(bytes)
}

fn pdu(layout: Layout, values: &Values) -> Result<Vec<u8>, BuildError> {
    // From the back, so that what a count counts is there before it.
    let mut pdu = Vec::new();
    let mut items = 0;
    for part in layout.parts().iter().rev() {
        let Some(width) = part.shape.width() else {
            let value = values.get(part.name).unwrap_or(&Value::Number(0));
            items = value.items().len();
            pdu = data(part, value)?;
            let (len, room) = (pdu.len(), data_room(layout.parts()));
            if len > room {
                return Err(BuildError::at(
                    part.name,
                    format!("takes {len} bytes, but {room} fit"),
                ));
            }
            continue;
        };
        let number = match (part.shape, values.given(part.name)) {
            (Shape::Mei(mei), _) => mei.into(),
            (Shape::Coil, Some(1)) => 0xFF00,
            (_, Some(given)) => given,
            (Shape::ByteCount { .. }, None) => pdu.len(),
            (_, None) => items,
        };
        pdu.splice(..0, (number as u16).to_be_bytes()[2 - width..].iter().copied());
    }
    pdu.insert(0, layout.function.code | values.number("function") as u8);
    Ok(pdu)
}

fn data(part: &Part, value: &Value) -> Result<Vec<u8>, BuildError> {
    match (part.shape, value) {
        (_, Value::Bytes(bytes)) => Ok(bytes.clone()),
        (Shape::Bits, _) => Ok(packed(&value.words())),
        (Shape::Registers, _) => Ok(big_endian(&value.words())),
        (shape, _) => {
            let groups =
                value.items().iter().map(|it| group(shape, it)).collect::<Option<Vec<_>>>();
            let groups = groups.filter(|groups| !groups.is_empty());
            let fault = || BuildError::at(part.name, GROUP_RULES);
            groups.map(|groups| groups.concat()).ok_or_else(fault)
        }
    }
}

fn group(shape: Shape, group: &Value) -> Option<Vec<u8>> {
    let words = group.words();
    let (head, tail) = match (shape, &words[..], group.items()) {
        (Shape::FileReads, [1..=0xFFFF, 0..=9999, 1..=124], _) => {
            (vec![FILE_REFERENCE], big_endian(&words))
        }
        (Shape::FileData, ..) => {
            (vec![(1 + 2 * words.len()) as u8, FILE_REFERENCE], big_endian(&words))
        }
        (Shape::FileWrites, [file @ 1..=0xFFFF, record @ 0..=9999, values @ ..], _)
            if !values.is_empty() =>
        {
            let words = [&[*file, *record, values.len() as u16], values].concat();
            (vec![FILE_REFERENCE], big_endian(&words))
        }
        (Shape::Objects, [id], [_, Value::Text(text)]) => {
            (vec![*id as u8, text.len() as u8], text.as_bytes().to_vec())
        }
        _ => return None,
    };
    Some([head, tail].concat())
}

/// Eight to a byte, the first in bit 0.
pub(super) fn packed(bits: &[u16]) -> Vec<u8> {
    let pack =
        |bits: &[u16]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit != 0));
    bits.chunks(8).map(pack).collect()
}

pub(super) fn big_endian(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}
