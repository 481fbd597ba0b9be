//! The scenario: as text, and as forms that change that text.

use leptos::prelude::*;
use wirebench_sim::device::Kind;
use wirebench_sim::scenario::edit::{Edit, Setting};
use wirebench_sim::view::{Choice, Group};

use super::files::Files;
use super::{Refusal, Refused, Simulate};
use crate::api::Named;
use crate::widgets::{Menu, MenuItem, Select, SourceEditor};

#[component]
pub fn ScenarioPanel(simulate: Simulate) -> impl IntoView {
    let (refusal, outline) = (Refusal::default(), simulate.outline);
    let keys = move || Vec::from_iter(outline.read().choices.iter().map(|it| it.setting.clone()));
    view! {
        <div class="tab scenario">
            <Files simulate refusal />
            <div class="scroll forms">
                <h2>{move || outline.read().title.clone()}</h2>
                <p class="muted">{move || outline.read().about.clone()}</p>
                <details>
                    <summary>"Protocol and line"</summary>
                    <For each=keys key=Clone::clone let:setting>
                        <SettingRow simulate setting refusal />
                    </For>
                </details>
            </div>
            <NodeList simulate refusal />
            <Refused refusal />
            <SourceEditor
                label="Scenario text"
                text=simulate.source
                mistake=simulate.mistake
                on_edit=move |text| simulate.rewrite(text)
            />
        </div>
    }
}

#[component]
fn SettingRow(simulate: Simulate, setting: Setting, refusal: Refusal) -> impl IntoView {
    let (label, own) = (setting.label(), setting.clone());
    let choice = Memo::new(move |_| {
        simulate.outline.read().choices.iter().find(|it| it.setting == own).cloned()
    });
    let choices = Signal::derive(move || {
        let offered = choice.get().into_iter().flat_map(|it| it.offered);
        offered.map(|(name, title)| Named { name, title }).collect()
    });
    let chosen = Signal::derive(move || {
        // After a refusal, it goes back to what the scenario says.
        refusal.track();
        choice.get().map(|Choice { value, .. }| value)
    });
    let on_choose = move |value: Option<String>| {
        simulate.edit(Edit::Set(setting.clone(), value.unwrap_or_default()), refusal);
    };
    view! {
        <label class="setting">{label.clone()} <Select label=label.clone() choices chosen on_choose /></label>
    }
}

#[component]
fn NodeList(simulate: Simulate, refusal: Refusal) -> impl IntoView {
    let group = move |(entry, Group { title, note })| {
        view! {
            <li title=note>
                {title.clone()}
                <button
                    class="link"
                    aria-label=format!("Remove {title}")
                    on:click=move |_| simulate.edit(Edit::RemoveNode(entry), refusal)
                >
                    "✕"
                </button>
            </li>
        }
    };
    let groups =
        move || simulate.outline.get().groups.into_iter().enumerate().map(group).collect_view();
    let kind = move |kind: Kind| {
        let add = move || simulate.edit(Edit::AddNode(kind.name().into()), refusal);
        view! { <MenuItem label=kind.title().into() on_choose=add /> }
    };
    view! {
        <div class="controls nodes">
            <Menu label="Add a node">{Kind::ALL.map(kind)}</Menu>
            <ul aria-label="Nodes">{groups}</ul>
        </div>
    }
}
