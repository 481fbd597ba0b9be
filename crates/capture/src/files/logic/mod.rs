//! Logic analysers' recordings: [`sigrok`] and [`vcd`] give each channel's edges, [`rate`] finds
//! the channels that carry characters, [`format`] their shape, and [`uart`] reads them.

mod format;
mod rate;
pub mod sigrok;
mod uart;
pub mod vcd;
mod zip;

use wirebench_protocol::machine::Line;

use super::{Opened, counted};
use crate::detect::Contenders;
use crate::{Direction, Error, Fault};
use format::{Bus, Judged};
use uart::Wire;

/// They take 8 bytes each. A character has about 6.
const MOST_EDGES: usize = 32 << 20;
const MOST_CHANNELS: usize = 128;

#[derive(Default)]
pub struct Recording {
    channels: Vec<Channel>,
    ticks_a_second: f64,
    /// The tick after the last sample.
    end: u64,
    edges: usize,
    notes: Vec<String>,
}

#[derive(Default)]
struct Channel {
    name: String,
    /// `None` until a level is known.
    starts_high: Option<bool>,
    /// The ticks at which the level changes, rising.
    edges: Vec<u64>,
}

impl Recording {
    /// Notes a channel's level from `tick` on, which is no earlier than the last.
    fn set(&mut self, channel: usize, tick: u64, is_high: bool) {
        let Channel { starts_high, edges, .. } = &mut self.channels[channel];
        let was_high = *starts_high.get_or_insert(is_high) ^ (edges.len() % 2 == 1);
        if was_high != is_high && edges.pop_if(|last| *last == tick).is_none() {
            edges.push(tick);
            self.edges += 1;
        }
    }

    fn is_full(&self) -> bool {
        self.edges >= MOST_EDGES
    }

    /// Says that the rest is unread, for a `reason` that follows "since".
    fn stop_early(&mut self, reason: &str) {
        let seconds = self.end as f64 / self.ticks_a_second;
        self.notes.push(format!("Only the first {seconds:.3} s were read, since {reason}."));
    }

    fn stop_full(&mut self) {
        self.stop_early(&format!(
            "a recording is limited to {} million edges",
            MOST_EDGES / 1_000_000
        ));
    }
}

pub fn open<'r>(
    recording: &'r Recording,
    title: &str,
    contenders: &Contenders,
) -> Result<Opened, Error> {
    let alone = |channel| {
        let polarities = rate::find(channel, recording).into_iter();
        polarities.map(|wire| Bus::judge(&[wire], contenders)).reduce(Judged::or_clearer)
    };
    let serial: Vec<_> = recording.channels.iter().filter_map(alone).collect();
    let Some(lone) = serial.iter().rev().max_by_key(|judged| judged.merit()) else {
        return Err(Error::File(nothing_found(recording)));
    };

    // A channel with few characters can mislead by itself, so each is tried at the first's rate.
    let first = lone.bus.wires[0].0;
    let beside_first = |channel| {
        let polarities = rate::at_rate_of(&first, channel).into_iter();
        let judge = |other: Wire<'r>| match first.repeats(&other) {
            true => Bus::judge(&[other], contenders),
            false => Bus::judge(&[first, other], contenders),
        };
        polarities.filter(|other| !other.repeats(&first)).map(judge).reduce(Judged::or_clearer)
    };
    let pairs: Vec<_> = recording.channels.iter().filter_map(beside_first).collect();
    let bus = &pairs.iter().chain([lone]).max_by_key(|judged| judged.merit()).unwrap_or(lone).bus;

    let (capture, faults) = bus.capture(usize::MAX);
    let mut notes = recording.notes.clone();
    notes.extend(fault_note(&faults));
    let is_read = |wire: &Wire| bus.wires.iter().any(|(it, _)| wire.repeats(it));
    let substantial = serial.iter().filter(|judged| judged.merit().is_substantial);
    for wire in substantial.map(|judged| judged.bus.wires[0].0).filter(|wire| !is_read(wire)) {
        let (name, baud) = (&wire.channel.name, wire.baud());
        notes.push(format!("Left out: channel {name}, which may be another line, at {baud} baud."));
    }
    Ok(Opened { capture, origin: format!("{title}, {}", describe(bus)), notes, stated: None })
}

/// `19200 8E1 on channels 1 (tx, inverted) and 0 (rx, inverted)`.
fn describe(bus: &Bus) -> String {
    let channel = |(wire, direction): &(Wire, Option<Direction>)| {
        let remarks = [direction.map(Direction::name), wire.is_inverted.then_some("inverted")];
        match remarks.into_iter().flatten().collect::<Vec<_>>().join(", ").as_str() {
            "" => wire.channel.name.clone(),
            remarks => format!("{} ({remarks})", wire.channel.name),
        }
    };
    let channels: Vec<_> = bus.wires.iter().map(channel).collect();
    let (first, plural) = (&bus.wires[0].0, if channels.len() > 1 { "s" } else { "" });
    let line = Line::new(first.baud(), bus.shape.data_bits, bus.shape.parity, bus.stop_bits());
    format!("{line} on channel{plural} {}", channels.join(" and "))
}

fn fault_note(faults: &[Fault]) -> Option<String> {
    let count = |kind: Fault| {
        let count = faults.iter().filter(|&&fault| fault == kind).count();
        (count > 0).then(|| counted(count, &kind.explain().0.to_lowercase()))
    };
    let counts: Vec<_> =
        [Fault::Framing, Fault::Parity, Fault::Break].into_iter().filter_map(count).collect();
    (!counts.is_empty()).then(|| format!("The line had {}.", counts.join(", ")))
}

fn nothing_found(recording: &Recording) -> String {
    let changing = recording.channels.iter().filter(|it| !it.edges.is_empty());
    let names: Vec<_> = changing.map(|channel| channel.name.as_str()).take(8).collect();
    if names.is_empty() {
        let cause = recording.notes.first().map_or("Check the probes and the trigger.", |it| it);
        return format!("no logic channel of the recording ever changes. {cause}");
    }
    format!(
        "the channels that change ({}) carry no serial characters of 7 to 9 bits; \
         sample at 4 times the baud rate or more",
        names.join(", ")
    )
}
