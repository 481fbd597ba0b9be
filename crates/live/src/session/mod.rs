//! A connection's life: opening, losing and closing its port, and what comes from it meanwhile.

mod bridged;
mod commands;
mod drive;
mod keeping;
mod report;

use std::collections::VecDeque;
use std::time::Duration;

use wirebench_capture::{Fault, Stream};
use wirebench_protocol::Library;
use wirebench_protocol::machine::Machine;

use crate::bridge::Bridge;
use crate::bus::Bus;
use crate::demo::Demo;
use crate::echo::Echo;
use crate::jobs::Jobs;
use crate::loop_guard::LoopGuard;
use crate::recording::Recording;
use crate::settings::millis;
use crate::stand_in::StandInError;
use crate::{Mode, Settings};
use drive::Current;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    Adapter,
    /// Our own machines, in memory.
    Demo,
}

/// Nothing is sent unless a [`Command`](crate::Command) has asked for it.
///
/// After any other call, take all that [`Self::poll_transmit`] has, and call
/// [`Self::handle_timeout`] by [`Self::poll_timeout`].
#[derive(Default)]
pub struct Session {
    settings: Settings,
    library: Library,
    bus: Option<Bus>,
    recording: Recording,
    /// While the demo runs, the recording of the adapter.
    set_aside: Option<Recording>,
    /// With the bridge, the recording of a plain adapter; and the other way round.
    other_width: Option<Recording>,
    /// How many recordings have been given a number.
    numbered: u32,
    /// While the port is open, when it may first be sent to.
    ready_at: Option<Duration>,
    is_ready: bool,
    demo: Option<Demo>,
    bridge: Option<Bridge>,
    echo: Echo,
    loop_guard: LoopGuard,
    /// The last frame was not sent, since it does not fit the line's data bits.
    has_unfit_frame: bool,
    outbox: VecDeque<Vec<u8>>,

    master: Option<Box<dyn Machine>>,
    jobs: Jobs,
    current: Option<Current>,

    /// It keeps its data in the other modes too.
    slave: Option<Box<dyn Machine>>,
    first_device: Option<u16>,
    stand_in_error: Option<StandInError>,
    is_answering: bool,
    accepted: usize,
    interrupts: VecDeque<String>,
    /// The time of the first open, from which the interrupt log counts.
    origin: Option<Duration>,
}

impl Session {
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn stream(&self) -> &Stream {
        &self.recording.stream
    }

    /// The demo has a recording of its own, and nothing that it sends goes on to an adapter.
    pub fn handle_opened(&mut self, now: Duration, port: Port) {
        if self.is_demo() != (port == Port::Demo) {
            self.handle_closed();
        }
        if port == Port::Demo && !self.is_demo() {
            let revision = self.recording.revision;
            self.set_aside = Some(std::mem::take(&mut self.recording));
            self.recording.revision = revision;
            self.start_afresh();
        }
        if self.recording.journal.is_ended {
            self.clear();
        }
        let wait = if port == Port::Demo { 0 } else { self.settings.port.reset_wait_ms };
        self.ready_at = Some(now + millis(wait));
        self.origin.get_or_insert(now);
        self.restart_demo(now);
        self.restart_bridge();
        self.handle_timeout(now);
    }

    /// The port has gone, but may be back. Polling, scripts and answering then go on.
    pub fn handle_lost(&mut self) {
        (self.ready_at, self.is_ready, self.demo, self.bridge) = (None, false, None, None);
        self.recording.interrupt();
        (self.echo, self.loop_guard, self.has_unfit_frame) = Default::default();
        self.outbox.clear();
        self.abandon("The port was closed before this was done");
    }

    /// The user has closed the port.
    pub fn handle_closed(&mut self) {
        self.handle_lost();
        self.stop("The port was closed");
        if let Some(recording) = self.set_aside.take() {
            self.start_afresh();
            let revision = std::mem::replace(&mut self.recording, recording).revision;
            self.recording.revision = revision;
            self.recording.decode_as(&self.settings, &self.library).ok();
        }
    }

    fn is_demo(&self) -> bool {
        self.set_aside.is_some()
    }

    fn start_afresh(&mut self) {
        self.clear();
        self.jobs.watch.restart(self.bus.as_ref());
        self.jobs.shown.forget();
        self.jobs.scan = None;
    }

    pub fn handle_bytes(&mut self, now: Duration, bytes: &[u8]) {
        if self.bridge.is_some() {
            return self.hear_bridge(now, bytes);
        }
        let passed = self.echo.filter(bytes);
        self.hear(now, passed[..].into());
        self.drive(now);
    }

    pub fn handle_fault(&mut self, now: Duration, fault: Fault) {
        self.recording.push_fault(now, fault);
        if let Some(machine) = self.machine() {
            machine.handle_line_error(now);
        }
        self.drive(now);
    }

    pub fn handle_timeout(&mut self, now: Duration) {
        self.note_readiness(now);
        let held = self.echo.expire(now);
        self.hear(now, held[..].into());
        if let Some(demo) = &mut self.demo {
            let stand_in = self.first_device.filter(|_| self.settings.mode == Mode::Slave);
            for wire in demo.advance(now, stand_in) {
                self.hear(now, wire.chars());
            }
        }
        if let Some(machine) = self.machine() {
            machine.handle_timeout(now);
        }
        if let Some(done) = self.current.take_if(|it| it.ends_at.is_some_and(|end| now >= end)) {
            self.jobs.finish_unpaired(now, &done.job);
        }
        self.drive(now);
    }

    pub fn poll_timeout(&mut self) -> Option<Duration> {
        if !self.is_ready {
            return self.ready_at.filter(|_| self.bridge.is_none());
        }
        let job = match &self.current {
            Some(current) => current.ends_at,
            None => self.jobs.deadline(),
        };
        let machine = self.machine().and_then(|machine| machine.poll_timeout());
        let demo = self.demo.as_ref().and_then(Demo::deadline);
        [job, machine, demo, self.echo.deadline()].into_iter().flatten().min()
    }

    /// Bytes to give the port in one write.
    pub fn poll_transmit(&mut self) -> Option<Vec<u8>> {
        self.outbox.pop_front().or_else(|| self.bridge.as_mut()?.poll_transmit())
    }

    /// A bridge says itself when it has started.
    fn note_readiness(&mut self, now: Duration) {
        self.is_ready = match &self.bridge {
            Some(bridge) => bridge.is_ready(),
            None => self.ready_at.is_some_and(|at| now >= at),
        };
    }

    /// Drops the exchange that is open, and the ones that wait for it.
    fn abandon(&mut self, why: &str) {
        self.jobs.abandon(self.current.take().map(|current| current.job), why);
        let bus = self.bus.as_ref().filter(|_| self.settings.mode == Mode::Master);
        self.master = bus.map(|bus| bus.stations().master(&self.settings.setup()));
        // A reply that was never sent would be stale by the time it could be.
        if let Some(slave) = &mut self.slave {
            slave.hang_up();
        }
    }

    /// Ends all sending until the user asks again.
    fn stop(&mut self, why: &str) {
        self.abandon(why);
        self.jobs.stop_repeating();
        self.is_answering = false;
    }

    /// Only the bridge and the line in memory can carry one.
    fn has_ninth_bit(&self) -> bool {
        match self.is_demo() {
            true => self.bus.as_ref().is_some_and(Bus::is_nine_bit),
            false => self.settings.port.bridge.is_some(),
        }
    }

    fn clear(&mut self) {
        // `configure` has accepted these settings.
        self.recording.clear(self.has_ninth_bit(), &self.settings, &self.library).ok();
        (self.interrupts, self.accepted, self.jobs.report) = Default::default();
    }

    fn restart_demo(&mut self, now: Duration) {
        let is_running = self.is_demo() && self.ready_at.is_some();
        self.demo = is_running.then(|| Demo::new(now, &self.settings, &self.library)).flatten();
    }
}
