//! Masters and slaves that do no IO: the caller owns the port and the clock.
//!
//! A time is a [`Duration`] from any origin. Tell a [`Machine`] what happened with its `handle_*`
//! methods, then call its `poll_*` methods until they have nothing more:
//!
//! ```
//! use core::time::Duration;
//! use wirebench_protocol::machine::{Event, Outcome, Setup};
//! use wirebench_protocol::{Options, protocol};
//!
//! let rtu = protocol("modbus-rtu")?.dialect(&Options::default());
//! let mut master = rtu.stations().unwrap().master(&Setup::default());
//! master.request(Duration::ZERO, vec![1, 3, 0, 107, 0, 2, 0xB5, 0xD7].into())?;
//! assert!(master.poll_transmit(Duration::ZERO).is_some());
//!
//! master.handle_timeout(master.poll_timeout().unwrap());
//! assert_eq!(master.state(), "waiting");
//! master.handle_timeout(master.poll_timeout().unwrap());
//! assert_eq!(master.poll_event(), Some(Event::Finished(Outcome::NoReply)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod diagram;
mod line;
pub(crate) mod master;
pub(crate) mod memory;
pub(crate) mod receiver;
mod setup;
pub(crate) mod slave;
mod snapshot;
mod stations;

use alloc::vec::Vec;
use core::time::Duration;

pub use diagram::Transition;
pub(crate) use diagram::way;
pub use line::{Line, Parity};
pub(crate) use setup::Fixed;
pub use setup::{Answer, Rule, Setup};
pub use stations::{Access, Addressable, Area, Loan, Messenger, Place, Profile, Stations};

use crate::{Chars, Wire};

/// A master, a slave or a peer. In a [`Box`](alloc::boxed::Box) it is `Clone`, `Eq` and `Hash`.
///
/// A machine at rest remembers no time, so it equals any other that has the same data.
pub trait Machine: snapshot::Snapshot + Send + Sync {
    /// The name of its state, such as `waiting`.
    fn state(&self) -> &'static str;

    /// The ways between its states. The first leaves the state in which it rests, and those of an
    /// ordinary exchange come first, in their order. One call may take it along several.
    fn diagram(&self) -> &'static [Transition];

    /// Takes characters, in pieces of any size. The last of them ended at `now`.
    fn handle_chars(&mut self, now: Duration, chars: Chars);

    /// Takes a parity or framing error in the place of a character.
    fn handle_line_error(&mut self, now: Duration);

    /// Has a slave count intact frames for other devices, which it was spared.
    fn overhear(&mut self, _frames: u64) {}

    /// Does what is due. An early call changes nothing.
    fn handle_timeout(&mut self, now: Duration);

    /// When to call [`Self::handle_timeout`] and then [`Self::poll_transmit`].
    fn poll_timeout(&self) -> Option<Duration>;

    /// Characters to start sending at `now`.
    fn poll_transmit(&mut self, now: Duration) -> Option<Wire>;

    /// The oldest event that has not been taken.
    fn poll_event(&mut self) -> Option<Event>;

    /// Shows every time that it remembers, in a fixed order, and lets `visit` move it. Each is
    /// given as the first moment at which the machine acts differently because of it.
    fn visit_timers(&mut self, visit: &mut Visit);

    /// Changes its setup. It keeps its data, and carries on with what it is doing.
    fn set_up(&mut self, setup: &Setup);

    /// Has a slave or a peer drop all that it was hearing or about to send. It keeps its data.
    fn hang_up(&mut self) {}

    /// Has a slave take over the data of one of its protocol that has other options.
    fn inherit(&mut self, _from: &dyn Machine) {}

    /// Has a master or a peer send a frame, right or wrong. An [`Event::Finished`] always follows.
    fn request(&mut self, _now: Duration, _frame: Wire) -> Result<(), Declined> {
        Err(Declined::Unable)
    }

    /// Has a slave raise an interrupt for one of its devices.
    fn interrupt(&mut self, _device: u16, _code: u8) -> Result<(), Declined> {
        Err(Declined::Unable)
    }

    /// The value that a slave holds at a place, if it has that place.
    fn get(&self, _place: Place) -> Option<u16> {
        None
    }

    /// Changes that value, even where a master may not.
    fn set(&mut self, _place: Place, _value: u16) -> Result<(), Declined> {
        Err(Declined::Unable)
    }
}

/// What [`Machine::visit_timers`] calls.
pub type Visit<'a> = dyn FnMut(Timer, &mut Duration) + 'a;

/// What a time that a machine remembers is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Timer {
    /// The protocol or the setup fixes it.
    Deadline,
    /// A slave starts its answer then, this long after what it answers. A slower one would be later.
    Answer(Duration),
}

/// Visits a deadline, if it is set.
pub(crate) fn visit_deadline(deadline: &mut Option<Duration>, visit: &mut Visit) {
    visit_after(deadline, Duration::ZERO, visit);
}

/// Visits the deadline that comes `wait` after a time, if that is set.
pub(crate) fn visit_after(time: &mut Option<Duration>, wait: Duration, visit: &mut Visit) {
    if let Some(time) = time {
        *time += wait;
        visit(Timer::Deadline, time);
        *time = time.saturating_sub(wait);
    }
}

/// Something that a machine's user should know.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Event {
    /// A master's exchange is over, and it can take the next request.
    Finished(Outcome),
    /// A master will send its request again.
    Retrying,
    /// A master heard an intact frame that is not the answer it waits for.
    Ignored(Vec<u8>),
    /// A slave or a peer took a frame as meant for this device.
    Accepted(u16),
    /// The frame behind the [`Event::Accepted`]s just before. Only if [`Setup::is_verbose`].
    Took(Vec<u8>),
    /// It entered this state, perhaps for no time at all. Only if [`Setup::is_verbose`], and only
    /// from a machine that has such states.
    Passed(&'static str),
    /// A master heard an interrupt, and will answer it.
    Interrupt {
        /// Who raised it.
        device: u16,
        /// Which it is.
        code: u8,
    },
    /// A slave's interrupt was answered.
    InterruptAnswered {
        /// Who raised it.
        device: u16,
        /// Which it was.
        code: u8,
        /// Whether the master knew it.
        was_known: bool,
    },
}

/// How an exchange ended.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// This frame answered it.
    Reply(Vec<u8>),
    /// This frame says that the request failed.
    Refusal(Vec<u8>),
    /// No answer was due.
    Sent,
    /// Nothing that fits came in time, after every retry.
    NoReply,
    /// The line was never silent for long enough to send.
    LineBusy,
}

/// Why a machine did not take an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Declined {
    /// Its last exchange is not over.
    #[error("the last exchange is not over")]
    Busy,
    /// It does not own that device, or the device has no such place.
    #[error("there is no such device or address")]
    NoSuchPlace,
    /// That is not its part in this protocol.
    #[error("this protocol and role cannot do that")]
    Unable,
}

/// The earliest of some deadlines.
pub(crate) fn earliest<const N: usize>(deadlines: [Option<Duration>; N]) -> Option<Duration> {
    deadlines.into_iter().flatten().min()
}
