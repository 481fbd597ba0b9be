//! The devices that the page stands in for.

use leptos::prelude::*;
use wirebench_live::Command;

use super::Live;
use super::rules::Rules;
use crate::widgets::{Check, NumberBox, TextBox};

#[component]
pub fn AnswerButton(live: Live) -> impl IntoView {
    let is_answering = live.status(|it| it.is_answering);
    let accepted = live.status(|it| it.accepted);
    view! {
        <button
            class:primary=move || !is_answering.get()
            disabled=move || live.cannot_send() && !is_answering.get()
            on:click=move |_| live.command(Command::Answer(!is_answering.get_untracked()))
        >
            {move || if is_answering.get() { "Stop answering" } else { "Start answering" }}
        </button>
        <span class="muted" hidden=move || !is_answering.get()>"requests: " {accepted}</span>
    }
}

#[component]
pub fn StandInForm(live: Live) -> impl IntoView {
    let abilities = live.abilities;
    let error = live.status(|it| it.stand_in_error.clone().filter(|(rule, _)| rule.is_none()));
    let has_addresses = move || !abilities.read().areas.is_empty();

    view! {
        <div class="tool scroll stand-in">
            <div class="controls">
                <label class="inline">
                    "Ids"
                    <TextBox
                        label="Ids to stand in for"
                        text=live.setting(|it| it.stand_in.ids.clone())
                        placeholder="1, 5-8"
                        is_invalid=Signal::derive(move || error.read().is_some())
                        on_set=move |ids| live.change(|it| it.stand_in.ids = ids)
                    />
                </label>
                <span class="muted">"one or several, such as 1, 5-8"</span>
                <label class="inline">
                    "Reply after"
                    <NumberBox
                        label="Reply after"
                        unit="ms"
                        range=0..=600_000
                        value=live.setting(|it| it.stand_in.delay_ms)
                        on_set=move |ms| live.change(|it| it.stand_in.delay_ms = ms)
                    />
                </label>
                <label class="inline" hidden=move || !has_addresses()>
                    "Last address"
                    <NumberBox
                        label="Last address"
                        range=0..=65535
                        value=live.setting(|it| it.stand_in.last_address)
                        on_set=move |last| live.change(|it| it.stand_in.last_address = last)
                    />
                </label>
                <p class="field-error" role="alert">
                    {move || error.get().map(|(_, error)| error.text)}
                </p>
            </div>
            <Behaviour live />
            <Show when=move || abilities.read().has_rules><Rules live /></Show>
        </div>
    }
}

#[component]
fn Behaviour(live: Live) -> impl IntoView {
    let abilities = live.abilities;
    let super_slave = move |key: String| {
        let own = key.clone();
        let checked = live.setting(move |it| it.options.contains(&(own.clone(), "on".into())));
        let on_set = move |is_on| live.set_option(&key, if is_on { "on" } else { "off" });
        view! {
            <Check
                label="SuperSlave"
                help="Broadcasts when the master lends it the bus" checked on_set
            />
        }
    };

    view! {
        <div class="checks">
            <Show when=move || !abilities.read().areas.is_empty()>
                <Check
                    label="Share one set of data"
                    help="Whichever id is asked"
                    checked=live.setting(|it| it.stand_in.shares_data)
                    on_set=move |is_on| live.change(|it| it.stand_in.shares_data = is_on)
                />
            </Show>
            {move || abilities.read().super_option.clone().map(super_slave)}
            <Show when=move || abilities.read().can_fail>
                <Check
                    label="Report a failure"
                    help="For every valid request"
                    checked=live.setting(|it| it.stand_in.is_failing)
                    on_set=move |is_on| live.change(|it| it.stand_in.is_failing = is_on)
                />
            </Show>
            <Show when=move || abilities.read().can_disown>
                <Check
                    label="Alone on the line"
                    help="Says that any other id is unknown"
                    checked=live.setting(|it| it.stand_in.is_alone)
                    on_set=move |is_on| live.change(|it| it.stand_in.is_alone = is_on)
                />
            </Show>
        </div>
    }
}
