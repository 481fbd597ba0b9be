//! The live capture as the frame list and the inspector see it: rows, with faults among them.

use std::ops::Range;

use wirebench_capture::{self as capture, Fault, Item};

use super::{Live, now};
use crate::api::{Inspection, Row, Spoken, Values, Verdict};
use crate::worker::{Listed, present};

impl Listed for Live {
    fn rows(&self, range: Range<usize>) -> Vec<Row> {
        let session = &self.state.borrow().session;
        let stream = session.stream();
        let open_request =
            Some(stream.decoded().counts().frames).filter(|_| session.is_reply_due(now()));
        let row = |(index, item)| match item {
            Item::Row(row) => {
                let row = present::row(row);
                Row { index, is_unanswered: row.is_unanswered && row.number != open_request, ..row }
            }
            Item::Fault { fault, count, time } => Row {
                index,
                time: present::time(time),
                verdict: Verdict::Fault,
                meaning: format!("{}: {}", title(fault, count), fault.explain().1),
                ..Row::default()
            },
        };
        range.clone().zip(stream.decoded().items(range.start)).map(row).collect()
    }

    fn inspect(&self, index: usize) -> Option<Inspection> {
        let state = self.state.borrow();
        let stream = state.session.stream();
        let inspection = match stream.decoded().items(index).next()? {
            Item::Row(row) => present::inspection(row, stream.spoken()),
            Item::Fault { fault, count, .. } => Inspection {
                title: title(fault, count),
                summary: format!(
                    "{} A port tells only roughly where.",
                    present::sentence(&fault.explain().1)
                ),
                ..Inspection::default()
            },
        };
        let partner =
            inspection.partner.map(|(words, row)| (words, stream.decoded().place_of(row)));
        Some(Inspection { row: index, partner, ..inspection })
    }

    fn interpret(&self, index: usize, part: Range<usize>, width: Option<usize>) -> Values {
        match self.state.borrow().session.stream().decoded().items(index).next() {
            Some(Item::Row(row)) => present::values(&row.unspell(part), width),
            _ => Values::default(),
        }
    }
}

fn title(fault: Fault, count: usize) -> String {
    let name = fault.explain().0;
    if count == 1 { name.into() } else { format!("{name}, {count} times") }
}

pub fn spoken(spoken: &capture::Spoken) -> Spoken {
    let description = spoken.description();
    let settings =
        description.settings.iter().map(|it| present::setting(it.clone(), spoken.options()));
    Spoken {
        name: description.name.clone(),
        title: spoken.to_string(),
        settings: settings.collect(),
    }
}
