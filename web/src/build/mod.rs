//! The Build page: make a frame in a form, keep it in a list, and send it.

mod draft_panel;
mod list;
mod list_panel;
mod model;
mod playback;

use leptos::prelude::*;

use crate::outlet::Outlet;
use crate::route::Page;
use crate::widgets::Inspector;
use draft_panel::DraftPanel;
use list_panel::ListPanel;
pub use model::Builder;

#[component]
pub fn BuildPage(builder: Builder) -> impl IntoView {
    builder.composer.client.wake();
    let outlet: Outlet = expect_context();
    let status = move || match outlet.is_open.get() {
        true => outlet.report.get().unwrap_or_else(|| "Connected".into()).into_any(),
        false => view! {
            {outlet.report.get().map(|report| format!("{report} · "))}
            "Not connected · "
            <a href=Page::Live.address()>"Connect on Live"</a>
        }
        .into_any(),
    };

    view! {
        <main class="page">
            <div class="column">
                <DraftPanel builder outlet />
                <ListPanel builder outlet />
            </div>
            <div class="column side">
                <Inspector frames=builder.frames hint="Make every field valid to see the frame." />
            </div>
            <footer role="status">{status}</footer>
        </main>
    }
}
