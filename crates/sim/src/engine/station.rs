//! One node in a run: its machine, its UART and its device.

use std::collections::VecDeque;

use wirebench_protocol::Chars;
use wirebench_protocol::machine::{Machine, Setup};

use crate::Scenario;
use crate::device::Device;
use crate::scenario::MASTER;
use crate::time::{Nanos, duration, nanos};
use crate::wire::{Ear, Heard, Medium, Uart};

/// Enough for all the states that one character takes the brace receiver through.
const TRAIL: usize = 8;
/// The state of a slave whose UART lets it be, until a character has its ninth bit set.
const ASLEEP: &str = "asleep";

/// How a node is doing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NodeView {
    /// Its machine's state.
    pub state: &'static str,
    /// Its latest states, the oldest first, each with when it began. Some last no time.
    pub trail: Vec<(Nanos, &'static str)>,
    /// A fault keeps it from hearing and sending.
    pub is_dead: bool,
    /// The addresses that it answers to now.
    pub addresses: Vec<u16>,
    /// The value of each of its kind's points.
    pub values: Vec<u16>,
    /// For how many characters its UART has woken it.
    pub woken: u64,
}

#[derive(Clone)]
pub struct Station {
    pub machine: Box<dyn Machine>,
    /// With any fault that is in force, and without its device's rules.
    pub setup: Setup,
    pub uart: Uart,
    pub device: Device,
    /// The values that the machine answers with.
    pub published: Vec<u16>,
    pub is_dead: bool,
    /// Something has happened to its machine, which may have events or want to send.
    pub is_stirred: bool,
    deadline: Option<Nanos>,
    /// When its transmitter has sent all that it was given.
    pub free_at: Nanos,
    pub woken: u64,
    pub trail: VecDeque<(Nanos, &'static str)>,
    /// How many frames had begun at its last line error.
    pub last_error_at: Option<u64>,
}

impl Station {
    pub fn new(scenario: &Scenario, node: usize) -> Self {
        let (bus, spec) = (scenario.bus, &scenario.nodes[node]);
        let mut setup = spec.setup.clone();
        setup.is_verbose = true;
        let machine = match node {
            MASTER => scenario.stations().master(&setup),
            _ => scenario.stations().slave(&setup),
        };
        let is_always_on = node == MASTER && bus.has_echo && !bus.skips_echo;
        let ear = Ear { wire: bus.wiring.wire_to(node), node, is_always_on };
        let mut station = Self {
            uart: Uart::new(ear, setup.line, 0),
            device: Device::new(spec.kind, &spec.values),
            trail: [(0, machine.state())].into(),
            machine,
            setup,
            published: Vec::new(),
            is_dead: false,
            is_stirred: false,
            deadline: None,
            free_at: 0,
            woken: 0,
            last_error_at: None,
        };
        station.publish(scenario, node, 0);
        station
    }

    /// Has its machine answer with the device's values as they are now.
    pub fn publish(&mut self, scenario: &Scenario, node: usize, now: Nanos) {
        let values = self.device.values(now);
        if values != self.published {
            let points = scenario.nodes[node].kind.points();
            scenario.access().publish(&mut *self.machine, &self.setup, points, &values);
            self.published = values;
        }
    }

    pub fn due(&self) -> Option<Nanos> {
        self.deadline.into_iter().chain(self.uart.due()).min()
    }

    /// Gives its machine what is due now. Returns the character, if there was one.
    pub fn serve(&mut self, medium: &Medium, now: Nanos) -> Option<Heard> {
        let heard = self.uart.receive(medium, now);
        if let Some(heard) = heard {
            self.hear(heard);
        }
        if self.deadline.is_some_and(|deadline| deadline <= now) {
            self.machine.handle_timeout(duration(now));
            self.is_stirred = true;
        }
        heard
    }

    fn hear(&mut self, Heard { end, value, error, .. }: Heard) {
        let (bytes, ninth) = ([value as u8], [value > 0xFF]);
        self.woken += u64::from(ninth[0] || self.machine.state() != ASLEEP);
        self.is_stirred = true;
        match error {
            Some(_) => self.machine.handle_line_error(duration(end)),
            None => {
                let ninth = (self.setup.line.data_bits == 9).then_some(&ninth[..]);
                self.machine.handle_chars(duration(end), Chars { bytes: &bytes, ninth });
            }
        }
    }

    /// Lives through characters that it was spared, and that make it do nothing, up to `now`.
    pub fn catch_up(&mut self, backlog: &[Heard], now: Nanos) {
        for &heard in backlog {
            self.wait_until(heard.end);
            self.hear(heard);
        }
        self.wait_until(now);
        self.settle(now);
    }

    fn wait_until(&mut self, time: Nanos) {
        if self.machine.poll_timeout().is_some_and(|deadline| nanos(deadline) < time) {
            self.machine.handle_timeout(duration(time));
        }
    }

    /// Takes note of the machine's state and deadline, once it has been polled.
    pub fn settle(&mut self, now: Nanos) {
        self.deadline = self.machine.poll_timeout().map(nanos);
        self.is_stirred = false;
        self.pass(now, self.machine.state());
    }

    pub fn pass(&mut self, now: Nanos, state: &'static str) {
        if self.state() != state {
            if self.trail.len() == TRAIL {
                self.trail.pop_front();
            }
            self.trail.push_back((now, state));
        }
    }

    /// Its state when it was last settled.
    pub fn state(&self) -> &'static str {
        self.trail.back().map_or("", |&(_, state)| state)
    }

    pub fn view(&self, now: Nanos) -> NodeView {
        NodeView {
            state: self.state(),
            trail: self.trail.iter().copied().collect(),
            is_dead: self.is_dead,
            addresses: self.setup.devices.clone(),
            values: self.device.values(now),
            woken: self.woken,
        }
    }
}
