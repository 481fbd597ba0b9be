//! The counters, in words.

use serde::{Deserialize, Serialize};

use super::lasting;
use crate::Counters;

/// One counter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    /// Its name.
    pub label: String,
    /// What it counts.
    pub help: String,
    /// A dash while there is nothing to say.
    pub value: String,
    /// It counts trouble, and is not 0.
    pub is_trouble: bool,
}

/// What was sent, and then what went wrong.
pub fn tallies(counters: &Counters) -> Vec<Tally> {
    let tally = |label: &str, help: &str, value: Option<String>| Tally {
        label: label.into(),
        help: help.into(),
        value: value.unwrap_or_else(|| "–".into()),
        is_trouble: false,
    };
    let count = |label, help, count: u64| tally(label, help, Some(count.to_string()));
    let trouble = |label, help, it: u64| Tally { is_trouble: it > 0, ..count(label, help, it) };

    let share = counters.useful_share().map(|share| format!("{:.0}%", 100.0 * share));
    let delay = counters.mean_delay().map(lasting);
    let worst = delay.as_ref().map(|_| lasting(counters.worst_delay));
    let reaction = counters.reaction.map(|time| {
        tally("Reaction", "From the last press until it changed a value", Some(lasting(time)))
    });
    let sent = [
        count("Frames", "Frames that nodes have begun to send", counters.frames),
        count("Bytes", "The characters of those frames", counters.bytes),
        tally("Useful", "The share of the bytes that was delivered data", share),
        tally("Delay", "The mean time from a request's start to its reply's end", delay),
        tally("Worst delay", "The longest such time, retries included", worst),
    ];
    let troubles = [
        trouble("Retries", "Requests sent again", counters.retries),
        trouble("Given up", "Requests that never got a reply", counters.failed),
        trouble("Collisions", "Times that two nodes sent on one wire", counters.collisions),
        trouble("Line errors", "Characters with a parity or framing error", counters.line_errors),
        trouble("Unnoticed errors", "Wrong frames that a node took as right", counters.unnoticed),
    ];
    sent.into_iter().chain(reaction).chain(troubles).collect()
}
