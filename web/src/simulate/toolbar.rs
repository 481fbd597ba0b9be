//! The controls of time, and their keys.

use leptos::prelude::*;
use wirebench_sim::Step;
use wirebench_sim::view::clock;

use super::Simulate;
use super::faults::FaultsMenu;
use crate::api::Named;
use crate::keys::on_key;
use crate::widgets::{Check, Menu, MenuItem, Select};

/// Each with its name, whose first letter is its key.
const STEPS: [(Step, &str); 3] =
    [(Step::Bit, "bit"), (Step::Character, "character"), (Step::Frame, "frame")];

#[component]
pub fn Toolbar(simulate: Simulate) -> impl IntoView {
    on_key(move |key| take_key(simulate, key));
    let (now, is_at_rest) = (simulate.part(|it| it.now), simulate.part(|it| it.is_at_rest));

    view! {
        <header>
            <button
                class="primary play"
                title="Play or pause (P)"
                aria-keyshortcuts="P"
                on:click=move |_| simulate.play_or_pause()
            >
                {move || if simulate.is_playing.get() { "Pause" } else { "Play" }}
            </button>
            <Stepper simulate />
            <button title="Back to the start (R)" aria-keyshortcuts="R" on:click=move |_| simulate.run_to(0)>
                "Rewind"
            </button>
            <SpeedMenu simulate />
            <span class="actions"><FaultsMenu simulate /></span>
        </header>
        <p class="about-the-bus">
            <span class="clock" role="timer" aria-label="Time">{move || clock(now.get(), 3)}</span>
            <span hidden=move || !is_at_rest.get()>"at rest"</span>
            <span class="actions">{move || simulate.outline.read().summary.clone()}</span>
        </p>
    }
}

fn take_key(simulate: Simulate, key: &str) -> bool {
    match (key, STEPS.into_iter().find(|(_, name)| name[..1] == *key)) {
        ("p", _) => simulate.play_or_pause(),
        ("r", _) => simulate.run_to(0),
        (_, Some((step, _))) => {
            simulate.set_step(step);
            simulate.step(step);
        }
        _ => return false,
    }
    true
}

#[component]
fn Stepper(simulate: Simulate) -> impl IntoView {
    let step = simulate.transport.step;
    let named = |(_, name): (Step, &str)| Named { name: name.into(), title: format!("by {name}") };
    let chosen = Signal::derive(move || {
        STEPS.into_iter().find(|(other, _)| *other == step.get()).map(|(_, name)| name.to_owned())
    });
    let on_choose = move |chosen: Option<String>| {
        if let Some((step, _)) = STEPS.into_iter().find(|it| Some(it.1) == chosen.as_deref()) {
            simulate.set_step(step);
        }
    };
    view! {
        <span class="segments">
            <button
                title="To the end of the next bit (B), character (C) or frame (F)"
                aria-keyshortcuts="B C F"
                on:click=move |_| simulate.step(step.get_untracked())
            >
                "Step"
            </button>
            <Select label="Step by" choices=STEPS.map(named).to_vec() chosen on_choose />
        </span>
    }
}

#[component]
fn SpeedMenu(simulate: Simulate) -> impl IntoView {
    let (speed, skips_silence) = (simulate.transport.speed, simulate.transport.skips_silence);
    let item = move |speed: f64| {
        view! { <MenuItem label=title(speed) on_choose=move || simulate.set_speed(speed) /> }
    };
    view! {
        <Menu label=Signal::derive(move || format!("Speed {}", title(speed.get())))>
            {Simulate::SPEEDS.map(item)}
            <Check
                label="Hurry through silences"
                help="In slow motion only"
                checked=skips_silence
                on_set=move |is_on| skips_silence.set(is_on)
            />
        </Menu>
    }
}

fn title(speed: f64) -> String {
    if speed < 1.0 { format!("1/{:.0}", 1.0 / speed) } else { format!("{speed:.0}×") }
}
