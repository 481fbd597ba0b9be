//! The menus that choose a protocol, its options and a message.

use leptos::prelude::*;

use super::Composer;
use crate::api::{Named, Setting};
use crate::widgets::Select;

#[component]
pub fn ProtocolSelect(composer: Composer) -> impl IntoView {
    let choices = composer.client.protocols();
    let chosen = Memo::new(move |_| Some(composer.built.read().draft.protocol.clone()));
    let on_choose =
        move |name: Option<String>| composer.set_protocol(&name.unwrap_or_default(), Vec::new());
    view! { <Select label="Protocol" choices chosen on_choose /> }
}

#[component]
pub fn MessageSelect(composer: Composer) -> impl IntoView {
    let groups = Memo::new(move |_| composer.built.read().messages.clone());
    let chosen = Memo::new(move |_| composer.built.read().draft.message.clone());
    let option = move |Named { name, title }| {
        let value = name.clone();
        view! { <option value=value prop:selected=move || chosen.get() == name>{title}</option> }
    };
    let group = move |(heading, messages): (String, Vec<Named>)| {
        let options = messages.into_iter().map(option).collect_view();
        view! { <optgroup label=heading>{options}</optgroup> }
    };
    let choose = move |event| composer.set_message(event_target_value(&event));

    view! {
        <select aria-label="Message" on:change=choose>
            {move || groups.get().into_iter().map(group).collect_view()}
        </select>
    }
}

#[component]
pub fn OptionSelects(composer: Composer) -> impl IntoView {
    let settings = move || composer.built.read().settings.clone();
    view! {
        <For each=settings key=|setting| (setting.key.clone(), setting.choices.clone()) let:setting>
            <OptionSelect setting composer />
        </For>
    }
}

#[component]
fn OptionSelect(setting: Setting, composer: Composer) -> impl IntoView {
    let Setting { key, help, choices, .. } = setting;
    let own = StoredValue::new(key.clone());
    let choices: Vec<_> = choices.into_iter().map(Named::plain).collect();
    let chosen = Memo::new(move |_| {
        let built = composer.built.read();
        let setting = built.settings.iter().find(|setting| setting.key == *own.read_value());
        setting.map(|setting| setting.value.clone())
    });
    let on_choose = move |value: Option<String>| {
        composer.set_option(own.get_value(), value.unwrap_or_default())
    };

    view! {
        <label class="inline" title=help>
            <code class="muted">{key.clone()}</code>
            <Select label=key choices chosen on_choose />
        </label>
    }
}
