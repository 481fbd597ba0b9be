//! The log of interrupts, and for a slave the form that raises one.

use leptos::ev::SubmitEvent;
use leptos::prelude::*;
use wirebench_live::{Command, Mode};

use super::Live;
use crate::widgets::TextBox;

#[component]
pub fn Interrupts(live: Live) -> impl IntoView {
    let mode = live.setting(|it| it.mode);
    let log = live.status(|it| it.interrupts.clone());
    let entry = |text| view! { <li>{text}</li> };

    view! {
        <Show when=move || live.abilities.read().has_interrupts && mode.get() != Mode::Listen>
            <section class="panel interrupts" aria-label="Interrupts">
                <header>
                    <h2>"Interrupts"</h2>
                    <Show when=move || mode.get() == Mode::Slave><Raise live /></Show>
                </header>
                <p class="hint" hidden=move || !log.read().is_empty()>"None so far."</p>
                <ul class="scroll" tabindex="0">
                    {move || log.get().into_iter().map(entry).collect_view()}
                </ul>
            </section>
        </Show>
    }
}

#[component]
fn Raise(live: Live) -> impl IntoView {
    let first_id = live.setting(|it| it.stand_in.first_id());
    let (device, code) = (RwSignal::new(String::new()), RwSignal::new(String::from("1")));
    let is_answering = live.status(|it| it.is_answering);
    let raise = move |event: SubmitEvent| {
        event.prevent_default();
        let typed = Some(device.get_untracked()).filter(|device| !device.trim().is_empty());
        let device = typed.unwrap_or_else(|| first_id.get_untracked());
        live.command(Command::Interrupt { device, code: code.get_untracked() });
    };

    view! {
        <form class="actions" on:submit=raise>
            <label class="inline">
                "Device"
                <TextBox
                    label="Interrupting device"
                    text=device
                    placeholder=first_id
                    on_set=move |text| device.set(text)
                />
            </label>
            <label class="inline">
                "Code"
                <TextBox label="Interrupt code" text=code on_set=move |text| code.set(text) />
            </label>
            <button disabled=move || !is_answering.get() || live.cannot_send()>"Raise"</button>
        </form>
    }
}
