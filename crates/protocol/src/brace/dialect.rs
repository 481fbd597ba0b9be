//! Brace for the workbench: finding and building frames.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::time::Duration;

use super::frame::{END, OVERHEAD, SIZE, START, frame_len, parity};
use super::{Frame, LONGEST_PAUSE, MAX_LEN, dissect};
use crate::codec::read_number;
use crate::machine::Stations;
use crate::support::emitted;
use crate::{
    BuildError, Candidate, Chars, Condition, Coverage, Description, Dialect, Dissection, Effort,
    Form, Input, Message, Options, Protocol, Sealed, Setting, Subject, Values, Wire,
};

pub(crate) struct Brace;

impl Sealed for Brace {}

impl Protocol for Brace {
    fn description(&self) -> Description {
        let parity = Setting::new("parity", &Coverage::CHOICES, "Whether the parity includes :{");
        let plain = Description::new("brace", "Brace", include_str!("example.txt"));
        Description { settings: vec![parity], ..plain }
    }

    fn dialect(&self, options: &Options) -> Box<dyn Dialect> {
        Box::new(Spoken(Coverage::from_option(options, "parity")))
    }
}

pub(super) struct Spoken(pub Coverage);

impl Sealed for Spoken {}

impl Dialect for Spoken {
    fn max_len(&self) -> usize {
        MAX_LEN
    }

    fn propose(&self, ahead: Chars, _: Effort, out: &mut Vec<Candidate>) {
        let bytes = ahead.bytes;
        if !bytes.starts_with(START) {
            return;
        }
        // The start alone counts for little, because JSON is full of it.
        let Some(len) = frame_len(bytes) else {
            return out.push(Candidate::new(MAX_LEN, None, Condition::Unsized, 8));
        };
        let (condition, evidence) = match bytes.get(..len) {
            Some(frame) if Frame::parse(frame, self.0).is_ok() => (Condition::Intact, 30),
            Some([.., END]) => (Condition::Damaged, 18),
            _ => (Condition::Damaged, 8),
        };
        out.push(Candidate::new(len, None, condition, evidence));
    }

    fn device(&self, frame: &[u8]) -> Option<u16> {
        read_number(frame, START.len(), 1)
    }

    fn longest_pause(&self) -> Option<Duration> {
        Some(LONGEST_PAUSE)
    }

    fn stations(&self) -> Option<&dyn Stations> {
        Some(self)
    }

    fn dissect(&self, subject: &Subject) -> Dissection {
        dissect::frame(subject.chars.bytes, self.0)
    }

    fn messages(&self) -> Vec<Message> {
        let inputs = [
            Input::number("destination", 0..=255).alias("device"),
            Input::number("source", 0..=255).such_as("2"),
            Input::derived("size", 255),
            Input::new("data", Form::Bytes(1..=MAX_LEN - OVERHEAD)),
            Input::derived("parity", 255),
        ];
        vec![Message::new("frame", None, inputs)]
    }

    fn encode(&self, _: &str, values: &Values) -> Result<Wire, BuildError> {
        let frame = Frame {
            destination: values.number("destination") as u8,
            source: values.number("source") as u8,
            data: values.bytes("data"),
        };
        let mut bytes = emitted(MAX_LEN, |out| frame.emit(self.0, out))?;

        if let Some(size) = values.given("size") {
            bytes[SIZE] = size as u8;
        }
        let parity_at = bytes.len() - 2;
        let computed = parity(&bytes[..parity_at], self.0);
        bytes[parity_at] = values.given("parity").map_or(computed, |given| given as u8);
        Ok(bytes.into())
    }
}
