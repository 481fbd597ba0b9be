//! Changes to a scenario's text. They keep its comments and its layout.

mod document;
mod faults;
mod nodes;

use serde::{Deserialize, Serialize};
use toml_edit::Value;
use wirebench_protocol::{Notation, protocol};

pub use faults::{FAULT_FORMS, FaultForm, FaultInput};

use super::Scenario;
use crate::time::{self, Nanos};
use crate::{Player, wire};
use document::Text;

/// A change to a scenario. One that makes something happen does so at the run's present moment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Edit {
    /// Speaks the protocol with this name, with its usual options and characters.
    Protocol(String),
    /// Gives one of the protocol's options a value.
    Option(String, String),
    /// Gives a key of `[line]` a value, as one would type it.
    Line(String, String),
    /// Adds a node of the kind with this name, and has the master read it.
    AddNode(String),
    /// Removes the `[[node]]` with this index, and all that names it.
    RemoveNode(usize),
    /// Presses a node's button.
    Press(usize),
    /// Has the master send these characters.
    Send(Vec<u16>),
    /// Adds a fault of a kind, with the keys and what was typed for them. Empty ones are left out.
    AddFault(String, Vec<(String, String)>),
    /// Ends the fault with this index.
    EndFault(usize),
    /// Removes it, as if it had never been.
    RemoveFault(usize),
    /// Flips the bit that was on a wire at a time, or takes such a flip back.
    Flip(usize, Nanos),
}

impl Edit {
    /// Changes `source`, which is the scenario that `player` runs. Returns the new text and its
    /// scenario, or else why the change cannot be made.
    pub fn apply(&self, source: &str, player: &Player) -> Result<(String, Scenario), String> {
        let mut text = Text::parse(source)?;
        self.write(&mut text, player)?;
        Ok((text.to_string(), text.scenario()?))
    }

    fn write(&self, text: &mut Text, player: &Player) -> Result<(), String> {
        let scenario = player.simulation().scenario();
        let now = Value::from(time::write(player.simulation().now()));
        match self {
            Self::Protocol(name) => set_protocol(text, scenario, name)?,
            Self::Option(key, value) => text.set_in("options", key, value.into()),
            Self::Line(key, value) => text.set_in("line", key, as_typed(value)),
            Self::AddNode(kind) => nodes::add(text, kind)?,
            Self::RemoveNode(entry) => nodes::remove(text, scenario, *entry),
            Self::Press(node) => {
                let node = scenario.nodes.get(*node).ok_or("there is no such node")?;
                text.push("press", [("node", (&node.name).into()), ("at", now)]);
            }
            Self::Send(values) => {
                let hex = wire::characters(values).chars().write(Notation::Spaced);
                text.push("request", [("hex", hex.into()), ("at", now)]);
            }
            Self::AddFault(kind, inputs) => {
                let given = inputs.iter().filter(|(_, typed)| !typed.trim().is_empty());
                let given = given.map(|(key, typed)| match key.as_str() {
                    "node" => ("node", typed.into()),
                    key => (key, as_typed(typed)),
                });
                let kind = [("kind", kind.into())].into_iter();
                text.push("fault", kind.chain(given).chain([("at", now)]));
            }
            Self::EndFault(index) => text.set_in_entry("fault", *index, "until", now),
            Self::RemoveFault(index) => text.remove_entry("fault", *index),
            Self::Flip(wire, time) => faults::flip(text, player, *wire, *time)?,
        }
        Ok(())
    }
}

fn set_protocol(text: &mut Text, scenario: &Scenario, name: &str) -> Result<(), String> {
    let new = protocol(name).map_err(|error| error.to_string())?.description();
    let old = scenario.protocol.description();
    text.set("protocol", name.into());
    if scenario.title.contains(&old.title) {
        text.set("title", scenario.title.replace(&old.title, &new.title).into());
    }
    // These belong to the old protocol.
    text.remove("options");
    text.remove_in("line", "format");
    text.remove_in("master", "address");
    Ok(())
}

/// A number or a flag if it reads as one, and else text.
fn as_typed(typed: &str) -> Value {
    // A format such as 8E1 would pass for a number.
    let is_format = typed.len() == 3 && typed.contains(['E', 'e']);
    match typed.trim().parse() {
        Ok(value @ (Value::Integer(_) | Value::Boolean(_))) => value,
        Ok(value @ Value::Float(_)) if !is_format => value,
        _ => typed.trim().into(),
    }
}
