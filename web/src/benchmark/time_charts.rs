//! A chart for each check, of time against payload size, all to one scale.

use leptos::prelude::*;

use super::figures;
use super::marks::{Dot, Legend, Stroke};
use crate::api::benchmark::{Code, Measured, PAYLOADS, PaperCheck};
use crate::axis::{Axis, ColumnLine, RowLine};

const LABELLED_PAYLOADS: [usize; 3] = [8, 512, 65536];

#[component]
pub fn TimeCharts(measured: ReadSignal<Measured>) -> impl IntoView {
    let charts = move || {
        let measured = measured.read();
        // The usual range is always shown, so that the scale does not jump during a run.
        let mut nanoseconds = vec![10.0, 1e6];
        nanoseconds.extend(measured.timings.iter().map(|timing| timing.nanoseconds.median));
        let times = Axis::around(&nanoseconds)?;
        Some(PaperCheck::ALL.map(|check| chart(&measured, check, times)))
    };
    view! {
        <div class="time-charts">{charts}</div>
        <p class="caption">
            <Legend />
            <span>"Time against payload size, both logarithmic"</span>
        </p>
    }
}

fn sizes() -> Axis {
    Axis::new(PAYLOADS[0] as f64, PAYLOADS[PAYLOADS.len() - 1] as f64)
}

fn chart(measured: &Measured, check: PaperCheck, times: Axis) -> AnyView {
    let row = |time| view! { <RowLine y=times.y(time) label=figures::time(time) /> };
    let column = |size| view! { <ColumnLine x=sizes().x(size as f64) label=figures::size(size) /> };
    let label = format!("{}: time against payload size. The table has the figures.", check.title());
    view! {
        <figure>
            <figcaption>{check.title()} <small class="muted">{check.name()}</small></figcaption>
            <svg class="chart" role="img" aria-label=label>
                {times.powers_of_ten().map(row).collect_view()}
                {LABELLED_PAYLOADS.map(column)}
                {Code::ALL.map(|code| curve(measured, check, code, times))}
            </svg>
        </figure>
    }
    .into_any()
}

fn curve(measured: &Measured, check: PaperCheck, code: Code, times: Axis) -> AnyView {
    let point = |payload| {
        let time = measured.time(check, code, payload)?;
        Some((sizes().x(payload as f64), times.y(time.median)))
    };
    let points: Vec<_> = PAYLOADS.into_iter().filter_map(point).collect();
    let stroke = |pair: &[_]| view! { <Stroke class=code.name() from=pair[0] to=pair[1] /> };
    let strokes = points.windows(2).map(stroke).collect_view();
    let dots = points.iter().map(|&at| view! { <Dot code at /> }).collect_view();
    (strokes, dots).into_any()
}
