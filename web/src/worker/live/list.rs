//! The live capture as the frame list and the inspector see it: rows, with faults among them.

use std::ops::Range;

use wirebench_capture::{self as capture, Item};

use super::{Live, now};
use crate::api::{Inspection, Row, Spoken, Values};
use crate::worker::find::Searched;
use crate::worker::{Listed, present};

impl Live {
    pub fn searched(&self, search: impl FnOnce(Searched)) {
        let session = &self.state.borrow().session;
        let (decoded, count) = (session.stream().decoded(), session.item_count(now()));
        let last = count.checked_sub(1).and_then(|last| decoded.item(last)?.frame());
        search(Searched {
            decoded,
            count,
            awaits_reply: session.is_reply_due(now()) && last.is_some_and(|it| it.is_unanswered()),
            serial: session.recording_number().unwrap_or(0),
            spoken: session.stream().spoken(),
        });
    }
}

impl Listed for Live {
    fn rows(&self, range: Range<usize>) -> Vec<Row> {
        let session = &self.state.borrow().session;
        let decoded = session.stream().decoded();
        let open_request = Some(decoded.counts().frames).filter(|_| session.is_reply_due(now()));
        let mut rows = present::items(decoded, range);
        rows.iter_mut().for_each(|row| row.is_unanswered &= row.number != open_request);
        rows
    }

    fn inspect(&self, place: usize) -> Option<Inspection> {
        let state = self.state.borrow();
        let stream = state.session.stream();
        present::item_inspection(stream.decoded(), place, stream.spoken())
    }

    fn interpret(&self, place: usize, part: Range<usize>, width: Option<usize>) -> Values {
        match self.state.borrow().session.stream().decoded().item(place) {
            Some(Item::Row(row)) => present::values(&row.unspell(part), width),
            _ => Values::default(),
        }
    }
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
