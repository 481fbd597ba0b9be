//! Says what happens in a run.

use wirebench_protocol::counted;
use wirebench_protocol::{Notation, Role, Subject};

use super::edges::Loop;
use super::model::{Breach, Sight};
use super::pool::Id;
use super::run::Moment;
use super::{Model, Situation};
use crate::Scenario;
use crate::scenario::{FaultKind, MASTER};
use crate::time::{self, MICROSECOND, Nanos};

pub const NO_ANSWER: &str = "The master takes no answer in any run, so a pass says little.";
pub const COLLISIONS: &str = "The other verdicts assume that a collision spoils both frames.";
pub const LOOP_STARTS: &str = "What follows can repeat for ever.";

pub fn endless(kind: Loop) -> &'static str {
    match kind {
        Loop::Open => "The bus is back where it was, so the master's exchange need never end.",
        Loop::Undisturbed => "The bus is back where it was, and never comes to rest.",
    }
}

pub fn breach(scenario: &Scenario, breach: Breach) -> String {
    let name = |node: usize| &scenario.nodes[node].name;
    let master = name(MASTER);
    match breach {
        Breach::Overlap(node) => {
            format!("{} takes a message before it is done with the last.", name(node))
        }
        Breach::Impatience => format!("{master} sends a request while it should still be waiting."),
        Breach::TakenTwice(node) => {
            format!("{} takes a unicast that another node has taken too.", name(node))
        }
        Breach::Missed(1) => "One slave has not taken an intact broadcast.".into(),
        Breach::Missed(count) => format!("{count} slaves have not taken an intact broadcast."),
        Breach::Deadlock => {
            format!("{master} waits for ever: nothing is on its way, and no timer runs.")
        }
        Breach::Collision(node, rival) => {
            format!("{} starts to send while {} is sending.", name(node), name(rival))
        }
        Breach::StaleReply => {
            format!("{master} mistakes the reply to an earlier request for the one that it awaits.")
        }
        Breach::Unasked(node) => {
            format!("{} broadcasts more often than it was asked to.", name(node))
        }
        Breach::Late(node) => format!("{} starts its broadcast after t_w.", name(node)),
        Breach::Unicast(node) => format!("{} answers a super-request by unicast.", name(node)),
    }
}

/// A sentence, unless it is not worth one.
pub fn moment(model: &Model, moment: &Moment) -> Option<String> {
    let name = |node: usize| &model.scenario().nodes[node].name;
    Some(match moment.sight {
        Sight::Asked(_) => format!("{} is given a request to make.", name(MASTER)),
        Sight::Pressed(node) => format!("The button of {} is pressed.", name(node)),
        Sight::Began(node, frame) => {
            format!("{} sends {}.", name(node), summary(model, node, frame))
        }
        Sight::Lost(node) => format!("What {} is sending is lost.", name(node)),
        Sight::Damaged(node, index) => {
            format!("A bit is turned over in character {} from {}.", index + 1, name(node))
        }
        Sight::Took(node) => format!("{} takes the frame.", name(node)),
        Sight::Planned { node, delay, .. } if moment.lateness >= MICROSECOND => {
            let delay = (delay as Nanos + moment.lateness) / MICROSECOND * MICROSECOND;
            format!("{} will take {} to answer.", name(node), time::write(delay))
        }
        Sight::Planned { .. } => return None,
        Sight::Withheld(node) => format!("{} is too late, and stays silent.", name(node)),
        Sight::Reached(situation) => format!("{} {}.", name(MASTER), deed(situation)?),
        Sight::Broke(it) => breach(model.scenario(), it),
    })
}

/// What the master does in a situation.
fn deed(situation: Situation) -> Option<&'static str> {
    Some(match situation {
        Situation::Reply => "takes the reply",
        Situation::Refusal => "takes the error reply",
        Situation::Retry => "will try again",
        Situation::TimeOut => "gives up",
        Situation::Ignored => "ignores the frame",
        Situation::Broadcast => "ends its turnaround delay",
        Situation::Interrupt => "hears the interrupt",
        _ => return None,
    })
}

/// A word or two for an arrow of a graph, unless it is not worth any.
pub fn label(sight: Sight) -> Option<&'static str> {
    Some(match sight {
        Sight::Asked(_) => "request",
        Sight::Pressed(_) => "press",
        Sight::Began(MASTER, _) => "send",
        Sight::Began(..) => "slave sends",
        Sight::Took(_) => "taken",
        Sight::Lost(_) => "lost",
        Sight::Damaged(..) => "damaged",
        Sight::Withheld(_) => "too late",
        Sight::Reached(Situation::TimeOut) => "give up",
        Sight::Reached(Situation::Broadcast) => "done",
        Sight::Reached(Situation::LastMoment | Situation::SuperBroadcast) => return None,
        Sight::Reached(situation) => situation.name(),
        Sight::Broke(_) | Sight::Planned { .. } => return None,
    })
}

/// What a frame means. A reply that comes in parts can only be spelt out.
fn summary(model: &Model, node: usize, frame: Id) -> String {
    let (scenario, chars) = (model.scenario(), model.frame(frame).chars());
    if node != MASTER && scenario.stations().profile().answers_early {
        return chars.write(Notation::Spaced);
    }
    let is_broadcast = scenario.dialect.is_broadcast(chars.bytes);
    let role = if node == MASTER || is_broadcast { Role::Request } else { Role::Response };
    let meaning = scenario.dialect.dissect(&Subject::new(chars, Some(role), true)).summary;
    match scenario.dialect.device(chars.bytes) {
        Some(device) if node == MASTER && !is_broadcast => format!("“{meaning}” to {device}"),
        _ => format!("“{meaning}”"),
    }
}

/// What a search of a scenario leaves out.
pub fn remarks(scenario: &Scenario) -> Vec<String> {
    let bounds = scenario.bounds;
    let mut limits = Vec::new();
    limits.extend(bounds.requests.map(|count| counted(count, "request")));
    let faults = bounds.faults.filter(|&count| count > 0);
    limits.extend(faults.map(|count| counted(count, "lost or damaged frame")));
    if scenario.nodes.iter().any(|node| node.interrupts) {
        limits.push(format!("{} from each button", counted(bounds.presses, "interrupt")));
    }

    let mut remarks = Vec::new();
    if !limits.is_empty() {
        remarks.push(format!("A run has at most {}.", limits.join(" and ")));
    }
    if bounds.faults == Some(0) {
        remarks.push("No frame is lost or damaged.".into());
    } else if !bounds.has_damage {
        remarks.push("Frames are lost, but never damaged.".into());
    }
    let is_searched = |kind| matches!(kind, FaultKind::Slow(..) | FaultKind::Duplicate(..));
    if scenario.faults.iter().any(|fault| !is_searched(fault.kind)) {
        remarks
            .push("Of the scenario's own faults, only `slow` and `duplicate` count here.".into());
    }
    remarks
}
