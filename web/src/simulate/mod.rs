use leptos::prelude::*;

use crate::lessons::LessonPanel;

#[derive(Clone, Copy)]
pub struct Simulate {}

impl Simulate {
    pub fn new() -> Self {
        Self {}
    }
}

#[component]
pub fn SimulatePage(simulate: Simulate) -> impl IntoView {
    let _ = simulate;
    view! { <main class="page simulate"><LessonPanel /></main> }
}
