//! The box into which frames are pasted.

use leptos::html::Textarea;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::model::{EXAMPLES, Identifier};
use crate::widgets::{FileButton, Menu, MenuItem, Select};

#[component]
pub fn FramesBox(identifier: Identifier) -> impl IntoView {
    let area = NodeRef::<Textarea>::new();
    // A paste takes the place of an example, rather than landing in the middle of it.
    let on_paste = move |_| {
        if let Some(area) = area.get_untracked().filter(|_| identifier.shows_example()) {
            area.select();
        }
    };

    let refusal = move || {
        identifier.refusal.get().map(|why| view! { <p class="notice error" role="alert">{why}</p> })
    };

    view! {
        <section class="panel frames-box" aria-label="Frames to identify">
            <header>
                <h2><label for="identify-frames">"Frames, one a line"</label></h2>
                <span class="muted how">{move || identifier.findings.read().summary.clone()}</span>
                <Actions identifier />
            </header>
            {refusal}
            <textarea
                id="identify-frames"
                node_ref=area
                placeholder="Paste about eight different frames, as hex or as text."
                spellcheck="false"
                autocomplete="off"
                autocapitalize="off"
                wrap="off"
                prop:value=identifier.text
                on:paste=on_paste
                on:input=move |event| identifier.edit(event_target_value(&event))
            />
        </section>
    }
}

#[component]
fn Actions(identifier: Identifier) -> impl IntoView {
    let readings = Signal::derive(move || {
        let mut readings = identifier.client.catalogue.read().readings.clone();
        // Raw bytes have no lines.
        readings.retain(|reading| reading.name != "raw");
        readings
    });
    let example = move |(title, text): (&str, &'static str)| {
        view! { <MenuItem label=title.to_string() on_choose=move |()| identifier.replace(text) /> }
    };

    view! {
        <span class="actions">
            <Show when=move || identifier.set_aside.read().is_some()>
                <button class="link" on:click=move |_| identifier.restore()>
                    "Back to your frames"
                </button>
            </Show>
            <Select
                label="Notation"
                choices=readings
                automatic="Detect the notation".to_string()
                chosen=identifier.reading
                on_choose=move |reading| identifier.read_as(reading)
            />
            <FileButton label="Open file" on_file=move |file| spawn_local(identifier.open(file)) />
            <button on:click=move |_| identifier.replace("")>"Clear"</button>
            <Menu label="Examples">{EXAMPLES.map(example).collect_view()}</Menu>
        </span>
    }
}
