//! The Live page.

use leptos::prelude::*;

#[component]
pub fn LivePage() -> impl IntoView {
    view! {
        <main class="page">
            <p class="hint">"This page is not written yet."</p>
        </main>
    }
}
