//! The Build page.

use leptos::prelude::*;

#[component]
pub fn BuildPage() -> impl IntoView {
    view! {
        <main class="page">
            <p class="hint">"This page is not written yet."</p>
        </main>
    }
}
