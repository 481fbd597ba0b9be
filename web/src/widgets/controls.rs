//! Labelled controls for one setting each.

use std::ops::RangeInclusive;

use leptos::prelude::*;

#[component]
pub fn Check(
    #[prop(into)] label: String,
    /// What it does, in small print.
    #[prop(optional)]
    help: &'static str,
    #[prop(into)] checked: Signal<bool>,
    #[prop(into)] on_set: Callback<(bool,)>,
) -> impl IntoView {
    let set = move |event| on_set.run((event_target_checked(&event),));
    view! {
        <label class="check">
            <input type="checkbox" prop:checked=checked on:change=set />
            <span>{label} <small class="muted">{help}</small></span>
        </label>
    }
}

/// A text box that reports its text when the user has finished with it, not at each key.
#[component]
pub fn TextBox(
    /// Its accessible name.
    #[prop(into)]
    label: String,
    #[prop(into)] text: Signal<String>,
    #[prop(optional, into)] placeholder: Signal<String>,
    #[prop(optional, into)] is_invalid: Signal<bool>,
    #[prop(into)] on_set: Callback<(String,)>,
) -> impl IntoView {
    // A memo, so that a change of something else does not undo what is being typed.
    let text = Memo::new(move |_| text.get());
    view! {
        <input
            type="text"
            spellcheck="false"
            autocomplete="off"
            aria-label=label
            aria-invalid=move || is_invalid.get().to_string()
            placeholder=placeholder
            prop:value=text
            on:change=move |event| on_set.run((event_target_value(&event),))
        />
    }
}

/// A whole number. One that is out of range is explained, and not reported.
#[component]
pub fn NumberBox(
    #[prop(into)] label: String,
    #[prop(optional)] unit: &'static str,
    range: RangeInclusive<u32>,
    #[prop(into)] value: Signal<u32>,
    #[prop(into)] on_set: Callback<(u32,)>,
) -> impl IntoView {
    let value = Memo::new(move |_| value.get());
    let is_invalid = RwSignal::new(false);
    Effect::new(move || {
        value.track();
        is_invalid.set(false);
    });
    let (least, most) = range.clone().into_inner();
    let error = move || format!("A whole number from {least} to {most}. It stays {}.", value.get());
    let set = move |text: String| {
        let number = text.trim().parse().ok().filter(|number| range.contains(number));
        is_invalid.set(number.is_none());
        if let Some(number) = number {
            on_set.run((number,));
        }
    };
    let text = Signal::derive(move || value.get().to_string());

    view! {
        <span class="number-box">
            <TextBox label text is_invalid on_set=set attr:inputmode="numeric" />
            <span class="muted">{unit}</span>
            <span class="field-error" role="alert">
                {move || is_invalid.get().then(error)}
            </span>
        </span>
    }
}

/// Buttons of which one is pressed.
#[component]
pub fn Segments<T: Copy + PartialEq + Send + Sync + 'static>(
    #[prop(into)] label: String,
    #[prop(into)] choices: Signal<Vec<(T, &'static str)>>,
    #[prop(into)] chosen: Signal<T>,
    #[prop(into)] on_choose: Callback<(T,)>,
) -> impl IntoView {
    let titles = Signal::derive(move || choices.read().iter().map(|(_, title)| *title).collect());
    let pressed = Signal::derive(move || {
        let chosen = chosen.get();
        choices.read().iter().find(|(choice, _)| *choice == chosen).map(|(_, title)| *title)
    });
    let press = move |pressed: &'static str| {
        let choice = choices.read_untracked().iter().find(|(_, title)| *title == pressed).copied();
        if let Some((choice, _)) = choice {
            on_choose.run((choice,));
        }
    };
    view! { <SegmentButtons label titles pressed on_press=press /> }
}

/// Keyed, so that a button under the pointer keeps its meaning when another is added.
#[component]
fn SegmentButtons(
    label: String,
    titles: Signal<Vec<&'static str>>,
    pressed: Signal<Option<&'static str>>,
    #[prop(into)] on_press: Callback<(&'static str,)>,
) -> impl IntoView {
    let button = move |title: &'static str| {
        let is_pressed = move || (pressed.get() == Some(title)).to_string();
        let press = move |_| on_press.run((title,));
        view! { <button type="button" aria-pressed=is_pressed on:click=press>{title}</button> }
    };
    view! {
        <span class="segments" role="group" aria-label=label>
            <For each=move || titles.get() key=|title| *title children=button />
        </span>
    }
}
