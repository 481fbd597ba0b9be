//! Reads the values of a TOML table, with errors that name the key and its line. Definitions and
//! scenarios share it, and it is no part of the interface.

#![allow(missing_docs, reason = "it is hidden")]

mod slips;

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::{Range, RangeInclusive};

use toml_edit::{Document, Item, TableLike, Value};

use crate::Form;
use crate::support::words::either;
use slips::slip_at;

/// What is wrong with a file, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {text}")]
pub struct Mistake {
    /// From 1.
    pub line: usize,
    /// The cause.
    pub text: String,
}

impl Mistake {
    fn at(source: &str, offset: usize, text: impl Into<String>) -> Self {
        let line = 1 + source.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        Self { line, text: text.into() }
    }
}

/// Gives `read` a file's top table, unless its `version` is past the `newest`.
pub fn read_file<T>(
    source: &str,
    newest: u64,
    read: impl FnOnce(&Table) -> Result<T, Mistake>,
) -> Result<T, Mistake> {
    let document = Document::parse(source).map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start);
        let cause = slip_at(source, offset).unwrap_or_else(|| error.message().into());
        Mistake::at(source, offset, format!("this is not TOML: {cause}"))
    })?;
    let top = Table { source, table: Some(document.as_table()), offset: 0 };
    if top.number("version", 1..=u64::MAX)?.is_some_and(|version| version > newest) {
        return Err(top.error_at("version", "is that of a newer wirebench"));
    }
    read(&top)
}

/// A value that may be left out.
pub type Read<T> = Result<Option<T>, Mistake>;

#[derive(Clone, Copy)]
pub struct Table<'a> {
    source: &'a str,
    /// `None` for a table that the file leaves out.
    table: Option<&'a dyn TableLike>,
    /// Where it starts in the source.
    offset: usize,
}

impl<'a> Table<'a> {
    /// An error on the table's first line.
    pub fn error(&self, text: impl Display) -> Mistake {
        Mistake::at(self.source, self.offset, text.to_string())
    }

    /// An error on a key's line.
    pub fn error_on(&self, key: &str, text: impl Display) -> Mistake {
        Mistake::at(self.source, self.offset_of(key), text.to_string())
    }

    /// The same, where `fault` continues a sentence that starts with the key.
    pub fn error_at(&self, key: &str, fault: impl Display) -> Mistake {
        self.error_on(key, format!("`{}` {fault}", key.escape_debug()))
    }

    fn offset_of(&self, key: &str) -> usize {
        let span = self.table.and_then(|table| table.key(key)?.span());
        span.map_or(self.offset, |span| span.start)
    }

    pub fn keys(&self) -> impl Iterator<Item = &'a str> {
        self.table.into_iter().flat_map(|table| table.iter()).map(|(key, _)| key)
    }

    pub fn has(&self, key: &str) -> bool {
        self.item(key).is_some()
    }

    /// Refuses any other key, so that a slip of the pen does not go unnoticed.
    pub fn allow(&self, known: &[&str]) -> Result<(), Mistake> {
        match self.keys().find(|key| !known.contains(key)) {
            Some(key) => {
                Err(self.error_at(key, format!("means nothing here; use {}", either(known))))
            }
            None => Ok(()),
        }
    }

    /// Which of some keys it has, if it has no more than one.
    pub fn one_of(&self, keys: &[&'static str]) -> Read<&'static str> {
        let mut given = keys.iter().copied().filter(|key| self.has(key));
        match (given.next(), given.next()) {
            (Some(one), Some(other)) => {
                Err(self.error_at(other, format!("cannot go with `{one}`")))
            }
            (one, _) => Ok(one),
        }
    }

    pub fn required<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Self, &str) -> Read<T>,
    ) -> Result<T, Mistake> {
        read(self, key)?.ok_or_else(|| self.error_at(key, "is missing"))
    }

    fn item(&self, key: &str) -> Option<&'a Item> {
        self.table?.get(key)
    }

    /// A value by `convert`. If that fails, the error says that the key takes what is `wanted`.
    pub fn value<T>(
        &self,
        key: &str,
        wanted: impl Display,
        convert: impl FnOnce(&'a Value) -> Option<T>,
    ) -> Read<T> {
        let Some(item) = self.item(key) else { return Ok(None) };
        if let Some(value) = item.as_value().and_then(convert) {
            return Ok(Some(value));
        }
        let fix = slips::slip_in(item, &wanted.to_string());
        Err(self.error_at(key, format!("takes {wanted}{fix}")))
    }

    pub fn text(&self, key: &str) -> Read<&'a str> {
        self.value(key, "text in quotes", Value::as_str)
    }

    pub fn flag(&self, key: &str) -> Result<bool, Mistake> {
        self.flag_or(key, false)
    }

    pub fn flag_or(&self, key: &str, default: bool) -> Result<bool, Mistake> {
        Ok(self.value(key, "true or false", Value::as_bool)?.unwrap_or(default))
    }

    pub fn number<N: Number>(&self, key: &str, range: RangeInclusive<N>) -> Read<N> {
        let wanted = format!("a whole number from {} to {}", range.start(), range.end());
        self.value(key, wanted, |value| number(value, &range))
    }

    /// A list that is not empty.
    pub fn numbers<N: Number>(&self, key: &str, range: RangeInclusive<N>) -> Read<Vec<N>> {
        let (least, most) = (range.start(), range.end());
        let wanted = format!("a list of numbers from {least} to {most}, such as [1, 3]");
        self.value(key, wanted, |value| {
            let list = value.as_array().filter(|list| !list.is_empty())?;
            list.iter().map(|item| number(item, &range)).collect()
        })
    }

    /// A probability, up to `most`.
    pub fn chance(&self, key: &str, most: f64) -> Read<f64> {
        self.value(key, format!("a number from 0 to {most}"), |value| {
            let chance = value.as_float().or(value.as_integer().map(|whole| whole as f64));
            chance.filter(|chance| (0.0..=most).contains(chance))
        })
    }

    pub fn choice<T: Copy>(&self, key: &str, choices: &[(T, &str)]) -> Read<T> {
        let wanted = either(choices.iter().map(|(_, name)| format!("\"{name}\"")));
        self.value(key, wanted, |value| {
            let text = value.as_str()?;
            choices.iter().find(|(_, name)| name.eq_ignore_ascii_case(text)).map(|it| it.0)
        })
    }

    /// Bytes as the builder takes them: hex, or `text:Hello`.
    pub fn bytes(&self, key: &str, count: RangeInclusive<usize>) -> Read<Vec<u8>> {
        let (Some(text), form) = (self.text(key)?, Form::Bytes(count)) else { return Ok(None) };
        match form.parse(text) {
            Ok(crate::Value::Bytes(bytes)) => Ok(Some(bytes)),
            Ok(_) => Ok(None),
            Err(fault) => Err(self.error_at(key, format!("takes {form}: {fault}"))),
        }
    }

    /// Every key, with its value as one would type it on the command line.
    pub fn texts(&self) -> Result<Vec<(&'a str, String)>, Mistake> {
        let read = |table: &Self, key: &str| table.value(key, "text, a number or a list", as_typed);
        self.keys().map(|key| Ok((key, self.required(key, read)?))).collect()
    }

    /// A table inside this one. One that is left out is empty.
    pub fn table(&self, key: &str) -> Result<Self, Mistake> {
        let wrong = || self.error_at(key, format!("is a table: write [{key}], or {key} = {{ … }}"));
        let table =
            self.item(key).map(|item| item.as_table_like().ok_or_else(wrong)).transpose()?;
        Ok(Self { table, offset: self.offset_of(key), ..*self })
    }

    /// A list of tables.
    pub fn tables(&self, key: &str) -> Result<Vec<Self>, Mistake> {
        let inner = |table: &'a dyn TableLike, span: Option<Range<usize>>| Self {
            table: Some(table),
            offset: span.map_or(self.offset, |it| it.start),
            ..*self
        };
        let tables = match self.item(key) {
            None => Some(Vec::new()),
            Some(Item::ArrayOfTables(list)) => {
                Some(list.iter().map(|table| inner(table, table.span())).collect())
            }
            Some(item) => item.as_array().and_then(|list| {
                list.iter().map(|it| Some(inner(it.as_inline_table()?, it.span()))).collect()
            }),
        };
        tables.ok_or_else(|| self.error_at(key, format!("is a list: write [[{key}]] above each")))
    }
}

pub trait Number: Copy + Display + PartialOrd + TryFrom<i64> {}

impl<N: Copy + Display + PartialOrd + TryFrom<i64>> Number for N {}

fn number<N: Number>(value: &Value, range: &RangeInclusive<N>) -> Option<N> {
    N::try_from(value.as_integer()?).ok().filter(|number| range.contains(number))
}

fn as_typed(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.value().clone()),
        Value::Integer(number) => Some(number.value().to_string()),
        Value::Boolean(flag) => Some(if *flag.value() { "on" } else { "off" }.into()),
        Value::Array(list) => {
            Some(list.iter().map(as_typed).collect::<Option<Vec<_>>>()?.join(","))
        }
        _ => None,
    }
}
