//! The key to the bits' letters.

use leptos::prelude::*;
use wirebench_protocol::machine::{Line, Parity};

#[component]
pub fn Legend(#[prop(into)] line: Signal<Line>) -> impl IntoView {
    let entry = |(letter, word)| view! { <span><b>{letter}</b> " " {word}</span> };
    let entries = move || {
        let Line { data_bits, parity, .. } = line.get();
        let entries = [
            Some(("S", "start")),
            Some(("0 1", "data, lowest bit first")),
            (data_bits == 9).then_some(("N", "ninth")),
            (parity != Parity::None).then_some(("P", "parity")),
            Some(("T", "stop")),
        ];
        entries.into_iter().flatten().map(entry).collect_view()
    };
    view! { <p class="bit-legend">{entries}</p> }
}
