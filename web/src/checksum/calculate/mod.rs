//! The Calculate tool: every check of some bytes, and the chosen one in detail.

mod chosen;
mod expected;
mod input;
mod model;
mod register;
mod results;
mod steps;

use leptos::prelude::*;

use chosen::{ChosenPanel, Details};
use input::InputPanel;
pub use model::Calculator;
use results::ResultsPanel;

#[component]
pub fn CalculateTool(
    calculator: Calculator,
    /// Called with an algorithm, and with the input if that could be a frame.
    #[prop(into)]
    on_misses: Callback<(String, Option<String>)>,
) -> impl IntoView {
    calculator.start();
    view! {
        <div class="column">
            <InputPanel calculator />
            <ResultsPanel calculator />
        </div>
        <div class="column side">
            <ChosenPanel calculator on_misses />
            <Details calculator />
        </div>
    }
}
