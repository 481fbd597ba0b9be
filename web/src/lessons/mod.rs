//! The lessons, beside the simulated bus: their list, or the one that the address names.

mod figure;
mod model;
mod prose;
mod step;
mod task;

use leptos::html::H2;
use leptos::prelude::*;
use wirebench_lessons::Lesson;

use crate::route::Page;
pub use model::Lessons;
use model::{Place, Progress};
use step::StepView;
use task::TaskView;

#[component]
pub fn LessonPanel() -> impl IntoView {
    let lessons: Lessons = expect_context();
    lessons.load();
    let place =
        Memo::new(move |_| lessons.place.get().filter(|it| lessons.current() == Some(it.lesson)));
    let problem = move || {
        let text = lessons.store.problem.get()?;
        Some(view! { <p class="notice" role="alert">{text}</p> })
    };
    let content = move || match place.get() {
        Some(place) => view! { <LessonView lessons place /> }.into_any(),
        None => view! { <Course lessons /> }.into_any(),
    };
    view! { {problem} <section class="lessons" aria-label="Lesson">{content}</section> }
}

#[component]
fn Course(lessons: Lessons) -> impl IntoView {
    let unknown = move || {
        let is_unknown = !lessons.all.read().is_empty() && lessons.current().is_none();
        let name = lessons.addressed.get().filter(|_| is_unknown)?;
        Some(view! { <p class="notice" role="alert">"There is no lesson called “" {name} "”."</p> })
    };
    let entry = move |(index, lesson): (usize, Lesson)| {
        let progress = move || match lessons.progress_of(index) {
            Progress { is_done: true, .. } => Some(("good", "✓ Done")),
            Progress { step: 0, .. } => None,
            _ => Some(("muted", "Begun")),
        };
        view! {
            <li>
                <a href=Page::Simulate.address_of(&lesson.name)>{lesson.title}</a>
                {move || progress().map(|(class, text)| view! { <small class=class>{text}</small> })}
                <p class="muted">{lesson.about}</p>
            </li>
        }
    };
    view! {
        {unknown}
        <h2>"Learn on a bus that you can break"</h2>
        <p>"Predict what it will do, run it, and see why. Each lesson takes about ten minutes."</p>
        <ol class="course" aria-label="Lessons">
            {move || lessons.all.get().into_iter().enumerate().map(entry).collect_view()}
        </ol>
    }
}

#[component]
fn LessonView(lessons: Lessons, place: Place) -> impl IntoView {
    let lesson = lessons.all.read_untracked()[place.lesson].clone();
    let (position, body) = match lesson.steps.get(place.step).cloned() {
        Some(step) => (
            format!("step {} of {}", place.step + 1, lesson.steps.len()),
            view! { <StepView lessons place step /> }.into_any(),
        ),
        None => ("task".into(), view! { <TaskView lessons place task=lesson.task /> }.into_any()),
    };
    // The button that led here is gone, and the keyboard's place with it.
    let heading = NodeRef::<H2>::new();
    heading.on_load(|heading| drop(heading.focus()));

    view! {
        <p class="position muted">
            {format!("Lesson {} · {position}", place.lesson + 1)}
            <a href=Page::Simulate.address()>"All lessons"</a>
        </p>
        <h2 node_ref=heading tabindex="-1">{lesson.title}</h2>
        {body}
    }
}

/// Goes to the step before, if there is one.
#[component]
fn Back(lessons: Lessons, place: Place) -> impl IntoView {
    let step = place.step.checked_sub(1)?;
    Some(view! { <button on:click=move |_| lessons.go(Place { step, ..place })>"Back"</button> })
}
