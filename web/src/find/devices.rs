//! Each device's figures, and a chart of its delays.

use std::fmt::Write;

use leptos::prelude::*;

use super::{Search, Working};
use crate::api::find::DeviceFigures;

/// Each column's title, and what its filter adds.
const COLUMNS: [(&str, &str); 4] = [
    ("Requests", "request"),
    ("Damaged", "damaged"),
    ("Refused", "refused"),
    ("Unanswered", "unanswered"),
];

#[component]
pub fn Devices(search: Search) -> impl IntoView {
    let surveyed = search.surveyed;
    let ids = Memo::new(move |_| {
        surveyed.read().found.devices.iter().map(|it| it.id).collect::<Vec<_>>()
    });
    let note = move || {
        let found = &surveyed.read().found;
        let charts = match &found.delay_span {
            _ if found.devices.is_empty() => "No frame names a device.".into(),
            Some((least, most)) => format!(
                "Each chart shows how often a delay came, from {least} to {most} on a logarithmic scale."
            ),
            None => "Delays need replies, and a capture with times.".into(),
        };
        match found.left_out {
            0 => charts,
            more => format!("{charts} The {more} devices with the fewest frames are left out."),
        }
    };
    view! {
        <section class="panel figures" aria-label="Statistics">
            <div class="scroll" tabindex="0">
                <table hidden=move || ids.read().is_empty()>
                    <thead>
                        <tr><th>"Device"</th> {COLUMNS.map(|(title, _)| view! { <th>{title}</th> })}</tr>
                    </thead>
                    <For each=move || ids.get() key=|id| *id let:id><Device search id /></For>
                </table>
                <p class="hint">{note} <Working done=Signal::derive(move || surveyed.read().done) /></p>
            </div>
        </section>
    }
}

#[component]
fn Device(search: Search, id: u16) -> impl IntoView {
    let figures = Memo::new(move |_| {
        search.surveyed.read().found.devices.iter().find(|it| it.id == id).cloned()
    });
    let cell = move |column: usize| {
        let (title, flag) = COLUMNS[column];
        let count = move || figures.read().as_ref().map_or(0, |it| it.counts[column]);
        view! {
            <td class:bad=move || { column > 0 && count() > 0 }>
                <button
                    class="link"
                    title=format!("{title}: show them")
                    disabled=move || count() == 0
                    on:click=move |_| search.set_filter(format!("device == {id} and {flag}"))
                >
                    {count}
                </button>
            </td>
        }
    };
    let delays = move || {
        let DeviceFigures { delays, histogram, .. } = figures.get()?;
        let [least, median, most] = delays?;
        Some(view! {
            <tr class="delays">
                <td></td>
                <td colspan="4">
                    <svg role="img" aria-label="Delays" viewBox=format!("0 0 {} 100", histogram.len()) preserveAspectRatio="none">
                        <path d=bars(&histogram) />
                    </svg>
                    <small class="muted">{format!("least {least} · median {median} · most {most}")}</small>
                </td>
            </tr>
        })
    };
    view! { <tbody><tr><th scope="row">{id}</th> {[0, 1, 2, 3].map(cell)}</tr> {delays}</tbody> }
}

/// A delay that came once in a night still shows.
fn bars(histogram: &[usize]) -> String {
    let (most, mut path) = (histogram.iter().copied().max().unwrap_or(0), String::new());
    for (at, &count) in histogram.iter().enumerate().filter(|(_, count)| **count > 0) {
        let _ =
            write!(path, "M{at} 100v-{}h.85V100z", 12 + (88.0 * count as f64 / most as f64) as u32);
    }
    path
}
