//! The Misses tool: the errors that checks fail to notice, in general and in one frame.

mod chart;
mod fool;
mod model;

use leptos::prelude::*;

use chart::ChartPanel;
use fool::FoolPanel;
pub use model::Misses;

#[component]
pub fn MissesTool(misses: Misses) -> impl IntoView {
    misses.start();
    view! {
        <div class="column"><ChartPanel misses /></div>
        <div class="column side"><FoolPanel misses /></div>
    }
}
