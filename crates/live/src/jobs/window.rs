//! The run of items that the memory editor shows.

use wirebench_protocol::machine::{Area, Machine, Place};

use super::{Job, Purpose};
use crate::bus::Bus;
use crate::typed::{self, FieldError};
use crate::{Report, Window, WindowStatus};

const MOST_SHOWN: u16 = 512;

#[derive(Default)]
pub struct Shown {
    window: Window,
    /// What a master has read of it.
    items: Vec<Option<u16>>,
    pub report: Option<Report>,
}

struct Run {
    first: Place,
    count: u16,
    area: Area,
}

impl Run {
    fn at(&self, offset: u16) -> Place {
        Place { address: self.first.address + offset, ..self.first }
    }
}

impl Shown {
    pub fn show(&mut self, window: Window) {
        if window != self.window {
            *self = Self { window, ..Self::default() };
        }
    }

    pub fn forget(&mut self) {
        (self.items, self.report) = Default::default();
    }

    fn run(&self, bus: &Bus) -> Result<Run, FieldError> {
        let Window { device, area, address, count } = &self.window;
        let first = bus.place(device, area, address)?;
        let count = typed::number("count", count, &(1..=MOST_SHOWN))?;
        let count = count.min((u16::MAX - first.address).saturating_add(1));
        Ok(Run { first, count, area: bus.areas()[first.area] })
    }

    /// The requests that read all of it.
    pub fn reads(&self, bus: &Bus) -> Result<Vec<Job>, String> {
        let run = self.run(bus).map_err(|error| error.text)?;
        let data = bus.data().ok_or("this protocol has no addresses")?;
        let read = |offset: u16| {
            let count = run.area.most_read.min(run.count - offset);
            let request = data.read(run.at(offset), count).map_err(|error| error.to_string())?;
            Ok(Job { request, purpose: Purpose::ReadShown(run.at(offset), count) })
        };
        (0..run.count).step_by(run.area.most_read.into()).map(read).collect()
    }

    /// The requests that write these items and no others, a run of neighbours at a time.
    pub fn writes(&self, bus: &Bus, mut changes: Vec<(u16, u16)>) -> Result<Vec<Job>, String> {
        let run = self.checked_run(bus, &changes)?;
        let data =
            bus.data().filter(|_| run.area.most_written > 0).ok_or("this area is read-only")?;
        changes.sort_unstable();
        let write = |neighbours: &[(u16, u16)]| {
            let items: Vec<_> = neighbours.iter().map(|(_, item)| *item).collect();
            let request =
                data.write(run.at(neighbours[0].0), &items).map_err(|it| it.to_string())?;
            Ok(Job { request, purpose: Purpose::WriteShown })
        };
        let runs = changes.chunk_by(|one, next| one.0 + 1 == next.0);
        runs.flat_map(|it| it.chunks(run.area.most_written.into())).map(write).collect()
    }

    /// Changes the stand-in's own items.
    pub fn store(
        &self,
        bus: &Bus,
        slave: &mut dyn Machine,
        changes: &[(u16, u16)],
    ) -> Result<(), String> {
        let run = self.checked_run(bus, changes)?;
        let mut store =
            |&(offset, item)| slave.set(run.at(offset), item).map_err(|it| it.to_string());
        changes.iter().try_for_each(&mut store)
    }

    fn checked_run(&self, bus: &Bus, changes: &[(u16, u16)]) -> Result<Run, String> {
        let run = self.run(bus).map_err(|error| error.text)?;
        let fits = |&(offset, item): &(u16, u16)| {
            offset < run.count && u32::from(item) >> run.area.bits == 0
        };
        if changes.iter().all(fits) { Ok(run) } else { Err("an item is out of range".into()) }
    }

    pub fn take_read(
        &mut self,
        bus: &Bus,
        from: Place,
        count: u16,
        read: Result<Vec<u16>, String>,
    ) {
        // The window may have moved since this was asked for.
        let Ok(Run { first, count: shown, .. }) = self.run(bus) else { return };
        let is_same_area = (first.device, first.area) == (from.device, from.area);
        let Some(offset) = from.address.checked_sub(first.address).filter(|_| is_same_area) else {
            return;
        };
        self.items.resize(shown.into(), None);
        let slots = self.items.iter_mut().skip(offset.into()).take(count.into());
        for (index, slot) in slots.enumerate() {
            *slot = read.as_ref().ok().and_then(|items| items.get(index).copied());
        }
        // The first failure stands, and so does the news of a write that this read follows.
        let verdict = self.report.as_ref().and_then(|report| report.is_good);
        match (read, verdict) {
            (Ok(_), None) => self.report = Some(Report::good("Read")),
            (Err(why), None | Some(true)) => self.report = Some(Report::bad(why)),
            _ => {}
        }
    }

    pub fn take_write(&mut self, report: Report) {
        self.report = Some(match report.is_good {
            Some(true) => Report::good("Written"),
            _ => Report::bad(format!("Not written. {}", report.text)),
        });
    }

    /// With a `slave`, its own items.
    pub fn status(&self, bus: &Bus, slave: Option<&dyn Machine>) -> WindowStatus {
        let run = match self.run(bus) {
            Ok(run) => run,
            Err(error) => return WindowStatus { error: Some(error), ..WindowStatus::default() },
        };
        let item = |offset: u16| match slave {
            Some(slave) => slave.get(run.at(offset)),
            None => self.items.get(usize::from(offset)).copied().flatten(),
        };
        let is_missing = slave.is_some() && item(0).is_none();
        WindowStatus {
            error: is_missing.then(|| {
                FieldError::new("device", "is not one of the stand-in's, or has no such address")
            }),
            first_address: run.first.address,
            bits: run.area.bits,
            is_writable: slave.is_some() || run.area.most_written > 0,
            items: (0..run.count).map(item).collect(),
            report: self.report.clone().filter(|_| slave.is_none()),
        }
    }
}
