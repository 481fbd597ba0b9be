//! The task that ends a lesson.

use leptos::prelude::*;
use wirebench_lessons::{Mark, Task};

use super::Back;
use super::model::{Lessons, Place};
use super::prose::Prose;
use crate::route::Page;

#[component]
pub fn TaskView(lessons: Lessons, place: Place, task: Task) -> impl IntoView {
    let Task { text, hint, moral, .. } = task;
    let marks = lessons.marks;
    let is_solved = move || marks.read().iter().all(|mark| mark.shortfall.is_none());
    let result = move || {
        let verdict = match is_solved() {
            true => view! { <Solved lessons place moral=moral.clone() /> }.into_any(),
            false => view! { <p><b class="bad">"Not yet."</b></p> }.into_any(),
        };
        let list = marks.get().into_iter().map(|mark| view! { <MarkView mark /> }).collect_view();
        (!marks.read().is_empty()).then(|| {
            view! { <div class="explanation"><ul class="marks">{list}</ul> {verdict}</div> }
        })
    };

    view! {
        <Prose text />
        <details><summary>"Hint"</summary> <Prose text=hint /></details>
        <div class="buttons">
            <Back lessons place />
            <button class="primary" on:click=move |_| lessons.check(place.lesson)>"Check"</button>
            <button on:click=move |_| lessons.go(place)>"Start again"</button>
        </div>
        <div aria-live="polite">{result}</div>
    }
}

#[component]
fn MarkView(mark: Mark) -> impl IntoView {
    let (class, sign) = if mark.shortfall.is_none() { ("good", "✓") } else { ("bad", "✕") };
    view! {
        <li>
            <b class=class>{sign}</b>
            <span>{mark.text} {mark.shortfall.map(|why| format!(": {why}"))}</span>
        </li>
    }
}

#[component]
fn Solved(lessons: Lessons, place: Place, moral: String) -> impl IntoView {
    let next = lessons.all.read_untracked().get(place.lesson + 1).cloned().map(|next| {
        view! { <p>"Next: " <a href=Page::Simulate.address_of(&next.name)>{next.title}</a></p> }
    });
    view! { <p><b class="good">"Lesson done."</b></p> <Prose text=moral /> {next} }
}
