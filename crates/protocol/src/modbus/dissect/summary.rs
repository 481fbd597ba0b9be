//! A Modbus frame's meaning, in a sentence.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Context, addressed, fields, names};
use crate::Role::{Request, Response};
use crate::codec::read_number;
use crate::modbus::functions::{DIAGNOSTICS, ENCAPSULATED};
use crate::support::words::{count, payload, preview, quoted};
use crate::{Dissection, Value};

pub fn sentence(dissection: &Dissection, pdu: &[u8], context: &Context) -> String {
    let mut sentence = String::new();
    if !addressed::append(pdu, context, &mut sentence) {
        sentence = Phrases { dissection, context }.other().unwrap_or_else(|| {
            let mut title = fields::title(context.layout);
            title[..1].make_ascii_uppercase();
            title
        });
    }
    match context.broadcast && context.layout.role == Request {
        true => sentence + ", broadcast",
        false => sentence,
    }
}

/// Each method gives `None` if the frame ends before a field that it needs.
struct Phrases<'a> {
    dissection: &'a Dissection,
    context: &'a Context<'a>,
}

impl Phrases<'_> {
    fn number(&self, name: &str) -> Option<u16> {
        self.dissection.value(name)?.as_number().map(|number| number as u16)
    }

    fn items(&self, name: &str) -> Option<&[Value]> {
        self.dissection.value(name).map(Value::items)
    }

    fn data(&self) -> &[u8] {
        match self.dissection.value("data") {
            Some(Value::Bytes(bytes)) => bytes,
            _ => &[],
        }
    }

    fn other(&self) -> Option<String> {
        let layout = self.context.layout;
        if layout.is_exception() {
            let code = self.number("code")?;
            return Some(format!("Exception {code}: {}", names::exception(code)));
        }
        if layout.is_vendor() {
            return Some(format!(
                "Function {}: {}",
                self.number("function")?,
                payload(self.data())
            ));
        }
        let records = || Some(count(self.items("records")?.len(), "file record"));
        Some(match (layout.function.code, layout.role) {
            (7, Response) => format!("Exception status {:08b}", self.number("status")?),
            (DIAGNOSTICS, _) => self.diagnostics()?,
            (11 | 12, Response) => {
                let state = if self.number("status")? == 0 { "Ready" } else { "Busy" };
                format!("{state}, after {}", count(self.number("event_count")?, "event"))
            }
            (17, Response) => format!("Server id {}", payload(self.data())),
            (20, Request) => format!("Read {}", records()?),
            (20, Response) => records()?,
            (21, Request) => format!("Write {}", records()?),
            (21, Response) => format!("Wrote {}", records()?),
            (ENCAPSULATED, _) if self.number("mei")? == 13 => {
                format!("CANopen: {}", payload(self.data()))
            }
            (ENCAPSULATED, Request) => {
                format!(
                    "Read device identification ({})",
                    names::read_code(self.number("read_code")?)
                )
            }
            (ENCAPSULATED, Response) => self.identification()?,
            _ => return None,
        })
    }

    fn diagnostics(&self) -> Option<String> {
        let sub_function = self.number("sub_function")?;
        let name = names::sub_function(sub_function);
        Some(match (sub_function, self.context.layout.role) {
            (0, _) => format!("Diagnostics: {name} {}", preview(self.data())),
            (2 | 11..=18, Response) => {
                format!("Diagnostics: {name} is {}", read_number(self.data(), 0, 2)?)
            }
            _ => format!("Diagnostics: {name}"),
        })
    }

    fn identification(&self) -> Option<String> {
        let objects = self.dissection.fields.iter().find(|field| field.name == "objects")?;
        let texts = objects.children.iter().filter_map(|object| match &object.value {
            Value::Text(text) => Some(quoted(text.as_bytes())),
            _ => None,
        });
        Some(texts.collect::<Vec<_>>().join(", ")).filter(|texts| !texts.is_empty())
    }
}
