//! A Modbus node: which frames it takes and answers. With several addresses it is a MultiSlave,
//! and with mMODBUS a SuperSlave.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::time::Duration;

use super::diagnostics::Diagnostics;
use super::dialect::Spoken;
use super::functions::{DIAGNOSTICS, EXCEPTION_FLAG};
use super::server::{Exception, Server};
use super::stations::{AREAS, COILS, HOLDING, write_multiple};
use super::{BROADCAST, Frame, Framing, Layout};
use crate::Role;
use crate::machine::master::Manners;
use crate::machine::memory::Memory;
use crate::machine::receiver::Measure;
use crate::machine::slave::{Served, Service};
use crate::machine::{Area, Place, Setup};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    spoken: Spoken,
    /// What may end an ASCII request in the place of LF.
    delimiter: u8,
    diagnostics: BTreeMap<u16, Diagnostics>,
}

/// The functions that reach a device's counters.
pub(super) const COUNTING: [u8; 3] = [DIAGNOSTICS, 11, 12];

pub(super) fn supports(setup: &Setup, code: u8) -> bool {
    setup.functions.as_ref().is_none_or(|codes| codes.contains(&code))
}

impl Node {
    pub fn new(spoken: Spoken) -> Self {
        Self { spoken, delimiter: b'\n', diagnostics: BTreeMap::new() }
    }

    /// Changes each device's counters. They are kept only if some function can read them, so
    /// that a plain slave has few states.
    fn count(&mut self, setup: &Setup, change: impl Fn(&mut Diagnostics)) {
        if setup.keeps_counters && COUNTING.into_iter().any(|code| supports(setup, code)) {
            setup.devices.iter().for_each(|&id| change(self.diagnostics.entry(id).or_default()));
        }
    }

    /// `frame` with an LF at its end, if it has the delimiter there.
    fn with_line_feed(&self, frame: &[u8]) -> Vec<u8> {
        match (self.spoken.framing, frame) {
            (Framing::Ascii, [line @ .., b'\r', end]) if *end == self.delimiter => {
                [line, b"\r\n"].concat()
            }
            _ => frame.to_vec(),
        }
    }

    fn is_broadcast(&self, device: u8) -> bool {
        device == BROADCAST && self.spoken.framing != Framing::Tcp
    }

    /// Has one device carry out a PDU, and returns its reply.
    fn execute(&mut self, mut server: Server, pdu: &[u8], is_broadcast: bool) -> Option<Vec<u8>> {
        let mut unkept = Diagnostics::default();
        let diagnostics = self.diagnostics.get_mut(&server.device).unwrap_or(&mut unkept);
        let was_listening_only = diagnostics.listens_only;
        diagnostics.note_request(is_broadcast);

        let layout = Layout::of(pdu, Role::Request, false);
        let is_ignored = was_listening_only && !pdu.starts_with(&[DIAGNOSTICS, 0, 1])
            || is_broadcast && !layout.may_broadcast();
        let result = (!is_ignored).then(|| match pdu[0] {
            code if !supports(server.setup, code) => Err(Exception::IllegalFunction),
            DIAGNOSTICS | 11 | 12 => diagnostics.serve(pdu, &mut self.delimiter),
            _ => server.serve(layout, pdu),
        });
        let is_mute = is_broadcast || was_listening_only || diagnostics.listens_only;
        diagnostics.note_result(pdu, result.as_ref(), is_mute);
        Some(match result.filter(|_| !is_mute)? {
            Ok(reply) => reply,
            Err(exception) => vec![pdu[0] | EXCEPTION_FLAG, exception as u8],
        })
    }

    fn broadcast_to(&mut self, devices: &[u16], setup: &Setup, memory: &mut Memory, pdu: &[u8]) {
        for &device in devices {
            self.execute(Server { setup, memory, device }, pdu, true);
        }
    }

    /// The broadcast that a super-request asks for, and its t_w. A wrong one gets nothing at all.
    fn borrow_bus(&mut self, server: Server, pdu: &[u8]) -> Option<(Vec<u8>, Duration)> {
        let Server { setup, memory, device } = server;
        let layout = Layout::of(pdu, Role::Request, true);
        let is_mute = self.diagnostics.get(&device).is_some_and(|it| it.listens_only);
        if is_mute || setup.is_failing || !layout.fits(pdu) || layout.flaw(pdu).is_some() {
            return None;
        }
        let field = |name| layout.number(pdu, name);
        let area = if pdu[0] == 0x41 { HOLDING } else { COILS };
        let source = Place { device, area, address: field("source")? };
        let items = memory.read(setup, source, field("quantity")?.into())?;
        let target = Place { address: field("target")?, ..source };
        target.check(&AREAS, items.len(), |area| area.most_written).ok()?;
        let broadcast = write_multiple(target, &items);

        let t_w = Duration::from_millis(field("t_w")?.into());
        if self.gap(setup).max(setup.delay) > t_w && !setup.ignores_t_w {
            return None;
        }
        // The node's other devices do not hear it on the line, so they are told here.
        let is_other = |other: &u16| *other != device && !setup.shares_data;
        let others: Vec<_> = setup.devices.iter().copied().filter(is_other).collect();
        self.broadcast_to(&others, setup, memory, &broadcast);
        Some((broadcast, t_w))
    }
}

/// Whether a PDU can only be a reply, such as the slave's own that the adapter heard back.
fn is_reply(pdu: &[u8], mmodbus: bool) -> bool {
    let as_reply = Layout::of(pdu, Role::Response, false);
    let is_sound = !as_reply.is_vendor() && as_reply.fits(pdu) && as_reply.flaw(pdu).is_none();
    as_reply.is_exception() || is_sound && !Layout::of(pdu, Role::Request, mmodbus).fits(pdu)
}

impl Service for Node {
    fn areas(&self) -> &'static [Area] {
        &AREAS
    }

    fn measure(&self, setup: &Setup, bytes: &[u8], is_silent: bool) -> Measure {
        if self.delimiter != b'\n' && self.spoken.framing == Framing::Ascii {
            let end = bytes.iter().position(|&byte| byte == b'\r').map(|cr| cr + 2);
            let line = self.with_line_feed(end.and_then(|end| bytes.get(..end)).unwrap_or(bytes));
            return self.spoken.measure_as(&[], &line, is_silent);
        }
        // The start of a request can pass for a reply, so that is tried only for other slaves.
        let roles: &[_] = match bytes[0] == BROADCAST || setup.owns(bytes[0]) {
            true => &[Role::Request],
            false => &[Role::Request, Role::Response],
        };
        self.spoken.measure_as(roles, bytes, is_silent)
    }

    fn gap(&self, setup: &Setup) -> Duration {
        self.spoken.gap(setup)
    }

    fn pause(&self, setup: &Setup) -> Duration {
        self.spoken.pause(setup)
    }

    fn serve(&mut self, setup: &Setup, memory: &mut Memory, frame: &[u8]) -> Served {
        self.note_frames(setup, 1);
        let (spoken, bytes, mut scratch) = (self.spoken, self.with_line_feed(frame), [0; 256]);
        let Ok(request) = Frame::parse(&bytes, spoken.framing, &mut scratch) else {
            return Served::default();
        };
        let (device, pdu) = (u16::from(request.device), request.pdu);
        if self.is_broadcast(request.device) {
            self.broadcast_to(&setup.devices, setup, memory, pdu);
            return Served { by: setup.devices.clone(), ..Served::default() };
        }
        if !setup.owns(device) || is_reply(pdu, spoken.mmodbus) {
            return Served::default();
        }

        let server = Server { setup, memory, device };
        let wrap = |device, pdu: &[u8]| spoken.wrap(Frame { device, pdu, ..request }).ok();
        let layout = Layout::of(pdu, Role::Request, spoken.mmodbus);
        let (reply, within) = if layout.is_super_request() && supports(setup, pdu[0]) {
            let (broadcast, t_w) = self.borrow_bus(server, pdu).unzip();
            (broadcast.and_then(|pdu| wrap(BROADCAST, &pdu)), t_w.filter(|_| !setup.ignores_t_w))
        } else {
            (self.execute(server, pdu, false).and_then(|pdu| wrap(request.device, &pdu)), None)
        };
        Served { by: vec![device], reply, within }
    }

    fn is_muted(&self) -> bool {
        self.diagnostics.values().any(|device| device.listens_only)
    }

    fn restart(&mut self) {
        *self = Self::new(self.spoken);
    }

    fn note_frames(&mut self, setup: &Setup, count: u64) {
        self.count(setup, |diagnostics| diagnostics.note_frames(count));
    }

    fn note_damage(&mut self, setup: &Setup) {
        self.count(setup, Diagnostics::note_damage);
    }
}
