//! How the rest of wirebench sees a protocol.

mod build;
mod candidate;
mod chars;
mod description;
mod dissection;
mod message;
mod quantity;
mod unbuild;
mod value;
mod wireshark;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use core::time::Duration;

#[cfg(feature = "definitions")]
pub(crate) use build::same_name;
pub use build::{BuildError, Values, build};
pub use candidate::{Candidate, Condition, Effort, Fit};
pub use chars::{Chars, Notation, Wire};
pub use description::{Description, OptionError, Options, Setting};
pub use dissection::{Dissection, Field, Kind, Numbering, Problem, Severity, Subject};
pub use message::{Form, Input, Message, Presence};
pub use quantity::Quantity;
#[cfg(feature = "definitions")]
pub(crate) use quantity::Storage;
pub use unbuild::{Recipe, unbuild};
pub use value::Value;
pub use wireshark::WiresharkPdu;

use crate::machine::Stations;

mod sealed {
    /// Only this crate implements the traits below, so that they can grow.
    pub trait Sealed {}
}
// Not part of the interface: the verifier's tests wrap machines, to plant faults in them.
#[doc(hidden)]
pub use sealed::Sealed;

/// A protocol, before its options are chosen.
pub trait Protocol: Sealed + Send + Sync {
    /// Its names and options.
    fn description(&self) -> Description;

    /// The protocol as it is spoken with these options.
    fn dialect(&self, options: &Options) -> Box<dyn Dialect>;
}

/// A protocol with its options chosen.
///
/// No method may panic, whatever bytes it is given: damaged frames pass through all of them.
pub trait Dialect: Sealed + Send + Sync {
    /// The length of the longest frame.
    fn max_len(&self) -> usize;

    /// Adds every frame that could start at the first character of `ahead`, which is not empty.
    ///
    /// It judges by the characters alone; the decoder weighs the conversation around them.
    fn propose(&self, ahead: Chars, effort: Effort, out: &mut Vec<Candidate>);

    /// The same, but it may leave out those that are damaged or unsized, to save time.
    fn propose_intact(&self, ahead: Chars, effort: Effort, out: &mut Vec<Candidate>) {
        self.propose(ahead, effort, out);
    }

    /// The device that a frame is to or from.
    fn device(&self, frame: &[u8]) -> Option<u16>;

    /// Whether a request should get a reply.
    fn expects_reply(&self, _request: &[u8]) -> bool {
        true
    }

    /// Whether a request is for every device.
    fn is_broadcast(&self, request: &[u8]) -> bool {
        !self.expects_reply(request)
    }

    /// How well `reply` fits as the answer to `request`.
    fn answers(&self, _request: &[u8], _reply: &[u8]) -> Fit {
        Fit::No
    }

    /// Whether `request` is answered by `next`, although that is itself a request.
    fn prompts(&self, _request: &[u8], _next: &[u8]) -> bool {
        false
    }

    /// Whether an intact reply says that the request failed, as a Modbus exception does.
    fn refuses(&self, _reply: &[u8]) -> bool {
        false
    }

    /// Whether several requests may be open at once.
    fn overlaps(&self) -> bool {
        false
    }

    /// The longest pause inside a frame that a receiver waits through.
    fn longest_pause(&self) -> Option<Duration> {
        None
    }

    /// Its master and slave, if it has any.
    fn stations(&self) -> Option<&dyn Stations> {
        None
    }

    /// Explains a frame, good or damaged.
    fn dissect(&self, subject: &Subject) -> Dissection;

    /// Appends the summary of [`Self::dissect`] to `out`, and returns its problems. A dialect may
    /// have a quicker way to them.
    fn summarise(&self, subject: &Subject, out: &mut String) -> Vec<Problem> {
        self.dissect(subject).summarise(out)
    }

    /// The bytes that a part of a frame stands for: itself, unless the protocol spells them out.
    fn unspell(&self, frame: &[u8], part: Range<usize>) -> Vec<u8> {
        frame.get(part).unwrap_or_default().to_vec()
    }

    /// An intact frame as Wireshark reads it with no set-up, if Wireshark knows the protocol.
    ///
    /// `exchange` is the same for a request and its reply, and differs from its neighbours'.
    fn for_wireshark(&self, _frame: &[u8], _exchange: u16) -> Option<WiresharkPdu> {
        None
    }

    /// The messages that [`build`] can make.
    fn messages(&self) -> Vec<Message>;

    /// Makes the frame for one of [`Self::messages`], from values that [`build`] has checked.
    fn encode(&self, message: &str, values: &Values) -> Result<Wire, BuildError>;
}
