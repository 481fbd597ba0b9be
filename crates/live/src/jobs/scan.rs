//! Looks for devices by reading one item from each id. Any answer shows one, even a refusal.

use std::time::Duration;

use wirebench_protocol::machine::{Outcome, Place};

use super::{Job, Purpose};
use crate::bus::Bus;
use crate::{Found, Report, ScanStatus};

pub struct Scan {
    ids: Vec<u16>,
    pub timeout: Duration,
    pub status: ScanStatus,
}

impl Scan {
    pub fn new(ids: Vec<u16>, timeout: Duration) -> Self {
        let status = ScanStatus { total: ids.len(), is_running: true, ..ScanStatus::default() };
        Self { ids, timeout, status }
    }

    pub fn cancel(&mut self) {
        self.status.is_running = false;
    }

    pub fn probe(&self, bus: &Bus) -> Option<Job> {
        let device = *self.ids.get(self.status.done).filter(|_| self.status.is_running)?;
        let request = bus.data()?.read(Place { device, area: 0, address: 0 }, 1).ok()?;
        Some(Job { request, purpose: Purpose::Probe(device) })
    }

    pub fn finish(&mut self, device: u16, outcome: &Outcome, report: Report) {
        // The probe may be from a scan that this one has replaced.
        if self.ids.get(self.status.done) != Some(&device) {
            return;
        }
        if matches!(outcome, Outcome::Reply(_) | Outcome::Refusal(_)) {
            self.status.found.push(Found { device, reply: report.text });
        }
        self.status.done += 1;
        self.status.is_running &= self.status.done < self.ids.len();
    }
}
