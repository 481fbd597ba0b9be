//! Reads one field.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::arrange::Item;
use super::{LONGEST, identifier, is_identifier, line, offset, order};
use crate::definition::layout::{Bits, Content, Integer, Part};
use crate::interface::Storage::{self, Float, Signed, Unsigned};
use crate::table::{Mistake, Table};
use crate::{Kind, Quantity};

#[derive(Clone, Copy)]
enum Type {
    /// With its width in bytes.
    Number(Storage, usize),
    Text,
    Bytes,
}

const TYPES: [(Type, &str); 14] = [
    (Type::Number(Unsigned, 1), "u8"),
    (Type::Number(Unsigned, 2), "u16"),
    (Type::Number(Unsigned, 3), "u24"),
    (Type::Number(Unsigned, 4), "u32"),
    (Type::Number(Unsigned, 8), "u64"),
    (Type::Number(Signed, 1), "i8"),
    (Type::Number(Signed, 2), "i16"),
    (Type::Number(Signed, 3), "i24"),
    (Type::Number(Signed, 4), "i32"),
    (Type::Number(Signed, 8), "i64"),
    (Type::Number(Float, 4), "f32"),
    (Type::Number(Float, 8), "f64"),
    (Type::Text, "text"),
    (Type::Bytes, "bytes"),
];
const COMMON_KEYS: [&str; 4] = ["name", "type", "at", "kind"];
const QUANTITY_KEYS: [&str; 5] = ["scale", "offset", "unit", "names", "default"];

pub fn field<'a>(table: &Table<'a>, is_little: bool) -> Result<Item<'a>, Mistake> {
    let allow = |keys: &[&str]| table.allow(&[&COMMON_KEYS, keys].concat());
    let size = || table.number("size", 1..=LONGEST);
    let (size, content) = match table.required("type", |table, key| table.choice(key, &TYPES))? {
        Type::Number(storage, width) => {
            let own: &[_] = if storage == Unsigned { &["order", "bits"] } else { &["order"] };
            allow(&[own, &QUANTITY_KEYS].concat())?;
            let integer = Integer { width, is_little: order(table, is_little)? };
            let (bits, quantity) =
                (bits(table, 8 * width as u32)?, quantity(table, storage, 8 * width as u32)?);
            if !bits.is_empty()
                && let Some(key) = QUANTITY_KEYS.iter().find(|key| table.has(key))
            {
                return Err(table.error_at(key, "cannot go with `bits`; give it to one of them"));
            }
            (Some(width), Content::Number(integer, quantity, bits))
        }
        Type::Text => {
            allow(&["size", "split", "items"])?;
            (size()?, text(table)?)
        }
        Type::Bytes => {
            allow(&["size"])?;
            (size()?, Content::Bytes)
        }
    };
    let default = match &content {
        Content::Number(_, quantity, _) => default(table, quantity)?,
        _ => None,
    };
    let name = table.required("name", identifier)?;
    let part = Part { name, kind: kind(table)?, size, content, default };
    Ok(Item { at: offset(table, "at")?, part, table: *table })
}

fn kind(table: &Table) -> Result<Kind, Mistake> {
    let kinds = [Kind::Device, Kind::Function, Kind::Address, Kind::Count, Kind::Data];
    Ok(table.choice("kind", &kinds.map(|kind| (kind, kind.name())))?.unwrap_or(Kind::Data))
}

fn quantity(table: &Table, storage: Storage, bits: u32) -> Result<Quantity, Mistake> {
    let real = |key, wanted, is_allowed: fn(f64) -> bool| {
        table.value(key, wanted, |value| {
            let number = value.as_float().or(value.as_integer().map(|whole| whole as f64));
            number.filter(|&number| is_allowed(number))
        })
    };
    let mut quantity = Quantity {
        storage,
        bits,
        scale: real("scale", "a number other than 0", f64::is_normal)?.unwrap_or(1.0),
        offset: real("offset", "a number", f64::is_finite)?.unwrap_or(0.0),
        unit: line(table, "unit")?.unwrap_or_default(),
        names: Vec::new(),
    };
    if storage == Float && table.has("names") {
        return Err(table.error_at("names", "is only for whole numbers"));
    }
    let names = table.table("names")?;
    for name in names.keys() {
        if name.trim() != name
            || name.contains(char::is_control)
            || !name.contains(char::is_alphabetic)
        {
            return Err(names.error_at(name, "is no name; write the name first: { off = 0 }"));
        }
        let raw = names.required(name, |names, name| names.number(name, quantity.range()))?;
        quantity.names.push((name.to_string(), raw as u64 & quantity.mask()));
    }
    Ok(quantity)
}

/// The text that a user would type for it.
fn default(table: &Table, quantity: &Quantity) -> Result<Option<String>, Mistake> {
    table.value("default", quantity, |value| {
        let name = value.as_str().filter(|it| quantity.is_name(it)).map(String::from);
        let whole = value.as_integer().map(|it| it.to_string());
        let real = value.as_float().map(|it| it.to_string());
        name.or(whole).or(real).filter(|text| quantity.parse(text).is_ok())
    })
}

fn bits(field: &Table, all: u32) -> Result<Vec<Bits>, Mistake> {
    let mut parts = Vec::<Bits>::new();
    for table in field.tables("bits")? {
        table.allow(&[&["name", "at", "width", "kind"], &QUANTITY_KEYS[..]].concat())?;
        let at = table.required("at", |table, key| table.number(key, 0..=all - 1))?;
        let width = table.number("width", 1..=all - at)?.unwrap_or(1);
        let (name, quantity) =
            (table.required("name", identifier)?, quantity(&table, Unsigned, width)?);
        let default = default(&table, &quantity)?;
        let bits = Bits { name, kind: kind(&table)?, at, quantity, default };
        if let Some(other) = parts.iter().find(|other| other.mask() & bits.mask() != 0) {
            return Err(table.error(format!("`{}` overlaps `{}`", bits.name, other.name)));
        }
        parts.push(bits);
    }
    Ok(parts)
}

fn text(table: &Table) -> Result<Content, Mistake> {
    let separator = table.value("split", "one character, such as \",\"", |value| {
        <[u8; 1]>::try_from(value.as_str()?.as_bytes()).ok().map(|[separator]| separator)
    })?;
    let items =
        table.value("items", "a list of names, such as [\"time\", \"status\"]", |value| {
            let names = value
                .as_array()?
                .iter()
                .map(|it| it.as_str().filter(|it| it.is_empty() || is_identifier(it)));
            names.map(|name| name.map(String::from)).collect()
        })?;
    if separator.is_some() != items.is_some() {
        return Err(table.error("`split` and `items` go together"));
    }
    Ok(Content::Text(separator, items.unwrap_or_default()))
}
