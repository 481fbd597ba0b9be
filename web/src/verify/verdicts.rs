//! A search's progress, and then each claim's verdict.

use leptos::prelude::*;
use wirebench_sim::verify::USUAL_MEMORY;

use super::graph::StateGraph;
use super::model::{Activity, STOPPED};
use super::scenario::Chooser;
use super::{Verify, figures};
use crate::api::verify::{Failure, Findings, Judged, Obstacle};

#[component]
pub fn VerdictsPanel(verify: Verify) -> impl IntoView {
    let is_busy = Memo::new(move |_| verify.is_busy());
    // One button for both, so that the keyboard's focus stays on it.
    let toggle = move |_| if is_busy.get() { verify.cancel() } else { verify.run() };
    let findings =
        move || verify.findings.get().map(|(findings, _)| draw_findings(verify, findings));
    let is_outdated = Memo::new(move |_| {
        verify.findings.read().as_ref().is_some_and(|(_, source)| *source != *verify.source.read())
    });
    let is_blank = move || verify.findings.read().is_none() && !is_busy.get();

    view! {
        <section class="panel verdicts" aria-label="Verdicts">
            <header>
                <Chooser verify />
                <button
                    class="run"
                    class:primary=move || !is_busy.get()
                    disabled=move || verify.built_in.read().is_empty()
                    on:click=toggle
                >
                    {move || if is_busy.get() { "Cancel" } else { "Verify" }}
                </button>
            </header>
            <Trouble verify />
            <Progress verify />
            <p class="notice" hidden=move || !is_outdated.get()>
                "The scenario has changed since these verdicts. Verify it again."
            </p>
            <div class="scroll" tabindex="0" class:outdated=is_outdated>
                {findings}
                <p class="hint" hidden=move || !is_blank()>"There are no verdicts for this scenario yet."</p>
                <p class="hint">
                    "A simulation shows one run. This search takes the same masters and slaves through \
                     all of them: any request at any time, any frame lost or damaged, and replies \
                     from the soonest to the slowest. A pass is about this bus and those faults only."
                </p>
            </div>
        </section>
    }
}

#[component]
fn Trouble(verify: Verify) -> impl IntoView {
    move || {
        let text = match (verify.client.failure.get(), verify.obstacle.get()) {
            (Some(_), _) if !verify.built_in.read().is_empty() => STOPPED.into(),
            (Some(text), _) | (_, Some(Obstacle::Unverifiable(text))) => text,
            (_, Some(Obstacle::Mistake(it))) => {
                format!("The scenario has a mistake on line {}.", it.line)
            }
            (None, None) => return None,
        };
        Some(view! { <p class="notice error" role="alert">{text}</p> })
    }
}

/// Nobody knows beforehand how many states there are, so the bar shows the memory that is used.
#[component]
fn Progress(verify: Verify) -> impl IntoView {
    move || {
        let Activity::Searching(size) = verify.activity() else { return None };
        let text =
            format!("{}; {} still to follow", figures::size(size), figures::count(size.waiting));
        Some(view! {
            <p class="notice busy">
                <progress aria-label="Memory used" max=USUAL_MEMORY value=size.bytes />
                {text}
            </p>
        })
    }
}

fn draw_findings(verify: Verify, findings: Findings) -> AnyView {
    let Findings { title, about, size, holds, summary, incomplete, .. } = findings;
    let Findings { remarks, claims, reached, graph, .. } = findings;
    let notes = incomplete.into_iter().chain(remarks).collect::<Vec<_>>().join(" ");
    let claims = claims.into_iter().map(|claim| draw_claim(verify, claim));
    let reached = reached.into_iter().map(|text| view! { <li>{text}</li> });
    view! {
        <div class="heading"><h2>{title}</h2> <p class="muted">{about}</p></div>
        <div class="outcome" data-verdict=figures::word(holds)>
            <strong>{summary}</strong> <span>{figures::size(size)}</span> <p>{notes}</p>
        </div>
        <ul class="claims" aria-label="Claims">{claims.collect_view()}</ul>
        <h3>"Reached in at least one run"</h3>
        <ul class="reached" aria-label="Reached">{reached.collect_view()}</ul>
        <h3>"The states"</h3>
        <StateGraph graph />
    }
    .into_any()
}

fn draw_claim(verify: Verify, Judged { name, text, holds, failure }: Judged) -> AnyView {
    let failure = failure.map(|failure| draw_failure(verify, failure));
    view! {
        <li>{figures::verdict(holds)} <span>{text}</span> <code class="muted">{name}</code> {failure}</li>
    }
    .into_any()
}

fn draw_failure(verify: Verify, failure: Failure) -> AnyView {
    let line = |(time, text)| view! { <li><span class="time">{time} " ms"</span> {text}</li> };
    let trace = failure.trace.iter().cloned().map(line).collect_view();
    view! {
        <div class="failure">
            <ol aria-label="A shortest run that breaks it">{trace}</ol>
            <button on:click=move |_| verify.replay(&failure)>"Show in Simulate"</button>
        </div>
    }
    .into_any()
}
