//! The chosen check: its parameters, which can be changed, and its steps or its code.

use leptos::prelude::*;
use wirebench_checksum::Language;

use super::model::Calculator;
use super::steps::Steps;
use crate::api::checksum::Params;
use crate::widgets::{Check, CopyButton, Segments};

#[component]
pub fn ChosenPanel(
    calculator: Calculator,
    on_misses: Callback<(String, Option<String>)>,
) -> impl IntoView {
    let Calculator { described, loaded, params, .. } = calculator;
    let listed = move || described.get().ok().map(|it| it.listed);
    let title =
        move || listed().filter(|it| !it.is_custom).map_or("Custom CRC".into(), |it| it.name);
    let value =
        move || loaded.get().and(described.get()).ok()?.check.map(|it| format!("0x{}", it.number));
    let error = move || described.get().err();
    let is_crc = Memo::new(move |_| params.read().is_some());
    let definition = move || listed().map(|it| format!("It is {}.", it.definition));
    let show_misses = move |_| {
        if let Some(listed) = listed() {
            on_misses.run((listed.name, loaded.get().ok().and_then(|it| it.hex)));
        }
    };

    view! {
        <section class="panel chosen" aria-label="Chosen check">
            <header>
                <h2>{title}</h2>
                <code class="value" data-kind="check">{value}</code>
                <span class="actions">
                    <button disabled=move || error().is_some() on:click=show_misses>
                        "What it misses"
                    </button>
                </span>
            </header>
            <Show
                when=move || is_crc.get()
                fallback=move || view! { <p class="hint">{definition}</p> }
            >
                <ParamsForm calculator />
            </Show>
            <p class="notice error" role="alert" hidden=move || error().is_none()>{error}</p>
        </section>
    }
}

#[component]
fn ParamsForm(calculator: Calculator) -> impl IntoView {
    let params = move || calculator.params.get().unwrap_or_default();
    let number = move |label, unit, part: fn(&mut Params) -> &mut String| {
        let text = Memo::new(move |_| part(&mut params()).clone());
        let edit = move |event| {
            let mut params = params();
            *part(&mut params) = event_target_value(&event);
            calculator.set_params(params);
        };
        view! {
            <label class="number">
                <span>{label} " " <small class="muted">{unit}</small></span>
                <input type="text" class="mono" spellcheck="false" prop:value=text on:input=edit />
            </label>
        }
    };
    let flag = move |label: &str, part: fn(&mut Params) -> &mut bool| {
        let checked = Signal::derive(move || *part(&mut params()));
        let on_set = move |value| {
            let mut params = params();
            *part(&mut params) = value;
            calculator.set_params(params);
        };
        view! { <Check label=label.to_string() checked on_set /> }
    };

    view! {
        <div class="params">
            {number("Width", "bits", |it| &mut it.width)}
            {number("Polynomial", "hex", |it| &mut it.poly)}
            {number("Initial", "hex", |it| &mut it.init)}
            {number("Final XOR", "hex", |it| &mut it.xorout)}
            <span>
                {flag("Reflect input", |it| &mut it.refin)}
                {flag("Reflect output", |it| &mut it.refout)}
            </span>
        </div>
    }
}

#[component]
pub fn Details(calculator: Calculator) -> impl IntoView {
    // An index into the languages, or none for the steps.
    let language = RwSignal::new(None::<usize>);
    let languages = Language::ALL.iter().enumerate().map(|(index, it)| (Some(index), it.name()));
    let views: Vec<_> = [(None, "Steps")].into_iter().chain(languages).collect();
    let on_choose = move |chosen| language.set(chosen);
    let code =
        Memo::new(move |_| calculator.described.get().ok()?.code.get(language.get()?).cloned());
    let copy = move || code.get().map(|text| view! { <CopyButton label="Copy code" text /> });
    let body = move || match language.get() {
        None => view! { <Steps calculator /> }.into_any(),
        Some(_) => view! { <pre class="scroll" tabindex="0"><code>{code}</code></pre> }.into_any(),
    };

    view! {
        <section class="panel details" aria-label="Steps and code">
            <header>
                <Segments label="Show" choices=views chosen=language on_choose />
                <span class="actions">{copy}</span>
            </header>
            {body}
        </section>
    }
}
