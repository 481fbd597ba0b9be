//! The checks that fit, the best first, and what the frames leave open.

use leptos::prelude::*;

use super::Identifier;
use crate::api::{CheckCandidate, Handover};

#[component]
pub fn Candidates(identifier: Identifier, on_calculate: Callback<(Handover,)>) -> impl IntoView {
    let findings = identifier.findings;
    let verdict = move || {
        findings.with(|findings| match findings.candidates.len() {
            _ if findings.unmarked.is_empty() => String::new(),
            0 => "none".into(),
            1 => "1 fits".into(),
            count => format!("{count} fit, the best first"),
        })
    };
    let card = move |(index, candidate)| view! { <Card identifier index candidate on_calculate /> };
    let cards = move || {
        let candidates = findings.read().candidates.clone();
        candidates.into_iter().enumerate().map(card).collect_view()
    };

    view! {
        <section class="panel candidates" aria-label="Candidates">
            <header>
                <h2>"Candidates"</h2> <span class="muted" role="status">{verdict}</span>
            </header>
            <Notices identifier />
            <div class="scroll">
                <ol>{cards}</ol>
                <Show when=move || !findings.read().candidates.is_empty()>
                    <p class="hint">
                        "Evidence allows for everything that was tried. At 20 bits, frames with no \
                         check would fit as well about once in a million."
                    </p>
                </Show>
            </div>
        </section>
    }
}

/// What went wrong, what would help, and whether the search is taking a while.
#[component]
fn Notices(identifier: Identifier) -> impl IntoView {
    let error = move || {
        identifier.error.get().map(|text| {
            view! {
                <p class="notice error" role="alert">
                    {text} <button on:click=move |_| identifier.search()>"Try again"</button>
                </p>
            }
        })
    };
    let notes = move || {
        let notes = identifier.findings.read().notes.clone();
        notes.into_iter().map(|text| view! { <p class="notice">{text}</p> }).collect_view()
    };
    view! {
        <Show when=move || identifier.turns.is_slow.get() fallback=move || (error, notes)>
            <p class="notice busy">
                <progress aria-label="Searching" />
                "Searching…"
                <button on:click=move |_| identifier.cancel()>"Cancel"</button>
            </p>
        </Show>
    }
}

#[component]
fn Card(
    identifier: Identifier,
    index: usize,
    candidate: CheckCandidate,
    on_calculate: Callback<(Handover,)>,
) -> impl IntoView {
    let CheckCandidate { name, strength, facts, notes, handover, .. } = candidate;
    let is_chosen = move || identifier.chosen.get() == index;
    let choose = move |_| identifier.chosen.set(index);
    let calculate = move |_| on_calculate.run((handover.clone(),));
    let fact = |(label, value): (String, String)| view! { <dt>{label}</dt> <dd>{value}</dd> };
    let note = |text: String| view! { <p class="notice">{text}</p> };

    view! {
        <li class:marked=is_chosen>
            <header>
                <label>
                    <input type="radio" name="candidate" prop:checked=is_chosen on:change=choose />
                    {name}
                </label>
                <span class="strength" data-strength=strength.clone()>{strength.clone()}</span>
                <span class="actions">
                    <button on:click=calculate>"Open in calculator"</button>
                </span>
            </header>
            <dl>{facts.into_iter().map(fact).collect_view()}</dl>
            {notes.into_iter().map(note).collect_view()}
        </li>
    }
}
