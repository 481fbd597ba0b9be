//! AB485 for the workbench: finding, pairing and building frames.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::frame::{COUNT, END, READ, START, WRITE};
use super::{Body, Config, Frame, dissect};
use crate::codec::{read_number, write_number};
use crate::machine::Stations;
use crate::support::emitted;
use crate::{
    BuildError, Candidate, Chars, Condition, Coverage, Description, Dialect, Dissection, Effort,
    Fit, Form, Input, Message, Options, Protocol, Role, Sealed, Setting, Subject, Values, Wire,
};

pub(crate) struct Ab485;

impl Sealed for Ab485 {}

impl Protocol for Ab485 {
    fn description(&self) -> Description {
        let settings = vec![
            Setting::new("bcc", &Coverage::CHOICES, "Whether the sum includes AA and 55"),
            Setting::new("width", &["1", "2"], "The size of the count and of the bcc, in bytes"),
        ];
        Description { settings, ..Description::new("ab485", "AB485", include_str!("example.txt")) }
    }

    fn dialect(&self, options: &Options) -> Box<dyn Dialect> {
        let bcc = Coverage::from_option(options, "bcc");
        Box::new(Spoken(Config { bcc, wide: options.get("width") == Some("2") }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Spoken(pub Config);

impl Spoken {
    /// Whether `reply` has the id and function of `request`, and for a read its count.
    pub(super) fn is_answer(self, request: &[u8], reply: &[u8]) -> bool {
        let count = |frame| read_number(frame, COUNT, self.0.width());
        request.get(1..COUNT) == reply.get(1..COUNT)
            && (request.get(2) != Some(&READ) || count(request) == count(reply))
    }
}

impl Sealed for Spoken {}

impl Dialect for Spoken {
    fn max_len(&self) -> usize {
        self.0.max_len()
    }

    fn propose(&self, ahead: Chars, _: Effort, out: &mut Vec<Candidate>) {
        let (bytes, config) = (ahead.bytes, self.0);
        if !matches!(bytes, [START, _, READ | WRITE, ..]) {
            return;
        }
        for role in [Role::Request, Role::Response] {
            let len = config.frame_len(bytes, role).unwrap_or(config.max_len());
            let (condition, evidence) = match bytes.get(..len) {
                Some(frame) if Frame::parse(frame, role, config).is_ok() => (Condition::Intact, 28),
                Some(frame) if frame[len - config.trailer_len()] == END => (Condition::Damaged, 18),
                _ => (Condition::Damaged, 12),
            };
            out.push(Candidate::new(len, Some(role), condition, evidence));
        }
    }

    fn device(&self, frame: &[u8]) -> Option<u16> {
        read_number(frame, 1, 1)
    }

    fn answers(&self, request: &[u8], reply: &[u8]) -> Fit {
        if request.get(1..COUNT) != reply.get(1..COUNT) {
            Fit::No
        } else if !self.is_answer(request, reply) {
            Fit::Loose
        } else if request == reply {
            // A read of 2 bytes passes for its own answer, but is far more likely its echo.
            Fit::Loose
        } else {
            Fit::Exact
        }
    }

    fn stations(&self) -> Option<&dyn Stations> {
        Some(self)
    }

    fn dissect(&self, subject: &Subject) -> Dissection {
        dissect::frame(subject, self.0)
    }

    fn messages(&self) -> Vec<Message> {
        let most = self.0.max_count();
        let message = |name, role, body: Vec<Input>| {
            let id = Input::number("id", 1..=254).alias("device");
            let bcc = Input::derived("bcc", most as u64);
            Message::new(name, Some(role), [id].into_iter().chain(body).chain([bcc]))
        };
        let count = || Input::derived("count", most as u64);
        let address = || Input::number("address", 0..=0xFFFF).such_as("0x0000");
        let data = || Input::new("data", Form::Bytes(1..=most));
        vec![
            message(
                "read",
                Role::Request,
                vec![Input::number("count", 1..=most as u64), address()],
            ),
            message("read-answer", Role::Response, vec![count(), data()]),
            message("write", Role::Request, vec![count(), address(), data()]),
            message("write-answer", Role::Response, vec![]),
        ]
    }

    fn encode(&self, message: &str, values: &Values) -> Result<Wire, BuildError> {
        let config = self.0;
        let (address, data) = (values.number("address") as u16, values.bytes("data"));
        let body = match message {
            "read" => Body::Read { address, count: values.number("count") as u16 },
            "read-answer" => Body::ReadAnswer(data),
            "write" => Body::Write { address, data },
            _ => Body::WriteAnswer,
        };
        let frame = Frame { id: values.number("id") as u8, body };
        let mut bytes = emitted(config.max_len(), |out| frame.emit(config, out))?;

        if let Some(count) = values.given("count") {
            write_number(&mut bytes[COUNT..COUNT + config.width()], count);
        }
        let bcc_at = bytes.len() - config.width();
        let bcc = values.given("bcc").unwrap_or(config.check(&bytes[..bcc_at]).into());
        write_number(&mut bytes[bcc_at..], bcc);
        Ok(bytes.into())
    }
}
