//! The Decode page: paste a capture, see it decoded.

mod defining;
mod highlight;
mod keeping;
mod model;
mod paste_box;
mod settings;

use leptos::ev::DragEvent;
use leptos::prelude::*;

use crate::define::{DefinitionEditor, DefinitionNotices, InferenceNotice};
use crate::export::Exporter;
use crate::find::{FindBar, SideViews};
use crate::widgets::FrameList;
use crate::workspace::Workspace;
pub use defining::WorkOut;
pub use model::Decode;
use paste_box::PasteBox;
use settings::ProtocolBar;

#[component]
pub fn DecodePage(decode: Decode) -> impl IntoView {
    let Decode { frames, search, definitions, inferrer, .. } = decode;
    let (workspace, exporter): (Workspace, Exporter) = (expect_context(), expect_context());
    let is_defining = move || definitions.open.read().is_some();
    let has_times = Signal::derive(move || decode.overview.read().has_times);
    let counts =
        move || decode.overview.with(|it| (it.rows > 0).then(|| format!("{} · ", it.counts)));

    let is_dragging = RwSignal::new(false);
    let on_drag_over = move |event: DragEvent| {
        if event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0)) {
            event.prevent_default();
            is_dragging.set(true);
        }
    };
    let on_drop = move |event: DragEvent| {
        is_dragging.set(false);
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            workspace.open_any(file);
        }
    };

    view! {
        <main
            class="page decode"
            class:defining=is_defining
            class:dragging=is_dragging
            on:dragover=on_drag_over
            on:dragleave=move |_| is_dragging.set(false)
            on:drop=on_drop
        >
            <div class="column">
                <PasteBox decode />
                <section class="panel frames" aria-label="Decoded frames">
                    <ProtocolBar decode />
                    <Notices decode />
                    <FindBar search on_export=move |format| decode.export(exporter, format) />
                    <FrameList frames has_times />
                </section>
            </div>
            <Show when=is_defining>
                <div class="column"><DefinitionEditor definitions inferrer /></div>
            </Show>
            <div class="column side"><SideViews search /></div>
            <footer role="status">
                {counts}
                "nothing leaves this browser"
            </footer>
        </main>
    }
}

/// What went wrong, what could not be read, and whether decoding is taking a while.
#[component]
fn Notices(decode: Decode) -> impl IntoView {
    let error = move || {
        decode.error.get().map(|text| view! { <p class="notice error" role="alert">{text}</p> })
    };
    let failure = move || {
        decode.frames.client.failure.get().map(|text| {
            view! {
                <p class="notice error" role="alert">
                    {text} <button on:click=move |_| decode.request()>"Try again"</button>
                </p>
            }
        })
    };
    let notes = move || {
        let notes = decode.overview.read().notes.clone();
        notes.into_iter().map(|text| view! { <p class="notice">{text}</p> }).collect_view()
    };
    let fits_nothing = move || {
        decode.overview.with(|it| it.rows > 0 && it.protocol.is_none()) && decode.inferrer.is_idle()
    };
    view! {
        {failure}
        {error}
        <DefinitionNotices definitions=decode.definitions />
        <InferenceNotice inferrer=decode.inferrer />
        <Show when=move || decode.turns.is_slow.get() fallback=notes>
            <p class="notice busy">
                <progress aria-label="Decoding" value=move || decode.overview.read().progress />
                "Decoding…"
                <button on:click=move |_| decode.cancel()>"Cancel"</button>
            </p>
        </Show>
        <Show when=fits_nothing>
            <p class="notice busy">
                "It may be a format of the device's own. Some 50 frames are enough to tell."
                <button class="primary" on:click=move |_| decode.work_out()>
                    "Work out this protocol"
                </button>
            </p>
        </Show>
    }
}
