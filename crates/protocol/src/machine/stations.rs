//! What a protocol offers to those who want to take part in it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::RangeInclusive;
use core::time::Duration;

use super::{Answer, Line, Machine, Setup};
use crate::{EmitError, Role, Sealed, Wire};

/// Makes a dialect's machines.
pub trait Stations: Sealed {
    /// What they can do.
    fn profile(&self) -> Profile;

    /// A master, or in a protocol without one, a peer.
    fn master(&self, setup: &Setup) -> Box<dyn Machine>;

    /// A slave, or a peer.
    fn slave(&self, setup: &Setup) -> Box<dyn Machine>;

    /// How to read and write a device's data, if that has addresses.
    fn addressable(&self) -> Option<&dyn Addressable> {
        None
    }

    /// How to exchange payloads with a device, if their meaning is left to the application.
    fn messenger(&self) -> Option<&dyn Messenger> {
        None
    }

    /// The terms on which a request lends the bus, if it does, for a node with this setup.
    fn loan(&self, _request: &[u8], _setup: &Setup) -> Option<Loan> {
        None
    }

    /// Whether a request needs [`Setup::keeps_counters`].
    fn needs_counters(&self, _request: &[u8]) -> bool {
        false
    }
}

/// The terms of a request that lets a slave broadcast once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loan {
    /// How long after the request the broadcast may start: mMODBUS's t_w.
    pub window: Duration,
    /// How long the master waits for it at the very most: t3.
    pub wait: Duration,
    /// Whether the node knows the request. One that does not is not bound by it.
    pub is_understood: bool,
}

/// What a form needs to know of a protocol's machines.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// The lines that it is usually spoken on, the commonest first.
    pub lines: &'static [Line],
    /// The ids that a slave may have.
    pub devices: RangeInclusive<u16>,
    /// The sizes of payload that a rule may answer with; `None` where slaves follow no rules.
    pub rule_payload: Option<RangeInclusive<usize>>,
    /// The error codes that a rule may answer with.
    pub rule_errors: Option<RangeInclusive<u8>>,
    /// Rules see a request's first byte alone, since the answer starts before the rest has come.
    pub answers_early: bool,
    /// One node asks and the others answer. Otherwise all are peers.
    pub has_master: bool,
    /// Slaves can raise interrupts.
    pub has_interrupts: bool,
    /// A slave that is alone on its line has a way to say that a device is unknown.
    pub can_disown: bool,
    /// A slave has a way to say that it has failed.
    pub can_fail: bool,
    /// The option that makes a slave a SuperSlave when it is `on`.
    pub super_option: Option<&'static str>,
}

impl Profile {
    pub(crate) fn new(lines: &'static [Line], devices: RangeInclusive<u16>) -> Self {
        Self {
            lines,
            devices,
            rule_payload: None,
            rule_errors: None,
            answers_early: false,
            has_master: true,
            has_interrupts: false,
            can_disown: false,
            can_fail: false,
            super_option: None,
        }
    }
}

/// A table of a device's data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Area {
    /// Its stable name, such as `holding`.
    pub name: &'static str,
    /// Its name for people.
    pub title: &'static str,
    /// The size of an item: 1, 8 or 16.
    pub bits: u8,
    /// How many items one request can read.
    pub most_read: u16,
    /// How many it can write; 0 if the area is read-only.
    pub most_written: u16,
}

/// Where an item is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// The device's id.
    pub device: u16,
    /// An index into [`Addressable::areas`].
    pub area: usize,
    /// From 0, as on the wire.
    pub address: u16,
}

/// Some items that were read or written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Access {
    /// Where the first is.
    pub from: Place,
    /// Their values.
    pub items: Vec<u16>,
    /// Whether they were written.
    pub is_write: bool,
}

/// Requests for a protocol whose devices hold data at addresses.
pub trait Addressable: Sealed {
    /// Its tables, the most used first.
    fn areas(&self) -> &'static [Area];

    /// The request for `count` items. It changes nothing in the device.
    fn read(&self, from: Place, count: u16) -> Result<Wire, EmitError>;

    /// The items in an [`Outcome::Reply`](super::Outcome::Reply) to that request.
    fn items(&self, reply: &[u8], count: u16) -> Vec<u16>;

    /// The request that stores items.
    fn write(&self, to: Place, items: &[u16]) -> Result<Wire, EmitError>;

    /// What a listener learns from a request and the reply that grants it, or from a broadcast.
    fn overheard(&self, request: &[u8], reply: Option<&[u8]>) -> Vec<Access>;
}

/// Requests for a protocol whose slaves answer by [`Rule`](super::Rule).
pub trait Messenger: Sealed {
    /// The shortest request that carries `payload`. Only a peer names itself, as `from`.
    fn request(&self, from: u16, device: u16, payload: &[u8]) -> Result<Wire, EmitError>;

    /// What an intact frame carries. That of a request starts as a rule sees it.
    fn payload(&self, frame: &[u8], role: Role) -> Option<Vec<u8>>;

    /// The answer that says "done" and no more.
    fn acknowledgement(&self) -> Answer {
        Answer::Data(Vec::new())
    }
}

impl Place {
    /// Its area, once it is sure that `count` items from here fit the `limit` and the addresses.
    pub(crate) fn check(
        self,
        areas: &[Area],
        count: usize,
        limit: fn(&Area) -> u16,
    ) -> Result<Area, EmitError> {
        let area = areas.get(self.area).ok_or(EmitError::OutOfRange("area"))?;
        crate::codec::in_range("count", count, 1..=limit(area).into())?;
        crate::codec::in_range("address", self.address.into(), 0..=0x1_0000 - count)?;
        Ok(*area)
    }
}
