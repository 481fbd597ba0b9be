//! The Checksum page: calculate a check, identify one, and see what each misses.

mod calculate;
mod identify;
mod job;
mod misses;

use leptos::prelude::*;

use crate::widgets::Segments;
use calculate::{CalculateTool, Calculator};
use identify::{Identifier, IdentifyTool};
use misses::{Misses, MissesTool};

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
    calculator: Calculator,
    identifier: Identifier,
    misses: Misses,
}

impl Checksum {
    pub fn new() -> Self {
        Self {
            tool: RwSignal::new(Tool::Calculate),
            calculator: Calculator::new(),
            identifier: Identifier::new(),
            misses: Misses::new(),
        }
    }
}

/// A tool fills the page's grid: a `.column`, a `.column.side` and, if it likes, a `footer`.
#[component]
pub fn ChecksumPage(checksum: Checksum) -> impl IntoView {
    let Checksum { tool, calculator, identifier, misses } = checksum;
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
    let on_misses = move |name, hex| {
        misses.open(name, hex);
        tool.set(Tool::Misses);
    };
    let on_calculate = move |handover| {
        calculator.open(handover);
        tool.set(Tool::Calculate);
    };
    let body = move || match tool.get() {
        Tool::Calculate => view! { <CalculateTool calculator on_misses /> }.into_any(),
        Tool::Identify => view! { <IdentifyTool identifier on_calculate /> }.into_any(),
        Tool::Misses => view! { <MissesTool misses /> }.into_any(),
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
