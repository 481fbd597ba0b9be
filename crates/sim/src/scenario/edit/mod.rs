//! Changes to a scenario's text. They keep its comments and its layout.

mod document;
mod faults;
mod nodes;

use serde::{Deserialize, Serialize};
use toml_edit::Value;
use wirebench_protocol::{Notation, Options, protocol};

pub use faults::{FAULT_FORMS, FaultForm, FaultInput};

use super::Scenario;
use crate::time::{self, Nanos};
use crate::{Player, wire};
use document::Text;

/// A change to a scenario. One that makes something happen does so at the run's present moment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Edit {
    /// Gives a setting a value, as one would type it.
    Set(Setting, String),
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

/// Something about the whole bus.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Setting {
    /// By its name. It starts with its usual options and characters.
    Protocol,
    /// The protocol's option with this key.
    Option(String),
    /// The line's speed.
    Baud,
    /// The shape of its characters.
    Format,
    /// How the nodes are joined.
    Wiring,
    /// Whether the master's adapter hears what it sends.
    Echo,
}

impl Setting {
    /// Its name for people.
    pub fn label(&self) -> String {
        let label = match self {
            Self::Protocol => "Protocol",
            Self::Option(key) => key,
            Self::Baud => "Baud rate",
            Self::Format => "Format",
            Self::Wiring => "Wiring",
            Self::Echo => "Echo",
        };
        label.into()
    }
}

impl Edit {
    /// Whether it changes the bus itself, and not only what happens on it.
    pub fn changes_the_bus(&self) -> bool {
        matches!(self, Self::Set(..) | Self::AddNode(_) | Self::RemoveNode(_))
    }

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
            Self::Set(Setting::Protocol, name) => set_protocol(text, scenario, name)?,
            Self::Set(Setting::Option(key), value) => text.set_in("options", key, value.into()),
            Self::Set(Setting::Baud, value) => text.set_in("line", "baud", as_typed(value)),
            Self::Set(Setting::Format, value) => text.set_in("line", "format", value.into()),
            Self::Set(Setting::Wiring, value) => text.set_in("line", "wiring", value.into()),
            Self::Set(Setting::Echo, value) => text.set_in("line", "echo", as_typed(value)),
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
    let protocol = protocol(name).map_err(|error| error.to_string())?;
    let (old, new) = (scenario.protocol.description(), protocol.description());
    text.set("protocol", name.into());
    if scenario.title.contains(&old.title) {
        text.set("title", scenario.title.replace(&old.title, &new.title).into());
    }
    // These belong to the old protocol.
    text.remove("options");
    text.remove_in("line", "format");
    text.remove_in("master", "address");
    let dialect = protocol.dialect(&Options::default());
    if dialect.stations().is_some_and(|stations| stations.addressable().is_none()) {
        // Without addresses, a request reads one value.
        for request in text.entries("request") {
            request.remove("count");
        }
    }
    Ok(())
}

/// A number or a flag if it reads as one, and else text.
fn as_typed(typed: &str) -> Value {
    match typed.trim().parse() {
        Ok(value @ (Value::Integer(_) | Value::Float(_) | Value::Boolean(_))) => value,
        _ => typed.trim().into(),
    }
}
