//! Filters the rows that the worker holds, and keeps the passes over them between requests.

use std::ops::Range;

use serde::Serialize;
use wirebench_capture::filter::{Fields, Filter, Measure};
use wirebench_capture::survey::{Gather, Pass, Plot, Registers, Selection, Statistics};
use wirebench_capture::{Decoded, Item, Spoken};

use super::{Listed, Stint, figures, post};
use crate::api::Row;
use crate::api::find::{Filtered, FindRequest, Plotted, Progress, Sought};

/// The clock is looked at after so many rows.
const STRIDE: usize = 1000;

/// The capture to look through.
#[derive(Clone, Copy)]
pub struct Searched<'a> {
    pub decoded: Decoded<'a>,
    /// How many of its items are shown.
    pub count: usize,
    /// The last of those is a request whose reply may still come, and so no problem yet.
    pub awaits_reply: bool,
    /// While these two stay the same, it only grows.
    pub serial: u32,
    pub spoken: Option<&'a Spoken>,
}

#[derive(Default)]
pub struct Searcher {
    of: Option<(u32, Option<Spoken>)>,
    /// The last text without a mistake.
    applied: String,
    passes: Passes,
}

/// Each is started when it is first asked for.
#[derive(Default)]
struct Passes {
    /// With how many frames the capture had by then.
    fields: Option<(Fields, usize)>,
    filter: Option<(Filter, Pass<Selection>)>,
    statistics: Option<Pass<Statistics>>,
    plot: Option<(String, Pass<Plot>)>,
    registers: Option<Pass<Registers>>,
}

impl Searcher {
    /// For when the same bytes may have come to mean something else.
    pub fn forget(&mut self) {
        self.of = None;
    }

    fn selection(&self) -> Option<&Selection> {
        self.passes.filter.as_ref().map(|(_, pass)| pass.result())
    }

    /// The rows on some lines.
    pub fn rows(&self, listed: &dyn Listed, lines: Range<usize>) -> Vec<Row> {
        let rows = match self.selection() {
            Some(selection) => {
                let places = lines.clone().map_while(|line| selection.place(line));
                places.flat_map(|place| listed.rows(place..place + 1)).collect()
            }
            None => listed.rows(lines.clone()),
        };
        rows.into_iter().zip(lines).map(|(row, line)| Row { line, ..row }).collect()
    }

    pub fn answer(&mut self, request: FindRequest, searched: Option<Searched>) {
        let Some(it) = searched else {
            *self = Self::default();
            return post(&None::<()>);
        };
        self.follow(it);
        let decoded = it.decoded;
        let judged = Searched { count: it.count.saturating_sub(it.awaits_reply.into()), ..it };
        match request {
            FindRequest::Filter(text) => give(self.filter(text, it)),
            FindRequest::Complete(before) => give(self.fields(decoded).complete(&before)),
            FindRequest::LineOf(row) => give(self.selection().map_or(row, |it| it.line(row))),
            FindRequest::RowOn(line) => {
                give(self.selection().map_or(Some(line), |it| it.place(line)))
            }
            FindRequest::Problem { from, is_forward } => {
                give(self.problem(judged, from, is_forward))
            }
            FindRequest::Statistics => {
                let pass =
                    self.passes.statistics.get_or_insert_with(|| Pass::new(Statistics::default()));
                give(Progress {
                    done: run(pass, judged),
                    found: figures::surveyed(pass.result(), decoded),
                });
            }
            FindRequest::Plot(name) => give(self.plot(name, it)),
            FindRequest::Registers { first } => {
                let pass =
                    self.passes.registers.get_or_insert_with(|| Pass::new(Registers::default()));
                let done = run(pass, it);
                give(Progress {
                    done,
                    found: figures::register_page(pass.result(), decoded, first),
                });
            }
            FindRequest::Anchor(row) => give(decoded.anchor(row)),
            FindRequest::Resolve(anchors) => {
                let named = |place| Some((place, figures::label(decoded.item(place)?)));
                give(anchors.iter().map(|&at| named(decoded.place_at(at)?)).collect::<Vec<_>>());
            }
        }
    }

    /// Starts afresh on another capture, with the same filter if that still makes sense.
    fn follow(&mut self, it: Searched) {
        let is_same = |(serial, spoken): &(u32, Option<Spoken>)| {
            (*serial, spoken.as_ref()) == (it.serial, it.spoken)
        };
        if !self.of.as_ref().is_some_and(is_same) {
            (self.of, self.passes) = (Some((it.serial, it.spoken.cloned())), Passes::default());
            let applied = std::mem::take(&mut self.applied);
            let _ = self.apply(applied, it.decoded);
        }
    }

    /// The first frames of a growing capture may yet show more of them.
    fn fields(&mut self, decoded: Decoded) -> &Fields {
        let frames = decoded.counts().frames;
        self.passes.fields.take_if(|(_, seen)| frames > 2 * *seen);
        &self.passes.fields.get_or_insert_with(|| (Fields::of(decoded), frames)).0
    }

    fn apply(
        &mut self,
        text: String,
        decoded: Decoded,
    ) -> Result<(), wirebench_capture::filter::Mistake> {
        if text != self.applied {
            let filter = Filter::parse(&text, self.fields(decoded))?;
            let pass = Pass::new(Selection::new(filter.clone()));
            self.passes.filter = Some((filter, pass)).filter(|_| !text.trim().is_empty());
            (self.applied, self.passes.plot) = (text, None);
        }
        Ok(())
    }

    fn filter(&mut self, text: String, it: Searched) -> Progress<Filtered> {
        let mistake = self.apply(text, it.decoded).err();
        let done = self.passes.filter.as_mut().map_or(1.0, |(_, pass)| run(pass, it));
        let lines = self.selection().map(Selection::count);
        Progress { done, found: Filtered { applied: self.applied.clone(), lines, mistake } }
    }

    fn problem(&self, it: Searched, from: usize, is_forward: bool) -> Sought {
        let matches =
            |item: Item| self.passes.filter.as_ref().is_none_or(|(filter, _)| filter.matches(item));
        let is_wanted = |item: Item| item.is_problem() && matches(item);
        let stint = Stint::begin();
        // A request that awaits its reply is passed over.
        let mut row = if !is_forward && from == it.count { from.wrapping_sub(1) } else { from };
        while row < it.count {
            if it.decoded.item(row).is_some_and(is_wanted) {
                return Sought::Found(row);
            }
            row = if is_forward { row + 1 } else { row.wrapping_sub(1) };
            if row % STRIDE == 0 && stint.is_over() {
                return Sought::NotBefore(row);
            }
        }
        Sought::Nowhere
    }

    fn plot(&mut self, name: String, it: Searched) -> Progress<Plotted> {
        let fields = self.fields(it.decoded);
        let plotted = Plotted { names: fields.measures(), ..Plotted::default() };
        let measure = match Measure::parse(&name, fields) {
            Ok(measure) => measure,
            Err(mistake) => {
                return Progress {
                    done: 1.0,
                    found: Plotted { mistake: Some(mistake.text), ..plotted },
                };
            }
        };
        let is_of_times = measure.is_time();
        let Passes { plot, filter, .. } = &mut self.passes;
        plot.take_if(|(own, _)| *own != name);
        let filter = filter.as_ref().map(|(filter, _)| filter.clone()).unwrap_or_default();
        let (_, pass) = plot.get_or_insert_with(|| (name, Pass::new(Plot::new(measure, filter))));
        let (done, plot) = (run(pass, it), pass.result());
        let (points, count, is_timed) = (plot.points(), plot.count(), plot.is_timed());
        Progress { done, found: Plotted { points, count, is_timed, is_of_times, ..plotted } }
    }
}

fn give(answer: impl Serialize) {
    post(&Some(answer));
}

/// Takes a pass on for a moment, and returns how far it is.
fn run(pass: &mut Pass<impl Gather>, it: Searched) -> f64 {
    let stint = Stint::begin();
    while !pass.step(it.decoded, it.count, STRIDE) && !stint.is_over() {}
    pass.progress(it.count)
}
