//! A bus in memory, for trying the page without hardware. Its nodes are our own machines.

use std::collections::VecDeque;
use std::f64::consts::TAU;
use std::time::Duration;

use wirebench_protocol::machine::{Answer, Machine, Place, Rule, Setup};
use wirebench_protocol::{Library, Message, Role, Wire, build, protocols};

use crate::bus::Bus;
use crate::watch::Point;
use crate::{Mode, Settings, WatchRow};

const DEVICES: [u16; 3] = [1, 2, 5];
const POLL_PERIOD: Duration = Duration::from_millis(500);
const INTERRUPT_PERIOD: Duration = Duration::from_secs(4);
const REPLY_DELAY: Duration = Duration::from_millis(8);

/// A value of the demo's devices: its name, type, scale and unit, and how it moves with time.
type Quantity = (&'static str, &'static str, &'static str, &'static str, Option<fn(f64) -> f64>);

const QUANTITIES: [Quantity; 4] = [
    ("Temperature", "float32", "1", "°C", Some(|t| 21.5 + 1.5 * (TAU * t / 20.0).sin())),
    ("Voltage", "uint16", "0.1", "V", Some(|t| 230.0 + 2.0 * (t / 1.3).sin() + (t * 2.9).sin())),
    ("Uptime", "uint32", "1", "s", Some(f64::floor)),
    ("Setpoint", "int16", "0.1", "°C", None),
];

/// The watch rows for the demo's first device.
pub fn demo_rows(protocol: &str) -> Vec<WatchRow> {
    Bus::new(&Library::default(), protocol, &[]).map(|bus| rows(&bus)).unwrap_or_default()
}

fn rows(bus: &Bus) -> Vec<WatchRow> {
    let mut address = 0;
    let row = |(id, &(name, kind, scale, unit, _)): (u32, &Quantity)| {
        let (name, kind, scale, unit) = (name.into(), kind.into(), scale.into(), unit.into());
        let plain = WatchRow {
            area: bus.areas().first()?.name.into(),
            id,
            address: address.to_string(),
            is_plotted: id < 2,
            ..WatchRow::default()
        };
        let row = WatchRow { name, kind, scale, unit, ..plain };
        address += Point::new(&row, bus).ok()?.count;
        Some(row)
    };
    (0..).zip(&QUANTITIES).filter_map(row).collect()
}

pub struct Demo {
    bus: Bus,
    /// The page plays the part of whichever is missing.
    master: Option<Box<dyn Machine>>,
    slave: Option<Box<dyn Machine>>,
    setup: Setup,
    /// Each with the time of its end, and who sent it.
    in_flight: VecDeque<(Duration, Sender, Wire)>,
    started_at: Duration,
    poll_at: Duration,
    interrupt_at: Duration,
    polls: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Sender {
    Page,
    Master,
    Slave,
}

impl Demo {
    /// While the page is to detect the protocol, the demo speaks the first.
    pub fn new(now: Duration, settings: &Settings, library: &Library) -> Option<Self> {
        let name =
            settings.protocol.clone().or_else(|| Some(protocols().first()?.description().name))?;
        let bus = Bus::new(library, &name, &settings.options).ok()?;
        let (mode, mut setup) = (settings.mode, settings.setup());
        setup.latency = Duration::ZERO;
        let master = (mode != Mode::Master).then(|| bus.stations().master(&setup));
        (setup.devices, setup.delay, setup.last_address) = (DEVICES.into(), REPLY_DELAY, 9999);
        let answer = Answer::Data(answer(&bus));
        setup.rules = vec![Rule { device: None, start: Vec::new(), answer }];
        let slave = (mode != Mode::Slave).then(|| bus.stations().slave(&setup));
        let (in_flight, interrupt_at) = (VecDeque::new(), now + INTERRUPT_PERIOD / 4);
        let (started_at, poll_at, polls) = (now, now, 0);
        Some(Self {
            bus,
            master,
            slave,
            setup,
            in_flight,
            started_at,
            poll_at,
            interrupt_at,
            polls,
        })
    }

    pub fn send(&mut self, now: Duration, wire: Wire) {
        self.put(now, Sender::Page, wire);
    }

    fn put(&mut self, now: Duration, sender: Sender, wire: Wire) {
        let start = self.in_flight.back().map_or(now, |(end, ..)| now.max(*end));
        self.in_flight.push_back((
            start + self.setup.line.characters(wire.bytes.len()),
            sender,
            wire,
        ));
    }

    pub fn deadline(&self) -> Option<Duration> {
        let machines = self.master.iter().chain(&self.slave).filter_map(|it| it.poll_timeout());
        let polls = self.master.as_ref().map(|_| self.poll_at);
        let arrival = self.in_flight.front().map(|(end, ..)| *end);
        machines.chain(polls).chain(arrival).chain([self.interrupt_at]).min()
    }

    /// Does what is due, and returns what the page hears. `stand_in` is the page's first device.
    pub fn advance(&mut self, now: Duration, stand_in: Option<u16>) -> Vec<Wire> {
        let mut heard = Vec::new();
        while self.in_flight.front().is_some_and(|(end, ..)| now >= *end) {
            let Some((_, sender, wire)) = self.in_flight.pop_front() else { break };
            self.move_values(now);
            for (node, own) in
                [(&mut self.master, Sender::Master), (&mut self.slave, Sender::Slave)]
            {
                if let Some(node) = node.as_mut().filter(|_| sender != own) {
                    node.handle_chars(now, wire.chars());
                }
            }
            heard.extend((sender != Sender::Page).then_some(wire));
        }
        self.prompt(now, stand_in);

        let mut sent = Vec::new();
        for (node, sender) in [(&mut self.master, Sender::Master), (&mut self.slave, Sender::Slave)]
        {
            let Some(node) = node else { continue };
            node.handle_timeout(now);
            sent.extend(std::iter::from_fn(|| node.poll_transmit(now)).map(|wire| (sender, wire)));
            while node.poll_event().is_some() {}
        }
        sent.into_iter().for_each(|(sender, wire)| self.put(now, sender, wire));
        heard
    }

    /// Gives the nodes their reasons to speak. One that is busy, or cannot, lets its turn pass.
    fn prompt(&mut self, now: Duration, stand_in: Option<u16>) {
        if now >= self.interrupt_at {
            self.interrupt_at = now + INTERRUPT_PERIOD;
            if let Some(slave) = &mut self.slave {
                slave.interrupt(DEVICES[1], 1).ok();
            }
        }
        if let Some(master) = self.master.as_mut().filter(|_| now >= self.poll_at) {
            (self.poll_at, self.polls) = (now + POLL_PERIOD, self.polls + 1);
            let device = stand_in.unwrap_or(DEVICES[self.polls % DEVICES.len()]);
            if let Some(request) = request(&self.bus, device) {
                master.request(now, request).ok();
            }
        }
    }

    fn move_values(&mut self, now: Duration) {
        let bus = &self.bus;
        let Some(slave) = &mut self.slave else { return };
        let seconds = (now - self.started_at).as_secs_f64();
        for (row, (.., movement)) in rows(bus).iter().zip(QUANTITIES) {
            let Some((point, movement)) = Point::new(row, bus).ok().zip(movement) else { continue };
            for device in DEVICES {
                let value = movement(seconds + f64::from(device - 1));
                let items = point.encode(&format!("{value:.1}")).unwrap_or_default();
                for (address, item) in (point.place.address..).zip(items) {
                    slave.set(Place { device, address, ..point.place }, item).ok();
                }
            }
        }
    }
}

/// A payload; or where rules give whole frames, the example of the last message that could answer.
fn answer(bus: &Bus) -> Vec<u8> {
    let messages = bus.dialect.messages();
    let replies = messages.iter().filter(|message| message.role != Some(Role::Request));
    let reply = replies.max_by_key(|message| message.role == Some(Role::Response));
    let frame = reply.and_then(|message| example(bus, message, DEVICES[0]));
    let frame = frame.filter(|_| bus.stations().messenger().is_none());
    frame.map_or(b"Hello Master!".into(), |frame| frame.bytes)
}

/// A read, or else the example of the protocol's first request.
fn request(bus: &Bus, device: u16) -> Option<Wire> {
    if let Some(data) = bus.data() {
        return data.read(Place { device, area: 0, address: 0 }, 4).ok();
    }
    let messages = bus.dialect.messages();
    let message = messages.iter().find(|message| message.role != Some(Role::Response))?;
    example(bus, message, device)
}

fn example(bus: &Bus, message: &Message, device: u16) -> Option<Wire> {
    let names_device = |name: &str| {
        let input = message.inputs.iter().find(|input| input.name == name);
        name == "device" || input.is_some_and(|input| input.aliases.iter().any(|it| it == "device"))
    };
    let (example, device) = (message.example(), device.to_string());
    let field = |(name, text): &(String, String)| {
        (name.clone(), if names_device(name) { device.clone() } else { text.clone() })
    };
    let fields: Vec<_> = example.iter().map(field).collect();
    let fields: Vec<_> = fields.iter().map(|(name, text)| (&name[..], &text[..])).collect();
    build(&*bus.dialect, &message.name, &fields).ok()
}
