//! What a session shows of itself.

use std::time::Duration;

use wirebench_capture::{Direction, format_delay};
use wirebench_protocol::machine::Place;

use super::Session;
use crate::bus::Bus;
use crate::settings::millis;
use crate::{Mode, RawLine, RawView, Report, Status};

/// How often the watch table reads the stand-in's own data.
const OWN_DATA_PERIOD: Duration = Duration::from_millis(200);
/// How far back the last frame that was sent is looked for.
const RECENT_ROWS: usize = 64;

impl Session {
    /// Decodes what has come. Call it as often as the page is drawn, before [`Self::status`].
    pub fn update(&mut self, now: Duration) {
        self.recording.update();
        let Some(slave) = self.slave.as_ref().filter(|_| self.settings.mode == Mode::Slave) else {
            return;
        };
        for row in &mut self.jobs.watch.rows {
            let is_due = row.read_at().is_none_or(|at| now >= at + OWN_DATA_PERIOD);
            if let (&Ok(point), true) = (&row.point, is_due) {
                let addresses = (point.place.address..=u16::MAX).take(point.count.into());
                let items = addresses.map(|address| slave.get(Place { address, ..point.place }));
                let items: Option<Vec<_>> = items.collect();
                row.record(now, point, items.ok_or("Not in the stand-in".into()));
            }
        }
    }

    /// It changes whenever a row of the stream may have.
    pub fn revision(&self) -> u32 {
        self.recording.revision
    }

    /// How many of the stream's items to show.
    pub fn item_count(&self, now: Duration) -> usize {
        self.recording.settled_count(now)
    }

    /// The totals of those items, in words.
    pub fn counts(&self, now: Duration) -> String {
        self.recording.counts(now, self.is_reply_due(now))
    }

    /// Whether the last request may still get its reply.
    pub fn is_reply_due(&self, now: Duration) -> bool {
        self.recording.is_within(now, millis(self.settings.timing.timeout_ms))
    }

    /// Whether recording has stopped for lack of room.
    pub fn is_full(&self) -> bool {
        self.recording.is_full()
    }

    pub fn raw(&self, view: RawView) -> Vec<RawLine> {
        self.recording.raw(view)
    }

    /// How many of the newest bytes came with the line's present settings.
    pub fn heard(&self) -> usize {
        self.recording.heard_with(self.settings.port.bus_line())
    }

    pub fn status(&self) -> Status {
        let (jobs, mode) = (&self.jobs, self.settings.mode);
        let slave = self.slave.as_deref().filter(|_| mode == Mode::Slave);

        let addressed =
            self.bus.as_ref().filter(|bus| mode != Mode::Listen && bus.data().is_some());
        Status {
            abilities: self.bus.as_ref().map(Bus::abilities).unwrap_or_default(),

            is_waiting_for_reset: self.ready_at.is_some() && !self.is_ready,
            bridge: self.bridge.as_ref().map(|bridge| bridge.state),
            suspects_echo: self.loop_guard.has_tripped && !self.settings.port.removes_echo,
            has_unfit_frame: self.has_unfit_frame,
            is_muted: slave.is_some_and(|slave| slave.state() == "muted"),
            report: self.overheard_reply().or_else(|| jobs.report.clone()),
            is_playing: jobs.script.is_some(),
            is_polling: jobs.poll.is_some(),
            is_answering: self.is_answering,
            watch: jobs.watch.rows.iter().map(|row| row.value(slave.is_some())).collect(),
            plot: addressed.map(|_| jobs.watch.series()).unwrap_or_default(),
            scan: jobs.scan.as_ref().map(|scan| scan.status.clone()),
            window: addressed.map(|bus| jobs.shown.status(bus, slave)).unwrap_or_default(),
            interrupts: self.interrupts.iter().cloned().collect(),
            stand_in_error: self.stand_in_error.clone(),
            accepted: self.accepted,
        }
    }

    /// While listening there is no master, but the decoder pairs what the user sent.
    fn overheard_reply(&self) -> Option<Report> {
        let was_sent = self.jobs.report.as_ref()?.is_good == Some(true);
        let decoded = Some(self.stream().decoded())
            .filter(|_| was_sent && self.settings.mode == Mode::Listen)?;
        let mut recent =
            (0..decoded.len()).rev().take(RECENT_ROWS).filter_map(|it| decoded.row(it));
        let reply = recent.find(|row| row.direction() == Some(Direction::Tx))?.frame()?.reply()?;
        let (delay, meaning) = (format_delay(reply.delay()?), reply.explain().summary);
        let is_good = Some(reply.is_intact() && !reply.is_refusal());
        Some(Report { text: format!("Reply after {delay}: {meaning}"), is_good })
    }
}
