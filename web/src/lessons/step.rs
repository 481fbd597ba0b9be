//! One step: predict, run, explain.

use leptos::html::Div;
use leptos::prelude::*;
use wirebench_lessons::{Choice, Step};

use super::Back;
use super::figure::{FigureView, Table};
use super::model::{Lessons, Phase, Place};
use super::prose::{Phrase, Prose};

#[component]
pub fn StepView(lessons: Lessons, place: Place, step: Step) -> impl IntoView {
    let Lessons { phase, choice, simulate, .. } = lessons;
    let (text, question, until) = (step.text.clone(), step.question.clone(), step.stage.until);
    let choices = step.choices.iter().cloned().enumerate();
    let choices = choices.map(|(index, it)| view! { <ChoiceView lessons index choice=it /> });
    let choices = choices.collect_view();
    let is_explained = move || phase.get() == Phase::Explained;

    // One button that changes its job keeps the keyboard's focus.
    let label = move || match phase.get() {
        Phase::Predicting => "Run and see",
        Phase::Running => "Skip to the end",
        Phase::Explained => "Next",
    };
    let go_on = move |_| match phase.get() {
        Phase::Predicting => lessons.run(until),
        Phase::Running => simulate.run_to(until),
        Phase::Explained => lessons.go(Place { step: place.step + 1, ..place }),
    };

    view! {
        <Prose text />
        <fieldset class="choices" disabled=move || phase.get() != Phase::Predicting>
            <legend><b>"Predict: "</b> <Phrase text=question /></legend>
            {choices}
        </fieldset>
        <div aria-live="polite">
            <Show when=is_explained><Explanation lessons step=step.clone() /></Show>
        </div>
        <div class="buttons">
            <Back lessons place />
            <button class="primary" disabled=move || choice.read().is_none() on:click=go_on>
                {label}
            </button>
            <Show when=is_explained>
                <button on:click=move |_| lessons.run(until)>"Run again"</button>
            </Show>
        </div>
    }
}

#[component]
fn ChoiceView(lessons: Lessons, index: usize, choice: Choice) -> impl IntoView {
    let is_chosen = move || lessons.choice.get() == Some(index);
    let is_right = choice.but.is_none();
    let verdict = move || match (lessons.phase.get(), is_right) {
        (Phase::Explained, true) => Some(("good", "✓")),
        (Phase::Explained, false) if is_chosen() => Some(("bad", "✕")),
        _ => None,
    };
    view! {
        <label class=move || verdict().map(|(class, _)| class)>
            <input
                type="radio"
                name="prediction"
                prop:checked=is_chosen
                on:change=move |_| lessons.choice.set(Some(index))
            />
            <span><Phrase text=choice.text /></span>
            <b>{move || verdict().map(|(_, sign)| sign)}</b>
        </label>
    }
}

#[component]
fn Explanation(lessons: Lessons, step: Step) -> impl IntoView {
    let chosen = lessons.choice.get_untracked().and_then(|index| step.choices.get(index));
    let verdict = match chosen.and_then(|choice| choice.but.clone()) {
        Some(text) => view! { <p><b class="bad">"Not quite. "</b> <Phrase text /></p> }.into_any(),
        None => view! { <p><b class="good">"Right."</b></p> }.into_any(),
    };
    let table = (!step.table.is_empty()).then(|| view! { <Table rows=step.table /> });
    let figures = step.figures.into_iter().map(|name| view! { <FigureView lessons name /> });
    let all = NodeRef::<Div>::new();
    all.on_load(|all| all.scroll_into_view_with_bool(false));
    view! {
        <div class="explanation">
            <div node_ref=all>{verdict} <Prose text=step.explanation /></div>
            {table}
            {figures.collect_view()}
        </div>
    }
}
