//! The form, with the bytes that it gives and what can be done with them.

use leptos::ev::SubmitEvent;
use leptos::prelude::*;

use super::Builder;
use crate::define::Definitions;
use crate::outlet::Outlet;
use crate::share::{ShareButton, Shared};
use crate::widgets::MessageForm;

#[component]
pub fn DraftPanel(builder: Builder, outlet: Outlet) -> impl IntoView {
    let composer = builder.composer;
    let hex = Memo::new(move |_| {
        let built = composer.built.read();
        built.frame.as_ref().map(|frame| frame.inspection.characters.join(" "))
    });
    let has_frame = Signal::derive(move || hex.read().is_some());
    let definitions: Definitions = expect_context();
    let to_share = move |()| {
        let draft = composer.built.read_untracked().draft.clone();
        Ok(Shared::Frame { definition: definitions.source_of(&draft.protocol), draft })
    };
    let title = move || match builder.edited() {
        Some(saved) => format!("editing “{}”", saved.name),
        None => "numbers in decimal, or in hex after 0x".into(),
    };

    view! {
        <section class="panel draft" aria-label="Builder">
            <header>
                <h2>"Build a frame"</h2>
                <span class="muted about">{title}</span>
                <span class="actions"><ShareButton content=to_share /></span>
            </header>
            <Notices builder />
            <div class="scroll"><MessageForm composer /></div>
            <footer>
                <div class="frame-bytes" role="group" aria-label="Frame bytes" tabindex="0">
                    {move || hex.get().unwrap_or_else(|| "no frame".into())}
                </div>
                <span class="actions">
                    <Keep builder has_frame />
                    <button
                        class="primary"
                        disabled=move || !has_frame.get() || !outlet.is_open.get()
                        on:click=move |_| builder.send(outlet)
                    >
                        "Send"
                    </button>
                </span>
            </footer>
        </section>
    }
}

#[component]
fn Keep(builder: Builder, has_frame: Signal<bool>) -> impl IntoView {
    let is_editing = Memo::new(move |_| builder.edited().is_some());
    let keep = move |event: SubmitEvent| {
        event.prevent_default();
        builder.keep();
    };
    view! {
        <form class="keep" on:submit=keep>
            <input type="text" aria-label="Name" placeholder="Name" bind:value=builder.name />
            <button disabled=move || !has_frame.get()>
                {move || if is_editing.get() { "Keep as new" } else { "Keep" }}
            </button>
        </form>
        <Show when=move || is_editing.get()>
            <button disabled=move || !has_frame.get() on:click=move |_| builder.update()>
                "Update"
            </button>
        </Show>
    }
}

#[component]
fn Notices(builder: Builder) -> impl IntoView {
    let client = builder.composer.client;
    let failure = move || {
        client.failure.get().map(|text| {
            view! {
                <p class="notice error" role="alert">
                    {text} <button on:click=move |_| client.restart()>"Try again"</button>
                </p>
            }
        })
    };
    let difference = move || {
        builder.differs_from().map(|hex| {
            view! {
                <p class="notice difference" role="alert">
                    "The bytes differ: the form cannot express that frame, so this is the nearest. "
                    "It was " <code>{hex}</code>
                </p>
            }
        })
    };
    view! { {failure} {difference} }
}
