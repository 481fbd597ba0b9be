//! The Identify tool.

use leptos::prelude::*;

/// The tool's state, which outlives the page.
#[derive(Clone, Copy)]
pub struct Identifier;

impl Identifier {
    pub fn new() -> Self {
        Self
    }
}

#[component]
pub fn IdentifyTool(identifier: Identifier) -> impl IntoView {
    let Identifier = identifier;
    view! { <div class="column"></div> }
}
