//! Writes a run as a scenario in which the simulator takes the same course.

use std::fmt::Write;

use toml_edit::{DocumentMut, Value, value};
use wirebench_protocol::Notation;

use super::model::Sight;
use super::run::Moment;
use super::{Model, Violation};
use crate::scenario::{FaultKind, MASTER};
use crate::time::{self, Nanos, SECOND};

/// How long a replay goes on after the failure, to show what comes of it.
const AFTERMATH: Nanos = SECOND;

/// An entry of a list in a scenario, such as one `[[fault]]`.
#[derive(Clone, Debug)]
pub struct Cue {
    list: &'static str,
    /// Keys, and values as TOML.
    pairs: Vec<(&'static str, String)>,
}

impl Cue {
    fn new(list: &'static str) -> Self {
        Self { list, pairs: Vec::new() }
    }

    fn fault(kind: &str) -> Self {
        Self::new("fault").text("kind", kind)
    }

    fn text(mut self, key: &'static str, text: &str) -> Self {
        self.pairs.push((key, Value::from(text).to_string()));
        self
    }

    fn number(mut self, key: &'static str, number: usize) -> Self {
        self.pairs.push((key, number.to_string()));
        self
    }

    fn time(self, key: &'static str, time: Nanos) -> Self {
        self.text(key, &time::write(time))
    }
}

/// The part of a frame that a node is sending, as the simulator counts.
#[derive(Clone, Copy, Default)]
struct Part {
    /// From 1 among all that are sent.
    frame: usize,
    /// The characters of that frame which went before, and its own.
    before: usize,
    len: usize,
}

pub fn cues(model: &Model, moments: &[Moment]) -> Vec<Cue> {
    let scenario = model.scenario();
    let name = |node: usize| &scenario.nodes[node].name;
    let is_in_parts = |node| node != MASTER && scenario.stations().profile().answers_early;
    let (mut cues, mut parts) = (Vec::new(), vec![Part::default(); scenario.nodes.len()]);
    for fault in &scenario.faults {
        if let FaultKind::Duplicate(node, address) = fault.kind {
            let twin = Cue::fault("duplicate").text("node", name(node));
            cues.push(twin.number("address", address.into()));
        }
    }

    let mut frames = 0;
    for &Moment { time, sight, lateness } in moments {
        let at_character = |kind, part: Part, index: usize| {
            Cue::fault(kind)
                .number("frame", part.frame)
                .number("character", part.before + index + 1)
        };
        match sight {
            Sight::Asked(frame) => {
                let hex = model.frame(frame).chars().write(Notation::Spaced);
                cues.push(Cue::new("request").text("hex", &hex).time("at", time));
            }
            Sight::Pressed(node) => {
                cues.push(Cue::new("press").text("node", name(node)).time("at", time));
            }
            Sight::Began(node, frame) => {
                let (last, len) = (parts[node], model.frame(frame).bytes.len());
                parts[node] = if is_in_parts(node) && last.frame > parts[MASTER].frame {
                    Part { before: last.before + last.len, len, ..last }
                } else {
                    frames += 1;
                    Part { frame: frames, before: 0, len }
                };
            }
            Sight::Lost(node) if is_in_parts(node) => {
                let part = parts[node];
                cues.extend((0..part.len).map(|index| at_character("lost-byte", part, index)));
            }
            Sight::Lost(node) => {
                cues.push(Cue::fault("lost-frame").number("frame", parts[node].frame))
            }
            Sight::Damaged(node, index) => {
                cues.push(at_character("flip", parts[node], index).number("bit", 0));
            }
            Sight::Planned { node, delay, .. } if lateness > 0 => {
                let slow = Cue::fault("slow").text("node", name(node));
                let slow = slow.time("delay", delay as Nanos + lateness);
                cues.push(slow.time("at", time).time("until", time + 1));
            }
            _ => {}
        }
    }
    cues
}

impl Violation {
    /// A scenario in which the simulator shows this failure, at [`Self::time`].
    ///
    /// `source` is the text of the scenario that was searched. Its bus is kept, and its requests,
    /// presses and faults make way for those of the trace.
    pub fn replay(&self, source: &str) -> String {
        let mut document: DocumentMut = source.parse().unwrap_or_default();
        for list in ["request", "link", "press", "fault"] {
            document.remove(list);
        }
        let title = document.get("title").and_then(|title| title.as_str()).unwrap_or("A bus");
        document["title"] = value(format!("{title}: a run that breaks {}", self.claim.name()));
        let at = self.trace.last().map(super::Entry::milliseconds).unwrap_or_default();
        document["about"] = value(format!("At {at} ms: {}", self.cause));
        document["duration"] = value(time::write((self.time + AFTERMATH).next_multiple_of(SECOND)));

        let mut text = document.to_string();
        for Cue { list, pairs } in &self.cues {
            let _ = writeln!(text, "\n[[{list}]]");
            for (key, value) in pairs {
                let _ = writeln!(text, "{key} = {value}");
            }
        }
        text
    }
}
