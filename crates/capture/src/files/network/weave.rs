//! Chooses the connections that carry a protocol, and joins them into one capture.
//!
//! A capture has one lane for each direction. So each connection is first cut into frames by
//! itself, lest half a frame of one be followed by the bytes of another.

use std::collections::BTreeMap;

use super::connection::{Connection, Connections, Service, USUAL_PORT};
use crate::detect::{Attempt, Contenders};
use crate::files::{Opened, counted};
use crate::{Capture, Decoded, Decoder, Direction, Micros, Piece, Spoken};

/// How much of a service's traffic the protocols are tried on, and on how many services.
const SAMPLE: usize = 4 << 10;
const MOST_SERVICES: usize = 64;

struct Trial<'c, 'a> {
    service: Service,
    connections: Vec<&'c Connection<'a>>,
    attempt: Attempt,
}

/// A frame or some stray bytes of one connection.
struct Cut {
    packet: usize,
    connection: usize,
    direction: Option<Direction>,
    range: std::ops::Range<usize>,
}

/// Fills `opened`, and returns words on where its bytes were found.
pub fn weave(connections: &Connections, contenders: &Contenders, opened: &mut Opened) -> String {
    let mut trials = try_services(connections, contenders);
    let best = trials.iter().find(|trial| trial.fits()).map(|trial| trial.attempt.spoken.clone());
    let is_usual = |trial: &Trial| trial.service.is_usual();
    if best.is_some() || trials.iter().any(is_usual) {
        let name = |spoken: &Spoken| spoken.description().name.clone();
        let speaks_best = |it: &Trial| best.as_ref().map(name) == Some(name(&it.attempt.spoken));
        trials.retain(|trial| is_usual(trial) || trial.fits() && speaks_best(trial));
    } else {
        trials.truncate(1);
    }

    let (mut captures, mut cuts, mut missing) = (Vec::new(), Vec::new(), 0);
    for trial in &trials {
        for connection in &trial.connections {
            let mut capture = Capture::default();
            missing += fill(&mut capture, connection, trial.is_reversed(), usize::MAX);
            cut(&capture, best.as_ref(), captures.len(), &mut cuts);
            captures.push(capture);
        }
    }
    cuts.sort_by_key(|cut| cut.packet);
    for Cut { packet, connection, direction, range } in cuts {
        let chars = captures[connection].lane(direction).chars().slice(range);
        let time = connections.times[packet];
        let piece = Piece { direction, time, after_gap: true, ..Piece::new(chars) };
        opened.capture.push_by((captures.len() > 1).then_some(connection as u32 + 1), piece);
    }

    if missing > 0 {
        let bytes = counted(usize::try_from(missing).unwrap_or(usize::MAX), "byte");
        opened.notes.push(format!("The capture lacks {bytes} that TCP delivered."));
    }
    let others = connections.all.iter().filter(|it| it.size() > 0).count() - captures.len();
    if others > 0 {
        let others = counted(others, "connection");
        opened.notes.push(format!("Left out, as other traffic: {others}."));
    }
    trials.iter().map(Trial::describe).collect()
}

/// The usual service comes first, and then the busiest.
fn try_services<'c, 'a>(all: &'c Connections<'a>, contenders: &Contenders) -> Vec<Trial<'c, 'a>> {
    let mut services = BTreeMap::<Service, Vec<&Connection>>::new();
    for connection in all.all.iter().filter(|connection| connection.size() > 0) {
        services.entry(connection.service).or_default().push(connection);
    }
    let mut trials = Vec::new();
    let mut sizes: Vec<usize> = services
        .iter()
        .map(|(service, connections)| match service.is_usual() {
            true => usize::MAX,
            false => connections.iter().map(|it| it.size()).sum(),
        })
        .collect();
    let mut services: Vec<_> = services.into_iter().collect();
    while let Some(next) = (0..sizes.len()).rev().max_by_key(|&index| sizes[index]) {
        sizes.swap_remove(next);
        let (service, connections) = services.swap_remove(next);
        let mut sample = Capture::default();
        for connection in &connections {
            fill(&mut sample, connection, false, SAMPLE);
        }
        trials.push(Trial { service, connections, attempt: contenders.contest(&sample).0 });
        if trials.len() == MOST_SERVICES {
            break;
        }
    }
    trials
}

/// Adds a connection's bytes until `capture` has `most`, and returns how many it lacks. Their times
/// are their packets' numbers, which keep the order where a clock is coarse or was set back.
fn fill(capture: &mut Capture, connection: &Connection, is_reversed: bool, most: usize) -> u64 {
    let mut missing = 0;
    if capture.len() >= most {
        return missing;
    }
    for part in connection.parts() {
        let bytes = &part.bytes[..part.bytes.len().min(most - capture.len())];
        let direction = part.direction.map(|it| if is_reversed { it.opposite() } else { it });
        let time = Some(part.packet as Micros);
        capture.push(Piece { direction, time, after_gap: true, ..Piece::new(bytes) });
        missing += part.missing;
    }
    missing
}

fn cut(capture: &Capture, spoken: Option<&Spoken>, connection: usize, cuts: &mut Vec<Cut>) {
    let mut decoder = spoken.map_or_else(Decoder::blank, Spoken::decoder);
    decoder.update(capture);
    for row in Decoded::new(capture, &decoder).rows() {
        let (direction, range) = (row.direction(), row.range());
        let packet = capture.lane(direction).time_at(range.start).unwrap_or(0) as usize;
        cuts.push(Cut { packet, connection, direction, range });
    }
}

impl Service {
    fn is_usual(self) -> bool {
        matches!(self, Self::Serial | Self::Tcp(USUAL_PORT) | Self::Udp(USUAL_PORT))
    }
}

impl Trial<'_, '_> {
    fn fits(&self) -> bool {
        // Any long download has a few frames in it by chance.
        let tally = self.attempt.tally;
        tally.fits() && (self.service.is_usual() || tally.intact_bytes > tally.unexplained_bytes)
    }

    /// Whether the end that was taken for the server is the one that asks.
    fn is_reversed(&self) -> bool {
        let tally = self.attempt.tally;
        self.service != Service::Serial && self.fits() && tally.against_labels > tally.with_labels
    }

    fn describe(&self) -> String {
        let (transport, port) = match self.service {
            Service::Serial => return String::new(),
            Service::Tcp(port) => ("TCP connection", port),
            Service::Udp(port) => ("UDP conversation", port),
        };
        format!(", {} to port {port}", counted(self.connections.len(), transport))
    }
}
