//! Drives a session as the worker does.

use std::time::Duration;

use wirebench_capture::Item;
use wirebench_live::{Command, Mode, Port, Script, Session, Settings, Status, WatchRow};
use wirebench_protocol::machine::{Machine, Place, Setup};
use wirebench_protocol::{Options, protocol};

pub const MS: Duration = Duration::from_millis(1);
pub const READ: [u8; 8] = [1, 3, 0, 0x6B, 0, 2, 0xB5, 0xD7];
pub const REPLY: [u8; 9] = [1, 3, 4, 0x42, 0xF6, 0xE9, 0x79, 0x80, 0x0B];
pub const WRITE: [u8; 8] = [1, 6, 0, 1, 0, 3, 0x98, 0x0B];

#[derive(Default)]
pub struct Bench {
    pub session: Session,
    pub now: Duration,
    /// Each write to the port, with its time.
    pub written: Vec<(Duration, Vec<u8>)>,
    pub device: Option<Box<dyn Machine>>,
    /// The adapter hears what it sends.
    pub echoes: bool,
}

pub fn row(id: u32, address: u16, kind: &str) -> WatchRow {
    WatchRow { id, address: address.to_string(), kind: kind.into(), ..WatchRow::default() }
}

pub fn once(bytes: &[u8]) -> Command {
    Command::Play(Script::once(bytes.iter().copied().map(u16::from).collect()))
}

impl Bench {
    pub fn open(mode: Mode, protocol: Option<&str>, port: Port) -> Self {
        let mut bench = Self::default();
        bench.configure(|it| (it.mode, it.protocol) = (mode, protocol.map(String::from)));
        bench.session.handle_opened(bench.now, port);
        bench
    }

    /// A master, and at the far end devices 1 and 7 with 1000 addresses each.
    pub fn mastering(name: &str) -> Self {
        let mut setup = Setup::default();
        (setup.devices, setup.last_address, setup.delay) = (vec![1, 7], 999, 20 * MS);
        let dialect = protocol(name).unwrap().dialect(&Options::default());
        let device = Some(dialect.stations().unwrap().slave(&setup));
        Self { device, ..Self::open(Mode::Master, Some(name), Port::Adapter) }
    }

    pub fn configure(&mut self, change: impl FnOnce(&mut Settings)) {
        let mut settings = self.session.settings().clone();
        change(&mut settings);
        self.command(Command::Configure(settings));
    }

    pub fn command(&mut self, command: Command) {
        self.session.command(self.now, command).unwrap();
    }

    pub fn refusal(&mut self, command: Command) -> String {
        self.session.command(self.now, command).unwrap_err()
    }

    pub fn feed(&mut self, bytes: &[u8]) {
        self.session.handle_bytes(self.now, bytes);
    }

    pub fn held(&self, area: usize, address: u16, count: u16) -> Vec<u16> {
        let item = |address| self.device.as_ref()?.get(Place { device: 1, area, address });
        (address..address + count).filter_map(item).collect()
    }

    pub fn run(&mut self, millis: u32) {
        let end = self.now + millis * MS;
        for _ in 0..1_000_000 {
            self.carry();
            let device = self.device.as_ref().and_then(|device| device.poll_timeout());
            let next = self.session.poll_timeout().into_iter().chain(device).min();
            let Some(next) = next.filter(|next| *next <= end) else { return self.now = end };
            self.now = self.now.max(next);
            self.session.handle_timeout(self.now);
            self.device.iter_mut().for_each(|device| device.handle_timeout(self.now));
        }
        panic!("time stands still");
    }

    fn carry(&mut self) {
        if let Some(reply) = self.device.as_mut().and_then(|device| device.poll_transmit(self.now))
        {
            self.feed(&reply.bytes);
        }
        while let Some(bytes) = self.session.poll_transmit() {
            if self.echoes {
                self.feed(&bytes);
            }
            self.device.iter_mut().for_each(|it| it.handle_chars(self.now, bytes[..].into()));
            self.written.push((self.now, bytes));
        }
    }

    pub fn status(&mut self) -> Status {
        self.session.update(self.now);
        self.session.status()
    }

    pub fn report(&mut self) -> String {
        self.status().report.unwrap().text
    }

    pub fn readings(&mut self) -> Vec<String> {
        let text = |reading: Option<Result<_, _>>| reading.unwrap().unwrap_or_else(|why| why);
        self.status().watch.into_iter().map(|value| text(value.reading)).collect()
    }

    /// The times of the writes, in milliseconds.
    pub fn times(&self) -> Vec<u128> {
        self.written.iter().map(|(time, _)| time.as_millis()).collect()
    }

    /// The list, in words.
    pub fn items(&mut self) -> Vec<String> {
        self.session.update(self.now);
        let words = |item| match item {
            Item::Row(row) => match row.frame() {
                Some(frame) if frame.is_intact() => frame.explain().summary,
                Some(_) => "damaged".into(),
                None => "stray".into(),
            },
            Item::Fault { fault, count, .. } => format!("{fault:?} {count}"),
        };
        self.session
            .stream()
            .decoded()
            .items(0)
            .take(self.session.item_count(self.now))
            .map(words)
            .collect()
    }
}
