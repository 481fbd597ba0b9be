//! A trace as frames: what the analyser read goes through the same decoder as a paste or a port.

use std::collections::BTreeMap;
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
    /// The first row of each frame that was sent, by its number.
    first_rows: BTreeMap<u64, usize>,
}

impl Listing {
    /// Decodes all that a trace holds.
    pub fn new(scenario: &Scenario, trace: &Trace) -> Self {
        Self::of_runs(scenario, runs(trace))
    }

    /// Leaves out what would only look damaged: a frame that is still being sent, and one whose
    /// start the trace has forgotten.
    pub fn of_whole_frames(scenario: &Scenario, trace: &Trace) -> Self {
        let sent = || trace.transmissions.iter();
        let is_open = |frame| trace.under_way().any(|it| it.frame == frame);
        let first_open = sent().filter(|it| is_open(it.frame)).map(|it| it.time.start).min();
        let last_cut =
            sent().filter(|it| it.time.start < trace.time.start).map(|it| it.frame).max();
        let mut runs = runs(trace);
        runs.retain(|run| {
            first_open.is_none_or(|start| run[0].heard.start < start)
                && last_cut.is_none_or(|cut| run[0].frame().is_none_or(|frame| frame > cut))
        });
        Self::of_runs(scenario, runs)
    }

    fn of_runs(scenario: &Scenario, runs: Vec<Vec<Sighting>>) -> Self {
        let bus = scenario.bus;
        let is_nine_bit = bus.line.data_bits == 9;
        let mut capture = if is_nine_bit { Capture::nine_bit() } else { Capture::default() };
        let mut lanes = [Vec::new(), Vec::new()];
        for run in runs {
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
        let analysis = analysis.expect("a scenario's options have been checked");

        let listing = Self { analysis, lanes, first_rows: BTreeMap::new() };
        let mut first_rows = BTreeMap::new();
        for row in listing.rows() {
            for frame in listing.characters(row).iter().filter_map(Sighting::frame) {
                first_rows.entry(frame).or_insert(row.index());
            }
        }
        Self { first_rows, ..listing }
    }

    /// Its rows, and their exports.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// Its frames and its runs of stray bytes.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.analysis.decoded().rows()
    }

    /// The first row with a part of the frame that was sent with this number.
    pub fn row_of(&self, frame: u64) -> Option<Row<'_>> {
        self.analysis.decoded().row(*self.first_rows.get(&frame)?)
    }

    /// The number with which a row's frame was sent. Noise has none.
    pub fn number(&self, row: Row) -> Option<u64> {
        self.characters(row).iter().find_map(Sighting::frame)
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
