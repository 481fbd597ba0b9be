//! Frames as their senders meant them, whatever became of them on the wire.

use std::collections::BTreeMap;
use std::ops::Range;

use wirebench_protocol::{Condition, Dissection, Effort, Fit, Notation, Role, Subject, Wire};

use crate::scenario::MASTER;
use crate::time::Nanos;
use crate::wire::{self, Character, Transmission};
use crate::{Scenario, Trace};

/// A late reply is looked for among so many frames before it.
const REACH: usize = 4;

pub struct Sent<'a> {
    pub number: u64,
    pub node: usize,
    pub wire: usize,
    pub time: Range<Nanos>,
    pub parts: Vec<&'a Transmission>,
}

pub struct Meaning {
    pub role: Option<Role>,
    /// Who sent the request that it answers.
    pub asker: Option<usize>,
    pub dissection: Dissection,
}

/// Those that have begun, in their order.
pub fn frames(trace: &Trace) -> Vec<Sent<'_>> {
    let mut frames = BTreeMap::new();
    for part in trace.transmissions.iter().filter(|it| it.time.start < trace.time.end) {
        let Transmission { frame: number, node, wire, ref time, .. } = **part;
        let begin = || Sent { number, node, wire, time: time.clone(), parts: Vec::new() };
        let sent = frames.entry(number).or_insert_with(begin);
        sent.time.end = time.end;
        sent.parts.push(part);
    }
    frames.into_values().collect()
}

impl Sent<'_> {
    pub fn characters(&self) -> impl Iterator<Item = &Character> {
        self.parts.iter().flat_map(|part| &part.characters)
    }

    pub fn content(&self) -> Wire {
        let mut content = wire::characters(&Vec::from_iter(self.characters().map(|it| it.value)));
        if self.parts[0].line.data_bits == 9 {
            content.ninth.get_or_insert_with(|| vec![false; content.bytes.len()]);
        }
        content
    }

    /// What it says, after the frames `before` it.
    pub fn meaning(&self, scenario: &Scenario, before: &[Self]) -> Meaning {
        let (dialect, content) = (&scenario.dialect, self.content());
        let mut candidates = Vec::new();
        dialect.propose(content.chars(), Effort::Thorough, &mut candidates);
        let is_frame = !candidates.is_empty();
        candidates.retain(|it| it.condition == Condition::Intact && it.len == content.bytes.len());

        let others = before.iter().rev().take(REACH).filter(|other| other.node != self.node);
        let request = others
            .map(|other| (other.node, other.content().bytes))
            .find(|(_, request)| dialect.answers(request, &content.bytes) != Fit::No);
        // Some replies are the same bytes as their requests.
        let is_reply = self.node != MASTER && (request.is_some() || candidates.is_empty());
        let likely = Some(if is_reply { Role::Response } else { Role::Request });
        let found = candidates.iter().find(|it| it.role == likely).or(candidates.first());
        let role = found.map_or(likely, |it| it.role);

        let request = request.filter(|_| role == Some(Role::Response));
        let mut subject = Subject::new(content.chars(), role, found.is_some());
        subject.request = request.as_ref().map(|(_, bytes)| &bytes[..]);
        subject.itemised = false;
        let mut dissection = dialect.dissect(&subject);
        if !is_frame {
            // A dissector reads fields into anything.
            dissection.summary = content.chars().write(Notation::Spaced);
        }
        Meaning { role, asker: request.map(|(node, _)| node), dissection }
    }
}

pub fn overlap(one: &Range<Nanos>, other: &Range<Nanos>) -> bool {
    one.start < other.end && other.start < one.end
}
