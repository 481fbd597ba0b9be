//! A bus, its nodes, and what is to happen on it. `docs/scenarios.md` gives the file format.

pub mod edit;

mod bounds;
mod built_in;
mod faults;
mod line;
mod nodes;
mod table;
mod traffic;

use std::sync::Arc;

use wirebench_protocol::machine::{Line, Setup, Stations};
pub use wirebench_protocol::table::Mistake as ScenarioError;
use wirebench_protocol::table::read_file;
use wirebench_protocol::{Dialect, Options, Protocol, Wire, definition, protocol};

pub use bounds::Bounds;
pub use built_in::{BUILT_IN, TO_VERIFY, built_in};
pub use faults::{Aim, Fault, FaultKind, Harm};
use table::{Table, Times};

use crate::device::{Access, Kind};
use crate::time::{NEVER, Nanos};

/// The newest version of the file format.
const VERSION: u64 = 1;
/// The index of the master among the nodes. Where all are peers, it is the one that asks.
pub const MASTER: usize = 0;

/// A scenario that has been read and checked.
#[derive(Clone)]
#[non_exhaustive]
pub struct Scenario {
    /// Its name for people.
    pub title: String,
    /// What it shows.
    pub about: String,
    /// What is spoken.
    pub protocol: Arc<dyn Protocol>,
    /// Its text, if the scenario carries a definition.
    pub definition: Option<String>,
    /// The options that the file gives for it.
    pub options: Options,
    /// The protocol with those options.
    pub dialect: Arc<dyn Dialect>,
    /// All chance follows from it.
    pub seed: u64,
    /// When the run ends, if the file says.
    pub duration: Option<Nanos>,
    /// The wires.
    pub bus: Bus,
    /// The master, and then the others in their order along the wire.
    pub nodes: Vec<Node>,
    /// What the master is to send.
    pub orders: Vec<Order>,
    /// What it passes on from one node to another.
    pub links: Vec<Link>,
    /// When buttons are pressed.
    pub presses: Vec<Press>,
    /// What goes wrong.
    pub faults: Vec<Fault>,
    /// How far the verifier goes.
    pub bounds: Bounds,
}

/// The wires, and the settings that nodes have unless they give their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bus {
    /// How the nodes are joined.
    pub wiring: Wiring,
    /// The speed and the shape of a character.
    pub line: Line,
    /// The idle bits before each character.
    pub idle_bits: u8,
    /// The master's adapter hears what it sends.
    pub has_echo: bool,
    /// The master's program throws that echo away.
    pub skips_echo: bool,
}

/// How nodes are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wiring {
    /// Two nodes, and a wire each way.
    PointToPoint,
    /// One wire that all share.
    Rs485,
    /// A wire from the master to all the others, and one back that they share.
    Multidrop,
}

/// One station on the bus.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// No other node has it.
    pub name: String,
    /// What sort of device it is.
    pub kind: Kind,
    /// That of its machine.
    pub setup: Setup,
    /// The first value of each of its kind's points.
    pub values: Vec<u16>,
    /// Its button raises an interrupt, whose code is the button's new value.
    pub interrupts: bool,
    /// The longest that it may take to answer, if the file says. Only the verifier tries that.
    pub slowest: Option<Nanos>,
    /// Which `[[node]]` of the file it comes from, from 0; `None` for the master.
    pub entry: Option<usize>,
}

/// When something happens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Schedule {
    /// The first time.
    pub at: Nanos,
    /// The period. With 0, a request is made again as soon as it has ended.
    pub every: Option<Nanos>,
    /// It happens only before this.
    pub until: Nanos,
}

/// A request for the master to make.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    /// What to send.
    pub frame: Wire,
    /// When.
    pub schedule: Schedule,
    /// The first of the points that it reads, and how many.
    pub reads: Option<(Spot, usize)>,
}

/// One point of one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spot {
    /// An index into [`Scenario::nodes`].
    pub node: usize,
    /// An index into [`Kind::points`].
    pub point: usize,
}

/// Whenever the master learns that one point has changed, it writes the value to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// What it watches.
    pub from: Spot,
    /// What it writes.
    pub to: Spot,
}

/// A press of a node's button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Press {
    /// Whose.
    pub node: usize,
    /// When.
    pub schedule: Schedule,
}

impl Scenario {
    /// Reads a scenario from TOML.
    pub fn parse(source: &str) -> Result<Self, ScenarioError> {
        read_file(source, VERSION, Self::read)
    }

    fn read(top: &Table) -> Result<Self, ScenarioError> {
        let mut scenario = Self::read_head(top)?;
        scenario.nodes = nodes::read(top, &scenario)?;
        scenario.orders = traffic::orders(top, &scenario)?;
        scenario.links = traffic::links(top, &scenario)?;
        scenario.presses = traffic::presses(top, &scenario)?;
        scenario.faults = faults::read(top, &scenario)?;
        Ok(scenario)
    }

    /// All but the nodes and what happens to them.
    fn read_head(top: &Table) -> Result<Self, ScenarioError> {
        top.allow(&[
            "version",
            "title",
            "about",
            "protocol",
            "options",
            "seed",
            "duration",
            "line",
            "master",
            "node",
            "request",
            "link",
            "press",
            "fault",
            "verify",
            "definition",
        ])?;
        let protocol = read_protocol(top)?;
        let options: Options = top.table("options")?.texts()?.into_iter().collect();
        protocol.description().choices(&options).map_err(|error| top.error_on("options", error))?;
        let dialect: Arc<dyn Dialect> = protocol.dialect(&options).into();
        let Some(stations) = dialect.stations() else {
            return Err(top.error_at("protocol", "has no master or slave to simulate"));
        };
        let (nodes, orders, links, presses, faults) = Default::default();
        Ok(Self {
            title: top.text("title")?.unwrap_or_default().into(),
            about: top.text("about")?.unwrap_or_default().into(),
            definition: top.text("definition")?.map(String::from),
            seed: top.number("seed", 0..=u64::MAX)?.unwrap_or(1),
            duration: top.time("duration")?,
            bus: line::read(top, &stations.profile())?,
            bounds: bounds::read(&top.table("verify")?)?,
            protocol,
            options,
            dialect,
            nodes,
            orders,
            links,
            presses,
            faults,
        })
    }

    /// What makes its machines.
    pub fn stations(&self) -> &dyn Stations {
        self.dialect.stations().expect("a scenario's protocol has stations")
    }

    /// Whether something in it may go on for ever.
    pub fn is_endless(&self) -> bool {
        let repeats = |it: &Schedule| it.every.is_some() && it.until == NEVER;
        // An interrupt is sent again until it is answered, which a lasting fault can prevent.
        let may_be_repeated = |press: &Press| self.nodes[press.node].interrupts;
        let is_noise =
            |it: &Fault| matches!(it.kind, FaultKind::Noise(_)) && it.schedule.until == NEVER;
        self.orders.iter().any(|order| repeats(&order.schedule))
            || self.presses.iter().any(|press| repeats(&press.schedule) || may_be_repeated(press))
            || self.faults.iter().any(|fault| repeats(&fault.schedule) || is_noise(fault))
    }

    pub(crate) fn access(&self) -> Access<'_> {
        Access::new(self.stations(), self.nodes[MASTER].address())
    }
}

/// A built-in protocol, or the definition that a scenario carries.
fn read_protocol(top: &Table) -> Result<Arc<dyn Protocol>, ScenarioError> {
    if top.one_of(&["protocol", "definition"])? != Some("definition") {
        let name = top.required("protocol", Table::text)?;
        return protocol(name).map_err(|error| top.error_on("protocol", error));
    }
    // Its first line is the one after the quotes that open it.
    let source = top.required("definition", Table::text)?;
    let before = top.error_on("definition", "").line - usize::from(!source.contains('\n'));
    let moved = |it: ScenarioError| ScenarioError { line: before + it.line, ..it };
    definition::parse(source).map_err(moved)
}

impl Wiring {
    /// Each with its name in a file and its title.
    pub const ALL: [(Self, &str, &str); 3] = [
        (Self::PointToPoint, "point-to-point", "point to point"),
        (Self::Rs485, "rs485", "RS-485"),
        (Self::Multidrop, "multidrop", "full-duplex multidrop"),
    ];

    /// How many wires carry data.
    pub fn wires(self) -> usize {
        if self == Self::Rs485 { 1 } else { 2 }
    }

    /// The wire on which a node sends. The master's is 0.
    pub fn wire_from(self, node: usize) -> usize {
        if node == MASTER { 0 } else { self.wires() - 1 }
    }

    /// The wire to which a node listens.
    pub fn wire_to(self, node: usize) -> usize {
        if node == MASTER { self.wires() - 1 } else { 0 }
    }
}

impl Node {
    /// Its first address, at which its points are.
    pub fn address(&self) -> u16 {
        self.setup.devices[0]
    }
}

impl Schedule {
    /// Once, at this time.
    pub fn once(at: Nanos) -> Self {
        Self { at, every: None, until: NEVER }
    }

    /// Its first time from `from` on.
    pub fn next(self, from: Nanos) -> Option<Nanos> {
        let time = match self.every {
            _ if from <= self.at => self.at,
            None | Some(0) => return None,
            Some(every) => self.at + (from - self.at).div_ceil(every) * every,
        };
        (time < self.until).then_some(time)
    }
}
