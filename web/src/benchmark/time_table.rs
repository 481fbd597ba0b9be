//! Every timing as a figure.

use leptos::prelude::*;

use super::figures::{self, UNMEASURED};
use crate::api::benchmark::{Code, Measured, PAYLOADS, PaperCheck};

#[component]
pub fn TimeTable(measured: ReadSignal<Measured>) -> impl IntoView {
    let heading = |payload| view! { <th scope="col">{figures::size(payload)}</th> };
    view! {
        <div class="wide" tabindex="0">
            <table class="figures" aria-label="Median time, by payload size">
                <thead>
                    <tr>
                        <th scope="col" class="name">"Check"</th>
                        <th scope="col" class="name">"Code"</th>
                        {PAYLOADS.map(heading)}
                    </tr>
                </thead>
                {move || PaperCheck::ALL.map(|check| rows(&measured.read(), check))}
            </table>
        </div>
        <p class="caption">
            "The median of many batches, after a warm-up, ± half the distance between their quartiles"
        </p>
    }
}

fn rows(measured: &Measured, check: PaperCheck) -> AnyView {
    let times = |code| {
        PAYLOADS.map(|payload| {
            let time = measured.time(check, code, payload);
            let median = time.map_or(UNMEASURED.into(), |time| figures::time(time.median));
            view! { <td>{median} <small>{time.map(figures::spread)}</small></td> }
        })
    };
    let gains = PAYLOADS.map(|payload| {
        let [textbook, tuned] = Code::ALL.map(|code| measured.time(check, code, payload));
        let gain = textbook.zip(tuned).map(|(textbook, tuned)| textbook.median / tuned.median);
        view! { <td>{gain.map_or(UNMEASURED.into(), figures::ratio)} <small /></td> }
    });
    view! {
        <tbody>
            <tr>
                <th scope="rowgroup" rowspan="3" class="name subject">{check.title()}</th>
                <th scope="row" class="name">{Code::Textbook.name()}</th>
                {times(Code::Textbook)}
            </tr>
            <tr><th scope="row" class="name">{Code::Tuned.name()}</th> {times(Code::Tuned)}</tr>
            <tr class="gain"><th scope="row" class="name">"speed-up"</th> {gains}</tr>
        </tbody>
    }
    .into_any()
}
