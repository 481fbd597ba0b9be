use leptos::prelude::*;

use crate::simulate::Simulate;

#[derive(Clone, Copy)]
pub struct Lessons {}

impl Lessons {
    pub fn new(_simulate: Simulate) -> Self {
        Self {}
    }
}

#[component]
pub fn LessonPanel() -> impl IntoView {}
