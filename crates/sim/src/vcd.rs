//! The wires' levels as a value change dump, which sigrok and GTKWave read.

use std::io::{self, Write};

use crate::time::{Nanos, SECOND};
use crate::wire::character_time;
use crate::{Scenario, Trace};

/// Readers make a sample of each unit of time, so it is as coarse as this many to a bit allow.
const UNITS_PER_BIT: u64 = 50;

impl Trace {
    /// Writes the signal `bus`, or where there are two wires, `master` and `slaves`.
    ///
    /// A character's time of idle line goes before the trace, so that its first start bit is an edge.
    pub fn write_vcd(&self, scenario: &Scenario, out: &mut dyn Write) -> io::Result<()> {
        let names: &[_] =
            if scenario.bus.wiring.wires() == 1 { &["bus"] } else { &["master", "slaves"] };
        let lines = scenario.nodes.iter().map(|node| node.setup.line).chain([scenario.bus.line]);
        let fastest = lines.map(|line| u64::from(line.baud)).max().unwrap_or(1);
        let digits = (SECOND / fastest / UNITS_PER_BIT).max(1).ilog10();
        let (unit, lead) = (10_u64.pow(digits), character_time(scenario.bus.line));
        let stamp = |time: Nanos| (time - self.time.start + lead + unit / 2) / unit;
        let id = |wire: usize| char::from(b'a' + wire as u8);

        writeln!(out, "$version wirebench $end")?;
        writeln!(out, "$comment {} $end", scenario.bus.line)?;
        let unit_name = ["ns", "us", "ms"][digits as usize / 3];
        writeln!(out, "$timescale {} {unit_name} $end", 10_u64.pow(digits % 3))?;
        writeln!(out, "$scope module wirebench $end")?;
        for (wire, name) in names.iter().enumerate() {
            writeln!(out, "$var wire 1 {} {name} $end", id(wire))?;
        }
        writeln!(out, "$upscope $end\n$enddefinitions $end\n#0")?;
        for wire in 0..names.len() {
            writeln!(out, "{}{}", u8::from(!self.was_low(wire, self.time.start)), id(wire))?;
        }

        let edges_of =
            |wire: usize| self.edges[wire].iter().map(move |&(at, is_fall)| (at, wire, is_fall));
        let mut edges: Vec<_> = (0..names.len()).flat_map(edges_of).collect();
        edges.sort_unstable();
        for group in edges.chunk_by(|one, next| stamp(one.0) == stamp(next.0)) {
            writeln!(out, "#{}", stamp(group[0].0))?;
            for &(_, wire, is_fall) in group {
                writeln!(out, "{}{}", u8::from(!is_fall), id(wire))?;
            }
        }
        writeln!(out, "#{}", stamp(self.time.end + lead))
    }
}
