//! The controls that overrule what was detected.

use leptos::prelude::*;

use super::model::{Decode, Origin};
use crate::api::{Named, Setting};
use crate::define::FormatMenu;
use crate::widgets::{Menu, Select};

const ENCODINGS: [&str; 9] = [
    "UTF-8",
    "UTF-16LE",
    "UTF-16BE",
    "windows-1252",
    "windows-1251",
    "GBK",
    "Big5",
    "Shift_JIS",
    "EUC-KR",
];

#[component]
pub fn ReadingMenu(decode: Decode) -> impl IntoView {
    let catalogue = decode.frames.client.catalogue;
    let label = Signal::derive(move || {
        let is_chosen = decode.choices.with(|it| it.reading.is_some() || it.encoding.is_some());
        String::from(if is_chosen { "Read as (set)" } else { "Read as" })
    });
    view! {
        <Menu label>
            <label class="setting">
                "Notation"
                <Select
                    label="Notation"
                    automatic="Detect"
                    choices=Signal::derive(move || catalogue.read().readings.clone())
                    chosen=Signal::derive(move || decode.choices.read().reading.clone())
                    on_choose=move |name| decode.choose(|it| it.reading = name)
                />
            </label>
            <Show when=move || matches!(*decode.origin.read(), Origin::File(_))>
                <label class="setting">
                    "Encoding"
                    <Select
                        label="Encoding"
                        automatic="Detect"
                        choices=ENCODINGS.map(Named::plain).to_vec()
                        chosen=Signal::derive(move || decode.choices.read().encoding.clone())
                        on_choose=move |name| decode.choose(|it| it.encoding = name)
                    />
                </label>
            </Show>
        </Menu>
    }
}

#[component]
pub fn ProtocolBar(decode: Decode) -> impl IntoView {
    let catalogue = decode.frames.client.catalogue;
    let protocols = decode.frames.client.protocols();
    let chosen = Memo::new(move |_| decode.choices.read().protocol.clone());
    let automatic = Signal::derive(move || {
        decode.overview.with(|overview| match (&overview.protocol, chosen.get()) {
            (Some(title), None) => format!("{title}, detected"),
            (None, None) if overview.rows > 0 => "No protocol fits".into(),
            _ => "Detect the protocol".into(),
        })
    });
    let choose_protocol =
        move |name| decode.choose(|it| (it.protocol, it.options) = (name, Vec::new()));
    let settings = Memo::new(move |_| decode.overview.read().settings.clone());

    view! {
        <header>
            <Select
                label="Protocol"
                automatic
                choices=protocols
                chosen
                on_choose=choose_protocol
            />
            <Show when=move || !settings.read().is_empty()>
                <Menu label="Options">
                    <For each=move || settings.get() key=|setting| setting.key.clone() let:setting>
                        <OptionSelect setting settings decode />
                    </For>
                </Menu>
            </Show>
            <FormatMenu definitions=decode.definitions on_infer=move || decode.work_out() />
            <Show when=move || decode.overview.read().is_numbered>
                <label class="actions muted">
                    "Addresses"
                    <Select
                        label="Addresses"
                        choices=Signal::derive(move || catalogue.read().numberings.clone())
                        chosen=Signal::derive(move || decode.choices.read().numbering.clone())
                        on_choose=move |name| decode.choose(|it| it.numbering = name)
                    />
                </label>
            </Show>
        </header>
    }
}

#[component]
fn OptionSelect(setting: Setting, settings: Memo<Vec<Setting>>, decode: Decode) -> impl IntoView {
    let Setting { key, help, choices, .. } = setting;
    let own = StoredValue::new(key.clone());
    let is_own = move |key: &String| own.with_value(|own| own == key);
    let chosen = Signal::derive(move || {
        decode
            .choices
            .read()
            .options
            .iter()
            .find(|(key, _)| is_own(key))
            .map(|(_, value)| value.clone())
    });
    let automatic =
        Signal::derive(move || match settings.read().iter().find(|it| is_own(&it.key)) {
            Some(setting) if chosen.read().is_none() => format!("{}, detected", setting.value),
            _ => "Detect".into(),
        });
    let on_choose = move |value: Option<String>| {
        decode.choose(|choices| {
            choices.options.retain(|(key, _)| !is_own(key));
            choices.options.extend(value.map(|value| (own.get_value(), value)));
        });
    };
    let choices: Vec<_> = choices.into_iter().map(Named::plain).collect();

    view! {
        <label class="setting">
            <span><code>{key.clone()}</code> <small class="muted">{help}</small></span>
            <Select label=key automatic choices chosen on_choose />
        </label>
    }
}
