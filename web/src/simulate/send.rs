//! Has the master send a frame from the builder.

use leptos::ev::SubmitEvent;
use leptos::prelude::*;
use wirebench_sim::scenario::edit::Edit;

use super::{Refusal, Refused, Simulate};
use crate::widgets::MessageForm;

#[component]
pub fn SendPanel(simulate: Simulate) -> impl IntoView {
    let (composer, refusal) = (simulate.composer, Refusal::default());
    Effect::new(move || {
        let outline = simulate.outline.read();
        composer.set_protocol(&outline.protocol, outline.options.clone());
    });
    let send = move |event: SubmitEvent| {
        event.prevent_default();
        composer.build(move |built| {
            if let Some(frame) = built.frame {
                simulate.edit(Edit::Send(frame.characters), refusal);
            }
        });
    };
    let bytes = move || Some(composer.built.read().frame.as_ref()?.inspection.characters.join(" "));

    view! {
        <form class="tab scroll send" aria-label="Send a frame" on:submit=send>
            <MessageForm composer is_protocol_fixed=true />
            <code class="muted">{bytes}</code>
            <Refused refusal />
            <button class="primary" disabled=move || bytes().is_none()>"Send request"</button>
            <p class="hint">
                "The master sends it as soon as it is free. It becomes a line of the scenario, so it "
                "is sent again after a rewind."
            </p>
        </form>
    }
}
