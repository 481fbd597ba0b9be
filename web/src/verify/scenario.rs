//! Choosing and editing the scenario.

use leptos::prelude::*;

use super::{Verify, choose, set_address};
use crate::api::Named;
use crate::api::verify::{BuiltIn, Obstacle};
use crate::widgets::{Select, SourceEditor};

/// The names in the menu of what the user has typed, and of a text that is neither that nor built in.
const OWN: &str = "own";
const TAKEN: &str = "taken";

#[component]
pub fn Chooser(verify: Verify) -> impl IntoView {
    let chosen = Memo::new(move |_| {
        let is_own = || verify.own.read().as_ref() == Some(&verify.source.read());
        verify.name().or_else(|| Some(if is_own() { OWN } else { TAKEN }.into()))
    });
    let is_taken = Memo::new(move |_| {
        chosen.read().as_deref() == Some(TAKEN) && !verify.source.read().is_empty()
    });
    let has_own = Memo::new(move |_| verify.own.read().is_some());
    let choices = Signal::derive(move || {
        let entry = |BuiltIn { named, .. }: &BuiltIn| Named {
            title: format!("{} · {}", named.name, named.title),
            name: named.name.clone(),
        };
        let own = has_own.get().then(|| Named { name: OWN.into(), title: "Your own".into() });
        let taken =
            is_taken.get().then(|| Named { name: TAKEN.into(), title: "From Simulate".into() });
        let built_in = verify.built_in.read();
        taken.into_iter().chain(own).chain(built_in.iter().map(entry)).collect::<Vec<_>>()
    });
    let on_choose =
        move |name: Option<String>| match name.as_deref().and_then(|name| verify.source_of(name)) {
            Some(source) => choose(verify, name.as_deref(), source),
            None => choose(verify, None, verify.own.get_untracked().unwrap_or_default()),
        };
    view! { <Select label="Scenario to verify" choices chosen on_choose /> }
}

#[component]
pub fn ScenarioPanel(verify: Verify) -> impl IntoView {
    let mistake = Signal::derive(move || match verify.obstacle.get() {
        Some(Obstacle::Mistake(mistake)) => Some(mistake),
        _ => None,
    });
    let on_edit = move |source| {
        verify.edit(source);
        set_address(None);
    };
    let take = move |_| choose(verify, None, verify.simulate.source.get_untracked());
    let problem = move || {
        let text = verify.store.problem.get()?;
        Some(view! { <p class="notice" role="alert">{text}</p> })
    };
    view! {
        <section class="panel scenario" aria-label="Scenario">
            <header>
                <h2>"Scenario"</h2>
                <span class="actions">
                    <button title="Verify the bus that is on the Simulate page" on:click=take>
                        "Take from Simulate"
                    </button>
                </span>
            </header>
            {problem}
            <SourceEditor label="Scenario" text=verify.source mistake on_edit />
        </section>
    }
}
