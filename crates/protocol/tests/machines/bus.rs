//! A line on which every machine hears every other, a character at a time.

use std::collections::BTreeMap;
use std::time::Duration;

use wirebench_protocol::machine::{Event, Machine, Outcome, Setup};
use wirebench_protocol::{Chars, Dialect, Wire, build, protocol};

pub const MS: Duration = Duration::from_millis(1);
/// Stands for a parity error among the characters.
pub const LINE_ERROR: u16 = 0xFFFF;
/// The sender of what a test puts on the line itself.
pub const TEST: usize = usize::MAX;

pub fn setup(change: impl FnOnce(&mut Setup)) -> Setup {
    let mut setup = Setup::default();
    change(&mut setup);
    setup
}

pub fn hex(text: &str) -> Vec<u8> {
    let digits = text.replace(' ', "");
    (0..digits.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap())
        .collect()
}

/// Takes a name and options, such as `ab485 width=2`.
pub fn dialect(name: &str) -> Box<dyn Dialect> {
    let mut words = name.split(' ');
    let protocol = protocol(words.next().unwrap()).unwrap();
    protocol.dialect(&words.map(|word| word.split_once('=').unwrap()).collect())
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sent {
    pub by: usize,
    pub start: Duration,
    pub end: Duration,
    pub bytes: Vec<u8>,
}

pub struct Bus {
    pub dialect: Box<dyn Dialect>,
    pub setup: Setup,
    pub nodes: Vec<Box<dyn Machine>>,
    pub now: Duration,
    pub sent: Vec<Sent>,
    pub events: Vec<(usize, Event)>,
    /// Changes or drops a character, given its sender and how many that has sent before it.
    pub fault: Box<dyn FnMut(usize, usize, u16) -> Option<u16>>,
    /// By the time of its end, and then its order: each character with its sender.
    in_flight: BTreeMap<(Duration, usize), (usize, u16)>,
    queued: usize,
}

impl Bus {
    pub fn new(name: &str, setup: Setup) -> Self {
        let (nodes, now, sent, events, in_flight, queued) = Default::default();
        let fault = Box::new(|_, _, character| Some(character));
        Self { dialect: dialect(name), setup, nodes, now, sent, events, fault, in_flight, queued }
    }

    /// Node 0 is the master, and node 1 a slave.
    pub fn pair(name: &str, setup: Setup) -> Self {
        Self::new(name, setup).with_master().with_slave(|_| {})
    }

    pub fn with_master(mut self) -> Self {
        self.nodes.push(self.dialect.stations().unwrap().master(&self.setup));
        self
    }

    pub fn with_slave(mut self, change: impl FnOnce(&mut Setup)) -> Self {
        let mut setup = self.setup.clone();
        change(&mut setup);
        self.nodes.push(self.dialect.stations().unwrap().slave(&setup));
        self
    }

    /// Takes a message and fields, such as `read id=1 address=0 count=2`.
    pub fn frame(&self, text: &str) -> Wire {
        let mut words = text.split(' ');
        let message = words.next().unwrap();
        let fields: Vec<_> = words.map(|word| word.split_once('=').unwrap()).collect();
        build(&*self.dialect, message, &fields).unwrap()
    }

    pub fn ask(&mut self, text: &str) -> Outcome {
        self.ask_raw(self.frame(text))
    }

    /// Has node 0 send a request, and runs until that exchange is over.
    pub fn ask_raw(&mut self, request: Wire) -> Outcome {
        self.nodes[0].request(self.now, request).unwrap();
        self.outcome()
    }

    pub fn outcome(&mut self) -> Outcome {
        loop {
            let finished = |(_, event): &(usize, Event)| matches!(event, Event::Finished(_));
            if let Some(at) = self.events.iter().position(finished)
                && let (_, Event::Finished(outcome)) = self.events.remove(at)
            {
                return outcome;
            }
            assert!(self.step(Duration::MAX), "the exchange never ends");
        }
    }

    pub fn reply(&self, text: &str) -> Outcome {
        Outcome::Reply(self.frame(text).bytes)
    }

    pub fn refusal(&self, text: &str) -> Outcome {
        Outcome::Refusal(self.frame(text).bytes)
    }

    /// Puts characters on the line, starting after a delay.
    pub fn inject(&mut self, delay: Duration, wire: impl Into<Wire>) {
        self.put(TEST, self.now + delay, &wire.into());
    }

    pub fn run_for(&mut self, time: Duration) {
        let end = self.now + time;
        while self.step(end) {}
        self.now = end;
    }

    pub fn run_until_at_rest(&mut self) {
        let limit = self.now + Duration::from_secs(600);
        while self.step(limit) {}
        assert!(self.nodes.iter().all(|node| node.poll_timeout().is_none()), "it never rests");
    }

    pub fn sent_by(&self, node: usize) -> Vec<&Sent> {
        self.sent.iter().filter(|sent| sent.by == node).collect()
    }

    pub fn events_of(&self, node: usize) -> Vec<Event> {
        self.events.iter().filter(|(by, _)| *by == node).map(|(_, event)| event.clone()).collect()
    }

    fn put(&mut self, by: usize, earliest: Duration, wire: &Wire) {
        let earlier = self.sent_by(by);
        let before: usize = earlier.iter().map(|sent| sent.bytes.len()).sum();
        let start = earlier.last().map_or(earliest, |last| last.end.max(earliest));
        let end_of = |count| start + self.setup.line.characters(count);
        for (index, character) in wire.chars().values().enumerate() {
            self.queued += 1;
            if let Some(character) = (self.fault)(by, before + index, character) {
                self.in_flight.insert((end_of(index + 1), self.queued), (by, character));
            }
        }
        self.sent.push(Sent {
            by,
            start,
            end: end_of(wire.bytes.len()),
            bytes: wire.bytes.clone(),
        });
    }

    fn poll(&mut self) {
        for index in 0..self.nodes.len() {
            while let Some(wire) = self.nodes[index].poll_transmit(self.now) {
                self.put(index, self.now, &wire);
            }
            while let Some(event) = self.nodes[index].poll_event() {
                self.events.push((index, event));
            }
        }
    }

    /// Jumps to the next character or deadline, if there is one by `limit`.
    fn step(&mut self, limit: Duration) -> bool {
        self.poll();
        let arrival = self.in_flight.keys().next().map(|(time, _)| *time);
        let deadlines = self.nodes.iter().filter_map(|node| node.poll_timeout());
        let Some(next) = deadlines.chain(arrival).min().filter(|next| *next <= limit) else {
            return false;
        };
        self.now = self.now.max(next);
        if arrival == Some(next) {
            let (_, (by, character)) = self.in_flight.pop_first().unwrap();
            let (byte, ninth) = ([character as u8], [character > 0xFF]);
            for (_, node) in self.nodes.iter_mut().enumerate().filter(|(index, _)| *index != by) {
                match character {
                    LINE_ERROR => node.handle_line_error(self.now),
                    _ => node.handle_chars(self.now, Chars { bytes: &byte, ninth: Some(&ninth) }),
                }
            }
        } else {
            self.nodes.iter_mut().for_each(|node| node.handle_timeout(self.now));
        }
        self.poll();
        true
    }
}
