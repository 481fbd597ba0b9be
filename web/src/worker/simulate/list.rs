//! A run as the frame list and the inspector see it. A frame has the number that it was sent with,
//! which is the one that faults know it by, however many before it have been forgotten.

use std::ops::Range;

use wirebench_capture::{self as capture, Frame};
use wirebench_sim::Happening;
use wirebench_sim::time::MICROSECOND;

use super::Run;
use crate::api::{Inspection, Row, Values};
use crate::worker::{Listed, present};

impl Run {
    pub(super) fn row(&self, index: usize) -> Option<capture::Row<'_>> {
        self.listing.analysis().decoded().row(index)
    }

    fn number(&self, frame: Frame) -> usize {
        self.listing.number(frame.row()).map_or(frame.number(), |number| number as usize)
    }

    /// Whether a reply to a row may still come.
    fn is_open(&self, row: capture::Row) -> bool {
        let (end, is_last) = (self.listing.time(row).end, self.row(row.index() + 1).is_none());
        let mut since = self.player.trace().notes.iter().rev().take_while(|it| it.time >= end);
        let is_echoed = || self.scenario().bus.has_echo && self.row(row.index() + 2).is_none();
        (is_last || is_echoed())
            && !since.any(|it| matches!(it.happening, Happening::Retrying | Happening::GaveUp))
    }
}

impl Listed for Run {
    fn rows(&self, range: Range<usize>) -> Vec<Row> {
        let listed = |row: capture::Row| {
            let plain = present::row(row);
            Row {
                number: row.frame().map(|frame| self.number(frame)),
                time: present::time(Some((self.listing.time(row).start / MICROSECOND) as i64)),
                is_unanswered: plain.is_unanswered && !self.is_open(row),
                ..plain
            }
        };
        range.map_while(|index| self.row(index)).map(listed).collect()
    }

    fn inspect(&self, index: usize) -> Option<Inspection> {
        let row = self.row(index)?;
        let mut inspection = present::inspection(row, self.listing.analysis().spoken());
        inspection.line = self.scenario().bus.line;
        if let Some(opening) = &mut inspection.opening {
            opening.definition = self.scenario().definition.clone();
        }
        if let Some(frame) = row.frame() {
            inspection.title = format!("Frame {}", self.number(frame));
            inspection.partner = present::partner(frame, |other| self.number(other));
        }
        Some(inspection)
    }

    fn interpret(&self, index: usize, part: Range<usize>, width: Option<usize>) -> Values {
        present::values(&self.row(index).map(|row| row.unspell(part)).unwrap_or_default(), width)
    }
}
