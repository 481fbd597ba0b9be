//! What is waiting to be sent, and what each answer is for. One job is on the line at a time.

mod cycle;
mod scan;
mod window;

use std::collections::VecDeque;
use std::time::Duration;

use wirebench_protocol::Wire;
use wirebench_protocol::counted;
use wirebench_protocol::machine::{Outcome, Place};

use crate::Report;
use crate::bus::Bus;
use crate::watch::{Point, Watch};
pub use cycle::Cycle;
pub use scan::Scan;
pub use window::Shown;

/// More than a person can mean to have waiting.
const MOST_QUEUED: usize = 256;

#[derive(Clone)]
pub struct Job {
    pub request: Wire,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// A frame of the user's.
    Send,
    Script,
    ReadRow(u32, Point),
    WriteRow(u32),
    Probe(u16),
    ReadShown(Place, u16),
    WriteShown,
}

#[derive(Default)]
pub struct Jobs {
    /// What the user asked for by a click. It goes first.
    queue: VecDeque<Job>,
    pub script: Option<Cycle<Wire>>,
    /// The ids of the rows to read.
    pub poll: Option<Cycle<u32>>,
    pub scan: Option<Scan>,
    pub watch: Watch,
    pub shown: Shown,
    pub report: Option<Report>,
    /// Nothing starts before this.
    held_until: Duration,
    /// A scan takes every other turn, so that polling goes on.
    was_probe: bool,
}

impl Job {
    pub fn read_row(bus: &Bus, id: u32, point: Point) -> Option<Self> {
        let request = bus.data()?.read(point.place, point.count).ok()?;
        Some(Self { request, purpose: Purpose::ReadRow(id, point) })
    }
}

impl Jobs {
    pub fn push(&mut self, jobs: impl IntoIterator<Item = Job>) -> Result<(), String> {
        if self.queue.len() >= MOST_QUEUED {
            return Err("too many requests are waiting already".into());
        }
        self.queue.extend(jobs);
        Ok(())
    }

    /// Drops what was asked for by a click, which must not surprise anyone later.
    pub fn abandon(&mut self, current: Option<Job>, why: &str) {
        let report = Some(Report::bad(why));
        // The rest of a sequence makes no sense later, or without the frame that was lost.
        if self.script.take_if(|script| !script.rewind()).is_some() {
            self.report.clone_from(&report);
        }
        for job in current.into_iter().chain(std::mem::take(&mut self.queue)) {
            match job.purpose {
                Purpose::Send | Purpose::Script => self.report.clone_from(&report),
                Purpose::ReadShown(..) | Purpose::WriteShown => {
                    self.shown.report.clone_from(&report)
                }
                Purpose::WriteRow(id) => {
                    self.watch.get(id).into_iter().for_each(|row| row.written.clone_from(&report));
                }
                Purpose::ReadRow(..) | Purpose::Probe(_) => {}
            }
        }
    }

    pub fn stop_repeating(&mut self) {
        (self.script, self.poll) = (None, None);
        self.scan.iter_mut().for_each(Scan::cancel);
    }

    pub fn hold_until(&mut self, time: Duration) {
        self.held_until = time;
    }

    /// When there will be a job, if there is none now.
    pub fn deadline(&self) -> Option<Duration> {
        let is_scanning = self.scan.as_ref().is_some_and(|scan| scan.status.is_running);
        let is_waiting = is_scanning || !self.queue.is_empty();
        let due = if is_waiting { Some(Duration::ZERO) } else { self.cycle_due() };
        due.map(|due| due.max(self.held_until))
    }

    fn cycle_due(&self) -> Option<Duration> {
        let cycles = [self.script.as_ref().map(Cycle::due), self.poll.as_ref().map(Cycle::due)];
        cycles.into_iter().flatten().min()
    }

    pub fn next(&mut self, now: Duration, bus: Option<&Bus>) -> Option<Job> {
        if now < self.held_until {
            return None;
        }
        let probe = || self.scan.as_ref()?.probe(bus?);
        let job = match (self.queue.pop_front(), probe()) {
            (Some(job), _) => Some(job),
            (None, Some(probe)) if !self.was_probe => Some(probe),
            (None, probe) => self.next_of_cycles(now, bus).or(probe),
        };
        self.was_probe = job.as_ref().is_some_and(|job| matches!(job.purpose, Purpose::Probe(_)));
        job
    }

    fn next_of_cycles(&mut self, now: Duration, bus: Option<&Bus>) -> Option<Job> {
        // Whichever has waited longer goes first, so that neither can starve the other.
        while let Some(due) = self.cycle_due().filter(|&due| due <= now) {
            if let Some(script) = self.script.as_mut().filter(|script| script.due() == due) {
                let request = script.take(now)?;
                self.script.take_if(|script| script.is_over());
                return Some(Job { request, purpose: Purpose::Script });
            }
            let poll = self.poll.as_mut()?;
            poll.refill(|| self.watch.points().map(|(id, _)| id).collect());
            let id = poll.take(now);
            let point = self.watch.points().find(|(other, _)| Some(*other) == id);
            if let Some(job) = point.and_then(|(id, point)| Job::read_row(bus?, id, point)) {
                return Some(job);
            }
        }
        None
    }

    /// Takes the end of a job that was sent with no master to wait for its reply.
    pub fn finish_unpaired(&mut self, now: Duration, job: &Job) {
        let sent = counted(job.request.bytes.len(), "byte");
        self.note_sent(now, job, Report::good(format!("Sent {sent}")));
    }

    pub fn finish(
        &mut self,
        now: Duration,
        bus: &Bus,
        job: &Job,
        outcome: &Outcome,
        report: Report,
    ) {
        let items = |count: u16| match (outcome, bus.data()) {
            (Outcome::Reply(reply), Some(data)) => Ok(data.items(reply, count)),
            _ => Err(report.text.clone()),
        };
        match job.purpose {
            Purpose::Send | Purpose::Script => self.note_sent(now, job, report),
            Purpose::ReadRow(id, point) => {
                if let Some(poll) = &mut self.poll {
                    poll.rest(now);
                }
                if let Some(row) = self.watch.get(id) {
                    row.record(now, point, items(point.count));
                }
            }
            Purpose::WriteRow(id) => {
                if let Some(row) = self.watch.get(id) {
                    let is_done = report.is_good == Some(true);
                    row.written = Some(if is_done { Report::good("Written") } else { report });
                }
            }
            Purpose::Probe(device) => {
                if let Some(scan) = &mut self.scan {
                    scan.finish(device, outcome, report);
                }
            }
            Purpose::ReadShown(from, count) => self.shown.take_read(bus, from, count, items(count)),
            Purpose::WriteShown => {
                // The rest of a change makes no sense without this part.
                if report.is_good == Some(false) {
                    self.queue.retain(|job| job.purpose != Purpose::WriteShown);
                }
                self.shown.take_write(report);
            }
        }
    }

    fn note_sent(&mut self, now: Duration, job: &Job, report: Report) {
        if let (Purpose::Script, Some(script)) = (job.purpose, &mut self.script) {
            script.rest(now);
        }
        self.report = Some(report);
    }
}
