//! One node up close.

use leptos::prelude::*;
use wirebench_sim::view::{Card, Reading};

use super::Simulate;
use super::states::StateDiagram;
use crate::api::Named;
use crate::widgets::Select;

#[component]
pub fn NodePanel(simulate: Simulate) -> impl IntoView {
    let nodes = Memo::new(move |_| {
        let named =
            |(node, name): (usize, &String)| Named { name: node.to_string(), title: name.clone() };
        Vec::from_iter(simulate.outline.read().names.iter().enumerate().map(named))
    });
    let node = Memo::new(move |_| simulate.node.get().filter(|&node| node < nodes.read().len()));
    let on_choose =
        move |node: Option<String>| simulate.node.set(node.and_then(|it| it.parse().ok()));
    let states = simulate.part(|it| it.states.clone());

    view! {
        <section class="panel node" class:open=move || node.read().is_some() aria-label="Node">
            <header>
                <h2>"States of"</h2>
                <Select
                    label="Node"
                    automatic="no node".to_owned()
                    choices=nodes
                    chosen=Signal::derive(move || node.get().map(|node| node.to_string()))
                    on_choose
                />
            </header>
            <For each=move || node.get() key=|node| *node let:node>
                <div class="scroll" tabindex="0">
                    <Facts card=simulate.card(node) />
                    <StateDiagram states />
                </div>
            </For>
        </section>
    }
}

#[component]
fn Facts(card: Memo<Card>) -> impl IntoView {
    let fact =
        |(name, text): (String, String)| view! { <div><dt>{name}</dt> <dd>{text}</dd></div> };
    let facts = move || {
        let Card { addresses, readings, woken, .. } = card.get();
        let addresses = Vec::from_iter(addresses.iter().map(u16::to_string)).join(", ");
        let addresses = (!addresses.is_empty()).then(|| ("address".into(), addresses));
        let readings = readings.into_iter().map(|Reading { name, text, .. }| (name, text));
        let woken = ("woken".into(), format!("{woken}×"));
        addresses.into_iter().chain(readings).chain([woken]).map(fact).collect_view()
    };
    view! { <dl class="counters">{facts}</dl> }
}
