//! What each check costs, against the errors that it misses.

use leptos::prelude::*;

use super::figures::{self, UNMEASURED};
use super::marks::{Dot, Legend, Stroke};
use super::model::Benchmark;
use crate::api::benchmark::{Code, ErrorKind, MISSES_PAYLOAD, Measured, Missed, PaperCheck};
use crate::axis::{Axis, ColumnLine, Place, RowLine, percent};
use crate::widgets::Segments;

/// A logarithmic axis has no zero, so it takes this much of the height, and "none" lies below.
const AXIS_HEIGHT: f64 = 0.85;
const NONE: Place = 100.0;
/// The height of a line of text.
const LABEL_HEIGHT: Place = 8.0;

#[component]
pub fn TradeOffPanel(benchmark: Benchmark) -> impl IntoView {
    let Benchmark { measured, error_kind, .. } = benchmark;
    let kinds = ErrorKind::ALL.map(|kind| (kind, kind.title())).to_vec();
    let caption = format!("Share missed against time, on {}", figures::size(MISSES_PAYLOAD));
    let shares = move || {
        PaperCheck::ALL.map(|check| share(check, measured.read().missed(check, error_kind.get())))
    };

    view! {
        <section class="panel trade-off" aria-label="Cost against missed errors">
            <header><h2>"Cost against missed errors"</h2></header>
            <Segments
                label="Errors"
                choices=kinds
                chosen=error_kind
                on_choose=move |it| error_kind.set(it)
            />
            <figure>{move || chart(&measured.read(), error_kind.get())}</figure>
            <p class="caption"><Legend /> <span>{caption}</span></p>
            <dl>{shares}</dl>
        </section>
    }
}

fn share(check: PaperCheck, missed: Option<Missed>) -> impl IntoView {
    let odds = missed.map_or(UNMEASURED.into(), |missed| figures::odds(missed.share));
    let basis = missed.map(|missed| match missed.interval {
        None => "exact".into(),
        Some(_) if missed.share == 0.0 => format!("in {}", figures::count(missed.cases)),
        Some((low, high)) => format!("±{:.0}%", 50.0 * (high - low) / missed.share),
    });
    view! { <div><dt>{check.title()}</dt> <dd>{odds} <small>{basis}</small></dd></div> }
}

/// One check on the chart.
struct Entry {
    missed: Missed,
    /// For each of [`Code::ALL`].
    nanoseconds: [f64; 2],
}

#[derive(Clone, Copy)]
struct Axes {
    times: Axis,
    shares: Axis,
}

impl Axes {
    fn around(entries: &[Entry]) -> Self {
        let times: Vec<_> = entries.iter().flat_map(|entry| entry.nanoseconds).collect();
        let shares = entries.iter().map(|entry| entry.missed.share);
        let shares: Vec<_> = shares.filter(|&share| share > 0.0).collect();
        Self {
            times: Axis::around(&times).unwrap_or(Axis::new(10.0, 1000.0)),
            shares: Axis::around(&shares).unwrap_or(Axis::new(1e-4, 1.0)),
        }
    }

    fn y(self, share: f64) -> Place {
        if share == 0.0 { NONE } else { AXIS_HEIGHT * self.shares.y(share) }
    }
}

fn chart(measured: &Measured, kind: ErrorKind) -> AnyView {
    let entry = |check| {
        let [textbook, tuned] = Code::ALL.map(|code| measured.time(check, code, MISSES_PAYLOAD));
        let nanoseconds = [textbook?.median, tuned?.median];
        Some(Entry { missed: measured.missed(check, kind)?, nanoseconds })
    };
    let entries: Vec<_> = PaperCheck::ALL.into_iter().filter_map(entry).collect();
    let axes = Axes::around(&entries);

    let row = |share| view! { <RowLine y=axes.y(share) label=figures::odds(share) /> };
    let column = |time| view! { <ColumnLine x=axes.times.x(time) label=figures::time(time) /> };
    view! {
        <svg class="chart" role="img" aria-label="Missed errors against time. The figures follow.">
            {axes.shares.powers_of_ten().chain([0.0]).map(row).collect_view()}
            {axes.times.powers_of_ten().map(column).collect_view()}
            {entries.iter().map(|entry| marks(entry, axes)).collect_view()}
            {labels(&entries, axes)}
        </svg>
    }
    .into_any()
}

/// The two codes of a check miss the same errors, so they are joined by a level line.
fn marks(entry: &Entry, axes: Axes) -> AnyView {
    let y = axes.y(entry.missed.share);
    let [textbook, tuned] = entry.nanoseconds.map(|time| (axes.times.x(time), y));
    view! {
        <Stroke class="link" from=textbook to=tuned />
        <Dot code=Code::Textbook at=textbook />
        <Dot code=Code::Tuned at=tuned />
    }
    .into_any()
}

/// The names stand to the right of the chart, with a leader to their marks. Checks that miss about
/// as much would overlap, so each name is moved up until it is clear of the one below.
fn labels(entries: &[Entry], axes: Axes) -> AnyView {
    let mut from_bottom: Vec<_> = entries.iter().collect();
    from_bottom.sort_by(|a, b| a.missed.share.total_cmp(&b.missed.share));
    let mut below = NONE + LABEL_HEIGHT;
    let label = |entry: &Entry| {
        let y = axes.y(entry.missed.share);
        let x = axes.times.x(entry.nanoseconds[0].max(entry.nanoseconds[1]));
        below = y.min(below - LABEL_HEIGHT);
        view! {
            <Stroke class="leader" from=(x, y) to=(103.0, below) />
            <text class="label" x="104%" y=percent(below)>{entry.missed.check.title()}</text>
        }
    };
    from_bottom.into_iter().map(label).collect_view().into_any()
}
