//! The nodes along the wire, each with its state.

use leptos::prelude::*;
use wirebench_sim::scenario::edit::Edit;
use wirebench_sim::view::{Activity, Card, Reading};

use super::{Refusal, Simulate};

/// A word for it, and a sign that goes with its colour.
fn describe(activity: Activity) -> (&'static str, &'static str) {
    match activity {
        Activity::Resting => ("resting", ""),
        Activity::Busy => ("busy", "·"),
        Activity::Sending => ("sending", "▲"),
        Activity::Gone => ("gone", "✕"),
    }
}

#[component]
pub fn Bus(simulate: Simulate, refusal: Refusal) -> impl IntoView {
    let lanes = simulate.part(|it| it.lanes.clone());
    let others = move || {
        let count = Some(lanes.read().others).filter(|&count| count > 0)?;
        Some(view! {
            <div class="tap">
                <div class="card others">
                    <b>{count} " others"</b>
                    <span class="muted">"Click one above"</span>
                </div>
            </div>
        })
    };
    view! {
        <div class="bus" class:duplex=move || { simulate.outline.read().wires > 1 }>
            <For each=move || lanes.get().nodes key=|node| *node let:node>
                <NodeCard simulate node refusal />
            </For>
            {others}
        </div>
    }
}

impl Simulate {
    /// That of a node that has a lane.
    pub(super) fn card(self, node: usize) -> Memo<Card> {
        self.part(move |snapshot| {
            let lane = snapshot.lanes.nodes.iter().position(|&other| other == node);
            lane.map(|lane| snapshot.cards[lane].clone()).unwrap_or_default()
        })
    }
}

#[component]
fn NodeCard(simulate: Simulate, node: usize, refusal: Refusal) -> impl IntoView {
    let (card, name) = (simulate.card(node), Memo::new(move |_| simulate.name(node)));
    let state = move || {
        let Card { state, troubles, activity, .. } = card.get();
        let sending = (activity == Activity::Sending).then(|| "sending".into());
        let words = Vec::from_iter([state].into_iter().chain(sending).chain(troubles));
        words.join(", ")
    };
    let is_down = move || card.read().button == Some(true);

    view! {
        <div class="tap" class:cut=move || card.read().is_after_cut>
            <div
                class="card"
                role="group"
                aria-label=name
                data-activity=move || describe(card.read().activity).0
            >
                <button
                    class="name"
                    title="Show its states"
                    aria-pressed=move || (simulate.node.get() == Some(node)).to_string()
                    on:click=move |_| simulate.show_node(node)
                >
                    {name}
                </button>
                <span class="state">{state}</span>
                <span class="readings">
                    <Show when=move || card.read().button.is_some()>
                        <button
                            class="push"
                            aria-pressed=move || is_down().to_string()
                            on:click=move |_| simulate.edit(Edit::Press(node), refusal)
                        >
                            "Press"
                        </button>
                    </Show>
                    {move || card.get().headline.map(draw_reading)}
                </span>
                <small class="muted" title="Characters for which its UART woke it">
                    "woken " {move || card.read().woken} "×"
                </small>
            </div>
        </div>
    }
}

fn draw_reading(Reading { name, text, is_on }: Reading) -> impl IntoView {
    let name = if is_on.is_some() { name.to_uppercase() } else { name };
    view! { <span class:lamp=is_on.is_some() class:on=is_on == Some(true)>{name} " " {text}</span> }
}

/// Every node of a bus that has too many for a lane each. The node's panel has them for the keyboard.
#[component]
pub fn Crowd(simulate: Simulate) -> impl IntoView {
    let crowd = simulate.part(|it| it.crowd.clone());
    let count = Memo::new(move |_| crowd.read().len());
    let cell = move |node: usize| {
        let look =
            Memo::new(move |_| describe(crowd.read().get(node).copied().unwrap_or_default()));
        view! {
            <span
                title=move || simulate.name(node)
                data-activity=move || look.get().0
                class:chosen=move || simulate.node.get() == Some(node)
                on:click=move |_| simulate.show_node(node)
            >
                {move || look.get().1}
            </span>
        }
    };
    view! {
        <div class="crowd" role="img" aria-label="Every node's state" hidden=move || count.get() == 0>
            <For each=move || 0..count.get() key=|node| *node children=cell />
        </div>
    }
}
