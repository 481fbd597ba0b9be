//! Reads each `[[message]]`, and lays it out inside the frame.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::arrange::{Item, arrange};
use super::{fields, framing, identifier};
use crate::definition::Definition;
use crate::definition::layout::{ANY_MESSAGE, Condition, Content, Extent, Layout, Part};
use crate::interface::same_name;
use crate::support::words::either;
use crate::table::{Mistake, Table};
use crate::{Kind, Role};

const NO_EXTENT: &str = "nothing says where a frame ends: give a `size`, a `length` or an `end`";

/// What all messages share.
struct Frame<'a> {
    definition: &'a Definition,
    table: Table<'a>,
    check: Table<'a>,
    fields: Vec<Item<'a>>,
    extent: Option<Extent>,
    is_little: bool,
}

pub fn layouts(
    top: &Table,
    definition: &Definition,
    is_little: bool,
) -> Result<Vec<Layout>, Mistake> {
    let table = top.table("frame")?;
    let has_delimiter = !definition.end.is_empty() || definition.stuffing.is_some();
    let extent = framing::extent(&table, is_little)?.or(has_delimiter.then_some(Extent::Delimiter));
    let (check, fields) = (top.table("check")?, fields_of(&table, is_little)?);
    let frame = Frame { definition, table, check, fields, extent, is_little };

    let tables = top.tables("message")?;
    let mut layouts = Vec::<Layout>::new();
    for table in &tables {
        let layout = frame.message(table)?;
        let is_alike = |name: &str| same_name(name, &layout.name);
        if is_alike(ANY_MESSAGE) || layouts.iter().any(|other| is_alike(&other.name)) {
            return Err(table.error_on("name", format!("the name `{}` is taken", layout.name)));
        }
        layouts.push(layout);
    }
    link_answers(&tables, &mut layouts)?;

    match extent {
        Some(extent) => {
            layouts.push(frame.layout(&table, extent, &frame.fields)?);
            layouts.push(Layout { is_last_resort: true, ..frame.layout(&table, extent, &[])? });
        }
        None if layouts.is_empty() => return Err(table.error(NO_EXTENT)),
        None => {}
    }
    Ok(layouts)
}

fn fields_of<'a>(table: &Table<'a>, is_little: bool) -> Result<Vec<Item<'a>>, Mistake> {
    table.tables("fields")?.iter().map(|field| fields::field(field, is_little)).collect()
}

/// Makes a request of each message that another answers.
fn link_answers(tables: &[Table], layouts: &mut [Layout]) -> Result<(), Mistake> {
    for (index, table) in tables.iter().enumerate() {
        let Some(name) = layouts[index].answers.clone() else { continue };
        let is_it = |it: &&mut Layout| it.name == name && it.role != Some(Role::Response);
        let request = layouts.iter_mut().find(is_it);
        let request = request.ok_or_else(|| table.error_at("answers", "names no request"))?;
        request.role = Some(Role::Request);
    }
    Ok(())
}

impl<'a> Frame<'a> {
    fn message(&self, table: &Table<'a>) -> Result<Layout, Mistake> {
        table.allow(&["name", "when", "fields", "size", "length", "role", "answers"])?;
        let extent = framing::extent(table, self.is_little)?.or(self.extent);
        let fields = [self.fields.clone(), fields_of(table, self.is_little)?].concat();
        let mut layout =
            self.layout(table, extent.ok_or_else(|| table.error(NO_EXTENT))?, &fields)?;

        layout.name = table.required("name", identifier)?;
        layout.answers = identifier(table, "answers")?;
        let role =
            table.choice("role", &[Role::Request, Role::Response].map(|it| (it, it.name())))?;
        if layout.answers.is_some() && role == Some(Role::Request) {
            return Err(table.error_at("answers", "makes it a response, so it cannot be a request"));
        }
        layout.role = role.or(layout.answers.as_ref().map(|_| Role::Response));

        let when = table.table("when")?;
        for (name, text) in when.texts()? {
            let condition =
                condition(&layout, name, &text).map_err(|why| when.error_at(name, why))?;
            layout.conditions.push(condition);
        }
        Ok(layout)
    }

    fn layout(
        &self,
        table: &Table<'a>,
        extent: Extent,
        fields: &[Item],
    ) -> Result<Layout, Mistake> {
        let size = if let Extent::Size(size) = extent { Some(size) } else { None };
        let parts = arrange(&self.framing(table, extent), fields, size)?;
        let (role, answers, conditions) = Default::default();
        Ok(Layout {
            name: ANY_MESSAGE.into(),
            role,
            answers,
            conditions,
            extent,
            parts,
            is_last_resort: false,
        })
    }

    /// The markers, the length and the check.
    fn framing(&self, own: &Table<'a>, extent: Extent) -> Vec<Item<'a>> {
        let item = |table: &Table<'a>, name: &str, kind, at, size, content| {
            let part = Part { name: name.into(), kind, size: Some(size), content, default: None };
            Item { at: Some(at), part, table: *table }
        };
        let marker = |table, name, at, bytes: &[u8]| {
            item(table, name, Kind::Marker, at, bytes.len(), Content::Marker(bytes.into()))
        };
        let Definition { start, end, check, .. } = self.definition;
        let mut items = vec![
            marker(&self.table, "start", 0, start),
            marker(&self.table, "end", -(end.len() as isize), end),
        ];
        if let Extent::Length(length) = extent {
            let (at, integer) = (length.at as isize, length.integer);
            items.push(item(
                own,
                "length",
                Kind::Count,
                at,
                integer.width,
                Content::Length(integer),
            ));
        }
        if let Some(check) = check {
            let prefix_at = check.at - check.prefix.len() as isize;
            items.push(marker(&self.check, "prefix", prefix_at, &check.prefix));
            items.push(item(
                &self.check,
                "check",
                Kind::Check,
                check.at,
                check.size(),
                Content::Check,
            ));
        }
        items.retain(|item| item.part.size != Some(0));
        items
    }
}

/// That a field has a value. The error continues a sentence that starts with the field's name.
fn condition(layout: &Layout, name: &str, text: &str) -> Result<Condition, String> {
    let before_varying = layout.places(0).take_while(|(part, _)| part.size.is_some());
    let mut known = Vec::new();
    for (part, place) in before_varying {
        let fault = |why: String| format!("cannot have that value: {why}");
        let pattern = |masks: Vec<u8>, bytes: Vec<u8>| {
            let pattern = masks.into_iter().zip(bytes).collect();
            Ok(Condition { field: name.into(), at: place.start, pattern })
        };
        match &part.content {
            Content::Number(integer, quantity, bits) => {
                let parts = bits.iter().map(|bits| (&bits.name, &bits.quantity, bits.at));
                for (own, quantity, shift) in [(&part.name, quantity, 0)].into_iter().chain(parts) {
                    if own == name {
                        let write = |bits: u64| integer.write((bits << shift).into());
                        return pattern(
                            write(quantity.mask()),
                            write(quantity.parse(text).map_err(fault)?),
                        );
                    }
                    known.push(own.clone());
                }
            }
            Content::Text(..) if part.name == name && text.len() == place.len() => {
                return pattern(vec![0xFF; place.len()], text.into());
            }
            Content::Text(..) if part.name == name => {
                return Err(fault(format!("it has {} characters", place.len())));
            }
            Content::Text(..) => known.push(part.name.clone()),
            _ => {}
        }
    }
    let advice = if known.is_empty() {
        "add it to `fields`".into()
    } else {
        format!("use {}", either(known))
    };
    Err(format!("is no number or text at a fixed place; {advice}"))
}
