//! Sorts segments into connections, and each side's bytes into the order in which they were sent.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::headers::{End, Segment};
use crate::{Direction, Micros};

/// Registered for Modbus. Its traffic is shown even where no frame in it is intact.
pub const USUAL_PORT: u16 = 502;
/// A sequence number this far from the last belongs to a new connection between the same ports.
const FARTHEST_JUMP: u32 = 1 << 24;

#[derive(Default)]
pub struct Connections<'a> {
    pub all: Vec<Connection<'a>>,
    /// The time of each packet that has data, by its [`Part::packet`].
    pub times: Vec<Option<Micros>>,
    /// The latest connection between two ends, the lower first, and whether it is TCP.
    latest: BTreeMap<(End<'a>, End<'a>, bool), usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Service {
    Serial,
    /// With the server's port.
    Tcp(u16),
    Udp(u16),
}

pub struct Connection<'a> {
    pub service: Service,
    server: End<'a>,
    /// The client's side, the server's, and what has no direction.
    sides: [Side<'a>; 3],
}

#[derive(Default)]
struct Side<'a> {
    parts: Vec<(i64, Part<'a>)>,
    /// The last sequence number, and the offset that it stands for.
    last: Option<(u32, i64)>,
    /// The sequence number that the side opened with, which is offset 0.
    first: Option<u32>,
    /// A script wrote the packets, and left their sequence numbers alone.
    is_unnumbered: bool,
}

/// Some of one side's bytes.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    /// Which packet made them readable, counting those with data.
    pub packet: usize,
    pub bytes: &'a [u8],
    pub direction: Option<Direction>,
    /// How many bytes before them the capture lacks.
    pub missing: u64,
}

impl<'a> Connections<'a> {
    pub fn has_data(&self) -> bool {
        !self.times.is_empty()
    }

    pub fn add(&mut self, segment: Segment<'a>, time: Option<Micros>) {
        let Segment { from, to, sequence, opens, accepts, payload } = segment;
        if payload.is_empty() && !opens && !accepts {
            return;
        }
        let key = (from.min(to), from.max(to), sequence.is_some());
        let known = self.latest.get(&key).copied().filter(|&it| self.all[it].takes(&segment));
        let index = known.unwrap_or_else(|| {
            // Without the handshake, the server is the end with the likelier port.
            let rank = |end: End| (end.1 != USUAL_PORT, end.1);
            let server = if accepts || !opens && rank(from) < rank(to) { from } else { to };
            let service = sequence.map_or(Service::Udp(server.1), |_| Service::Tcp(server.1));
            self.start(key, service, server)
        });
        let direction = self.all[index].direction_from(from);
        let side = &mut self.all[index].sides[direction as usize];
        if opens || accepts {
            side.first = sequence;
        }
        let offset = side.offset_of(sequence);
        self.add_part(index, offset, payload, Some(direction), time);
    }

    pub fn add_serial(&mut self, bytes: &'a [u8], way: Option<Direction>, time: Option<Micros>) {
        let nowhere: End = (&[], 0);
        let key = (nowhere, nowhere, false);
        let known = self.latest.get(&key).copied();
        let index = known.unwrap_or_else(|| self.start(key, Service::Serial, nowhere));
        self.add_part(index, None, bytes, way, time);
    }

    fn start(&mut self, key: (End<'a>, End<'a>, bool), service: Service, server: End<'a>) -> usize {
        self.latest.insert(key, self.all.len());
        self.all.push(Connection { service, server, sides: Default::default() });
        self.all.len() - 1
    }

    fn add_part(
        &mut self,
        connection: usize,
        offset: Option<i64>,
        bytes: &'a [u8],
        direction: Option<Direction>,
        time: Option<Micros>,
    ) {
        if bytes.is_empty() {
            return;
        }
        let side = &mut self.all[connection].sides[direction.map_or(2, |it| it as usize)];
        // A real resend repeats its bytes. A keep-alive's one byte may be anything.
        let contradicts = |(at, last): &(i64, Part)| {
            let mut pairs = last.bytes.iter().zip(bytes);
            Some(*at) == offset && pairs.len() > 1 && pairs.any(|(old, new)| old != new)
        };
        side.is_unnumbered |= offset.is_none() || side.parts.last().is_some_and(contradicts);
        let part = Part { packet: self.times.len(), bytes, direction, missing: 0 };
        side.parts.push((offset.unwrap_or(0), part));
        self.times.push(time);
    }
}

impl<'a> Connection<'a> {
    fn direction_from(&self, end: End) -> Direction {
        if end == self.server { Direction::Rx } else { Direction::Tx }
    }

    /// Whether a segment between the same ends is its own, and not a later connection's.
    fn takes(&self, segment: &Segment) -> bool {
        let side = &self.sides[self.direction_from(segment.from) as usize];
        if segment.opens {
            return side.first == segment.sequence && side.parts.is_empty();
        }
        let jump =
            |(now, (last, _)): (u32, (u32, i64))| (now.wrapping_sub(last) as i32).unsigned_abs();
        segment.sequence.zip(side.last).map_or(0, jump) < FARTHEST_JUMP
    }

    /// How many bytes its packets hold, resends included.
    pub fn size(&self) -> usize {
        self.sides.iter().flat_map(|side| &side.parts).map(|(_, part)| part.bytes.len()).sum()
    }

    /// Each byte once, in the order in which the other end could read them.
    pub fn parts(&self) -> Vec<Part<'a>> {
        let mut parts = Vec::new();
        for side in &self.sides {
            if side.is_unnumbered {
                parts.extend(side.parts.iter().map(|(_, part)| *part));
            } else {
                side.reassemble(&mut parts);
            }
        }
        parts.sort_by_key(|part| part.packet);
        parts
    }
}

impl<'a> Side<'a> {
    /// Sequence numbers wrap around, and offsets do not.
    fn offset_of(&mut self, sequence: Option<u32>) -> Option<i64> {
        let sequence = sequence?;
        let step = |(last, at): (u32, i64)| at + i64::from(sequence.wrapping_sub(last) as i32);
        let offset = self.last.map_or(0, step);
        self.last = Some((sequence, offset));
        Some(offset)
    }

    /// Takes each byte from the first packet that held it.
    fn reassemble(&self, out: &mut Vec<Part<'a>>) {
        let mut waiting: BinaryHeap<_> =
            self.parts.iter().enumerate().map(|(index, it)| Reverse((it.0, index))).collect();
        let Some(&Reverse((lowest, _))) = waiting.peek() else { return };
        let mut at = if self.first.is_some() { 0 } else { lowest };
        // Those that start by `at`, the earliest packet on top.
        let mut reached = BinaryHeap::new();
        let (mut packet, mut missing) = (0, 0);
        loop {
            while let Some(&Reverse((_, index))) = waiting.peek().filter(|it| it.0.0 <= at) {
                reached.push(Reverse(index));
                waiting.pop();
            }
            let Some(Reverse(index)) = reached.pop() else {
                let Some(&Reverse((next, _))) = waiting.peek() else { return };
                (missing, at) = (next.abs_diff(at), next);
                continue;
            };
            let (start, part) = self.parts[index];
            let unread = usize::try_from(at - start).ok().and_then(|read| part.bytes.get(read..));
            if let Some(bytes @ [_, ..]) = unread {
                packet = part.packet.max(packet);
                out.push(Part { packet, bytes, missing: std::mem::take(&mut missing), ..part });
                at += bytes.len() as i64;
            }
        }
    }
}
