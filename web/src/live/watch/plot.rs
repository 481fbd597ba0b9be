//! The ticked rows over time. Each has a strip and a scale of its own, since their units differ.

use std::fmt::Write;

use leptos::prelude::*;
use wirebench_live::Series;

use crate::live::Live;
use crate::live::tools::Tool;

/// The size of a strip in its own units. The style sheet stretches it.
const SIZE: f64 = 1000.0;

#[component]
pub fn Plot(live: Live) -> impl IntoView {
    let ids = live.status(|it| it.plot.iter().map(|series| series.id).collect::<Vec<_>>());
    // All strips share one time axis.
    let span = live.status(|it| {
        let times = || it.plot.iter().flat_map(|series| &series.points).map(|(time, _)| *time);
        times().reduce(f64::min).zip(times().reduce(f64::max)).unwrap_or_default()
    });

    view! {
        <Show when=move || !ids.read().is_empty() && live.shown_tool() == Some(Tool::Watch)>
            <section class="panel plot" aria-label="Plot">
                <header>
                    <h2>"Plot"</h2>
                    <span class="actions muted">
                        {move || format!("the last {:.0} s", span.get().1 - span.get().0)}
                    </span>
                </header>
                <div class="scroll">
                    <For each=move || ids.get() key=|id| *id let:id><Strip live id span /></For>
                </div>
            </section>
        </Show>
    }
}

#[component]
fn Strip(live: Live, id: u32, span: Memo<(f64, f64)>) -> impl IntoView {
    let series = live.status(move |it| it.plot.iter().find(|series| series.id == id).cloned());
    let row = Memo::new(move |_| {
        live.table.rows.read().iter().find(|it| it.id == id).cloned().unwrap_or_default()
    });
    let name = move || {
        row.with(|row| {
            if row.name.is_empty() { format!("Address {}", row.address) } else { row.name.clone() }
        })
    };
    let range = move || {
        let (least, most) = series.read().as_ref()?.extremes.clone()?;
        Some(format!("{least} to {most} {}", row.read().unit))
    };

    view! {
        <figure>
            <figcaption>{name} <span class="muted">{range}</span></figcaption>
            <svg
                role="img"
                aria-label=name viewBox=format!("0 0 {SIZE} {SIZE}") preserveAspectRatio="none"
            >
                <path d=move || series.read().as_ref().map(|series| path(series, span.get())) />
            </svg>
        </figure>
    }
}

/// A failed read leaves a gap in the line.
fn path(series: &Series, times: (f64, f64)) -> String {
    let values = || series.points.iter().filter_map(|(_, value)| *value);
    let extremes = values().reduce(f64::min).zip(values().reduce(f64::max)).unwrap_or_default();
    let place = |value: f64, (least, most): (f64, f64)| {
        (SIZE * if most > least { (value - least) / (most - least) } else { 0.5 }) as i32
    };
    let (mut path, mut is_drawing) = (String::new(), false);
    for &(time, value) in &series.points {
        if let Some(value) = value {
            let (x, y) = (place(time, times), SIZE as i32 - place(value, extremes));
            // `h0` shows a reading that stands alone as a dot.
            let _ = if is_drawing { write!(path, "L{x} {y}") } else { write!(path, "M{x} {y}h0") };
        }
        is_drawing = value.is_some();
    }
    path
}
