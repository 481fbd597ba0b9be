//! The Identify tool: paste some frames, see which check they carry.

mod candidates;
mod frames;
mod input;
mod model;

use leptos::prelude::*;

use crate::api::Handover;
use candidates::Candidates;
use frames::MarkedFrames;
use input::FramesBox;
pub use model::Identifier;

#[component]
pub fn IdentifyTool(
    identifier: Identifier,
    /// Opens a candidate in the calculator.
    #[prop(into)]
    on_calculate: Callback<(Handover,)>,
) -> impl IntoView {
    identifier.wake();
    view! {
        <div class="column identify">
            <FramesBox identifier />
            <MarkedFrames identifier />
        </div>
        <div class="column side identify"><Candidates identifier on_calculate /></div>
    }
}
