//! What can be asked about a run.

use std::fmt;

use wirebench_sim::scenario::MASTER;
use wirebench_sim::time::{self, MICROSECOND, Nanos};
use wirebench_sim::verify::{Report, verify};
use wirebench_sim::{Happening, Listing, Scenario, Simulation, Trace};

/// No lesson's run comes near this, but a student's scenario may.
const MOST_MOMENTS: u64 = 50_000;
/// The same for a search. It takes a second or two to fill.
const MOST_SEARCHED: usize = 16 << 20;

pub fn search(scenario: &Scenario) -> Result<Report, String> {
    verify(scenario, MOST_SEARCHED).map_err(|error| error.to_string())
}

/// A scenario that has been run.
pub struct Run {
    simulation: Simulation,
}

pub enum Fact {
    Count(u64),
    Time(Nanos),
    Text(String),
}

impl Run {
    /// Runs a scenario's TOML up to a time.
    pub fn new(source: &str, until: Nanos) -> Result<Self, String> {
        Self::of(Scenario::parse(source).map_err(|error| error.to_string())?, until)
    }

    pub(crate) fn of(scenario: Scenario, until: Nanos) -> Result<Self, String> {
        let mut simulation = Simulation::traced(scenario);
        if !simulation.run_within(until, MOST_MOMENTS) {
            return Err("this bus is far busier than the lesson's".into());
        }
        simulation.run_until(until);
        Ok(Self { simulation })
    }

    pub(crate) fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    pub(crate) fn trace(&self) -> &Trace {
        self.simulation.trace().expect("a run is traced")
    }

    /// When the last character ended.
    pub(crate) fn end(&self) -> Nanos {
        self.trace().sightings.back().map_or(0, |last| last.heard.end)
    }

    /// The silence between the first two frames.
    pub(crate) fn gap(&self) -> Option<Nanos> {
        let sent = &self.trace().transmissions;
        sent.get(1)?.time.start.checked_sub(sent[0].time.end)
    }

    /// From the end of the first frame until the master first gave up.
    pub(crate) fn patience(&self) -> Option<Nanos> {
        let gave_up = self.trace().notes.iter().find(|note| note.happening == Happening::GaveUp)?;
        gave_up.time.checked_sub(self.trace().transmissions.front()?.time.end)
    }

    /// A fact about the bus, or with a node's name after its own, about that node.
    pub(crate) fn fact(&self, name: &str) -> Result<Fact, String> {
        if let Some((name, node)) = name.split_once(' ') {
            return self.fact_of_node(name, node);
        }
        let (scenario, counters) = (self.simulation.scenario(), self.simulation.counters());
        let time = |time: Option<Nanos>| time.map(Fact::Time).ok_or("it never happens");
        Ok(match name {
            "frames" => Fact::Count(counters.frames),
            "bytes" => Fact::Count(counters.bytes),
            "useful" => Fact::Count(counters.useful_bytes),
            "answered" => Fact::Count(counters.answered),
            "refused" => Fact::Count(counters.refused),
            "failed" => Fact::Count(counters.failed),
            "retries" => Fact::Count(counters.retries),
            "interrupts" => Fact::Count(counters.interrupts),
            "line-errors" => Fact::Count(counters.line_errors),
            "collisions" => Fact::Count(counters.collisions),
            "unnoticed" => Fact::Count(counters.unnoticed),
            "reaction" => time(counters.reaction)?,
            "gap" => time(self.gap())?,
            "patience" => time(self.patience())?,
            "stray" => Fact::Count(self.stray_bytes()),
            "timeout" => Fact::Time(scenario.nodes[MASTER].setup.timeout.as_nanos() as Nanos),
            "claims" => Fact::Text(search(scenario)?.summary()),
            "end" => Fact::Time(self.end()),
            "heard" => Fact::Text(self.heard()),
            _ => return Err(format!("there is no fact `{name}`")),
        })
    }

    /// `node` may have a detail after a full stop: a point's name, or a state's.
    fn fact_of_node(&self, name: &str, node: &str) -> Result<Fact, String> {
        let (node, detail) = node.split_once('.').unwrap_or((node, ""));
        let nodes = &self.simulation.scenario().nodes;
        let index = nodes.iter().position(|it| it.name == node);
        let index = index.ok_or_else(|| format!("there is no node {node}"))?;
        let view = self.simulation.node(index);
        Ok(match name {
            "state" => Fact::Text(view.state.into()),
            "woken" => Fact::Count(view.woken),
            "took" => {
                let own = self.trace().notes.iter().filter(|note| note.node == index);
                let taken = own.filter(|note| matches!(note.happening, Happening::Took(_)));
                Fact::Count(taken.count() as u64)
            }
            "value" => {
                let point = nodes[index].kind.point(detail);
                Fact::Count(view.values[point.ok_or(format!("{node} has no {detail}"))?].into())
            }
            "reaches" => {
                Fact::Text(if self.reaches(index, detail) { "so" } else { "not so" }.into())
            }
            _ => return Err(format!("there is no fact `{name}`")),
        })
    }

    fn stray_bytes(&self) -> u64 {
        let listing = Listing::new(self.simulation.scenario(), self.trace());
        listing.analysis().decoded().counts().stray_bytes as u64
    }

    fn heard(&self) -> String {
        let values = self.trace().sightings.iter().map(|it| format!("{:02X}", it.heard.value));
        let text = values.collect::<Vec<_>>().join(" ");
        if text.is_empty() { "nothing".into() } else { text }
    }

    /// A node remembers only its latest states, so this looks after every moment of a second run.
    fn reaches(&self, node: usize, state: &str) -> bool {
        let mut again = Simulation::new(self.simulation.scenario().clone());
        loop {
            let is_over = again.run_within(self.simulation.now(), 1);
            let has_reached = again.node(node).trail.iter().any(|&(_, other)| other == state);
            if has_reached || is_over {
                return has_reached;
            }
        }
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Count(count) => write!(f, "{count}"),
            Self::Time(time) => f.write_str(&time::write(time - time % MICROSECOND)),
            Self::Text(text) => f.write_str(text),
        }
    }
}
