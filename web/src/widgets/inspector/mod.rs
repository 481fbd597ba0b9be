//! The selected frame: its problems, its bytes, its fields, and its bytes as numbers.

mod bytes;
mod fields;
mod values;
mod wire;

use leptos::prelude::*;

use super::{CopyMenu, Frames};
use crate::api::{Inspection, Opening, Problem};
use crate::words::date_and_time;
use bytes::Bytes;
use fields::Fields;
use values::ValueTable;
use wire::{OnTheWire, WireChoices};

/// The context through which an inspector hands its frame to the Build page.
#[derive(Clone, Copy)]
pub struct OpenInBuilder(pub Callback<Opening>);

#[component]
pub fn Inspector(
    frames: Frames,
    /// What it says while it has no frame.
    #[prop(default = "Select a frame to see its bytes and fields.")]
    hint: &'static str,
) -> impl IntoView {
    let wire = WireChoices::new();
    let body = move || match frames.inspection.get() {
        Some(inspection) => view! { <Body inspection frames wire /> }.into_any(),
        None => view! {
            <header><h2>"Frame"</h2></header>
            <p class="hint">{hint}</p>
        }
        .into_any(),
    };
    view! {
        <section class="panel inspector" aria-label="Inspector">{body}</section>
        <ValueTable frames />
    }
}

#[component]
fn Body(inspection: Inspection, frames: Frames, wire: WireChoices) -> impl IntoView {
    let Inspection {
        title,
        summary,
        clock,
        partner,
        characters,
        fields,
        problems,
        copies,
        opening,
        ..
    } = inspection;
    let partner = partner.map(|(words, row)| {
        let select = move |_| frames.select_row(row, None);
        view! { <button class="link" on:click=select>{words}</button> }
    });
    let open = opening.zip(use_context()).map(|(opening, OpenInBuilder(open))| {
        view! { <button on:click=move |_| open.run(opening.clone())>"Open in builder"</button> }
    });
    let has_bytes = !characters.is_empty();
    let faults = problems.iter().filter(|it| it.is_error).map(|it| it.bytes.clone()).collect();
    let problem = move |Problem { is_error, bytes, text }| {
        let select = move |_| frames.select_bytes(bytes.clone());
        view! {
            <button class="problem" class:error=is_error on:click=select>
                {if is_error { "✕ " } else { "⚠ " }}
                {text}
            </button>
        }
    };

    view! {
        <header>
            <h2>{title}</h2>
            {partner}
            <span class="actions">{open} <CopyMenu copies /></span>
        </header>
        <div class="scroll">
            <p class="summary">{summary}</p>
            {clock.map(|it| view! { <p class="summary muted">"At " {date_and_time(it)}</p> })}
            {problems.into_iter().map(problem).collect_view()}
            <Bytes characters fields=fields.clone() faults frames />
            {(!fields.is_empty()).then(|| view! { <Fields fields frames /> })}
            {has_bytes.then(|| view! { <OnTheWire frames choices=wire /> })}
        </div>
    }
}
