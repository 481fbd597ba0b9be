//! Points out the bytes that are constant, that count, or that look like a type.

use wirebench_checksum::identify::Offset;

use super::write::hex;
use super::{Format, Size};
use crate::column::Column;

const FURTHEST: usize = 16;
const USUAL_HEADER: usize = 5;

/// A byte of every frame.
pub struct Field {
    pub at: usize,
    pub name: String,
    /// Words to follow "Byte 3".
    pub remark: String,
    pub is_type: bool,
    /// Its one value, if it is constant.
    pub constant: Option<u8>,
    /// Whether it comes before the data, so that a definition may name it for all messages.
    pub is_in_header: bool,
}

impl Format {
    pub(super) fn fields(&self) -> Vec<Field> {
        let shortest = self.frames.iter().map(Vec::len).min().unwrap_or(0);
        let limit = shortest.saturating_sub(self.tail()).min(FURTHEST);
        let mut fields: Vec<Field> = Vec::new();
        let mut has_met_data = false;
        for at in (self.start.len()..limit).filter(|&at| !self.is_framing(at)) {
            let is_required = at < self.header_len();
            let column = Column::at(&self.frames, at);
            let noted = self.note(at, &column);
            has_met_data |= noted.is_none() && !is_required;
            let plain = || is_required.then(|| ("byte", "varies".into()));
            let Some((kind, remark)) = noted.or_else(plain) else { continue };

            let is_first = fields.iter().all(|field| field.name != kind);
            let is_plain = is_first && matches!(kind, "type" | "counter");
            let name = if is_plain { kind.into() } else { format!("{kind}_{at}") };
            let is_in_header = is_required || !has_met_data && at < self.start.len() + USUAL_HEADER;
            let (is_type, constant) = (name == "type", column.constant());
            fields.push(Field { at, is_type, constant, name, remark, is_in_header });
        }
        fields
    }

    /// The bytes that even a frame with no data has at its start.
    fn header_len(&self) -> usize {
        match self.size {
            Size::Counted(length) => length.before.max(length.number.end()),
            Size::ByType(at, _) => at + 1,
            Size::Fixed(_) | Size::Delimited => 0,
        }
    }

    fn is_framing(&self, at: usize) -> bool {
        let is_length = |it: super::size::Length| (it.number.at..it.number.end()).contains(&at);
        let is_check = self.check.is_some_and(|it| match it.layout.field.start {
            Offset::FromStart(start) => (start..start + it.layout.field.len).contains(&at),
            Offset::FromEnd(_) => false,
        });
        is_check || self.size.length().is_some_and(is_length)
    }

    /// What kind of byte it is and why, if it stands out.
    fn note(&self, at: usize, column: &Column) -> Option<(&'static str, String)> {
        let mut values: Vec<_> = column.counts().into_iter().map(|(value, _)| value).collect();
        values.sort_unstable();
        let listed = hex(&values).replace(' ', ", ");
        if matches!(self.size, Size::ByType(offset, _) if offset == at) {
            Some(("type", format!("is one of {listed}, and gives the size")))
        } else if let Some(value) = column.constant() {
            let remark = "it may be an address, or one more start byte";
            let follows_start = at == self.start.len();
            let doubt = if follows_start { format!(": {remark}") } else { String::new() };
            Some(("constant", format!("is always {value:02X}{doubt}")))
        } else if column.counts_up() {
            Some(("counter", "counts up from frame to frame".into()))
        } else if column.has_few_values() {
            let kind = if matches!(self.size, Size::ByType(..)) { "byte" } else { "type" };
            Some((kind, format!("is one of {listed}: perhaps a type or an address")))
        } else {
            None
        }
    }
}
