//! The frames, with the chosen candidate's check and what it covers marked on each.

use leptos::prelude::*;

use super::Identifier;
use crate::api::{Mark, MarkedFrame};

#[component]
pub fn MarkedFrames(identifier: Identifier) -> impl IntoView {
    let Identifier { findings, chosen, .. } = identifier;
    let name = move || findings.read().candidates.get(chosen.get()).map(|it| it.name.clone());
    let legend = move || {
        name().map(|name| {
            view! {
                <span class="muted">"as " {name}</span>
                <span class="actions legend">
                    {part((Mark::Covered, "covered".into()))}
                    {part((Mark::Check, "check".into()))}
                </span>
            }
        })
    };
    let rows = move || {
        let findings = findings.read();
        let candidate = findings.candidates.get(chosen.get());
        let frames = candidate.map_or(&findings.unmarked, |candidate| &candidate.frames);
        frames.iter().map(|frame| row(frame.clone(), candidate.is_some())).collect_view()
    };
    let rest = move || {
        let unlisted = findings.read().unlisted;
        (unlisted > 0).then(|| view! { <p class="hint">"and " {unlisted} " more"</p> })
    };

    view! {
        <section class="panel marked-frames" aria-label="Marked frames">
            <header><h2>"Frames"</h2> {legend}</header>
            <div class="scroll" tabindex="0"><ol>{rows}</ol> {rest}</div>
        </section>
    }
}

fn row(frame: MarkedFrame, is_judged: bool) -> impl IntoView {
    let MarkedFrame { number, parts, fault } = frame;
    let is_damaged = fault.is_some();
    let verdict = fault.map_or("✓ fits".into(), |fault| format!("✕ {fault}"));
    view! {
        <li class:damaged=is_damaged>
            <span class="number muted">{number}</span>
            <code>{parts.into_iter().map(part).collect_view()}</code>
            <span class="verdict">{is_judged.then_some(verdict)}</span>
        </li>
    }
}

fn part((mark, text): (Mark, String)) -> impl IntoView {
    let (kind, title) = match mark {
        Mark::Outside => (None, "not covered"),
        Mark::Covered => (Some("data"), "covered"),
        Mark::Check => (Some("check"), "check"),
    };
    view! { <span class="part" data-kind=kind title=title>{text}</span> }
}
