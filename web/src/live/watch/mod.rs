//! The watch table: named values that are polled, written on request, and plotted.

mod files;
mod plot;
mod row;
mod table;

use leptos::prelude::*;
use wirebench_live::{Command, Mode};

use super::Live;
use crate::widgets::NumberBox;
use files::FileButtons;
pub use plot::Plot;
use row::Row;
pub use table::Table;

const HEADINGS: [&str; 11] = [
    "Plot",
    "Name",
    "Device",
    "Area",
    "Address",
    "Type",
    "Order",
    "Scale",
    "Unit",
    "Value",
    "New value",
];

#[component]
pub fn WatchTable(live: Live) -> impl IntoView {
    let ids =
        Memo::new(move |_| live.table.rows.read().iter().map(|row| row.id).collect::<Vec<_>>());
    let is_master = live.setting(|it| it.mode == Mode::Master);
    let heading = |title: &'static str| view! { <th class=title.to_lowercase().replace(' ', "-")>{title}</th> };

    view! {
        <div class="tool watch">
            <div class="controls">
                <Show when=move || is_master.get()><Polling live /></Show>
                <span class="actions">
                    <button on:click=move |_| live.add_row()>"Add a row"</button>
                    <FileButtons live />
                </span>
            </div>
            <Show when=move || ids.read().is_empty()>
                <p class="hint">"Add a row for each value. Addresses count from 0, as on the wire."</p>
            </Show>
            <div class="scroll" hidden=move || ids.read().is_empty()>
                <table class="sheet" aria-label="Watch table">
                    <thead><tr>{HEADINGS.map(heading)} <td class="delete"></td></tr></thead>
                    <For each=move || ids.get() key=|id| *id let:id><Row live id /></For>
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
            "every" <NumberBox label="Polling period" unit="ms" range=1..=86_400_000 value=period on_set=set_period />
        </label>
        <button disabled=move || live.cannot_send() on:click=move |_| live.command(Command::ReadWatched)>
            "Read once"
        </button>
    }
}
