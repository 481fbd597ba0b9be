//! The sentence for a function that reads or writes a table.
//!
//! Nearly all traffic is such, so it is made from the PDU alone, and appended without `format!`.

use alloc::string::String;
use core::fmt::Write;

use super::Context;
use crate::Role::{Request, Response};
use crate::codec::read_number;
use crate::modbus::functions::{Shape, Table};
use crate::modbus::pdu::{bits, words};
use crate::support::words::{push_number, push_some_of};

/// Returns whether it appended one: not for other functions, or if `pdu` ends too early.
pub fn append(pdu: &[u8], context: &Context, out: &mut String) -> bool {
    let Some(table) = context.layout.function.table else { return false };
    let len = out.len();
    let is_whole = Sentence { pdu, context, table, out }.write().is_some();
    if !is_whole {
        out.truncate(len);
    }
    is_whole
}

struct Sentence<'a> {
    pdu: &'a [u8],
    context: &'a Context<'a>,
    table: Table,
    out: &'a mut String,
}

impl Sentence<'_> {
    fn write(&mut self) -> Option<&mut Self> {
        let (layout, noun) = (self.context.layout, self.table.noun());
        let write = if layout.role == Request { "Write " } else { "Wrote " };
        match (layout.function.code, layout.role) {
            (1..=4, Request) => self.say("Read ").range("quantity", "address"),
            (24, Response) if self.field("fifo_count")? == 0 => {
                Some(self.say("The queue is empty"))
            }
            (1..=4 | 23 | 24, Response) => self.values(),
            (5, _) => {
                let state = if self.field("value")? == 0 { " off" } else { " on" };
                let turn = if layout.role == Request { "Turn coil " } else { "Turned coil " };
                Some(self.say(turn).address("address")?.say(state))
            }
            (6, _) => {
                self.say(write).number("value")?.say(" to ").say(noun).say(" ").address("address")
            }
            (15 | 16, Request) => self.say(write).range("quantity", "address")?.say(": ").values(),
            (15 | 16, Response) => self.say(write).range("quantity", "address"),
            (22, _) => {
                let (and, or) = (self.field("and_mask")?, self.field("or_mask")?);
                self.say(write).say(noun).say(" ").address("address")?;
                write!(self.out, " through AND 0x{and:04X}, OR 0x{or:04X}").ok()?;
                Some(self)
            }
            (23, Request) => {
                self.say(write).range("write_quantity", "write_address")?;
                self.say(", then read ").range("read_quantity", "read_address")
            }
            (24, Request) => self.say("Read the queue at ").address("address"),
            _ => {
                self.say("Within ").number("t_w")?.say(" ms, broadcast your ");
                self.range("quantity", "source")?.say(" to ").address("target")
            }
        }
    }

    fn field(&self, name: &str) -> Option<u16> {
        self.context.layout.number(self.pdu, name)
    }

    #[inline]
    fn say(&mut self, words: &str) -> &mut Self {
        self.out.push_str(words);
        self
    }

    fn number(&mut self, name: &str) -> Option<&mut Self> {
        push_number(self.field(name)?.into(), self.out);
        Some(self)
    }

    fn address(&mut self, name: &str) -> Option<&mut Self> {
        self.table.push_number(self.field(name)?.into(), self.context.numbering, self.out);
        Some(self)
    }

    fn range(&mut self, quantity: &str, address: &str) -> Option<&mut Self> {
        let (quantity, noun) = (self.field(quantity)?, self.table.noun());
        push_number(quantity.into(), self.out);
        self.say(" ")
            .say(noun)
            .say(if quantity == 1 { " from " } else { "s from " })
            .address(address)
    }

    fn values(&mut self) -> Option<&mut Self> {
        let layout = self.context.layout;
        let (part, range) = layout.ranges(self.pdu).last()?;
        let (data, len) = (&self.pdu[range], self.out.len());
        if part.shape == Shape::Bits {
            let quantity = match (layout.role, self.context.request) {
                (Request, _) => self.field("quantity"),
                (Response, Some(request @ [1..=4 | 23, ..])) => read_number(request, 3, 2),
                (Response, _) => None,
            };
            push_some_of(bits(data, quantity.map(usize::from)), self.out);
        } else {
            push_some_of(words(data), self.out);
        }
        (self.out.len() > len).then_some(self)
    }
}
