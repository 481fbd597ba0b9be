//! The tables and charts that lessons show. Each is simulated when it is asked for.

mod comparisons;
pub mod papers;
mod tools;

use serde::{Deserialize, Serialize};
use wirebench_sim::time::{MILLISECOND, Nanos, SECOND};

use crate::Run;

/// Which figure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Name {
    /// One value, read in every protocol.
    OneRead,
    /// Overhead against payload size, in every protocol.
    Overhead,
    /// The silence before a reply.
    Silence,
    /// A SuperSlave against relaying through the master.
    Relay,
    /// How often a slave is woken.
    Woken,
    /// [`papers::traffic`].
    Traffic,
    /// [`papers::t3`].
    T3,
    /// [`papers::adroit_normal`].
    AdroitNormal,
    /// [`papers::adroit_short`].
    AdroitShort,
    /// The verdicts on the built-in scenario with this name.
    Search(String),
    /// What is inferred from a format's traffic.
    Inferred,
}

/// A table, perhaps with a chart above it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    /// What it shows.
    pub title: String,
    /// The headings, and then the rows.
    pub table: Vec<Vec<String>>,
    /// How to read it.
    pub note: String,
    /// The chart's lines, if it has one.
    pub curves: Vec<Curve>,
    /// The built-in scenario of which the Verify page shows more.
    pub verified: Option<String>,
}

/// A share against a size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    /// Whose.
    pub title: String,
    /// Bytes, and per cent.
    pub points: Vec<(f64, f64)>,
}

impl Name {
    /// Runs the figure's scenarios.
    pub fn figure(self) -> Figure {
        match self {
            Self::OneRead => comparisons::one_read(),
            Self::Overhead => comparisons::overhead(),
            Self::Silence => comparisons::silence(),
            Self::Relay => comparisons::relay(),
            Self::Search(name) => tools::verdicts(&name),
            Self::Inferred => tools::inferred(),
            Self::Woken => comparisons::woken(),
            Self::Traffic => beside_paper("Bytes on the wire", 0, &papers::traffic(), TRAFFIC),
            Self::T3 => beside_paper("t3 at 9600 baud, in ms", 0, &papers::t3(), T3),
            Self::AdroitNormal => {
                beside_paper("Normal packets, in ms", 2, &papers::adroit_normal(), NORMAL)
            }
            Self::AdroitShort => {
                beside_paper("Short packets, in ms", 2, &papers::adroit_short(), SHORT)
            }
        }
    }
}

const TRAFFIC: &str = "Two slaves are watched through two events. The paper is by Delai, Miyadaira \
    and Lima. It prices all eight polling exchanges as reads of one value, and so do we.";
const T3: &str = "t_w is 210 ms, and the turnaround delay 200. Ďudák's paper counts 8 bits for each \
    of the longest frame's 256 bytes, and rounds. The first row is that formula. The second is how \
    long our master really waits, since a character has 11 bits.";
const NORMAL: &str = "The paper is by Binugroho, Ningrum and Besari. We leave one idle bit between \
    characters, and send sums only both ways. * The paper prints 65.06, a misprint: its other four \
    times lie on a line that gives 69.06.";
const SHORT: &str = "These fit best with no idle bit. The paper's 1.23 ms is the time of four \
    characters, which leaves the answer no room for data. Its second table prints 1.24 for the last row.";

fn beside_paper(title: &str, decimals: usize, results: &[papers::Finding], note: &str) -> Figure {
    let row = |it: &papers::Finding| {
        let (paper, ours) = (it.published, it.simulated);
        let difference = 100.0 * it.difference();
        let difference =
            if difference.abs() < 0.05 { "0".into() } else { format!("{difference:+.1}%") };
        [it.title.clone(), paper.to_string(), format!("{ours:.decimals$}"), difference]
    };
    table(title, ["Case", "Paper", "Ours", "Off by"], results.iter().map(row), note)
}

fn table<const N: usize>(
    title: &str,
    headings: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
    note: &str,
) -> Figure {
    let table = [headings.map(String::from)].into_iter().chain(rows).map(Vec::from).collect();
    Figure { title: title.into(), table, note: note.into(), ..Figure::default() }
}

/// Every figure's bus is at rest long before this.
const END: Nanos = 60 * SECOND;

fn run(source: &str) -> Run {
    Run::new(source, END).expect("a test draws every figure")
}

fn millis(time: Nanos) -> f64 {
    time as f64 / MILLISECOND as f64
}
