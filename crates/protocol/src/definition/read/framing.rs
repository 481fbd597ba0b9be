//! Reads what finds a frame and proves it: its size or length, its check and its stuffing.

use alloc::vec;
use alloc::vec::Vec;

use wirebench_checksum::algorithm;

use super::{LONGEST, offset, order};
use crate::definition::check::{Check, Spelling};
use crate::definition::layout::{Extent, Integer, Length};
use crate::definition::stuffing::{Scheme, Stuffing};
use crate::table::{Mistake, Read, Table};

/// That of `[frame]` or of a message, if it gives one.
pub fn extent(table: &Table, is_little: bool) -> Read<Extent> {
    Ok(match table.one_of(&["size", "length"])? {
        Some("size") => table.number("size", 1..=LONGEST)?.map(Extent::Size),
        Some(_) => Some(Extent::Length(length(&table.table("length")?, is_little)?)),
        None => None,
    })
}

fn length(table: &Table, is_little: bool) -> Result<Length, Mistake> {
    table.allow(&["at", "width", "order", "from", "to"])?;
    let at = table.required("at", |table, key| table.number(key, 0..=LONGEST))?;
    let width = table.number("width", 1..=4)?.unwrap_or(1);
    let from = table.number("from", 0..=LONGEST)?.unwrap_or(at + width);
    let to = table.number("to", -(LONGEST as isize)..=0)?.unwrap_or(0);
    let integer = Integer { width, is_little: order(table, is_little)? };
    Ok(Length { at, integer, uncounted: from + to.unsigned_abs() })
}

pub fn check(top: &Table, end_len: usize, is_little: bool) -> Read<Check> {
    const SPELLINGS: [(Spelling, &str); 3] =
        [(Spelling::Raw, "raw"), (Spelling::Hex, "hex"), (Spelling::LowercaseHex, "lowercase-hex")];
    if !top.has("check") {
        return Ok(None);
    }
    let table = top.table("check")?;
    table.allow(&[
        "algorithm",
        "from",
        "to",
        "at",
        "prefix",
        "order",
        "written",
        "over",
        "plus",
        "xor",
    ])?;
    let name = table.required("algorithm", Table::text)?;
    let algorithm = algorithm(name).map_err(|error| table.error_on("algorithm", error))?;
    let width = algorithm.width().div_ceil(8) as usize;
    let integer = Integer { width, is_little: order(&table, is_little)? };
    let mut check = Check {
        algorithm,
        at: 0,
        from: offset(&table, "from")?.unwrap_or(0),
        to: None,
        prefix: table.bytes("prefix", 0..=16)?.unwrap_or_default(),
        integer,
        spelling: table.choice("written", &SPELLINGS)?.unwrap_or(Spelling::Raw),
        is_over_hex: table.choice("over", &[(false, "raw"), (true, "hex")])?.unwrap_or(false),
        plus: table.number("plus", 0..=integer.most())?.unwrap_or(0),
        xor: table.number("xor", 0..=integer.most())?.unwrap_or(0),
    };
    check.at = offset(&table, "at")?.unwrap_or(-((end_len + check.size()) as isize));
    if (0..check.prefix.len() as isize).contains(&check.at) {
        return Err(table.error_at("at", "leaves no room for the prefix"));
    }
    let to = offset(&table, "to")?.unwrap_or(check.at - check.prefix.len() as isize);
    // As in a length, 0 is the frame's end: nothing could be covered up to its start.
    check.to = Some(to).filter(|&to| to != 0);
    if check.to.is_some_and(|to| (to < 0) == (check.from < 0) && to <= check.from) {
        return Err(
            table.error_on("from", "the check covers nothing: `from` must come before `to`")
        );
    }
    Ok(Some(check))
}

pub fn stuffing(top: &Table) -> Read<Stuffing> {
    if !top.has("stuffing") {
        return Ok(None);
    }
    let table = top.table("stuffing")?;
    let kinds = ["slip", "hdlc", "cobs"].map(|kind| (kind, kind));
    let kind = table.required("kind", |table, key| table.choice(key, &kinds))?;
    let own_keys: &[_] = if kind == "hdlc" { &["flag", "escape", "xor", "also"] } else { &[] };
    table.allow(&[&["kind", "opens"], own_keys].concat())?;
    let (delimiter, scheme) = match kind {
        "slip" => {
            let pairs = vec![(0xC0, 0xDC), (0xDB, 0xDD)];
            (0xC0, Scheme::Escaped { escape: 0xDB, pairs, xor: None })
        }
        "hdlc" => hdlc(&table)?,
        _ => (0x00, Scheme::Cobs),
    };
    Ok(Some(Stuffing { delimiter, opens: table.flag_or("opens", kind != "cobs")?, scheme }))
}

fn hdlc(table: &Table) -> Result<(u8, Scheme), Mistake> {
    let byte = |key, usual| Ok::<_, Mistake>(table.number(key, 0..=u8::MAX)?.unwrap_or(usual));
    let (flag, escape, xor) = (byte("flag", 0x7E)?, byte("escape", 0x7D)?, byte("xor", 0x20)?);
    let escaped =
        [flag, escape].into_iter().chain(table.bytes("also", 0..=256)?.unwrap_or_default());
    let pairs: Vec<_> = escaped.map(|byte| (byte, byte ^ xor)).collect();
    if flag == escape || pairs.iter().any(|&(_, stuffed)| stuffed == flag) {
        return Err(table.error("with these values, the flag would still occur inside frames"));
    }
    Ok((flag, Scheme::Escaped { escape, pairs, xor: Some(xor) }))
}
