//! Reads what users type into fields, with the builder's rules for numbers and bytes.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use wirebench_protocol::{Form, Value};

/// What is wrong, and in which field.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FieldError {
    pub field: String,
    /// A sentence that names the field.
    pub text: String,
}

impl FieldError {
    /// `fault` continues a sentence that starts with the field's name.
    pub(crate) fn new(field: &str, fault: impl AsRef<str>) -> Self {
        Self { field: field.into(), text: format!("The {field} {}.", fault.as_ref()) }
    }
}

fn parse(field: &str, text: &str, form: Form) -> Result<Value, FieldError> {
    form.parse(text).map_err(|fault| match text.trim() {
        "" => FieldError::new(field, format!("is missing; give {form}")),
        _ => FieldError::new(field, format!("takes {form}: {fault}")),
    })
}

pub fn number(field: &str, text: &str, range: &RangeInclusive<u16>) -> Result<u16, FieldError> {
    let form = Form::Number((*range.start()).into()..=(*range.end()).into());
    Ok(parse(field, text, form)?.as_number().unwrap_or(0) as u16)
}

pub fn bytes(field: &str, text: &str, count: RangeInclusive<usize>) -> Result<Vec<u8>, FieldError> {
    match parse(field, text, Form::Bytes(count))? {
        Value::Bytes(bytes) => Ok(bytes),
        _ => Ok(Vec::new()),
    }
}

/// Ids such as `1, 5-8`, in their order and each once.
pub fn ids(field: &str, text: &str, range: &RangeInclusive<u16>) -> Result<Vec<u16>, FieldError> {
    let mut ids = Vec::new();
    for part in text.split(',').filter(|part| !part.trim().is_empty() || !text.contains(',')) {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        let (first, last) = (number(field, first, range)?, number(field, last, range)?);
        if first > last {
            return Err(FieldError::new(
                field,
                format!("has {}, which runs backwards", part.trim()),
            ));
        }
        let fresh: Vec<_> = (first..=last).filter(|id| !ids.contains(id)).collect();
        ids.extend(fresh);
    }
    if ids.is_empty() { number(field, "", range).map(|id| vec![id]) } else { Ok(ids) }
}
