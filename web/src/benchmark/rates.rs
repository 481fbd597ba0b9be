//! Frames a second, for each protocol.

use leptos::prelude::*;

use super::figures::{self, UNMEASURED};
use crate::api::Named;
use crate::api::benchmark::{FrameRates, Measured, Spread};
use crate::axis::percent;

#[component]
pub fn RatesPanel(protocols: Signal<Vec<Named>>, measured: ReadSignal<Measured>) -> impl IntoView {
    let rows = move || {
        let rates = &measured.read().rates;
        let medians = rates.iter().flat_map(|it| [it.encoding.median, it.decoding.median]);
        let fastest = medians.fold(0.0, f64::max);
        let row = |Named { name, title }| {
            row(title, rates.iter().find(|it| it.protocol == name), fastest)
        };
        protocols.get().into_iter().map(row).collect_view()
    };

    view! {
        <section class="panel rates" aria-label="Frames a second">
            <header><h2>"Frames a second"</h2></header>
            <table class="figures">
                <thead>
                    <tr>
                        <th scope="col" class="name">"Protocol"</th>
                        <th scope="col">"Frame"</th>
                        <th scope="col">"Encoding"</th>
                        <th scope="col">"Decoding"</th>
                    </tr>
                </thead>
                <tbody>{rows}</tbody>
            </table>
            <p class="caption">
                "On each protocol's example. Decoding finds, checks and pairs the frames of a stream."
            </p>
        </section>
    }
}

fn row(title: String, rates: Option<&FrameRates>, fastest: f64) -> AnyView {
    let len = rates.map_or(UNMEASURED.into(), |it| figures::size(it.frame_len.round() as usize));
    view! {
        <tr>
            <th scope="row" class="name subject">{title}</th>
            <td>{len}</td>
            {cell(rates.map(|it| it.encoding), fastest)}
            {cell(rates.map(|it| it.decoding), fastest)}
        </tr>
    }
    .into_any()
}

fn cell(rate: Option<Spread>, fastest: f64) -> impl IntoView {
    let median = rate.map_or(UNMEASURED.into(), |rate| figures::count(rate.median));
    let width = percent(rate.map_or(0.0, |rate| 100.0 * rate.median / fastest));
    view! {
        <td>
            {median} <small>{rate.map(figures::spread)}</small>
            <svg class="bar" aria-hidden="true"><rect width=width height="100%" /></svg>
        </td>
    }
}
