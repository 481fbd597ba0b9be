//! A scenario's TOML. A list of tables may be written as `[[key]]`s or inline, and stays as it is.

use std::fmt;

use toml_edit::{ArrayOfTables, DocumentMut, InlineTable, Item, TableLike, Value};

use crate::Scenario;

pub struct Text(DocumentMut);

impl Text {
    pub fn parse(source: &str) -> Result<Self, String> {
        source.parse().map(Self).map_err(|error| error.message().into())
    }

    /// An error has no line, since nobody has seen this text.
    pub fn scenario(&self) -> Result<Scenario, String> {
        Scenario::parse(&self.to_string()).map_err(|error| error.text)
    }

    pub fn set(&mut self, key: &str, value: Value) {
        set(self.0.as_table_mut(), key, value);
    }

    pub fn remove(&mut self, key: &str) {
        self.0.remove(key);
    }

    pub fn set_in(&mut self, table: &str, key: &str, value: Value) {
        if let Some(table) = self.0.entry(table).or_insert(toml_edit::table()).as_table_like_mut() {
            set(table, key, value);
        }
    }

    pub fn remove_in(&mut self, table: &str, key: &str) {
        if let Some(table) = self.0.get_mut(table).and_then(Item::as_table_like_mut) {
            table.remove(key);
        }
    }

    /// Adds a table to the end of a list.
    pub fn push<'a>(&mut self, list: &str, pairs: impl IntoIterator<Item = (&'a str, Value)>) {
        let table = InlineTable::from_iter(pairs);
        match self.0.entry(list).or_insert(ArrayOfTables::new().into()) {
            Item::ArrayOfTables(list) => list.push(table.into_table()),
            Item::Value(Value::Array(list)) => list.push(table),
            _ => {}
        }
    }

    /// The tables of a list.
    pub fn entries(&mut self, list: &str) -> Vec<&mut dyn TableLike> {
        match self.0.get_mut(list) {
            Some(Item::ArrayOfTables(list)) => list.iter_mut().map(|it| it as _).collect(),
            Some(Item::Value(Value::Array(list))) => {
                list.iter_mut().filter_map(Value::as_inline_table_mut).map(|it| it as _).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn set_in_entry(&mut self, list: &str, index: usize, key: &str, value: Value) {
        if let Some(table) = self.entries(list).into_iter().nth(index) {
            set(table, key, value);
        }
    }

    pub fn remove_entry(&mut self, list: &str, index: usize) {
        match self.0.get_mut(list) {
            Some(Item::ArrayOfTables(list)) if index < list.len() => {
                list.remove(index);
            }
            Some(Item::Value(Value::Array(list))) if index < list.len() => {
                list.remove(index);
            }
            _ => {}
        }
    }

    pub fn remove_entries(&mut self, list: &str, is_unwanted: impl Fn(&dyn TableLike) -> bool) {
        let unwanted: Vec<_> = self.entries(list).into_iter().map(|it| is_unwanted(it)).collect();
        for index in (0..unwanted.len()).rev().filter(|&index| unwanted[index]) {
            self.remove_entry(list, index);
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Keeps the comments before a key and after its old value.
fn set(table: &mut dyn TableLike, key: &str, mut value: Value) {
    match table.get_mut(key).and_then(Item::as_value_mut) {
        Some(old) => {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        None => drop(table.insert(key, value.into())),
    }
}
