//! Puts a message's parts in a row, and fills the gaps between them.
//!
//! Parts before the one that varies are placed from the frame's start, and those after it from its end.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::Kind;
use crate::definition::layout::{Content, Part};
use crate::interface::same_name;
use crate::table::{Mistake, Table};

/// The names of parts that a frame may get without being told.
const RESERVED: [&str; 3] = ["opening", "closing", "extra"];

/// A part, with where the file puts it.
#[derive(Clone)]
pub struct Item<'a> {
    pub at: Option<isize>,
    pub part: Part,
    /// To blame for a mistake.
    pub table: Table<'a>,
}

struct Placed<'a> {
    start: isize,
    item: Item<'a>,
}

impl Placed<'_> {
    fn end(&self) -> isize {
        self.start + self.item.part.size.unwrap_or(0) as isize
    }
}

/// Every item of the `framing` says where it is. `size` is that of a frame that has only one.
pub fn arrange(
    framing: &[Item],
    fields: &[Item],
    size: Option<usize>,
) -> Result<Vec<Part>, Mistake> {
    let mut names = distinct_names(framing.iter().chain(fields))?;
    let (mut placed, varying) = place(framing, fields, size)?;
    placed.sort_by_key(|it| it.start);
    let (tail, head) = placed.split_at(placed.partition_point(|it| it.start < 0));

    let head_end = head.last().map_or(0, Placed::end);
    let tail_start = tail.first().map_or(0, |it| it.start);
    let varying_start = varying.as_ref().map_or(head_end, |it| it.start);
    if let (Some(varying), Some(last), true) = (&varying, head.last(), varying_start < head_end) {
        let (name, last) = (&varying.item.part.name, &last.item.part.name);
        return Err(varying
            .item
            .table
            .error(format!("`{name}` has no size, so it must come after `{last}`")));
    }
    let mut middle = match varying {
        Some(varying) => varying.item.part,
        None => gap(&mut names, "data".into(), None),
    };
    if let Some(size) = size {
        let least = varying_start - tail_start;
        let rest = usize::try_from(size as isize - least).map_err(|_| {
            let last = head.last().or(tail.first()).map(|it| it.item.table);
            let text = format!("the parts need {least} bytes, and the frame's `size` is {size}");
            last.map_or(Mistake { line: 1, text: text.clone() }, |table| table.error(&text))
        })?;
        middle.size = Some(rest);
    }

    let mut parts = in_a_row(head, 0, varying_start, &mut names)?;
    parts.extend((middle.size != Some(0)).then_some(middle));
    parts.extend(in_a_row(tail, tail_start, 0, &mut names)?);
    Ok(parts)
}

/// Gives each item its start. The one that varies, if there is one, comes apart.
fn place<'a>(
    framing: &[Item<'a>],
    fields: &[Item<'a>],
    size: Option<usize>,
) -> Result<(Vec<Placed<'a>>, Option<Placed<'a>>), Mistake> {
    let put =
        |item: &Item<'a>, start| Placed { start: item.at.unwrap_or(start), item: item.clone() };
    let mut placed: Vec<_> = framing.iter().map(|item| put(item, 0)).collect();
    let (mut varying, mut followers) = (None::<Placed>, Vec::new());
    let mut next = 0;
    for item in fields {
        while let Some(taken) = placed.iter().find(|it| (it.start..it.end()).contains(&next)) {
            next = taken.end();
        }
        let own = put(item, next);
        match (&varying, item.part.size) {
            (Some(first), None) => {
                let first = &first.item.part.name;
                return Err(item
                    .table
                    .error(format!("this field needs a `size`, since `{first}` has none")));
            }
            (None, None) if own.start < 0 => {
                return Err(item.table.error("a field without a `size` is placed from the start"));
            }
            (None, None) => varying = Some(own),
            (Some(_), _) if item.at.is_none() => followers.push(item),
            _ => {
                next = own.end();
                placed.push(own);
            }
        }
    }
    // What follows the part that varies ends where the frame's tail begins.
    let mut start = placed.iter().map(|it| it.start).fold(0, isize::min);
    for item in followers.into_iter().rev() {
        start -= item.part.size.unwrap_or(0) as isize;
        placed.push(put(item, start));
    }
    // In a frame of one size, the two ways to count are the same.
    if let (Some(size), None) = (size, &varying) {
        let tail = placed.iter().map(|it| it.start).fold(0, isize::min) + size as isize;
        let in_tail =
            placed.iter_mut().filter(|it| it.start >= tail.max(1) && it.end() <= size as isize);
        in_tail.for_each(|it| it.start -= size as isize);
    }
    Ok((placed, varying))
}

fn in_a_row(
    placed: &[Placed],
    start: isize,
    end: isize,
    names: &mut Vec<String>,
) -> Result<Vec<Part>, Mistake> {
    let mut filler = |from: isize, to: isize| {
        let noun = if to - from == 1 { "byte" } else { "bytes" };
        let name =
            if from < 0 { format!("{noun}_minus_{}", -from) } else { format!("{noun}_{from}") };
        (from < to).then(|| gap(names, name, Some((to - from) as usize)))
    };
    let (mut parts, mut next) = (Vec::<Part>::new(), start);
    for it in placed {
        let Item { part, table, .. } = &it.item;
        if let (Some(before), true) = (parts.last(), it.start < next) {
            return Err(table.error(format!("`{}` overlaps `{}`", part.name, before.name)));
        }
        if it.end() > end {
            return Err(table.error(format!("`{}` reaches past the frame's end", part.name)));
        }
        parts.extend(filler(next, it.start));
        parts.push(part.clone());
        next = it.end();
    }
    parts.extend(filler(next, end));
    Ok(parts)
}

fn gap(names: &mut Vec<String>, mut name: String, size: Option<usize>) -> Part {
    while is_taken(names, &name) {
        name.insert_str(0, "more_");
    }
    names.push(name.clone());
    Part { name, kind: Kind::Data, size, content: Content::Gap, default: None }
}

/// Whether the builder would take `name` for one of the others.
fn is_taken(names: &[String], name: &str) -> bool {
    names.iter().any(|other| same_name(other, name))
}

fn distinct_names<'a>(items: impl Iterator<Item = &'a Item<'a>>) -> Result<Vec<String>, Mistake> {
    let mut names: Vec<String> = RESERVED.map(String::from).into();
    for Item { part, table, .. } in items {
        let inner: Vec<_> = match &part.content {
            Content::Number(.., bits) => bits.iter().map(|bits| &bits.name).collect(),
            Content::Text(_, items) => items.iter().filter(|name| !name.is_empty()).collect(),
            _ => Vec::new(),
        };
        for name in [&part.name].into_iter().chain(inner) {
            if is_taken(&names, name) {
                return Err(table.error(format!("the name `{name}` is taken")));
            }
            names.push(name.clone());
        }
    }
    Ok(names)
}
