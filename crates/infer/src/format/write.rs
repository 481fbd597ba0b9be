//! Writes a format as a definition, with the evidence for each part above it.

use wirebench_checksum::identify::{Layout, Offset, Order, Spelling};

use super::size::Length;
use super::{Format, Size};
use crate::Evidence;
use crate::checks::Finding;
use crate::column::{Column, distinct};
use crate::framing::Stuffing;

const COMMENT_WIDTH: usize = 78;
/// A definition's own limit for frames that run to a delimiter.
const LONGEST_DELIMITED: usize = 1024;

/// A definition in the making.
#[derive(Default)]
pub struct Written {
    pub text: String,
    pub evidence: Vec<Evidence>,
}

impl Written {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend([line.as_ref(), "\n"]);
    }

    fn note(&mut self, part: &str, text: String) {
        self.evidence.push(Evidence { part: part.into(), text });
    }

    /// Notes it, and writes it as a comment.
    fn explain(&mut self, part: &str, text: String) {
        let mut line = String::from("#");
        for word in text.split(' ') {
            if line.len() + word.len() >= COMMENT_WIDTH {
                self.line(std::mem::replace(&mut line, "#".into()));
            }
            line.extend([" ", word]);
        }
        self.line(line);
        self.note(part, text);
    }
}

impl Format {
    pub fn write(&self) -> Written {
        let mut out = Written::default();
        out.line("version = 1\nname = \"inferred\"\n\n[frame]");
        self.write_markers(&mut out);
        self.write_size(&mut out);
        self.write_fields(&mut out);
        out.line("");
        match self.check {
            Some(finding) => self.write_check(&finding, &mut out),
            None => out.explain("check", self.why_no_check()),
        }
        if let Some(stuffing) = &self.stuffing {
            write_stuffing(stuffing, &mut out);
        }
        if let Size::ByType(_, sizes) = &self.size {
            for (value, size) in sizes {
                out.line(format!("\n[[message]]\nname = \"type_{value:02x}\""));
                out.line(format!("when = {{ type = 0x{value:02X} }}\nsize = {size}"));
            }
        }
        out
    }

    fn write_markers(&self, out: &mut Written) {
        for (part, bytes) in [("start", &self.start), ("end", &self.end)] {
            if !bytes.is_empty() {
                out.explain(part, format!("Frames {part} with {}.", hex(bytes)));
                out.line(format!("{part} = \"{}\"", self.spelled(bytes)));
            }
        }
    }

    fn spelled(&self, bytes: &[u8]) -> String {
        let is_plain = |byte: &u8| byte.is_ascii_graphic() && !b"\"\\".contains(byte);
        match self.is_text() && bytes.iter().all(is_plain) {
            true => format!("text:{}", String::from_utf8_lossy(bytes)),
            false => hex(bytes),
        }
    }

    fn write_size(&self, out: &mut Written) {
        let sizes = || self.frames.iter().map(Vec::len);
        let (least, most) = (sizes().min().unwrap_or(0), sizes().max().unwrap_or(0));
        let seen = if least == most { most.to_string() } else { format!("{least} to {most}") };
        match &self.size {
            Size::Fixed(size) => {
                out.explain("size", format!("Frames have {size} bytes, and no field says so."));
                out.line(format!("size = {size}"));
            }
            Size::Counted(length) => {
                out.explain("size", format!("{} Frames have {seen} bytes.", described(length)));
                if least == most {
                    out.explain(
                        "size",
                        "It never varies here, so it may be a mere constant.".into(),
                    );
                }
                self.write_length(length, out);
            }
            Size::Delimited => {
                out.explain("size", format!("Frames run to their delimiter, in {seen} bytes."));
                if 2 * most > LONGEST_DELIMITED {
                    out.line(format!("longest = {}", 2 * most));
                }
            }
            Size::ByType(at, _) => {
                let rest = "A type that is not in this capture needs a message of its own.";
                out.explain("size", format!("Byte {at} tells the size, of {seen} bytes. {rest}"));
            }
        }
    }

    fn write_length(&self, length: &Length, out: &mut Written) {
        let Length { number, before, after } = *length;
        let mut form = String::new();
        if number.width > 1 {
            if self.frames.iter().all(|frame| number.read(frame) <= Some(0xFF)) {
                out.explain("size", "Its high byte is always 0, and may be another field.".into());
            }
            form = format!(", width = {}, order = \"{}\"", number.width, named(number.order));
        }
        let (at, to) = (number.at, index(Offset::FromEnd(after)));
        out.line(format!("length = {{ at = {at}{form}, from = {before}, to = {to} }}"));
    }

    fn write_fields(&self, out: &mut Written) {
        if self.size == Size::Delimited && self.is_text() {
            return;
        }
        let (header, data): (Vec<_>, Vec<_>) =
            self.fields().into_iter().partition(|field| field.is_in_header);
        if !header.is_empty() {
            out.line("fields = [");
            for field in header {
                let (name, at, remark) = (field.name, field.at, field.remark);
                let more = match field.constant {
                    _ if field.is_type => ", kind = \"function\"".into(),
                    Some(value) => format!(", default = 0x{value:02X}"),
                    None => String::new(),
                };
                out.line(format!("  # It {remark}."));
                out.line(format!("  {{ name = \"{name}\", at = {at}, type = \"u8\"{more} }},"));
                out.note("fields", format!("Byte {at} {remark}."));
            }
            out.line("]");
        }
        for field in data {
            out.explain("fields", format!("Byte {} {}.", field.at, field.remark));
        }
    }

    fn write_check(&self, finding: &Finding, out: &mut Written) {
        let Finding { check, layout: Layout { field, covered }, .. } = *finding;
        let count = distinct(&self.frames).len();
        out.line("[check]");
        let place = format!("{check} is in {field}, and covers {covered}.");
        out.explain("check", format!("{place} It was worked out from {count} different frames."));
        if !check.is_named() && covered.start <= self.start.len() {
            let doubt = "Constant bytes in its range cannot be told from its own constants.";
            out.explain("check", doubt.into());
        }
        out.line(format!("algorithm = \"{}\"", check.algorithm));
        if check.constant != 0 {
            let key = if check.is_xor() { "xor" } else { "plus" };
            out.line(format!("{key} = 0x{}", check.algorithm.hex(check.constant)));
        }

        out.line(format!("from = {}", covered.start));
        match self.check_prefix() {
            Some(prefix) => out.line(format!("prefix = \"{}\"", self.spelled(&prefix))),
            None if covered.end != field.start => out.line(format!("to = {}", index(covered.end))),
            None => {}
        }
        if field.start != Offset::FromEnd(self.end.len() + field.len) {
            out.line(format!("at = {}", index(field.start)));
        }
        if check.algorithm.width() > 8 {
            out.line(format!("order = \"{}\"", named(field.order)));
        }
        if field.spelling == Spelling::Hex {
            let mut digits = self.frames.iter().filter_map(|it| it.get(field.range(it)?)).flatten();
            let case = if digits.any(u8::is_ascii_lowercase) { "lowercase-" } else { "" };
            out.line(format!("written = \"{case}hex\""));
        }
        if covered.spelling == Spelling::Hex {
            out.line("over = \"hex\"");
        }
    }

    fn why_no_check(&self) -> String {
        let last = Column::before_end(&self.frames, self.end.len());
        let looks_random = last.counts().len() * 2 > self.frames.len().min(256);
        let doubt = if looks_random { " The last byte may be one of an unknown kind." } else { "" };
        format!("No check was found, so damage to the data will pass unseen.{doubt}")
    }
}

fn write_stuffing(stuffing: &Stuffing, out: &mut Written) {
    let Stuffing { scheme, opens, escapes, also, .. } = stuffing;
    let shown = match escapes {
        0 => "No byte needed stuffing here, so its kind is a guess from that.".into(),
        _ => format!("Stuffing stands in for {escapes} of their bytes."),
    };
    out.line("\n[stuffing]");
    out.explain("stuffing", format!("Frames are set apart by {:02X}. {shown}", scheme.delimiter()));
    out.line(format!("kind = \"{}\"\nopens = {opens}", scheme.name()));
    if !also.is_empty() {
        out.line(format!("also = \"{}\"", hex(&Vec::from_iter(also.iter().copied()))));
    }
}

fn described(length: &Length) -> String {
    let Length { number, before, after } = *length;
    let subject = match number.width {
        1 => format!("Byte {} counts", number.at),
        _ => format!("Bytes {} and {} count", number.at, number.at + 1),
    };
    match (before, after) {
        (0, 0) => format!("{subject} the whole frame."),
        (_, 0) => format!("{subject} from offset {before} to the end."),
        _ => format!("{subject} from offset {before}, but not the last {after}."),
    }
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

fn named(order: Order) -> &'static str {
    match order {
        Order::Big => "big",
        Order::Little => "little",
    }
}

fn index(offset: Offset) -> isize {
    match offset {
        Offset::FromStart(before) => before as isize,
        Offset::FromEnd(after) => -(after as isize),
    }
}
