//! The Verify page: searches every behaviour of a bus, and hands what goes wrong to Simulate.

mod figures;
mod graph;
mod layout;
mod model;
mod paper;
mod scenario;
mod verdicts;

use leptos::prelude::*;
use wirebench_sim::verify::{PAPER, USUAL_MEMORY};

use crate::route::{Page, detail};
use model::Activity;
pub use model::Verify;
use paper::PaperPanel;
use scenario::ScenarioPanel;
use verdicts::VerdictsPanel;

#[component]
pub fn VerifyPage(verify: Verify) -> impl IntoView {
    verify.wake();
    follow_address(verify);
    view! {
        <main class="page verify">
            <div class="column"><VerdictsPanel verify /></div>
            <div class="column side"><ScenarioPanel verify /> <PaperPanel verify /></div>
            <footer role="status">{move || status(verify)}</footer>
        </main>
    }
}

/// Opens the built-in scenario that the address names, or on a first visit the first of them.
fn follow_address(verify: Verify) {
    let name = detail(Page::Verify);
    Effect::new(move || {
        let Some(first) = verify.built_in.read().first().map(|it| it.source.clone()) else {
            return;
        };
        let shown = verify.source.get_untracked();
        match name.get().and_then(|name| verify.source_of(&name)) {
            Some(named) if named != shown => verify.open(named),
            None if shown.is_empty() => verify.open(first),
            _ => {}
        }
    });
}

/// Shows a scenario, and keeps the address true to it.
fn choose(verify: Verify, name: Option<&str>, source: String) {
    verify.open(source);
    set_address(name);
}

fn set_address(name: Option<&str>) {
    let address = name.map_or(Page::Verify.address().into(), |name| Page::Verify.address_of(name));
    let _ = window().location().set_hash(&address);
}

fn status(verify: Verify) -> String {
    let limit = USUAL_MEMORY >> 20;
    match verify.activity() {
        Activity::Searching(_) => "Searching…".into(),
        Activity::Surveying(done) => format!("Searching {}, {} of 17…", PAPER[done].name, done + 1),
        Activity::Surveyed { seconds } => {
            format!("The paper's 17 scenarios took {} in this browser.", figures::seconds(seconds))
        }
        Activity::Cancelled => "Cancelled. A search that is not finished proves nothing.".into(),
        Activity::None => {
            let summary =
                verify.findings.read().as_ref().map(|(it, _)| format!("{}. ", it.summary));
            format!("{}A search stops as incomplete at {limit} MiB.", summary.unwrap_or_default())
        }
    }
}
