//! Carries out what the user asks.

use std::sync::Arc;
use std::time::Duration;

use wirebench_protocol::machine::Place;
use wirebench_protocol::{Library, Wire, protocol};

use super::{Session, bridged};
use crate::bus::Bus;
use crate::jobs::{Cycle, Job, Purpose, Scan};
use crate::settings::millis;
use crate::{BridgeState, Command, Mode, Report, Script, Settings, typed};

const NEEDS_NINE_BITS: &str =
    "this needs 9-bit characters, which Web Serial cannot send or see without the bridge";

/// Why nothing was done: a clause that can follow "Not sent:", or a whole sentence.
type Refusal = String;

impl Session {
    /// A command that fails changes nothing and sends nothing.
    pub fn command(&mut self, now: Duration, command: Command) -> Result<(), Refusal> {
        match command {
            Command::Configure(settings) => self.configure(now, settings)?,
            Command::Clear => self.clear(),
            Command::Play(script) => self.play(now, script).inspect_err(|why| {
                self.jobs.report = Some(Report::bad(format!("Not sent: {why}")));
            })?,
            Command::StopScript => self.jobs.script = None,

            Command::Watch(rows) => self.jobs.watch.replace(rows, self.bus.as_ref()),
            Command::Poll(None) => self.jobs.poll = None,
            Command::Poll(Some(period)) => {
                self.mastered_bus()?;
                self.jobs.poll =
                    Some(Cycle::new(now, Vec::new(), Duration::ZERO, Some(millis(period))));
            }
            Command::ReadWatched => {
                let bus = self.mastered_bus()?;
                let reads =
                    self.jobs.watch.points().filter_map(|(id, it)| Job::read_row(bus, id, it));
                self.jobs.push(reads.collect::<Vec<_>>())?;
            }
            Command::WriteWatched { id, text } => {
                let report = self.write_watched(id, &text).unwrap_or_else(Report::bad);
                self.jobs.watch.get(id).ok_or("there is no such row")?.written = Some(report);
            }

            Command::Scan { ids, timeout_ms } => {
                let bus = self.mastered_bus()?;
                bus.data().ok_or("this protocol has no addresses to read")?;
                let ids = typed::ids("id list", &ids, &bus.profile.devices);
                self.jobs.scan = Some(Scan::new(ids.map_err(|it| it.text)?, millis(timeout_ms)));
            }
            Command::CancelScan => self.jobs.scan.iter_mut().for_each(Scan::cancel),

            Command::Show(window) => self.jobs.shown.show(window),
            Command::ReadShown => self.write_and_read_shown(Vec::new())?,
            Command::WriteShown(changes) => {
                match (&self.bus, &mut self.slave, self.settings.mode) {
                    (Some(bus), Some(slave), Mode::Slave) => {
                        self.jobs.shown.store(bus, &mut **slave, &changes)?
                    }
                    _ => self.write_and_read_shown(changes)?,
                }
            }

            Command::Answer(false) => self.stop_answering(),
            Command::Answer(true) => self.start_answering()?,
            Command::Interrupt { device, code } => self.interrupt(now, &device, &code)?,
        }
        self.drive(now);
        Ok(())
    }

    /// Takes the user's definitions. If the one in use has changed, that stops what is being sent,
    /// as another protocol does. If it has gone, it is kept until another is chosen.
    pub fn set_library(&mut self, now: Duration, mut library: Library) {
        let chosen = self.settings.protocol.as_deref();
        let in_use = chosen.filter(|name| protocol(name).is_err());
        let in_use = in_use.and_then(|name| Some((name, self.library.find(name).ok()?)));
        let has_changed = in_use.is_some_and(|(name, old)| {
            library.add(old.clone());
            library.find(name).is_ok_and(|new| !Arc::ptr_eq(&new, &old))
        });
        let is_detecting = chosen.is_none();
        self.library = library;
        // Neither can fail: the settings have been accepted, and their protocol is still there.
        if has_changed {
            let _ = self.apply(now, self.settings.clone(), true);
        } else if is_detecting {
            let _ = self.recording.decode_as(&self.settings, &self.library);
        }
    }

    fn configure(&mut self, now: Duration, settings: Settings) -> Result<(), Refusal> {
        let is_new_protocol = settings.protocol != self.settings.protocol;
        self.apply(now, settings, is_new_protocol)
    }

    fn apply(
        &mut self,
        now: Duration,
        settings: Settings,
        is_new_protocol: bool,
    ) -> Result<(), Refusal> {
        bridged::check_line(&settings.port)?;
        let old = &self.settings;
        let old_bridge = old.port.bridge;
        let is_new_dialect = is_new_protocol || settings.options != old.options;
        let is_new_mode = settings.mode != old.mode;
        let is_new_part = is_new_dialect || is_new_mode;
        let is_new_line = settings.port.bus_line() != old.port.bus_line();
        if is_new_part {
            let bus = settings
                .protocol
                .as_ref()
                .map(|name| Bus::new(&self.library, name, &settings.options));
            let bus = bus.transpose()?;
            self.recording.decode_as(&settings, &self.library)?;
            self.bus = bus;
        }
        self.settings = settings;

        if is_new_protocol {
            self.jobs.scan = None;
        }
        if is_new_protocol && self.is_demo() {
            self.clear();
        }
        self.set_up_slave(is_new_dialect);
        self.set_up_bridge(now, old_bridge);
        if is_new_part {
            let goes_on_answering = self.is_answering && !is_new_mode && !is_new_protocol;
            self.jobs.report = None;
            self.stop("The mode or protocol was changed");
            self.is_answering = goes_on_answering;
            self.jobs.watch.restart(self.bus.as_ref());
            self.jobs.shown.forget();
        }
        if is_new_part || is_new_line {
            self.restart_demo(now);
        }
        Ok(())
    }

    /// While the stand-in's settings are wrong, it keeps the last that were right.
    fn set_up_slave(&mut self, is_new_dialect: bool) {
        let Some(bus) = &self.bus else { return };
        let applied = self.settings.stand_in.apply(self.settings.setup(), &bus.profile);
        self.stand_in_error = applied.as_ref().err().cloned();
        if is_new_dialect || self.slave.is_none() {
            let mut slave = bus.stations().slave(&self.settings.setup());
            if let Some(old) = &self.slave {
                slave.inherit(&**old);
            }
            self.slave = Some(slave);
        }
        if let Some((slave, setup)) = self.slave.as_mut().zip(applied.ok()) {
            self.first_device = setup.devices.first().copied();
            slave.set_up(&setup);
        }
    }

    fn check_open(&self) -> Result<(), Refusal> {
        self.ready_at.ok_or("no port is open")?;
        match self.bridge.as_ref().map(|bridge| bridge.state) {
            Some(BridgeState::Unheard) => Err("the bridge has not said hello".into()),
            Some(BridgeState::OtherVersion(_)) => Err("the bridge has another sketch".into()),
            _ => Ok(()),
        }
    }

    /// The protocol, if the page can take part in it as `mode` now.
    fn bus_as(&self, mode: Mode) -> Result<&Bus, Refusal> {
        self.check_open()?;
        match &self.bus {
            _ if self.settings.mode != mode => Err(format!("this needs the mode {mode:?}")),
            None => Err("no protocol is chosen".into()),
            Some(bus) if bus.is_nine_bit() && !self.has_ninth_bit() => Err(NEEDS_NINE_BITS.into()),
            Some(bus) => Ok(bus),
        }
    }

    fn mastered_bus(&self) -> Result<&Bus, Refusal> {
        self.bus_as(Mode::Master)
    }

    fn play(&mut self, now: Duration, script: Script) -> Result<(), Refusal> {
        self.check_open()?;
        let wires = script.frames.iter().map(|frame| self.wire(frame));
        let mut wires = wires.collect::<Result<Vec<_>, _>>()?;
        match (wires.len(), script.period_ms) {
            (0, _) => Err("there is nothing to send".into()),
            (1, None) => self.jobs.push([Job { request: wires.remove(0), purpose: Purpose::Send }]),
            (_, period) => {
                self.jobs.script =
                    Some(Cycle::new(now, wires, millis(script.gap_ms), period.map(millis)));
                Ok(())
            }
        }
    }

    fn wire(&self, characters: &[u16]) -> Result<Wire, Refusal> {
        let has_ninth = self.has_ninth_bit();
        let ninth: Vec<_> = characters.iter().map(|&character| character > 0xFF).collect();
        let bytes: Vec<_> = characters.iter().map(|&character| character as u8).collect();
        if bytes.is_empty() {
            Err("there is nothing to send".into())
        } else if ninth.contains(&true) && !has_ninth {
            Err(NEEDS_NINE_BITS.into())
        } else if !self.fits_line(&bytes) {
            Err("a byte over 7F does not fit 7 data bits".into())
        } else {
            Ok(Wire { bytes, ninth: has_ninth.then_some(ninth) })
        }
    }

    fn write_watched(&mut self, id: u32, text: &str) -> Result<Report, Refusal> {
        let (_, point) =
            self.jobs.watch.points().find(|(other, _)| *other == id).ok_or("The row is wrong")?;
        let items = point.encode(text)?;
        if let (Mode::Slave, Some(slave)) = (self.settings.mode, &mut self.slave) {
            let place = |address| Place { address, ..point.place };
            let places = (point.place.address..=u16::MAX).take(items.len()).map(place);
            if places.clone().any(|place| slave.get(place).is_none()) {
                return Err("The stand-in has no such device or address".into());
            }
            places.zip(items).try_for_each(|(place, item)| slave.set(place, item)).ok();
            return Ok(Report::good("Set"));
        }
        let bus = self.mastered_bus().map_err(|why| format!("Not sent: {why}"))?;
        let data = bus.data().filter(|_| point.is_writable).ok_or("This area is read-only")?;
        let request = data.write(point.place, &items).map_err(|error| error.to_string())?;
        let write = Job { request, purpose: Purpose::WriteRow(id) };
        let read_back = Job::read_row(bus, id, point);
        self.jobs.push([write].into_iter().chain(read_back))?;
        Ok(Report::open("Writing…"))
    }

    fn write_and_read_shown(&mut self, changes: Vec<(u16, u16)>) -> Result<(), Refusal> {
        let bus = self.mastered_bus()?;
        let writes =
            if changes.is_empty() { Vec::new() } else { self.jobs.shown.writes(bus, changes)? };
        let reads = self.jobs.shown.reads(bus)?;
        self.jobs.push(writes.into_iter().chain(reads))?;
        self.jobs.shown.report = Some(Report::open("Waiting for the device…"));
        Ok(())
    }

    fn start_answering(&mut self) -> Result<(), Refusal> {
        self.bus_as(Mode::Slave)?;
        if let Some((_, error)) = &self.stand_in_error {
            return Err(error.text.clone());
        }
        self.is_answering = true;
        Ok(())
    }

    fn stop_answering(&mut self) {
        self.is_answering = false;
        self.slave.iter_mut().for_each(|slave| slave.hang_up());
    }

    fn interrupt(&mut self, now: Duration, device: &str, code: &str) -> Result<(), Refusal> {
        let devices = &self.bus_as(Mode::Slave)?.profile.devices;
        let device = typed::number("device", device, devices).map_err(|error| error.text)?;
        let code = typed::number("code", code, &(0..=255)).map_err(|error| error.text)? as u8;
        let slave =
            self.slave.as_mut().filter(|_| self.is_answering).ok_or("start answering first")?;
        slave
            .interrupt(device, code)
            .map_err(|_| format!("the stand-in is not device {device}"))?;
        self.log_interrupt(now, device, code, "raised");
        Ok(())
    }
}
