//! A scenario's protocol and line, as the menus of a form.

use serde::{Deserialize, Serialize};
use wirebench_protocol::machine::Line;
use wirebench_protocol::{Options, protocols};

use crate::Scenario;
use crate::scenario::Wiring;
use crate::scenario::edit::Setting;
use crate::wire::{format_of, formats};

const BAUD_RATES: [u32; 9] = [300, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115_200];

/// One menu.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    /// What it sets.
    pub setting: Setting,
    /// What the scenario has.
    pub value: String,
    /// Each value on offer, with its name for people.
    pub offered: Vec<(String, String)>,
}

pub fn choices(scenario: &Scenario) -> Vec<Choice> {
    let (bus, description) = (scenario.bus, scenario.protocol.description());
    let mut spoken = protocols();
    spoken.retain(|it| it.dialect(&Options::default()).stations().is_some());
    // One that the scenario defines for itself.
    if spoken.iter().all(|it| it.description().name != description.name) {
        spoken.push(scenario.protocol.clone());
    }
    let spoken = spoken.iter().map(|it| it.description()).map(|it| (it.name, it.title));
    let protocol =
        Choice { setting: Setting::Protocol, value: description.name, offered: spoken.collect() };

    let options = description.settings.into_iter().map(|option| {
        let value = scenario.options.get(&option.key).unwrap_or(&option.choices[0]).to_owned();
        plain(Setting::Option(option.key), value, option.choices)
    });
    let wirings = Wiring::ALL.map(|(_, name, title)| (name.into(), title.into()));
    let echoes =
        [("false", "off"), ("true", "on")].map(|(name, title)| (name.into(), title.into()));
    let line = [
        plain(Setting::Baud, bus.line.baud.to_string(), baud_rates(bus.line)),
        plain(Setting::Format, format_of(bus.line), formats().map(format_of).collect()),
        Choice {
            setting: Setting::Wiring,
            value: names(bus.wiring).0.into(),
            offered: wirings.into(),
        },
        Choice { setting: Setting::Echo, value: bus.has_echo.to_string(), offered: echoes.into() },
    ];
    [protocol].into_iter().chain(options).chain(line).collect()
}

/// A wiring's name in a file, and for people.
pub fn names(wiring: Wiring) -> (&'static str, &'static str) {
    let found = Wiring::ALL.into_iter().find(|(other, ..)| *other == wiring);
    found.map_or(("", ""), |(_, name, title)| (name, title))
}

fn plain(setting: Setting, value: String, offered: Vec<String>) -> Choice {
    Choice { setting, value, offered: offered.into_iter().map(|it| (it.clone(), it)).collect() }
}

/// The usual ones, and the line's own.
fn baud_rates(line: Line) -> Vec<String> {
    let mut rates = Vec::from(BAUD_RATES);
    if let Err(place) = rates.binary_search(&line.baud) {
        rates.insert(place, line.baud);
    }
    rates.iter().map(u32::to_string).collect()
}
