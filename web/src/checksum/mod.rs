//! The Checksum page: calculate a check, identify one, and see what each misses.

mod identify;

use leptos::prelude::*;

use crate::widgets::Segments;
use identify::{Identifier, IdentifyTool};

#[derive(Clone, Copy, PartialEq)]
enum Tool {
    Calculate,
    Identify,
    Misses,
}

/// The state of the page. Each tool has a worker of its own, so that Cancel stops only its job.
#[derive(Clone, Copy)]
pub struct Checksum {
    tool: RwSignal<Tool>,
    identifier: Identifier,
}

impl Checksum {
    pub fn new() -> Self {
        Self { tool: RwSignal::new(Tool::Calculate), identifier: Identifier::new() }
    }
}

/// A tool fills the page's grid: a `.column`, a `.column.side` and, if it likes, a `footer`.
#[component]
pub fn ChecksumPage(checksum: Checksum) -> impl IntoView {
    let Checksum { tool, identifier } = checksum;
    let tools = vec![
        (Tool::Calculate, "Calculate"),
        (Tool::Identify, "Identify"),
        (Tool::Misses, "Misses"),
    ];
    let purpose = move || match tool.get() {
        Tool::Calculate => "Every check of your bytes at once, step by step and as code.",
        Tool::Identify => "Find the check that some frames carry.",
        Tool::Misses => "Which errors each check fails to notice.",
    };
    let body = move || match tool.get() {
        Tool::Identify => view! { <IdentifyTool identifier /> }.into_any(),
        Tool::Calculate | Tool::Misses => ().into_any(),
    };

    view! {
        <main class="page checksum">
            <header>
                <Segments label="Tool" choices=tools chosen=tool on_choose=move |it| tool.set(it) />
                <span class="muted">{purpose}</span>
            </header>
            {body}
        </main>
    }
}
