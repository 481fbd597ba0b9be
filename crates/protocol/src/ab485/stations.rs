//! AB485's master and slave, and reads and writes of the slave's memory.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::time::Duration;

use super::dialect::Spoken;
use super::frame::{READ, START, WRITE};
use super::{Body, Frame};
use crate::codec::in_range;
use crate::machine::master::{Manners, Master, Verdict};
use crate::machine::memory::Memory;
use crate::machine::receiver::Measure;
use crate::machine::slave::{Served, Service, Slave};
use crate::machine::{Access, Addressable, Area, Line, Machine, Place, Profile, Setup, Stations};
use crate::support::emitted;
use crate::{EmitError, Role, Wire};

const REPLY_DELAY_BITS: u64 = 10;
/// The paper sets no limit to a pause inside a frame. Without one, a damaged count would make a
/// receiver swallow the next request.
const LONGEST_PAUSE_CHARACTERS: usize = 10;
const AREAS: [Area; 1] =
    [Area { name: "memory", title: "Memory", bits: 8, most_read: 255, most_written: 255 }];

impl Spoken {
    fn measure_as(self, role: Role, bytes: &[u8]) -> Measure {
        if !matches!(bytes, [START] | [START, _] | [START, _, READ | WRITE, ..]) {
            return Measure::Junk;
        }
        let parses = |frame: &[u8]| Frame::parse(frame, role, self.0).is_ok();
        self.0
            .frame_len(bytes, role)
            .map_or(Measure::Partial, |len| Measure::of(bytes, len, parses))
    }

    fn frame(self, device: u16, body: Body) -> Result<Vec<u8>, EmitError> {
        let id = in_range("id", device.into(), 1..=254)? as u8;
        emitted(self.0.max_len(), |out| Frame { id, body }.emit(self.0, out))
    }

    /// The answer to a request, unless it is out of range.
    fn answer(self, setup: &Setup, memory: &mut Memory, request: Frame) -> Option<Vec<u8>> {
        let device = request.id.into();
        let place = |address| Place { device, area: 0, address };
        match request.body {
            Body::Read { address, count } => {
                let items = memory.read(setup, place(address), count.into())?;
                self.frame(device, Body::ReadAnswer(&narrowed(&items))).ok()
            }
            Body::Write { address, data: data @ [_, ..] } => {
                memory.write(setup, place(address), &widened(data))?;
                self.frame(device, Body::WriteAnswer).ok()
            }
            _ => None,
        }
    }
}

fn narrowed(items: &[u16]) -> Vec<u8> {
    items.iter().map(|&item| item as u8).collect()
}

fn widened(bytes: &[u8]) -> Vec<u16> {
    bytes.iter().copied().map(u16::from).collect()
}

impl Manners for Spoken {
    fn measure(&self, bytes: &[u8], _: bool) -> Measure {
        self.measure_as(Role::Response, bytes)
    }

    fn gap(&self, setup: &Setup) -> Duration {
        setup.line.bits(REPLY_DELAY_BITS)
    }

    fn pause(&self, setup: &Setup) -> Duration {
        setup.line.characters(LONGEST_PAUSE_CHARACTERS) + setup.latency
    }

    // Unlike a listener, the master takes an answer that has the very bytes of its request.
    fn judge(&self, request: &[u8], frame: &[u8]) -> Verdict {
        if self.is_answer(request, frame) { Verdict::Answer } else { Verdict::Other }
    }
}

impl Service for Spoken {
    fn areas(&self) -> &'static [Area] {
        &AREAS
    }

    fn measure(&self, setup: &Setup, bytes: &[u8], _: bool) -> Measure {
        let is_mine = bytes.get(1).is_none_or(|&id| setup.owns(id));
        match (self.measure_as(Role::Request, bytes), self.measure_as(Role::Response, bytes)) {
            (request @ Measure::Whole(_), _) | (request, Measure::Junk) => request,
            (request, _) if is_mine => request,
            // Another slave's answer is passed over whole, since its data may look like a request.
            (_, answer) => answer,
        }
    }

    fn gap(&self, setup: &Setup) -> Duration {
        Manners::gap(self, setup)
    }

    fn pause(&self, setup: &Setup) -> Duration {
        Manners::pause(self, setup)
    }

    fn serve(&mut self, setup: &Setup, memory: &mut Memory, frame: &[u8]) -> Served {
        match Frame::parse(frame, Role::Request, self.0) {
            Ok(request) if setup.owns(request.id) => {
                let reply = self.answer(setup, memory, request);
                Served { by: vec![request.id.into()], reply, within: None }
            }
            _ => Served::default(),
        }
    }
}

impl Stations for Spoken {
    fn profile(&self) -> Profile {
        Profile::new(&Line::PLAIN, 1..=254)
    }

    fn master(&self, setup: &Setup) -> Box<dyn Machine> {
        Box::new(Master::new(*self, setup))
    }

    fn slave(&self, setup: &Setup) -> Box<dyn Machine> {
        Box::new(Slave::new(*self, setup))
    }

    fn addressable(&self) -> Option<&dyn Addressable> {
        Some(self)
    }
}

impl Addressable for Spoken {
    fn areas(&self) -> &'static [Area] {
        &AREAS
    }

    fn read(&self, from: Place, count: u16) -> Result<Wire, EmitError> {
        from.check(&AREAS, count.into(), |area| area.most_read)?;
        self.frame(from.device, Body::Read { address: from.address, count }).map(Wire::from)
    }

    fn items(&self, reply: &[u8], _: u16) -> Vec<u16> {
        match Frame::parse(reply, Role::Response, self.0) {
            Ok(Frame { body: Body::ReadAnswer(data), .. }) => widened(data),
            _ => Vec::new(),
        }
    }

    fn write(&self, to: Place, items: &[u16]) -> Result<Wire, EmitError> {
        to.check(&AREAS, items.len(), |area| area.most_written)?;
        let body = Body::Write { address: to.address, data: &narrowed(items) };
        self.frame(to.device, body).map(Wire::from)
    }

    fn overheard(&self, request: &[u8], reply: Option<&[u8]>) -> Vec<Access> {
        let Ok(Frame { id, body }) = Frame::parse(request, Role::Request, self.0) else {
            return Vec::new();
        };
        let (address, items, is_write) = match (body, reply) {
            (Body::Read { address, count }, Some(reply)) => {
                (address, self.items(reply, count), false)
            }
            (Body::Write { address, data }, _) => (address, widened(data), true),
            _ => return Vec::new(),
        };
        vec![Access { from: Place { device: id.into(), area: 0, address }, items, is_write }]
    }
}
