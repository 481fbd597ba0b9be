//! Looks for the ids that answer.

use leptos::prelude::*;
use wirebench_live::{Command, Found};

use super::Live;
use crate::widgets::{NumberBox, TextBox};

#[component]
pub fn Scan(live: Live) -> impl IntoView {
    let all_ids = Signal::derive(move || live.abilities.read().ids.clone());
    let (ids, timeout_ms) = (RwSignal::new(String::new()), RwSignal::new(200));
    let scan = live.status(|it| it.scan.clone().unwrap_or_default());
    let is_running = move || scan.read().is_running;
    let toggle = move |_| {
        let typed = Some(ids.get_untracked()).filter(|ids| !ids.trim().is_empty());
        let ids = typed.unwrap_or_else(|| all_ids.get_untracked());
        let start = Command::Scan { ids, timeout_ms: timeout_ms.get_untracked() };
        live.command(if scan.read_untracked().is_running { Command::CancelScan } else { start });
    };
    let progress = move || {
        let scan = scan.read();
        (scan.total > 0)
            .then(|| format!("{} of {} asked, {} found", scan.done, scan.total, scan.found.len()))
    };
    let found = Memo::new(move |_| scan.read().found.clone());
    let row = |Found { device, reply }| {
        view! { <li><b>"Device " {device}</b> <span class="muted">{reply}</span></li> }
    };

    view! {
        <div class="tool scan">
            <div class="controls">
                <label class="inline">
                    "Ids"
                    <TextBox
                        label="Ids to scan"
                        text=ids
                        placeholder=all_ids
                        on_set=move |text| ids.set(text)
                    />
                </label>
                <label class="inline">
                    "Wait for each"
                    <NumberBox
                        label="Wait for each"
                        unit="ms"
                        range=1..=60_000
                        value=timeout_ms
                        on_set=move |ms| timeout_ms.set(ms)
                    />
                </label>
                <button
                    class="primary"
                    disabled=move || live.cannot_send() && !is_running()
                    on:click=toggle
                >
                    {move || if is_running() { "Cancel" } else { "Start the scan" }}
                </button>
                <progress
                    aria-label="Scan"
                    hidden=move || !is_running()
                    max=move || scan.read().total
                    value=move || scan.read().done
                />
                <span class="muted">{progress}</span>
            </div>
            <p class="hint" hidden=move || { scan.read().total > 0 }>
                "It reads one item from each id, and writes nothing. A refusal shows a device too."
            </p>
            <ul class="scroll" aria-label="Devices found">
                {move || found.get().into_iter().map(row).collect_view()}
            </ul>
        </div>
    }
}
