//! The watch table: named values that are polled, written on request, and plotted.

mod files;
mod plot;
mod row;
mod table;

use leptos::html::Button;
use leptos::prelude::*;
use wirebench_live::{Command, Mode};

use super::Live;
use crate::api::Link;
use crate::widgets::NumberBox;
use files::FileButtons;
pub use plot::Plot;
use row::Row;
pub use table::Table;

const HEADINGS: [&str; 11] = [
    "Plot",
    "Name",
    "Value",
    "Unit",
    "New value",
    "Device",
    "Area",
    "Address",
    "Type",
    "Order",
    "Scale",
];

#[component]
pub fn WatchTable(live: Live) -> impl IntoView {
    let ids =
        Memo::new(move |_| live.table.rows.read().iter().map(|row| row.id).collect::<Vec<_>>());
    let is_master = live.setting(|it| it.mode == Mode::Master);
    let heading = |title: &'static str| {
        view! { <th class=title.to_lowercase().replace(' ', "-")>{title}</th> }
    };

    let note = move || match live.link.get() {
        Link::Demo => "These rows go with the demo",
        _ => "Addresses count from 0",
    };
    let (deleted, add) = (RwSignal::new(None), NodeRef::<Button>::new());
    let on_delete = Callback::new(move |id| {
        live.change_rows(|rows| deleted.set(rows.extract_if(.., |row| row.id == id).next()));
        // The focus would go with the row.
        add.get_untracked().iter().for_each(|button| drop(button.focus()));
    });
    let undo = move |_| live.append_rows(deleted.write().take().into_iter().collect());
    Effect::new(move || {
        live.link.track();
        deleted.set(None);
    });

    view! {
        <div class="tool watch" class:stale=move || is_master.get() && live.cannot_send()>
            <div class="controls">
                <Show when=move || is_master.get()><Polling live /></Show>
                <span class="muted">{note}</span>
                <button class="link" hidden=move || deleted.read().is_none() on:click=undo>
                    "Undo the deletion"
                </button>
                <span class="actions">
                    <button node_ref=add on:click=move |_| live.add_row()>"Add a row"</button>
                    <FileButtons live />
                </span>
            </div>
            <Show when=move || ids.read().is_empty()>
                <p class="hint">
                    "Add a row for each value. A manual's register 40108 is at address 107."
                </p>
            </Show>
            <div class="scroll" hidden=move || ids.read().is_empty()>
                <table class="sheet" aria-label="Watch table">
                    <thead><tr>{HEADINGS.map(heading)} <td class="delete"></td></tr></thead>
                    <For each=move || ids.get() key=|id| *id let:id><Row live id on_delete /></For>
                </table>
            </div>
        </div>
    }
}

#[component]
fn Polling(live: Live) -> impl IntoView {
    let is_polling = live.status(|it| it.is_polling);
    let period = live.table.period_ms;
    let toggle = move |_| {
        live.command(Command::Poll((!is_polling.get_untracked()).then(|| period.get_untracked())));
    };
    let set_period = move |ms| {
        period.set(ms);
        live.table.save();
        if is_polling.get_untracked() {
            live.command(Command::Poll(Some(ms)));
        }
    };

    view! {
        <button
            class:primary=move || !is_polling.get()
            disabled=move || live.cannot_send() && !is_polling.get()
            on:click=toggle
        >
            {move || if is_polling.get() { "Stop polling" } else { "Start polling" }}
        </button>
        <label class="inline">
            "every"
            <NumberBox
                label="Polling period"
                unit="ms"
                range=1..=86_400_000
                value=period
                on_set=set_period
            />
        </label>
        <button
            disabled=move || live.cannot_send()
            on:click=move |_| live.command(Command::ReadWatched)
        >
            "Read once"
        </button>
    }
}
