//! AMASP for the workbench: finding, pairing and building packets.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::packet::{
    CHECK_LEN, CODE, DEVICE, ECA, END, LENGTH, MAX_PAYLOAD, PAYLOAD, START, covered_len,
};
use super::{BROADCAST, Body, Eca, MAX_LEN, Packet, dissect};
use crate::codec::{read_digits, write_digits};
use crate::machine::Stations;
use crate::support::{emitted, line};
use crate::{
    BuildError, Candidate, Chars, Condition, Description, Dialect, Dissection, Effort, Fit, Form,
    Input, Message, Options, Protocol, Role, Sealed, Subject, Values, Wire,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Amasp;

impl Sealed for Amasp {}

impl Protocol for Amasp {
    fn description(&self) -> Description {
        Description::new("amasp", "AMASP", include_str!("example.txt"))
    }

    fn dialect(&self, _: &Options) -> Box<dyn Dialect> {
        Box::new(Self)
    }
}

impl Dialect for Amasp {
    fn max_len(&self) -> usize {
        MAX_LEN
    }

    fn propose(&self, ahead: Chars, _: Effort, out: &mut Vec<Candidate>) {
        let bytes = ahead.bytes;
        let (role, header_len) = match bytes {
            [START, b'?', ..] => (Role::Request, PAYLOAD),
            [START, b'#', ..] => (Role::Response, PAYLOAD),
            [START, b'!', ..] => (Role::Request, CODE + 2),
            [START, b'~', ..] => (Role::Response, CODE + 2),
            _ => return,
        };
        let mut add = |len, condition, evidence| {
            out.push(Candidate::new(len, Some(role), condition, evidence));
        };
        let header = &bytes[ECA..header_len.min(bytes.len())];
        let digits = header.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
        let evidence = 4 + 2 * digits as u8;
        let Some(covered) = covered_len(bytes) else {
            return add(MAX_LEN, Condition::Unsized, evidence);
        };

        let len = covered + CHECK_LEN;
        if Packet::parse_through_check(bytes, covered).is_ok() {
            let (end, condition) = line::ending(&bytes[len..]);
            add(len + end, condition, 32);
            if condition == Condition::Intact {
                return;
            }
        }
        add(len + END.len(), Condition::Damaged, evidence);
        if bytes.get(len) != Some(&b'\r') {
            add(len, Condition::Damaged, evidence);
        }
    }

    fn device(&self, frame: &[u8]) -> Option<u16> {
        read_digits(frame, DEVICE, 3)
    }

    fn expects_reply(&self, request: &[u8]) -> bool {
        request.get(1) == Some(&b'!') || self.device(request) != Some(BROADCAST)
    }

    fn answers(&self, request: &[u8], reply: &[u8]) -> Fit {
        match (request.get(1), reply.get(1)) {
            _ if self.device(request) != self.device(reply) => Fit::No,
            (Some(b'?'), Some(b'#' | b'~')) | (Some(b'!'), Some(b'~')) => Fit::Exact,
            _ => Fit::No,
        }
    }

    fn refuses(&self, reply: &[u8]) -> bool {
        reply.get(1) == Some(&b'~') && read_digits(reply, CODE, 2) != Some(0)
    }

    // A slave may interrupt while a request is open.
    fn overlaps(&self) -> bool {
        true
    }

    fn stations(&self) -> Option<&dyn Stations> {
        Some(self)
    }

    fn dissect(&self, subject: &Subject) -> Dissection {
        dissect::packet(subject)
    }

    fn messages(&self) -> Vec<Message> {
        let message = |name, role, body: Vec<Input>| {
            let header = [Input::number("eca", 0..=5).or("5"), Input::number("device", 0..=0xFFF)];
            let check = [Input::derived("check", 0xFFFF)];
            Message::new(name, Some(role), header.into_iter().chain(body).chain(check))
        };
        let payload = || {
            let payload = Input::new("payload", Form::Bytes(1..=MAX_PAYLOAD));
            vec![Input::derived("length", MAX_PAYLOAD as u64), payload]
        };
        let code = || vec![Input::number("code", 0..=0xFF)];
        vec![
            message("request", Role::Request, payload()),
            message("response", Role::Response, payload()),
            message("interrupt", Role::Request, code()),
            message("error", Role::Response, code()),
        ]
    }

    fn encode(&self, message: &str, values: &Values) -> Result<Wire, BuildError> {
        let body = match message {
            "request" => Body::Request(values.bytes("payload")),
            "response" => Body::Response(values.bytes("payload")),
            "interrupt" => Body::Interrupt(values.number("code") as u8),
            _ => Body::Error(values.number("code") as u8),
        };
        let eca = Eca::ALL[values.number("eca")];
        let packet = Packet { eca, device: values.number("device") as u16, body };
        let mut bytes = emitted(MAX_LEN, |out| packet.emit(out))?;

        if let Some(length) = values.given("length") {
            write_digits(&mut bytes[LENGTH..PAYLOAD], length);
        }
        let covered = bytes.len() - CHECK_LEN - END.len();
        let check = values.given("check").unwrap_or(eca.check(&bytes[..covered]).into());
        write_digits(&mut bytes[covered..covered + CHECK_LEN], check);
        Ok(bytes.into())
    }
}
