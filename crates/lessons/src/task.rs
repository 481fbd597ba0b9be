//! The task that ends a lesson, and how an attempt at it is marked.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use wirebench_sim::Scenario;
use wirebench_sim::scenario::Node;

use crate::{Condition, Run, Stage};

/// Something to bring about by changing a scenario.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Task {
    /// What to do.
    pub text: String,
    /// How, for those who ask.
    pub hint: String,
    /// What to start from. An attempt is run as far as this is.
    pub stage: Stage,
    goals: Vec<Goal>,
    /// What an attempt may not change, beside the protocol.
    keep: Vec<Part>,
    /// What a solution has shown.
    pub moral: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Goal {
    text: String,
    when: Condition,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Part {
    Protocol,
    Line,
    Slaves,
    Requests,
    Presses,
    Faults,
    Search,
}

/// How an attempt fares with one goal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    /// The goal.
    pub text: String,
    /// What is found instead, unless it is met.
    pub shortfall: Option<String>,
}

impl Task {
    /// Runs an attempt's TOML, and marks each goal. It is a solution if none falls short.
    pub fn mark(&self, attempt: &str) -> Vec<Mark> {
        let failed = |text: &str, why: String| Mark { text: text.into(), shortfall: Some(why) };
        let run = match Run::new(attempt, self.stage.until) {
            Ok(run) => run,
            Err(why) => return vec![failed("The scenario runs", why)],
        };
        let given = Scenario::parse(&self.stage.scenario).expect("a test runs every task");
        let parts = [Part::Protocol].into_iter().chain(self.keep.iter().copied());
        let changed = parts.filter(|part| !part.is_alike(&given, run.simulation().scenario()));
        let changes = changed.map(|part| failed(part.rule(), "undo that, or start again".into()));

        let mark =
            |goal: &Goal| Mark { text: goal.text.clone(), shortfall: goal.when.check(&run).err() };
        self.goals.iter().map(mark).chain(changes).collect()
    }
}

impl Part {
    fn is_alike(self, one: &Scenario, other: &Scenario) -> bool {
        match self {
            Self::Protocol => one.protocol.description().name == other.protocol.description().name,
            Self::Line => {
                (one.bus.line, one.bus.has_echo) == (other.bus.line, other.bus.has_echo)
                    && one.nodes[0].setup.line == other.nodes[0].setup.line
            }
            Self::Slaves => slaves(one) == slaves(other),
            Self::Requests => one.orders == other.orders,
            Self::Presses => one.presses == other.presses,
            Self::Search => one.bounds == other.bounds,
            Self::Faults => one.faults == other.faults,
        }
    }

    fn rule(self) -> &'static str {
        match self {
            Self::Protocol => "The protocol stays as it was",
            Self::Line => "The line stays as it was",
            Self::Slaves => "The nodes stay as they were",
            Self::Requests => "The requests stay as they were",
            Self::Presses => "The presses stay as they were",
            Self::Search => "The limits of the search stay as they were",
            Self::Faults => "The faults stay as they were",
        }
    }
}

/// The slaves, without the time-out that they share with the master.
fn slaves(scenario: &Scenario) -> Vec<Node> {
    let mut slaves = scenario.nodes[1..].to_vec();
    slaves.iter_mut().for_each(|slave| slave.setup.timeout = Duration::ZERO);
    slaves
}
