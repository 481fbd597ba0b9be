//! The Live page: listen to a bus, question a device, or stand in for one.

mod arduino;
mod bridge_notice;
mod connect;
mod interrupts;
mod keeping;
mod memory;
mod model;
mod notices;
mod port_bar;
mod rules;
mod scan;
mod send_box;
mod stand_in;
mod tools;
mod traffic;
mod watch;

use leptos::prelude::*;
use wirebench_live::Report;

use crate::find::SideViews;
use interrupts::Interrupts;
pub use model::Live;
use notices::Notices;
use port_bar::PortBar;
use tools::Tools;
use traffic::Traffic;
use watch::Plot;

#[component]
pub fn LivePage(live: Live) -> impl IntoView {
    live.wake();
    let counts = Memo::new(move |_| live.snapshot.read().counts.clone());

    view! {
        <main class="page live">
            <section class="panel connection" aria-label="Connection">
                <PortBar live />
                <Notices live />
            </section>
            <div class="column">
                <Tools live />
                <Traffic live />
            </div>
            <div class="column side">
                <Plot live />
                <Interrupts live />
                <SideViews search=live.search />
            </div>
            // A screen reader is not told of each new count.
            <footer role="status" aria-live="off">{counts}</footer>
        </main>
    }
}

/// What came of something, with a sign as well as a colour.
#[component]
fn Outcome(#[prop(into)] report: Signal<Option<Report>>) -> impl IntoView {
    move || {
        let Report { text, is_good } = report.get()?;
        let (class, sign) = match is_good {
            Some(true) => ("outcome good", "✓ "),
            Some(false) => ("outcome bad", "✕ "),
            None => ("outcome muted", ""),
        };
        Some(view! { <span class=class title=text.clone()>{sign} {text.clone()}</span> })
    }
}
