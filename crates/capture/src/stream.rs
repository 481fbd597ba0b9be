//! A capture that is still being made: it detects its protocol and decodes as bytes come.

use std::sync::Arc;

use wirebench_protocol::{Library, Options, Protocol};

use crate::capture::PerLane;
use crate::detect::{Attempt, Contenders};
use crate::{Capture, Decoded, Decoder, Error, Micros, Piece, Row, Spoken};

/// Detection looks at this many of the newest bytes.
const SAMPLE: usize = 4096;
/// Once this many of them are in frames that prove themselves, it stops.
const CONCLUSIVE: usize = 2048;
/// One update decodes about this much at most, so that a long backlog does not hold up the port.
const SLICE: usize = 256 << 10;
/// Faults of one kind within this time share a row.
const BURST: Micros = 1_000_000;

/// Something that a port reports in the place of a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// A character's parity bit was wrong.
    Parity,
    /// A character had no stop bit.
    Framing,
    /// The line was held low.
    Break,
    /// Bytes came faster than they were read, and some were lost.
    Overrun,
    /// The system gave no reason.
    Unknown,
    /// The 9-bit bridge was given more to send than it can hold.
    BridgeFull,
    /// A byte was lost between the computer and the 9-bit bridge.
    BridgeLink,
}

impl Fault {
    /// Its name, and its likely cause.
    pub fn explain(self) -> (&'static str, &'static str) {
        match self {
            Self::Parity => {
                ("Parity error", "the parity or baud rate is wrong, or the line is noisy")
            }
            Self::Framing => ("Framing error", "the baud rate or the number of bits is wrong"),
            Self::Break => ("Break", "the line was held low; on RS-485, A and B may be swapped"),
            Self::BridgeFull => (
                "Bridge overrun",
                "more was sent at once than the bridge holds, and some was dropped",
            ),
            Self::BridgeLink => ("Link error", "a byte was lost on the bridge's USB link"),
            Self::Overrun => {
                ("Overrun", "bytes came faster than they were read, and some are lost")
            }
            Self::Unknown => ("Read error", "the system gave no reason"),
        }
    }
}

/// A line of a [`Stream`]'s list.
#[derive(Clone, Copy)]
pub enum Item<'a> {
    /// A frame, or stray bytes.
    Row(Row<'a>),
    /// A burst of one fault.
    Fault {
        /// Which.
        fault: Fault,
        /// How often.
        count: usize,
        /// When first, from the first frame.
        time: Option<Micros>,
    },
}

struct Burst {
    fault: Fault,
    count: usize,
    time: Micros,
    /// How long each lane was by then.
    lanes: PerLane<usize>,
}

/// A growing capture, with its rows and the line's faults among them.
pub struct Stream {
    capture: Capture,
    bursts: Vec<Burst>,
    decoder: Decoder,
    detection: Detection,
    /// The capture's length at the last update.
    seen: usize,
}

struct Detection {
    contenders: Contenders,
    is_protocol_chosen: bool,
    best: Option<Attempt>,
    /// The capture's length at the last contest.
    examined: Option<usize>,
}

impl Stream {
    /// Continues `capture`, detecting its protocol.
    pub fn new(capture: Capture) -> Self {
        let detection = Detection::among(Contenders::all(), false);
        let decoder = Decoder::blank();
        Self { capture, bursts: Vec::new(), decoder, detection, seen: 0 }
    }

    /// Decodes everything anew with a protocol, or by detection. Options left out are detected.
    pub fn choose(
        &mut self,
        protocol: Option<&Arc<dyn Protocol>>,
        options: &Options,
    ) -> Result<(), Error> {
        self.choose_among(&Library::default(), protocol, options)
    }

    /// The same, where there may be more protocols to detect than are built in.
    pub fn choose_among(
        &mut self,
        library: &Library,
        protocol: Option<&Arc<dyn Protocol>>,
        options: &Options,
    ) -> Result<(), Error> {
        let contenders = Contenders::among(library, protocol, options)?;
        self.detection = Detection::among(contenders, protocol.is_some());
        self.decoder = Decoder::blank();
        Ok(())
    }

    /// What was on the wire.
    pub fn capture(&self) -> &Capture {
        &self.capture
    }

    /// Adds characters. They show after the next [`Self::update`].
    pub fn push(&mut self, piece: Piece) {
        self.capture.push(piece);
    }

    /// Adds a fault after the characters so far.
    pub fn push_fault(&mut self, fault: Fault, time: Micros) {
        let mut recent = self.bursts.iter_mut().rev().take_while(|it| time - it.time < BURST);
        match recent.find(|burst| burst.fault == fault) {
            Some(burst) => burst.count += 1,
            None => self.bursts.push(Burst { fault, count: 1, time, lanes: self.capture.lens() }),
        }
    }

    /// Decodes what has come, or a slice of it. Returns whether any row may have changed.
    pub fn update(&mut self) -> bool {
        let is_resting =
            self.capture.len() == std::mem::replace(&mut self.seen, self.capture.len());
        if let Some(decoder) = self.detection.revise(&self.capture, is_resting) {
            self.decoder = decoder;
        } else if is_resting && self.decoder.has_caught_up(&self.capture) {
            return false;
        }
        self.decoder.update_within(&self.capture, SLICE);
        true
    }

    /// The protocol and options that it is decoded with, once there are any.
    pub fn spoken(&self) -> Option<&Spoken> {
        self.detection.best.as_ref().map(|best| &best.spoken)
    }

    /// Whether the newest bytes have frames that prove that protocol.
    pub fn is_certain(&self) -> bool {
        self.detection.best.as_ref().is_some_and(|best| best.tally.is_certain())
    }

    /// The rows, without the faults.
    pub fn decoded(&self) -> Decoded<'_> {
        Decoded::new(&self.capture, &self.decoder)
    }

    /// The number of rows and bursts of faults.
    pub fn item_count(&self) -> usize {
        self.decoder.entries().len() + self.bursts.len()
    }

    /// How many faults the line has had.
    pub fn fault_count(&self) -> usize {
        self.bursts.iter().map(|burst| burst.count).sum()
    }

    /// The items from `first` on, in wire order.
    pub fn items(&self, first: usize) -> impl Iterator<Item = Item<'_>> {
        let decoded = self.decoded();
        let place = |burst: usize| burst + self.rows_before(&self.bursts[burst]);
        let mut bursts_before = partition_point(self.bursts.len(), |burst| place(burst) < first);
        (first..).map_while(move |index| match self.bursts.get(bursts_before) {
            Some(&Burst { fault, count, time, .. }) if place(bursts_before) == index => {
                bursts_before += 1;
                Some(Item::Fault {
                    fault,
                    count,
                    time: decoded.origin().map(|origin| time - origin),
                })
            }
            _ => decoded.row(index - bursts_before).map(Item::Row),
        })
    }

    /// The place among the items of the row with this index.
    pub fn place_of(&self, row: usize) -> usize {
        row + self.bursts.partition_point(|burst| self.rows_before(burst) <= row)
    }

    fn rows_before(&self, burst: &Burst) -> usize {
        let entries = self.decoder.entries();
        entries.partition_point(|entry| entry.range().start < burst.lanes[entry.direction])
    }
}

/// The first number below `len` that is not `is_before`, or `len`.
fn partition_point(len: usize, is_before: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, len);
    while low < high {
        let middle = low.midpoint(high);
        (low, high) = if is_before(middle) { (middle + 1, high) } else { (low, middle) };
    }
    low
}

impl Detection {
    fn among(contenders: Contenders, is_protocol_chosen: bool) -> Self {
        Self { contenders, is_protocol_chosen, best: None, examined: None }
    }

    /// A contest costs as much as decoding the sample with every dialect, so while bytes keep
    /// coming it is held ever more seldom.
    fn is_due(&self, len: usize, is_resting: bool) -> bool {
        let is_conclusive =
            |it: &Attempt| it.tally.is_certain() && it.tally.intact_bytes >= CONCLUSIVE;
        let has_grown = |examined: usize| {
            len > examined + if is_resting { 0 } else { (examined / 8).min(SAMPLE / 2) }
        };
        !self.best.as_ref().is_some_and(is_conclusive) && self.examined.is_none_or(has_grown)
    }

    /// A new decoder, if the newest bytes show another dialect than the one so far.
    fn revise(&mut self, capture: &Capture, is_resting: bool) -> Option<Decoder> {
        if !self.is_due(capture.len(), is_resting) {
            return None;
        }
        self.examined = Some(capture.len());
        let sample = capture.tail(SAMPLE);
        let (mut attempt, _) = self.contenders.contest(&sample);
        self.contenders.expect_any_echo(&mut attempt, &sample);
        let is_better = match &self.best {
            None => attempt.tally.fits() || self.is_protocol_chosen,
            Some(best) => {
                attempt.tally.is_certain() || attempt.tally.fits() && !best.tally.is_certain()
            }
        };
        if !is_better {
            return None;
        }
        let decoder = attempt.spoken.decoder();
        let is_same = self.best.as_ref().is_some_and(|best| best.spoken == attempt.spoken);
        self.best = Some(attempt);
        (!is_same).then_some(decoder)
    }
}
