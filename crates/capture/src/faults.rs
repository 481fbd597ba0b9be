//! What a port reports in the place of characters, and where that stands among a capture's rows.

use crate::capture::PerLane;
use crate::{Capture, Decoded, Frame, Micros, Row};

/// Faults of one kind within this time share a row.
const BURST: Micros = 1_000_000;

/// Something that a port reports in the place of a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

/// A line of a capture's list.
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

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Burst {
    pub fault: Fault,
    pub count: usize,
    time: Micros,
    /// How long each lane was by then.
    lanes: PerLane<usize>,
}

impl Capture {
    /// Adds a fault after the characters so far.
    pub fn push_fault(&mut self, fault: Fault, time: Micros) {
        let lanes = self.lens();
        let is_recent = |burst: &&mut Burst| time.abs_diff(burst.time) < BURST as u64;
        let mut recent = self.bursts.iter_mut().rev().take_while(is_recent);
        match recent.find(|burst| burst.fault == fault) {
            Some(burst) => burst.count += 1,
            None => self.bursts.push(Burst { fault, count: 1, time, lanes }),
        }
    }

    /// How many faults the line has had.
    pub fn fault_count(&self) -> usize {
        self.bursts.iter().map(|burst| burst.count).sum()
    }
}

impl<'a> Decoded<'a> {
    /// The number of rows and bursts of faults.
    pub fn item_count(self) -> usize {
        self.len() + self.capture().bursts.len()
    }

    /// The items from `first` on, in wire order.
    pub fn items(self, first: usize) -> impl Iterator<Item = Item<'a>> {
        let bursts = &self.capture().bursts;
        let mut passed = self.bursts_before(first);
        let mut next_burst = self.place_of_burst(passed);
        (first..).map_while(move |index| {
            if next_burst != Some(index) {
                return self.row(index - passed).map(Item::Row);
            }
            let Burst { fault, count, time, .. } = bursts[passed];
            passed += 1;
            next_burst = self.place_of_burst(passed);
            let time = self.origin().map(|origin| time.saturating_sub(origin));
            Some(Item::Fault { fault, count, time })
        })
    }

    /// The item at `place`, from 0.
    pub fn item(self, place: usize) -> Option<Item<'a>> {
        self.items(place).next()
    }

    /// The place among the items of the row with this index.
    pub fn place_of(self, row: usize) -> usize {
        row + self.capture().bursts.partition_point(|burst| self.rows_before(burst) <= row)
    }

    pub(crate) fn place_of_burst(self, index: usize) -> Option<usize> {
        Some(index + self.rows_before(self.capture().bursts.get(index)?))
    }

    pub(crate) fn bursts_before(self, place: usize) -> usize {
        let is_before = |burst| self.place_of_burst(burst) < Some(place);
        partition_point(self.capture().bursts.len(), is_before)
    }

    fn rows_before(self, burst: &Burst) -> usize {
        let is_before = |row: Row| row.range().start < burst.lanes[row.direction()];
        partition_point(self.len(), |index| self.row(index).is_some_and(is_before))
    }
}

impl<'a> Item<'a> {
    /// The row, unless it is a fault.
    pub fn row(self) -> Option<Row<'a>> {
        match self {
            Self::Row(row) => Some(row),
            Self::Fault { .. } => None,
        }
    }

    /// The frame, if it is one.
    pub fn frame(self) -> Option<Frame<'a>> {
        self.row()?.frame()
    }

    /// Its time, from the first frame.
    pub fn time(self) -> Option<Micros> {
        match self {
            Self::Row(row) => row.time(),
            Self::Fault { time, .. } => time,
        }
    }

    /// Whether it is a fault, stray bytes, or a frame that is damaged, refuses or has no reply.
    pub fn is_problem(self) -> bool {
        self.frame()
            .is_none_or(|frame| !frame.is_intact() || frame.is_unanswered() || frame.is_refusal())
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
