//! Finding things in a capture, on Decode and on Live: the filter, problems, bookmarks, the
//! timeline, findings, and each device's figures.

mod asking;
mod bar;
mod bookmarks;
mod devices;
mod filter_box;
mod findings;
mod model;
mod plot;
mod registers;
mod timeline;

use leptos::prelude::*;

use crate::widgets::{Inspector, Segments};
pub use bar::FindBar;
pub use model::Search;
use model::Tab;

/// The findings, and below them the inspector or another view of the capture.
#[component]
pub fn SideViews(search: Search) -> impl IntoView {
    let has_registers = Memo::new(move |_| search.surveyed.read().found.has_registers);
    let choices = Signal::derive(move || {
        let mut tabs =
            vec![(Tab::Frame, "Frame"), (Tab::Devices, "Statistics"), (Tab::Plot, "Chart")];
        tabs.extend(has_registers.get().then_some((Tab::Registers, "Registers")));
        tabs.push((Tab::Bookmarks, "Bookmarks"));
        tabs
    });
    let tab = Memo::new(move |_| match search.tab.get() {
        Tab::Registers if !has_registers.get() => Tab::Frame,
        tab => tab,
    });
    let view = move || match tab.get() {
        Tab::Frame => view! { <Inspector frames=search.frames /> }.into_any(),
        Tab::Devices => view! { <devices::Devices search /> }.into_any(),
        Tab::Plot => view! { <plot::Chart search /> }.into_any(),
        Tab::Registers => view! { <registers::Registers search /> }.into_any(),
        Tab::Bookmarks => view! { <bookmarks::Bookmarks search /> }.into_any(),
    };
    view! {
        <findings::Findings search />
        <Segments label="Side view" choices chosen=tab on_choose=move |tab| search.tab.set(tab) />
        {view}
    }
}

/// Shows while a pass is still on its way through the capture.
#[component]
fn Working(#[prop(into)] done: Signal<f64>) -> impl IntoView {
    let is_idle = move || !(f64::MIN_POSITIVE..1.0).contains(&done.get());
    view! { <progress aria-label="Looking through the capture" hidden=is_idle value=done /> }
}
