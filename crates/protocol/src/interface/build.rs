//! From what a user typed to a frame.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::codec::read_digits;
use crate::support::words::either;
use crate::{Dialect, EmitError, Form, Input, Message, Presence, Value, Wire};

/// Builds a message from `(field, text)` pairs.
///
/// ```
/// use wirebench_protocol::{Notation, Options, build, protocol};
///
/// let rtu = protocol("modbus-rtu")?.dialect(&Options::default());
/// let fields = [("device", "1"), ("address", "0x6B"), ("quantity", "2")];
/// let frame = build(&*rtu, "read-holding-registers", &fields)?;
/// assert_eq!(frame.chars().write(Notation::Spaced), "01 03 00 6B 00 02 B5 D7");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn build(
    dialect: &dyn Dialect,
    message: &str,
    fields: &[(&str, &str)],
) -> Result<Wire, BuildError> {
    let messages = dialect.messages();
    let Some(message) = messages.iter().find(|known| same_name(&known.name, message)) else {
        let known = either(messages.iter().map(|known| &known.name));
        let text = format!("there is no message `{message}`; use {known}");
        return Err(BuildError { field: None, text });
    };
    dialect.encode(&message.name, &message.values(fields)?)
}

impl Message {
    /// Checks `(field, text)` pairs for [`Dialect::encode`], which can then use them many times.
    pub fn values(&self, fields: &[(&str, &str)]) -> Result<Values, BuildError> {
        let mut values = Values::default();
        for (name, text) in fields {
            let Some(input) = self.inputs.iter().find(|input| goes_by(input, name)) else {
                let known = either(self.inputs.iter().map(|input| &input.name));
                let text = format!("{} has no field `{name}`; use {known}", self.name);
                return Err(BuildError { field: None, text });
            };
            values.add(input, text)?;
        }
        for input in &self.inputs {
            match &input.presence {
                _ if values.get(&input.name).is_some() => {}
                Presence::Default(text) => values.add(input, text)?,
                Presence::Derived => {}
                Presence::Required => {
                    return Err(BuildError::at(
                        &input.name,
                        format!("is missing; give {}", input.form),
                    ));
                }
            }
        }
        Ok(values)
    }
}

pub(crate) fn same_name(known: &str, given: &str) -> bool {
    known.replace('_', "-").eq_ignore_ascii_case(&given.replace('_', "-"))
}

fn goes_by(input: &Input, name: &str) -> bool {
    same_name(&input.name, name) || input.aliases.iter().any(|alias| same_name(alias, name))
}

/// Why a message could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{text}")]
pub struct BuildError {
    field: Option<String>,
    text: String,
}

impl BuildError {
    /// A fault of one field. `fault` continues a sentence that starts with the field's name.
    pub(crate) fn at(field: &str, fault: impl AsRef<str>) -> Self {
        Self { field: Some(field.into()), text: format!("`{field}` {}", fault.as_ref()) }
    }

    /// The field at fault, if it is one field.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }
}

impl From<EmitError> for BuildError {
    fn from(error: EmitError) -> Self {
        match error {
            EmitError::OutOfRange(field) => Self::at(field, "is out of range"),
            EmitError::BufferTooSmall => Self { field: None, text: "the frame is too long".into() },
        }
    }
}

/// The values of a message's inputs, each within its [`Form`].
#[derive(Clone, Debug, Default)]
pub struct Values(Vec<(String, Value)>);

impl Values {
    /// The value of an input. Only a derived one can be missing.
    pub(crate) fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|(other, _)| other == name).map(|(_, value)| value)
    }

    /// The number given for an input.
    pub(crate) fn given(&self, name: &str) -> Option<usize> {
        self.get(name)?.as_number().map(|number| number as usize)
    }

    /// The number of a required input.
    pub(crate) fn number(&self, name: &str) -> usize {
        self.given(name).unwrap_or(0)
    }

    /// The bytes of an input.
    pub(crate) fn bytes(&self, name: &str) -> &[u8] {
        match self.get(name) {
            Some(Value::Bytes(bytes)) => bytes,
            _ => &[],
        }
    }

    fn add(&mut self, input: &Input, text: &str) -> Result<(), BuildError> {
        if self.get(&input.name).is_some() {
            return Err(BuildError::at(&input.name, "is given twice"));
        }
        let explain = |fault| BuildError::at(&input.name, format!("takes {}: {fault}", input.form));
        self.0.push((input.name.clone(), parse(&input.form, text).map_err(explain)?));
        Ok(())
    }
}

impl Form {
    /// The value of a text, or what is wrong with it. Unlike [`build`], it judges one input alone.
    pub fn parse(&self, text: &str) -> Result<Value, String> {
        parse(self, text)
    }
}

fn parse(form: &Form, text: &str) -> Result<Value, String> {
    let groups = || text.split('/').filter(|group| !group.trim().is_empty());
    match form {
        Form::Number(range) => number(text, range.clone()),
        Form::Quantity(quantity) => quantity.parse(text).map(Value::Number),
        Form::Word => word(text),
        Form::Switch => switch(text),
        Form::Switches(count) => list(text, count, switch),
        Form::Words(count) => list(text, count, word),
        Form::Groups(_) => {
            let groups = groups().map(|group| list(group, &(1..=usize::MAX), word));
            groups.collect::<Result<_, _>>().map(Value::List)
        }
        Form::Texts => groups().map(numbered_text).collect::<Result<_, _>>().map(Value::List),
        Form::Bytes(count) => {
            let bytes = bytes(text)?;
            check_count(bytes.len(), count)?;
            Ok(Value::Bytes(bytes))
        }
    }
}

pub(super) fn integer(text: &str) -> Result<i128, String> {
    let text = text.trim();
    let parsed = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => u64::from_str_radix(digits, 16).map(i128::from),
        None => text.parse(),
    };
    parsed.map_err(|_| format!("`{text}` is not a number in decimal, or in hex after 0x"))
}

fn number(text: &str, range: RangeInclusive<u64>) -> Result<Value, String> {
    let number = u64::try_from(integer(text)?).ok().filter(|number| range.contains(number));
    number.map(Value::Number).ok_or_else(|| format!("{} is out of range", text.trim()))
}

fn word(text: &str) -> Result<Value, String> {
    match integer(text)? {
        number @ -0x8000..=0xFFFF => Ok(Value::from(number as u16)),
        _ => Err(format!("{} does not fit 16 bits", text.trim())),
    }
}

fn switch(text: &str) -> Result<Value, String> {
    match text.trim().to_ascii_lowercase().as_str() {
        "on" | "true" | "1" | "0xff00" | "65280" => Ok(Value::Number(1)),
        "off" | "false" | "0" | "0x0000" => Ok(Value::Number(0)),
        _ => Err(format!("`{text}` is neither on nor off")),
    }
}

fn list(
    text: &str,
    count: &RangeInclusive<usize>,
    item: fn(&str) -> Result<Value, String>,
) -> Result<Value, String> {
    let items = text.split([',', ' ', '[', ']']).filter(|item| !item.is_empty()).map(item);
    let items: Vec<_> = items.collect::<Result<_, _>>()?;
    check_count(items.len(), count)?;
    Ok(Value::List(items))
}

fn check_count(found: usize, allowed: &RangeInclusive<usize>) -> Result<(), String> {
    match found {
        _ if allowed.contains(&found) => Ok(()),
        0 => Err("none were given".to_string()),
        1 => Err("1 was given".to_string()),
        _ => Err(format!("{found} were given")),
    }
}

fn numbered_text(pair: &str) -> Result<Value, String> {
    let (id, text) = pair.split_once(':').ok_or_else(|| format!("`{pair}` has no colon"))?;
    Ok(Value::List(vec![number(id, 0..=255)?, Value::Text(text.into())]))
}

fn bytes(text: &str) -> Result<Vec<u8>, String> {
    if let Some(text) = text.strip_prefix("text:") {
        return Ok(text.into());
    }
    let mut bytes = Vec::new();
    for group in text.split([' ', ',', ':', '-']) {
        let digits = group.strip_prefix("0x").or(group.strip_prefix("0X")).unwrap_or(group);
        if let Some(other) = digits.chars().find(|digit| !digit.is_ascii_hexdigit()) {
            return Err(format!("`{other}` is not a hex digit"));
        }
        for offset in (0..digits.len()).step_by(2) {
            let byte = read_digits(digits.as_bytes(), offset, 2);
            bytes.push(byte.ok_or_else(|| format!("`{group}` has an odd number of digits"))? as u8);
        }
    }
    Ok(bytes)
}
