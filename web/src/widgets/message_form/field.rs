//! One field of a message form: its label, its control, and its hint or its error.

use leptos::prelude::*;

use super::Composer;
use crate::api::{Control, Entry, FormField, Slot};
use crate::widgets::Segments;

/// A field's share of the form's state.
#[derive(Clone, Copy)]
struct Binding {
    composer: Composer,
    name: StoredValue<String>,
    entry: Memo<Entry>,
    field: Memo<Option<FormField>>,
}

impl Binding {
    fn new(composer: Composer, name: String) -> Self {
        let name = StoredValue::new(name);
        let entry = Memo::new(move |_| composer.entry(&name.read_value()));
        let field = Memo::new(move |_| {
            let built = composer.built.read();
            built.fields.iter().find(|field| field.slot.name == *name.read_value()).cloned()
        });
        Self { composer, name, entry, field }
    }

    fn id(self) -> String {
        format!("input-{}", self.name.read_value())
    }

    fn note_id(self) -> String {
        format!("{}-note", self.id())
    }

    fn error(self) -> Option<String> {
        self.field.get()?.error
    }

    fn set_text(self, text: String) {
        self.composer.set_text(&self.name.get_value(), text);
    }
}

#[component]
pub fn FieldRow(described: Slot, composer: Composer) -> impl IntoView {
    let Slot { name, label, kind, hint, control } = described;
    let binding = Binding::new(composer, name);
    let is_wide = matches!(control, Control::List | Control::Bytes);
    let input = match control {
        Control::Switch => view! { <Switch binding /> }.into_any(),
        _ => view! { <TextBox binding /> }.into_any(),
    };
    let spelling =
        (control == Control::Bytes).then(|| view! { <Spelling binding label=label.clone() /> });

    let is_overridden = Memo::new(move |_| {
        control == Control::Derived && !binding.entry.read().text.trim().is_empty()
    });
    let note = move || match (binding.error(), control) {
        (Some(error), _) => error,
        _ if is_overridden.get() => "overridden; empty it to have it worked out".into(),
        (_, Control::Derived) => "worked out; type to override".into(),
        _ => hint.clone(),
    };
    let note_class = move || match binding.error() {
        Some(_) => "note field-error",
        None if is_overridden.get() => "note overridden",
        None => "note muted",
    };

    view! {
        <div class="form-field" class:wide=is_wide data-kind=kind>
            <label for=binding.id()>{label}</label>
            <span class="control">{input} {spelling}</span>
            <span id=binding.note_id() class=note_class aria-live="polite">{note}</span>
        </div>
    }
}

#[component]
fn TextBox(binding: Binding) -> impl IntoView {
    view! {
        <input
            type="text"
            class="mono"
            id=binding.id()
            spellcheck="false"
            autocomplete="off"
            autocapitalize="off"
            placeholder=move || binding.field.get().map(|field| field.placeholder)
            aria-invalid=move || binding.error().is_some().to_string()
            aria-describedby=binding.note_id()
            prop:value=move || binding.entry.get().text
            on:input=move |event| binding.set_text(event_target_value(&event))
        />
    }
}

#[component]
fn Switch(binding: Binding) -> impl IntoView {
    let option = move |text: &'static str| {
        view! { <option prop:selected=move || binding.entry.read().text == text>{text}</option> }
    };
    view! {
        <select
            id=binding.id()
            aria-describedby=binding.note_id()
            on:change=move |event| binding.set_text(event_target_value(&event))
        >
            {["on", "off"].map(option)}
        </select>
    }
}

#[component]
fn Spelling(binding: Binding, label: String) -> impl IntoView {
    let (label, choices) = (format!("{label} as"), vec![(false, "Hex"), (true, "Text")]);
    let chosen = Signal::derive(move || binding.entry.read().is_text);
    let on_choose = move |is_text| binding.composer.respell(&binding.name.get_value(), is_text);
    view! { <Segments label choices chosen on_choose /> }
}
