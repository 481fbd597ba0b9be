//! A connection's whole life: it records the line, and drives the master or the slave on it.

mod commands;
mod report;

use std::collections::VecDeque;
use std::time::Duration;

use wirebench_capture::{Direction, Fault, Stream};
use wirebench_protocol::machine::{Event, Machine};
use wirebench_protocol::{Chars, Wire};

use crate::bus::Bus;
use crate::demo::Demo;
use crate::echo::Echo;
use crate::jobs::{Job, Jobs, Purpose};
use crate::recording::Recording;
use crate::settings::millis;
use crate::stand_in::StandInError;
use crate::{Mode, Report, Settings};

const INTERRUPTS_KEPT: usize = 200;
/// Beyond the line's own times, how long an echo may take.
const SLOWEST_ECHO: Duration = Duration::from_millis(100);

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
pub struct Session {
    settings: Settings,
    bus: Option<Bus>,
    recording: Recording,
    /// The port that the recording is of.
    port: Port,
    /// While the port is open, when it may first be sent to.
    ready_at: Option<Duration>,
    is_ready: bool,
    demo: Option<Demo>,
    echo: Echo,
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

struct Current {
    job: Job,
    /// When its request was last put on the line.
    sent_at: Duration,
    /// Without a master, when its last character is out.
    ends_at: Option<Duration>,
}

impl Default for Session {
    fn default() -> Self {
        Self {
            settings: Settings::default(),
            bus: None,
            recording: Recording::new(false),
            port: Port::Adapter,
            ready_at: None,
            is_ready: false,
            demo: None,
            echo: Echo::default(),
            outbox: VecDeque::new(),
            master: None,
            jobs: Jobs::default(),
            current: None,
            slave: None,
            first_device: None,
            stand_in_error: None,
            is_answering: false,
            accepted: 0,
            interrupts: VecDeque::new(),
            origin: None,
        }
    }
}

impl Session {
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn stream(&self) -> &Stream {
        &self.recording.stream
    }

    /// Going between the demo and an adapter starts afresh, so that nothing of one reaches the other.
    pub fn handle_opened(&mut self, now: Duration, port: Port) {
        if std::mem::replace(&mut self.port, port) != port {
            self.stop("The port was changed");
            self.clear();
            self.jobs.watch.restart(self.bus.as_ref());
        }
        let wait = if port == Port::Demo { 0 } else { self.settings.port.reset_wait_ms };
        self.ready_at = Some(now + millis(wait));
        self.origin.get_or_insert(now);
        self.restart_demo(now);
        self.handle_timeout(now);
    }

    /// The port has gone, but may be back. Polling, scripts and answering then go on.
    pub fn handle_lost(&mut self) {
        (self.ready_at, self.is_ready, self.demo) = (None, false, None);
        self.recording.interrupt();
        self.echo = Echo::default();
        self.outbox.clear();
        self.abandon("The port was closed before this was done");
    }

    /// The user has closed the port.
    pub fn handle_closed(&mut self) {
        self.handle_lost();
        self.stop("The port was closed");
    }

    pub fn handle_bytes(&mut self, now: Duration, bytes: &[u8]) {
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
        self.is_ready = self.ready_at.is_some_and(|at| now >= at);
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
            return self.ready_at;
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
        self.outbox.pop_front()
    }

    /// The machine that is on the line.
    fn machine(&mut self) -> Option<&mut Box<dyn Machine>> {
        match self.settings.mode {
            _ if !self.is_ready => None,
            Mode::Master => self.master.as_mut(),
            Mode::Slave if self.is_answering => self.slave.as_mut(),
            _ => None,
        }
    }

    fn hear(&mut self, now: Duration, chars: Chars) {
        if chars.bytes.is_empty() {
            return;
        }
        self.recording.push(now, self.settings.port.line, Direction::Rx, chars);
        if let Some(machine) = self.machine() {
            machine.handle_chars(now, chars);
        }
    }

    fn transmit(&mut self, now: Duration, wire: Wire) {
        let Settings { port, timing, .. } = self.settings;
        self.recording.push(now, port.line, Direction::Tx, wire.chars());
        if let Some(demo) = &mut self.demo {
            return demo.send(now, wire);
        }
        if port.removes_echo {
            let sent = now + port.line.characters(wire.bytes.len());
            self.echo.expect(&wire.bytes, sent + millis(timing.latency_ms) + SLOWEST_ECHO);
        }
        self.outbox.push_back(wire.bytes);
    }

    /// Takes all that the machine has to give, and gives it the next job once it is free.
    fn drive(&mut self, now: Duration) {
        while self.is_ready {
            if let Some(event) = self.machine().and_then(|machine| machine.poll_event()) {
                self.take_event(now, event);
            } else if let Some(wire) = self.machine().and_then(|machine| machine.poll_transmit(now))
            {
                if let Some(current) = self.current.as_mut().filter(|it| it.job.request == wire) {
                    current.sent_at = now;
                }
                self.transmit(now, wire);
            } else if self.current.is_none()
                && let Some(job) = self.jobs.next(now, self.bus.as_ref())
            {
                self.start(now, job);
            } else {
                break;
            }
        }
    }

    fn start(&mut self, now: Duration, job: Job) {
        let mut setup = self.settings.setup();
        if let (Purpose::Probe(_), Some(scan)) = (job.purpose, &self.jobs.scan) {
            (setup.timeout, setup.retries) = (scan.timeout, 0);
        }
        if job.purpose == Purpose::Send {
            self.jobs.report = Some(Report::open("Sending…"));
        }
        let mut ends_at = None;
        if let Some(master) = &mut self.master {
            master.set_up(&setup);
            master.request(now, job.request.clone()).expect("a master is idle between jobs");
        } else {
            ends_at = Some(now + setup.line.characters(job.request.bytes.len()));
            self.transmit(now, job.request.clone());
        }
        self.current = Some(Current { job, sent_at: now, ends_at });
    }

    fn take_event(&mut self, now: Duration, event: Event) {
        match event {
            Event::Finished(outcome) => {
                if let Some((done, bus)) = self.current.take().zip(self.bus.as_ref()) {
                    self.jobs.finish(now, bus, &done.job, &outcome, now - done.sent_at);
                }
            }
            Event::Accepted(_) => self.accepted += 1,
            Event::Interrupt { device, code } => {
                self.log_interrupt(now, device, code, "acknowledged")
            }
            Event::InterruptAnswered { device, code, was_known } => {
                let news = if was_known { "acknowledged" } else { "unknown to the master" };
                self.log_interrupt(now, device, code, news);
            }
            _ => {}
        }
    }

    fn log_interrupt(&mut self, now: Duration, device: u16, code: u8, news: &str) {
        let seconds = now.saturating_sub(self.origin.unwrap_or(now)).as_secs_f64();
        self.interrupts.truncate(INTERRUPTS_KEPT - 1);
        self.interrupts
            .push_front(format!("{seconds:.3} s: device {device}, interrupt {code}, {news}"));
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

    /// Only the line in memory can carry one.
    fn has_ninth_bit(&self) -> bool {
        self.port == Port::Demo && self.bus.as_ref().is_some_and(Bus::is_nine_bit)
    }

    fn clear(&mut self) {
        // `configure` has accepted these settings.
        self.recording.clear(self.has_ninth_bit(), &self.settings).ok();
        (self.interrupts, self.accepted) = Default::default();
    }

    fn restart_demo(&mut self, now: Duration) {
        let is_running = self.port == Port::Demo && self.ready_at.is_some();
        self.demo = is_running.then(|| Demo::new(now, &self.settings)).flatten();
    }
}
