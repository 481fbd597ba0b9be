//! What the Simulate page draws of a run, and how it changes a scenario.

mod edits;
mod pictures;
mod playing;

use wirebench_sim::scenario::built_in;
use wirebench_sim::scenario::edit::Edit;
use wirebench_sim::time::{MILLISECOND, Nanos};
use wirebench_sim::view::{self, Event, Lanes};
use wirebench_sim::{Player, Scenario};

/// At 10000 baud and 8E1, a bit takes 0.1 ms. The request is `01 03 00 00 00 01 84 0A`.
const ONE_READ: &str = r#"
# A comment at the top.
protocol = "modbus-rtu"

[line]
baud = 10000 # A comment beside a value.
format = "8E1"

[master]
timeout = "50 ms"
retries = 1

[[node]]
kind = "meter"

[[request]]
read = "voltage"
"#;

/// A scenario's text and its run, kept in step as the page does.
struct Bench {
    source: String,
    player: Player,
}

impl Bench {
    fn new(source: &str) -> Self {
        let source = built_in(source).unwrap_or(source);
        Self { source: source.into(), player: Player::new(Scenario::parse(source).unwrap()) }
    }

    fn at(source: &str, milliseconds: Nanos) -> Self {
        let mut bench = Self::new(source);
        bench.player.seek(milliseconds * MILLISECOND);
        bench
    }

    fn edit(&mut self, edit: Edit) -> Result<(), String> {
        let (source, scenario) = edit.apply(&self.source, &self.player)?;
        let now = self.player.simulation().now();
        self.source = source;
        self.player.change(scenario);
        self.player.seek(now);
        Ok(())
    }

    fn scenario(&self) -> &Scenario {
        self.player.simulation().scenario()
    }

    fn events(&self) -> Vec<Event> {
        view::sequence(&self.player, &Lanes::new(self.scenario().nodes.len(), None), None)
    }

    /// The sequence diagram, a line of text for each event.
    fn story(&self) -> Vec<String> {
        let line = |Event { who, text, harm, .. }| match harm {
            Some(harm) => format!("{who}: {text} ({harm})"),
            None => format!("{who}: {text}"),
        };
        self.events().into_iter().map(line).collect()
    }
}
