//! A lesson's text: paragraphs, with code between backticks.

use leptos::prelude::*;

#[component]
pub fn Prose(text: String) -> impl IntoView {
    let paragraph = |text: &str| view! { <p><Phrase text=text.into() /></p> };
    text.split("\n\n").map(paragraph).collect_view()
}

#[component]
pub fn Phrase(text: String) -> impl IntoView {
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => part.to_string().into_any(),
        _ => view! { <code>{part.to_string()}</code> }.into_any(),
    };
    text.split('`').enumerate().map(part).collect_view()
}
