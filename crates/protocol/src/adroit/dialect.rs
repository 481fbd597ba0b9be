//! ADROIT for the workbench: finding, pairing and building packets.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::time::Duration;

use wirebench_checksum::sum8;

use super::packet::{ADDRESS_MASK, DONE, kind, packet_len};
use super::{
    Command, CommandBody, Config, LONGEST_PAUSE, MAX_LEN, Response, ResponseBody, dissect,
};
use crate::machine::Stations;
use crate::support::emitted;
use crate::{
    BuildError, Candidate, Chars, Condition, Description, Dialect, Dissection, Effort, Fit, Form,
    Input, Message, Options, Protocol, Role, Sealed, Setting, Subject, Values, Wire,
};

pub(crate) struct Adroit;

impl Sealed for Adroit {}

impl Protocol for Adroit {
    fn description(&self) -> Description {
        let sum = Setting::new("sum", &["on", "off"], "Whether packets with a length carry a sum");
        let plain = Description::new("adroit", "ADROIT", include_str!("example.txt"));
        Description { settings: vec![sum], ..plain }
    }

    fn dialect(&self, options: &Options) -> Box<dyn Dialect> {
        Box::new(Spoken(Config { sum: options.get("sum") != Some("off") }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Spoken(pub Config);

impl Spoken {
    /// Any two bytes make a short command, so without the ninth bit the evidence is slight, and
    /// it is the conversation that tells packets from noise.
    fn candidate(&self, ahead: Chars, role: Role) -> Candidate {
        let len = packet_len(ahead.bytes, role).unwrap_or(MAX_LEN);
        let packet = ahead.slice(0..len.min(ahead.bytes.len()));
        let interrupted = packet.ninth.is_some_and(|ninth| ninth[1..].contains(&true));
        let (parses, has_length) = match (role, kind(packet.bytes[0])) {
            (Role::Request, kind) => {
                (Command::parse(packet.bytes, self.0).is_ok(), matches!(kind, 0 | 3))
            }
            (Role::Response, kind) => (Response::parse(packet.bytes, self.0).is_ok(), kind == 0),
        };
        let intact = parses && !interrupted;

        let ninth_bit = match (role, packet.ninth) {
            (_, None) => 0,
            (Role::Request, _) => Candidate::STRONG,
            (Role::Response, _) => 4,
        };
        let ends_well = role == Role::Response && packet.bytes.get(len - 1) >= Some(&DONE);
        let summed = intact && self.0.sum && has_length && len > 3;
        let evidence = ninth_bit + 3 * u8::from(ends_well) + 8 * u8::from(summed);
        match intact {
            true => Candidate::new(len, Some(role), Condition::Intact, evidence),
            false => Candidate::new(len, Some(role), Condition::Damaged, evidence.clamp(2, 16)),
        }
    }

    fn command(&self, message: &str, values: &Values) -> Result<Vec<u8>, BuildError> {
        let payload = values.bytes("payload");
        let body = match message {
            "command" => CommandBody::Normal(payload),
            "short" => CommandBody::Short,
            "short-1" => CommandBody::Short1(payload[0]),
            _ => CommandBody::Broadcast(payload),
        };
        let (address, id) = (values.number("address") as u8, values.number("command") as u8);
        let mut bytes = emitted(MAX_LEN, |out| Command { address, id, body }.emit(self.0, out))?;
        if matches!(body, CommandBody::Normal(_) | CommandBody::Broadcast(_)) {
            self.overrule(&mut bytes, 2, values);
        }
        Ok(bytes)
    }

    fn response(&self, message: &str, values: &Values) -> Result<Vec<u8>, BuildError> {
        let payload = values.bytes("payload");
        let body = match message {
            "response" => ResponseBody::Normal(payload),
            "response-1" => ResponseBody::One(payload[0]),
            "response-2" => ResponseBody::Two([payload[0], payload[1]]),
            _ => ResponseBody::UnknownCommand,
        };
        let (address, end) = (values.number("address") as u8, values.number("end") as u8);
        let mut bytes = emitted(MAX_LEN, |out| Response { address, body, end }.emit(self.0, out))?;
        if let (ResponseBody::Normal(_), [before_end @ .., _]) = (body, &mut bytes[..]) {
            self.overrule(before_end, 1, values);
        }
        Ok(bytes)
    }

    /// Puts the user's length and sum, if any, into a packet given through its sum.
    fn overrule(&self, packet: &mut [u8], length_at: usize, values: &Values) {
        if let Some(length) = values.given("length") {
            packet[length_at] = length as u8;
        }
        if let ([_, summed @ .., sum], true) = (packet, self.0.sum) {
            *sum = values.given("sum").map_or(sum8(summed), |given| given as u8);
        }
    }
}

impl Sealed for Spoken {}

impl Dialect for Spoken {
    fn max_len(&self) -> usize {
        MAX_LEN
    }

    fn propose(&self, ahead: Chars, _: Effort, out: &mut Vec<Candidate>) {
        let ninth = ahead.ninth.map(|ninth| ninth[0]);
        if ninth != Some(false) {
            out.push(self.candidate(ahead, Role::Request));
        }
        if ninth != Some(true) {
            out.push(self.candidate(ahead, Role::Response));
        }
    }

    fn device(&self, frame: &[u8]) -> Option<u16> {
        frame.first().map(|first| (first & ADDRESS_MASK).into())
    }

    fn expects_reply(&self, request: &[u8]) -> bool {
        request.first().is_some_and(|&first| kind(first) != 3)
    }

    fn answers(&self, request: &[u8], reply: &[u8]) -> Fit {
        if self.device(request) == self.device(reply) { Fit::Exact } else { Fit::No }
    }

    fn refuses(&self, reply: &[u8]) -> bool {
        matches!(*reply, [first, .., end] if kind(first) == 3 || end > DONE)
    }

    fn longest_pause(&self) -> Option<Duration> {
        Some(LONGEST_PAUSE)
    }

    fn stations(&self) -> Option<&dyn Stations> {
        Some(self)
    }

    fn dissect(&self, subject: &Subject) -> Dissection {
        dissect::packet(subject, self.0)
    }

    fn messages(&self) -> Vec<Message> {
        let address = || Input::number("address", 0..=ADDRESS_MASK.into()).alias("device");
        let payload = |count| Input::new("payload", Form::Bytes(count)).alias("data");
        let counted = |least: usize| {
            // The length counts the sum, so with one the payload may be empty.
            let least = least.saturating_sub(self.0.sum.into());
            let payload = payload(least..=self.0.max_payload());
            let payload = if least == 0 { payload.or("") } else { payload };
            let sum = self.0.sum.then(|| Input::derived("sum", 255));
            [Input::derived("length", 255), payload].into_iter().chain(sum).collect()
        };
        let command = |name, address, body: Vec<Input>| {
            let id = Input::number("command", 0..=255).alias("id").alias("command_id");
            Message::new(name, Some(Role::Request), [address, id].into_iter().chain(body))
        };
        let response = |name, body: Vec<Input>| {
            let end = Input::number("end", DONE.into()..=0xFF).or("0xF0");
            Message::new(
                name,
                Some(Role::Response),
                [address()].into_iter().chain(body).chain([end]),
            )
        };
        vec![
            command("command", address(), counted(1)),
            command("short", address(), vec![]),
            command("short-1", address(), vec![payload(1..=1)]),
            command("broadcast", address().or("0"), counted(1)),
            response("response", counted(0)),
            response("response-1", vec![payload(1..=1)]),
            response("response-2", vec![payload(2..=2)]),
            response("unknown-command", vec![]),
        ]
    }

    fn encode(&self, message: &str, values: &Values) -> Result<Wire, BuildError> {
        let is_command = dissect::COMMANDS.contains(&message);
        let bytes = match is_command {
            true => self.command(message, values)?,
            false => self.response(message, values)?,
        };
        let mut ninth = vec![false; bytes.len()];
        ninth[0] = is_command;
        Ok(Wire { bytes, ninth: Some(ninth) })
    }
}
