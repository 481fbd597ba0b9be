//! A trace as frames: what the analyser read goes through the same decoder as a paste or a port.

use std::ops::Range;

use wirebench_capture::{Analysis, Capture, Direction, Piece, Row};
use wirebench_protocol::Chars;

use crate::scenario::MASTER;
use crate::time::{MICROSECOND, Nanos};
use crate::{Scenario, Sighting, Trace};

/// The frames of a trace, as seen from the master: it sends `tx`, and all else is `rx`.
pub struct Listing {
    analysis: Analysis,
    /// The characters of each direction, in the capture's order.
    lanes: [Vec<Sighting>; 2],
}

impl Listing {
    /// Decodes all that a trace holds.
    pub fn new(scenario: &Scenario, trace: &Trace) -> Self {
        let bus = scenario.bus;
        let is_nine_bit = bus.line.data_bits == 9;
        let mut capture = if is_nine_bit { Capture::nine_bit() } else { Capture::default() };
        let mut lanes = [Vec::new(), Vec::new()];
        for run in runs(trace) {
            let is_masters = match bus.wiring.wires() {
                1 => run[0].source.is_some_and(|(node, _)| node == MASTER),
                _ => run[0].wire == bus.wiring.wire_from(MASTER),
            };
            let sent = is_masters.then_some(Direction::Tx);
            let heard = (!is_masters || bus.has_echo).then_some(Direction::Rx);
            for direction in sent.into_iter().chain(heard) {
                push(&mut capture, &run, direction);
                lanes[direction as usize].extend(&run);
            }
        }

        // What the scenario leaves at its default must not be detected as something else.
        let description = scenario.protocol.description();
        let complete =
            description.choices(&scenario.options).unwrap_or_default().into_iter().next();
        let options =
            complete.unwrap_or_default().with("echo", if bus.has_echo { "on" } else { "off" });
        let origin = format!("a simulated bus at {}", bus.line);
        let analysis = Analysis::of_capture(capture, &origin, &scenario.protocol, &options);
        Self { analysis: analysis.expect("a scenario's options have been checked"), lanes }
    }

    /// Its rows, and their exports.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// How each character of one of its rows was read.
    pub fn characters(&self, row: Row) -> &[Sighting] {
        let lane = &self.lanes[row.direction().unwrap_or(Direction::Rx) as usize];
        lane.get(row.range()).unwrap_or_default()
    }

    /// From a row's first bit through its last.
    pub fn time(&self, row: Row) -> Range<Nanos> {
        match self.characters(row) {
            [] => 0..0,
            [only] => only.heard.start..only.heard.end,
            [first, .., last] => first.heard.start..last.heard.end,
        }
    }
}

/// The sightings of each frame, or of noise between frames, in the order that they begin.
fn runs(trace: &Trace) -> Vec<Vec<Sighting>> {
    let (mut runs, mut open) = (Vec::<Vec<Sighting>>::new(), [None; 2]);
    for &sighting in &trace.sightings {
        match open[sighting.wire].filter(|&run: &usize| runs[run][0].source == sighting.source) {
            Some(run) => runs[run].push(sighting),
            None => {
                open[sighting.wire] = Some(runs.len());
                runs.push(vec![sighting]);
            }
        }
    }
    runs
}

fn push(capture: &mut Capture, run: &[Sighting], direction: Direction) {
    for (index, Sighting { heard, .. }) in run.iter().enumerate() {
        let (bytes, ninth) = ([heard.value as u8], [heard.value > 0xFF]);
        let mut piece = Piece::new(Chars { bytes: &bytes, ninth: Some(&ninth) });
        piece.direction = Some(direction);
        piece.time = Some((heard.start / MICROSECOND) as i64);
        piece.after_gap = index == 0;
        piece.has_line_error = heard.error.is_some();
        capture.push(piece);
    }
}
