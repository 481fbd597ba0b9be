//! What the evidence suggests.

use leptos::prelude::*;
use wirebench_capture::survey::Finding;

use super::Search;

#[component]
pub fn Findings(search: Search) -> impl IntoView {
    let findings = Memo::new(move |_| search.surveyed.read().found.findings.clone());
    // Its figures change as a capture grows, which must not take the focus from its button.
    let entry = move |Finding { title, .. }| {
        let own = StoredValue::new(title.clone());
        let finding = move || findings.get().into_iter().find(|it| it.title == *own.read_value());
        let show = move |_| search.set_filter(finding().map(|it| it.filter).unwrap_or_default());
        view! {
            <li>
                <strong>{title.clone()} "."</strong> " " {move || finding().map(|it| it.detail)} " "
                <button class="link" aria-label=format!("Show the evidence: {title}") on:click=show>"Show"</button>
            </li>
        }
    };
    view! {
        <section class="panel findings" aria-label="Findings" hidden=move || findings.read().is_empty()>
            <details open>
                <summary><h2>"What the evidence suggests"</h2></summary>
                <ul><For each=move || findings.get() key=|it| it.title.clone() children=entry /></ul>
            </details>
        </section>
    }
}
