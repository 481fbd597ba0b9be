//! The list of saved frames.

use leptos::ev::MouseEvent;
use leptos::html::Button;
use leptos::prelude::*;

use super::Builder;
use super::list::{Id, List, Saved};
use super::playback::Playback;
use crate::outlet::{Outlet, Script};
use crate::widgets::{UndoNotice, focus_when_drawn};

#[component]
pub fn ListPanel(builder: Builder, outlet: Outlet) -> impl IntoView {
    let list = builder.list;
    let problem = move || {
        list.problem().map(|text| view! { <p class="notice error" role="alert">{text}</p> })
    };
    let undo = NodeRef::<Button>::new();
    let text = Signal::derive(move || list.last_deleted().map(|name| format!("Deleted “{name}”.")));

    view! {
        <section class="panel saved" aria-label="Saved frames">
            <header>
                <h2>"Saved frames"</h2>
                <Playback list outlet />
            </header>
            {problem}
            <Show when=move || list.ids().is_empty()>
                <p class="hint">
                    "Keep a frame to send it again later. The list stays in this browser."
                </p>
            </Show>
            <ol class="scroll">
                <For each=move || list.ids() key=|id| *id let:id>
                    <SavedRow id builder outlet undo />
                </For>
            </ol>
            // Below the rows, so that its coming does not move one under the pointer.
            <UndoNotice text undo on_undo=move || list.undo_delete() class:deleted=true />
        </section>
    }
}

#[component]
fn SavedRow(id: Id, builder: Builder, outlet: Outlet, undo: NodeRef<Button>) -> impl IntoView {
    let list = builder.list;
    let saved = Memo::new(move |_| list.get(id));
    let name = move || saved.get().map(|saved| saved.name).unwrap_or_default();
    let hex = move || saved.read().as_ref().map(Saved::hex);

    let tick = move |event| list.change(id, |it| it.is_ticked = event_target_checked(&event));
    let rename = move |event| list.change(id, |it| it.name = event_target_value(&event));
    let send = move |_| {
        if let Some(saved) = saved.get_untracked() {
            outlet.play.run(Script::once(saved.characters));
        }
    };
    let edit = move |_| {
        if let Some(saved) = saved.get_untracked() {
            builder.edit(saved);
        }
    };
    let delete = move |_| {
        list.delete(id);
        if let Some(undo) = undo.get_untracked() {
            focus_when_drawn(undo.into());
        }
    };

    view! {
        <li aria-label=name class:edited=move || builder.edited().is_some_and(|it| it.id == id)>
            <input
                type="checkbox"
                aria-label=move || format!("Tick {}", name())
                prop:checked=move || saved.get().is_some_and(|saved| saved.is_ticked)
                on:change=tick
            />
            <input type="text" aria-label="Rename" prop:value=name on:input=rename />
            <code class="muted" title=hex>{hex}</code>
            <span class="actions">
                <button disabled=move || !outlet.is_open.get() on:click=send>"Send"</button>
                <button on:click=edit>"Edit"</button>
                <span class="segments">
                    <Shift id list step=-1 label="Move up" sign="↑" />
                    <Shift id list step=1 label="Move down" sign="↓" />
                </span>
                <button aria-label="Delete" title="Delete" on:click=delete>"✕"</button>
            </span>
        </li>
    }
}

#[component]
fn Shift(
    id: Id,
    list: List,
    step: isize,
    label: &'static str,
    sign: &'static str,
) -> impl IntoView {
    let shift = move |event: MouseEvent| {
        list.shift(id, step);
        focus_when_drawn(event_target(&event));
    };
    view! { <button aria-label=label title=label on:click=shift>{sign}</button> }
}
