use leptos::prelude::*;

use crate::route::{Page, detail};
use crate::simulate::Simulate;

#[derive(Clone, Copy)]
pub struct Lessons {}

impl Lessons {
    pub fn new(_simulate: Simulate) -> Self {
        Self {}
    }
}

#[component]
pub fn LessonPanel() -> impl IntoView {
    let name = detail(Page::Simulate);
    view! { <a href=Page::Simulate.address_of("character")>{name}</a> }
}
