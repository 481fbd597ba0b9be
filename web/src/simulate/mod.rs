//! The Simulate page: a bus in virtual time, to watch and to break.

mod aside;
mod bus;
mod faults;
mod files;
mod model;
mod node;
mod scenario;
mod send;
mod sequence;
mod states;
mod toolbar;
mod wire;

use leptos::prelude::*;
use wirebench_sim::view::Tally;

use crate::lessons::LessonPanel;
use crate::share::{ShareButton, Shared};
use crate::widgets::{FrameList, Inspector, Segments};
use aside::BackToOwn;
use bus::{Bus, Crowd};
pub use model::Simulate;
use model::{Refusal, Tab};
use node::NodePanel;
use scenario::ScenarioPanel;
use send::SendPanel;
use sequence::Sequence;
use toolbar::Toolbar;
use wire::WirePanel;

#[component]
pub fn SimulatePage(simulate: Simulate) -> impl IntoView {
    simulate.wake();
    simulate.watch_choices();
    on_cleanup(move || simulate.pause());

    view! {
        <main class="page simulate" class:shared=simulate.is_from_link>
            <Guide simulate />
            <div class="column middle">
                <Stage simulate />
                <WirePanel simulate />
                <section class="panel listed" aria-label="Frame list">
                    <FrameList frames=simulate.frames has_times=true />
                </section>
            </div>
            <div class="column details">
                <NodePanel simulate />
                <Inspector frames=simulate.frames hint="Play or step, and each frame is shown here." />
            </div>
            <footer><Counters simulate /></footer>
        </main>
    }
}

#[component]
fn Guide(simulate: Simulate) -> impl IntoView {
    let tab = simulate.tab;
    let tabs = vec![(Tab::Lessons, "Lessons"), (Tab::Scenario, "Scenario"), (Tab::Send, "Send")];
    view! {
        <section class="panel guide" aria-label="Guide">
            <header>
                <Segments label="Guide" choices=tabs chosen=tab on_choose=move |it| tab.set(it) />
                <span class="actions">
                    <ShareButton content=move |()| Ok(Shared::Scenario(simulate.source.get_untracked())) />
                </span>
            </header>
            <BackToOwn simulate />
            // A lesson goes on while another tab is shown.
            <div class="tab scroll" hidden=move || tab.get() != Tab::Lessons><LessonPanel /></div>
            <Show when=move || tab.get() == Tab::Scenario><ScenarioPanel simulate /></Show>
            <Show when=move || tab.get() == Tab::Send><SendPanel simulate /></Show>
        </section>
    }
}

#[component]
fn Stage(simulate: Simulate) -> impl IntoView {
    let refusal = Refusal::default();
    let lanes = simulate.part(|it| it.lanes.count().max(1));
    let failure = move || {
        let text = simulate.client.failure.get()?;
        Some(view! {
            <p class="notice error" role="alert">
                {text} <button on:click=move |_| simulate.restart()>"Try again"</button>
            </p>
        })
    };
    let is_stale = move || simulate.mistake.read().is_some() && simulate.tab.get() != Tab::Scenario;

    view! {
        <section class="panel stage" aria-label="Bus">
            <Toolbar simulate />
            {failure}
            // The Scenario tab has these words too, but would give its faults away.
            <Show when=move || simulate.is_from_link.get()>
                <p class="notice busy">
                    <span>
                        <strong>{move || simulate.outline.read().title.clone()}</strong> " "
                        {move || simulate.outline.read().about.clone()}
                        " Press Play, and choose a frame to see what is in it."
                    </span>
                </p>
            </Show>
            {move || simulate.shelf.problem().map(|it| view! { <p class="notice" role="alert">{it}</p> })}
            <Show when=is_stale>
                <p class="notice">
                    "The scenario has a mistake, so this is the last one that was right."
                    <button on:click=move |_| simulate.show_scenario()>"Show the mistake"</button>
                </p>
            </Show>
            <Refused refusal />
            <Crowd simulate />
            <div class="lanes" style=move || format!("--lanes: {}", lanes.get())>
                <Bus simulate refusal />
                <Sequence simulate />
            </div>
        </section>
    }
}

/// Why something could not be done.
#[component]
fn Refused(refusal: Refusal) -> impl IntoView {
    move || {
        let text = refusal.get()?;
        Some(view! {
            <p class="notice error" role="alert">
                {text}
                <span class="actions">
                    <button type="button" class="link" on:click=move |_| refusal.set(None)>
                        "Dismiss"
                    </button>
                </span>
            </p>
        })
    }
}

#[component]
fn Counters(simulate: Simulate) -> impl IntoView {
    let tallies = simulate.part(|it| it.tallies.clone());
    let tally = |Tally { label, help, value, is_trouble }| {
        view! { <div title=help class:trouble=is_trouble><dt>{label}</dt> <dd>{value}</dd></div> }
    };
    view! {
        <div role="group" aria-label="Counters">
            <dl class="counters">{move || tallies.get().into_iter().map(tally).collect_view()}</dl>
        </div>
    }
}
