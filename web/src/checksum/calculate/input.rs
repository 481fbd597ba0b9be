//! Where the bytes are typed, pasted or opened.

use leptos::prelude::*;

use super::model::{Calculator, Source};
use crate::widgets::{FileButton, Segments, Select};

#[component]
pub fn InputPanel(calculator: Calculator) -> impl IntoView {
    let Calculator { source, reading, loaded, .. } = calculator;
    let sources = vec![(Source::Hex, "Hex"), (Source::Text, "Text"), (Source::File, "File")];
    let choose_source = move |chosen| {
        source.set(chosen);
        calculator.load();
    };
    let readings =
        Signal::derive(move || calculator.computing.client.catalogue.read().readings.clone());
    let choose_reading = move |chosen| {
        reading.set(chosen);
        calculator.load();
    };
    let about = move || loaded.get().map(|loaded| loaded.about).unwrap_or_default();
    let error = move || loaded.get().err();
    let body = move || match source.get() {
        Source::Hex => {
            let hint = "01 03 00 6B, a C array, a dump: whatever Decode reads";
            view! { <Editor calculator text=calculator.hex hint /> }.into_any()
        }
        Source::Text => {
            let hint = r"Text, with \r, \n, \t, \\ and \xNN";
            view! { <Editor calculator text=calculator.text hint /> }.into_any()
        }
        Source::File => view! { <FileChooser calculator /> }.into_any(),
    };

    view! {
        <section class="panel data" aria-label="Input">
            <header>
                <h2>"Data"</h2>
                <span class="muted about" title=about>{about}</span>
                <span class="actions">
                    <Show when=move || source.get() == Source::Hex>
                        <Select
                            label="Notation"
                            automatic=Signal::stored("Detect the notation".to_string())
                            choices=readings
                            chosen=reading
                            on_choose=choose_reading
                        />
                    </Show>
                    <Segments
                        label="Input as"
                        choices=sources
                        chosen=source
                        on_choose=choose_source
                    />
                </span>
            </header>
            {body}
            <p class="notice error" role="alert" hidden=move || error().is_none()>{error}</p>
        </section>
    }
}

#[component]
fn Editor(calculator: Calculator, text: RwSignal<String>, hint: &'static str) -> impl IntoView {
    let edit = move |event| {
        text.set(event_target_value(&event));
        calculator.load();
    };
    view! {
        <textarea
            aria-label="Data"
            aria-invalid=move || calculator.loaded.read().is_err().to_string()
            spellcheck="false"
            placeholder=hint
            prop:value=text
            on:input=edit
        ></textarea>
    }
}

#[component]
fn FileChooser(calculator: Calculator) -> impl IntoView {
    let on_file = move |file| {
        calculator.file.set(Some(file));
        calculator.load();
    };
    let name = move || match calculator.file.get() {
        Some(file) => file.name(),
        None => "Its bytes are taken as they are, and stay in this browser.".into(),
    };
    view! {
        <p class="file">
            <FileButton label="Open file" on_file />
            <span class="muted">{name}</span>
        </p>
    }
}
