//! Describes a defined message's inputs, and makes its frame from their values.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use super::Definition;
use super::layout::{Content, Extent, Integer, Layout, Part};
use crate::interface::Storage;
use crate::{BuildError, Form, Input, Message, Quantity, Value, Values};

pub fn message(definition: &Definition, layout: &Layout) -> Message {
    let is_fixed = |input: &Input| layout.conditions.iter().any(|it| it.field == input.name);
    let inputs = layout.parts.iter().flat_map(|part| inputs(definition, layout, part));
    Message::new(&layout.name, layout.role, inputs.filter(|input| !is_fixed(input)))
}

fn inputs(definition: &Definition, layout: &Layout, part: &Part) -> Vec<Input> {
    let name = &part.name;
    let sizes = part.size.map_or(0..=most_varying(definition, layout), |size| size..=size);
    let bytes = Input::new(name, Form::Bytes(sizes));
    match &part.content {
        Content::Marker(_) => Vec::new(),
        Content::Length(integer) => vec![Input::derived(name, integer.most())],
        Content::Check => {
            definition.check.iter().map(|it| Input::derived(name, it.integer.most())).collect()
        }
        Content::Number(_, quantity, bits) if bits.is_empty() => {
            vec![number(name, quantity, part.default.as_deref())]
        }
        // The number itself gives the bits that no part does.
        Content::Number(_, quantity, bits) => {
            let parts = bits.iter().map(|it| number(&it.name, &it.quantity, it.default.as_deref()));
            [Input::number(name, 0..=quantity.mask()).or("0")].into_iter().chain(parts).collect()
        }
        Content::Text(..) | Content::Bytes => vec![bytes],
        Content::Gap => match part.size {
            Some(size) => vec![bytes.or(&vec!["00"; size].join(" "))],
            None if layout.conditions.is_empty() => vec![bytes.or("")],
            None => vec![bytes.or("").such_as("")],
        },
    }
}

fn number(name: &str, quantity: &Quantity, default: Option<&str>) -> Input {
    let is_plain = quantity.storage == Storage::Unsigned
        && !quantity.is_scaled()
        && quantity.names.is_empty()
        && quantity.unit.is_empty();
    let input = match is_plain {
        true => Input::number(name, 0..=quantity.mask()),
        false => Input::new(name, Form::Quantity(quantity.clone())),
    };
    match default {
        Some(text) => input.or(text),
        None => input,
    }
}

/// The most bytes in the part that varies.
fn most_varying(definition: &Definition, layout: &Layout) -> usize {
    let sayable = match layout.extent {
        Extent::Length(length) => length.integer.most() + length.uncounted as u64,
        _ => u64::MAX,
    };
    (sayable.min(definition.longest as u64) as usize).saturating_sub(layout.least())
}

pub fn frame(
    definition: &Definition,
    layout: &Layout,
    values: &Values,
) -> Result<Vec<u8>, BuildError> {
    let given = |name: &str| values.get(name).and_then(Value::as_number);
    let varying = layout.parts.iter().find(|part| part.size.is_none());
    let len = layout.least() + varying.map_or(0, |part| values.bytes(&part.name).len());

    let mut content = Vec::with_capacity(len);
    for part in &layout.parts {
        let start = content.len();
        content.extend(match &part.content {
            Content::Marker(bytes) => bytes.clone(),
            Content::Length(integer) => length(layout, *integer, given(&part.name), len)?,
            Content::Check => Vec::new(),
            Content::Number(integer, _, bits) => {
                let mut number = given(&part.name).unwrap_or(0);
                for bits in bits {
                    number = number & !bits.mask() | given(&bits.name).unwrap_or(0) << bits.at;
                }
                integer.write(number.into())
            }
            Content::Text(..) | Content::Bytes | Content::Gap => values.bytes(&part.name).into(),
        });
        // The check, and what tells the message from others, are filled in below.
        content.resize(part.size.map_or(content.len(), |size| start + size), 0);
    }
    for condition in &layout.conditions {
        for (byte, (mask, bits)) in content[condition.at..].iter_mut().zip(&condition.pattern) {
            *byte = *byte & !mask | bits;
        }
    }

    if let Some(check) = &definition.check {
        let value = given("check").map(u128::from).or_else(|| check.computed(&content));
        let not_digits = || BuildError::at("check", "covers hex digits, and these bytes are not");
        content[check.place(len)].copy_from_slice(&check.write(value.ok_or_else(not_digits)?));
    }
    Ok(definition.stuffing.as_ref().map(|it| it.stuff(&content)).unwrap_or(content))
}

fn length(
    layout: &Layout,
    integer: Integer,
    given: Option<u64>,
    len: usize,
) -> Result<Vec<u8>, BuildError> {
    let uncounted = if let Extent::Length(length) = layout.extent { length.uncounted } else { 0 };
    let counted = len.checked_sub(uncounted).map(|counted| counted as u64);
    let too_short =
        || BuildError::at("length", format!("needs a frame of {uncounted} bytes or more"));
    Ok(integer.write(given.or(counted).ok_or_else(too_short)?.into()))
}
