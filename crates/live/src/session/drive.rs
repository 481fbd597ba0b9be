//! Passes characters between the line and the machine, and gives the master its jobs in turn.

use std::time::Duration;

use wirebench_capture::Direction;
use wirebench_protocol::machine::{Event, Machine, Outcome};
use wirebench_protocol::{Chars, Wire};

use super::Session;
use crate::bridge::Bridge;
use crate::jobs::{Job, Purpose};
use crate::settings::millis;
use crate::{Mode, Report, Settings};

const INTERRUPTS_KEPT: usize = 200;
/// Beyond the line's own times, how long an echo may take.
const SLOWEST_ECHO: Duration = Duration::from_millis(100);

/// The job that is on the line.
pub struct Current {
    pub job: Job,
    /// When its request was last put on the line.
    sent_at: Duration,
    /// Something has come since, whether or not it was the reply.
    has_heard: bool,
    /// Without a master, when its last character is out.
    pub ends_at: Option<Duration>,
}

impl Session {
    /// The machine that is on the line.
    pub(super) fn machine(&mut self) -> Option<&mut Box<dyn Machine>> {
        match self.settings.mode {
            _ if !self.is_ready => None,
            Mode::Master => self.master.as_mut(),
            Mode::Slave if self.is_answering => self.slave.as_mut(),
            _ => None,
        }
    }

    pub(super) fn hear(&mut self, now: Duration, chars: Chars) {
        if chars.bytes.is_empty() {
            return;
        }
        self.recording.push(now, self.settings.port.bus_line(), Direction::Rx, chars);
        self.loop_guard.hear(chars.bytes);
        if let Some(current) = &mut self.current {
            current.has_heard = true;
        }
        if let Some(machine) = self.machine() {
            machine.handle_chars(now, chars);
        }
    }

    pub(super) fn fits_line(&self, bytes: &[u8]) -> bool {
        self.is_demo() || self.settings.port.bus_line().data_bits > 7 || bytes.is_ascii()
    }

    fn is_own_echo_answered(&mut self, now: Duration, reply: &Wire) -> bool {
        let Settings { mode, port, timing, .. } = self.settings;
        let delays = millis(timing.latency_ms) + millis(self.settings.stand_in.delay_ms);
        let within = port.bus_line().characters(reply.bytes.len() + 4) + delays;
        let could_loop =
            mode == Mode::Slave && !port.removes_echo && !self.is_demo() && self.bridge.is_none();
        could_loop && !self.loop_guard.allows(now, &reply.bytes, within)
    }

    fn transmit(&mut self, now: Duration, wire: Wire) {
        let Settings { port, timing, .. } = self.settings;
        self.has_unfit_frame = !self.fits_line(&wire.bytes);
        if self.has_unfit_frame {
            return;
        }
        self.recording.push(now, port.bus_line(), Direction::Tx, wire.chars());
        if let Some(demo) = &mut self.demo {
            return demo.send(now, wire);
        }
        if self.bridge.is_some() {
            return self.outbox.push_back(Bridge::encode(&wire));
        }
        if port.removes_echo {
            let sent = now + port.bus_line().characters(wire.bytes.len());
            self.echo.expect(&wire.bytes, sent + millis(timing.latency_ms) + SLOWEST_ECHO);
        }
        self.outbox.push_back(wire.bytes);
    }

    /// Takes all that the machine has to give, and gives it the next job once it is free.
    pub(super) fn drive(&mut self, now: Duration) {
        while self.is_ready {
            if let Some(event) = self.machine().and_then(|machine| machine.poll_event()) {
                self.take_event(now, event);
            } else if let Some(wire) = self.machine().and_then(|machine| machine.poll_transmit(now))
            {
                if let Some(current) = self.current.as_mut().filter(|it| it.job.request == wire) {
                    (current.sent_at, current.has_heard) = (now, false);
                }
                if !self.is_own_echo_answered(now, &wire) {
                    self.transmit(now, wire);
                }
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
        self.current = Some(Current { job, sent_at: now, has_heard: false, ends_at });
    }

    fn take_event(&mut self, now: Duration, event: Event) {
        match event {
            Event::Finished(outcome) => self.finish(now, &outcome),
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

    fn finish(&mut self, now: Duration, outcome: &Outcome) {
        let Some((done, bus)) = self.current.take().zip(self.bus.as_ref()) else { return };
        let Current { job, sent_at, has_heard, .. } = done;
        let report = bus.report(&job.request.bytes, outcome, now - sent_at, has_heard);
        self.jobs.finish(now, bus, &job, outcome, report);
        // A late reply must not be taken for the answer to the next request.
        if *outcome == Outcome::NoReply && !matches!(job.purpose, Purpose::Probe(_)) {
            self.jobs.hold_until(now + millis(self.settings.timing.turnaround_ms));
        }
    }

    pub(super) fn log_interrupt(&mut self, now: Duration, device: u16, code: u8, news: &str) {
        let seconds = now.saturating_sub(self.origin.unwrap_or(now)).as_secs_f64();
        self.interrupts.truncate(INTERRUPTS_KEPT - 1);
        self.interrupts
            .push_front(format!("{seconds:.3} s: device {device}, interrupt {code}, {news}"));
    }
}
