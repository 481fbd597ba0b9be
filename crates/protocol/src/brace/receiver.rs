//! The tutorial's receiver: a state machine that can be stepped one transition at a time.

use alloc::vec::Vec;

use super::Frame;
use super::frame::{OVERHEAD, SIZE, START, frame_len};
use crate::Coverage;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum State {
    #[default]
    Wait,
    Start1,
    Start2,
    Destination,
    Source,
    Size,
    SetUpCount,
    /// With this many bytes to come.
    Data(usize),
    Parity,
    End,
    Check,
    Deliver,
    Discard,
}

impl State {
    pub fn name(self) -> &'static str {
        match self {
            Self::Wait => "wait",
            Self::Start1 => "start byte 1",
            Self::Start2 => "start byte 2",
            Self::Destination => "destination",
            Self::Source => "source",
            Self::Size => "size",
            Self::SetUpCount => "set up the count",
            Self::Data(_) => "data",
            Self::Parity => "parity",
            Self::End => "end byte",
            Self::Check => "check",
            Self::Deliver => "deliver",
            Self::Discard => "discard",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Receiver {
    pub state: State,
    /// The frame so far; in [`State::Deliver`], all of it.
    pub bytes: Vec<u8>,
}

impl Receiver {
    /// Makes one transition, taking a byte from `input` if the state reads one. Returns `false`
    /// if it needs a byte and there is none.
    pub fn step(
        &mut self,
        input: &mut &[u8],
        is_mine: impl Fn(u8) -> bool,
        parity: Coverage,
    ) -> bool {
        self.state = match self.state {
            State::Wait if input.is_empty() => return false,
            State::Wait => State::Start1,
            State::SetUpCount => State::Data(usize::from(self.bytes[SIZE]) - OVERHEAD),
            State::Check if Frame::parse(&self.bytes, parity).is_ok() => State::Deliver,
            State::Check => State::Discard,
            State::Deliver | State::Discard => State::Wait,
            _ => {
                let Some(&byte) = input.split_off_first() else { return false };
                self.read(byte, is_mine)
            }
        };
        if self.state == State::Wait {
            self.bytes.clear();
        }
        true
    }

    fn read(&mut self, byte: u8, is_mine: impl Fn(u8) -> bool) -> State {
        // In `::{` the frame starts at the second colon.
        if self.state == State::Start2 && byte == START[0] {
            return State::Start2;
        }
        self.bytes.push(byte);
        match self.state {
            State::Start1 if byte == START[0] => State::Start2,
            State::Start2 if byte == START[1] => State::Destination,
            State::Destination if is_mine(byte) => State::Source,
            State::Source => State::Size,
            State::Size if frame_len(&self.bytes).is_some() => State::SetUpCount,
            State::Size => State::Discard,
            State::Data(1) => State::Parity,
            State::Data(left) => State::Data(left - 1),
            State::Parity => State::End,
            State::End => State::Check,
            _ => State::Wait,
        }
    }
}
