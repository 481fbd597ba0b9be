//! A scenario in words, and as the values of a form.

use serde::{Deserialize, Serialize};
use wirebench_protocol::machine::Line;

use super::choices::{Choice, choices, names};
use super::{clock, counted, lasting};
use crate::Scenario;
use crate::scenario::{Aim, Fault, FaultKind, Harm, Node};
use crate::time::{NEVER, Nanos};
use crate::wire::Bit;

/// What stays the same all through a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    /// The scenario's.
    pub title: String,
    /// What it shows.
    pub about: String,
    /// The protocol, the line and the wiring.
    pub summary: String,
    /// The protocol's name.
    pub protocol: String,
    /// The options that the file gives for it.
    pub options: Vec<(String, String)>,
    /// The bus's.
    pub line: Line,
    /// How many wires carry data.
    pub wires: usize,
    /// The menus that set the protocol and the line.
    pub choices: Vec<Choice>,
    /// Each node's.
    pub names: Vec<String>,
    /// The nodes other than the master, as the file has them.
    pub groups: Vec<Group>,
}

/// The nodes of one `[[node]]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    /// Its node's name, or those of the first and the last.
    pub title: String,
    /// Their addresses.
    pub note: String,
}

impl Outline {
    /// That of a scenario.
    pub fn new(scenario: &Scenario) -> Self {
        let (bus, protocol) = (scenario.bus, scenario.protocol.description());
        let (_, wiring) = names(bus.wiring);
        let groups = scenario.nodes[1..].chunk_by(|one, next| one.entry == next.entry);
        Self {
            title: scenario.title.clone(),
            about: scenario.about.clone(),
            summary: format!("{} · {} · {wiring}", protocol.title, bus.line),
            protocol: protocol.name,
            options: scenario.options.iter().map(|(key, it)| (key.into(), it.into())).collect(),
            line: bus.line,
            wires: bus.wiring.wires(),
            choices: choices(scenario),
            names: scenario.nodes.iter().map(|node| node.name.clone()).collect(),
            groups: groups.map(group).collect(),
        }
    }
}

fn group(nodes: &[Node]) -> Group {
    let (title, note) = match nodes {
        [first, .., last] => (
            format!("{} to {}", first.name, last.name),
            format!("addresses {} to {}", first.address(), last.address()),
        ),
        _ => match nodes[0].setup.devices[..] {
            [only] => (nodes[0].name.clone(), format!("address {only}")),
            ref several => (nodes[0].name.clone(), format!("{} addresses", several.len())),
        },
    };
    Group { title, note }
}

/// One of a scenario's faults.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FaultLine {
    /// What it does.
    pub text: String,
    /// From when, and until when.
    pub when: String,
    /// It has begun, and would go on.
    pub can_end: bool,
}

/// A scenario's faults, as they stand at `now`.
pub fn faults(scenario: &Scenario, now: Nanos) -> Vec<FaultLine> {
    let line = |fault: &Fault| {
        let schedule = fault.schedule;
        let goes_on = match fault.kind {
            FaultKind::Hit(aim, _) => aim.chance.is_some(),
            FaultKind::Burst { .. } => schedule.every.is_some(),
            _ => true,
        };
        let mut when = format!("from {}", clock(schedule.at, 1));
        if let Some(every) = schedule.every {
            when += &format!(", every {}", lasting(every));
        }
        if schedule.until < NEVER {
            when += &format!(", until {}", clock(schedule.until, 1));
        }
        let can_end = goes_on && fault.is_active(now) && schedule.at < now;
        FaultLine { text: describe(scenario, fault.kind), when, can_end }
    };
    scenario.faults.iter().map(line).collect()
}

fn describe(scenario: &Scenario, fault: FaultKind) -> String {
    let name = |node: usize| &scenario.nodes[node].name;
    match fault {
        FaultKind::Noise(rate) => format!("Noise flips each bit with a chance of {rate}"),
        FaultKind::Burst { bits, .. } => format!("A burst of {}", counted(bits as usize, "bit")),
        FaultKind::Slow(node, delay) => format!("{} answers after {}", name(node), lasting(delay)),
        FaultKind::Dead(node) => format!("{} is dead", name(node)),
        FaultKind::Duplicate(node, id) => format!("{} answers to address {id}", name(node)),
        FaultKind::Cut(node) => format!("The wire is cut before {}", name(node)),
        FaultKind::Hit(aim, harm) => {
            let frames = frames(scenario, aim);
            let character = match aim.character {
                Some(index) => format!("character {} of {frames}", index + 1),
                None => format!("a character of {frames}"),
            };
            match harm {
                Harm::Flip(bit) => {
                    format!("Flip {} in {character}", bit.map_or("a bit".into(), Bit::title))
                }
                Harm::LoseCharacter => format!("Lose {character}"),
                Harm::LoseFrame => format!("Lose {frames}"),
                Harm::Pause(time) => format!("Pause for {} before {character}", lasting(time)),
            }
        }
    }
}

fn frames(scenario: &Scenario, aim: Aim) -> String {
    let which = match (aim.frame, aim.chance) {
        (Some(number), _) => format!("frame {number}"),
        (None, Some(chance)) => format!("each frame, with a chance of {chance}"),
        (None, None) => "the first frame".into(),
    };
    match aim.sender {
        Some(node) => format!("{which} from {}", scenario.nodes[node].name),
        None => which,
    }
}
