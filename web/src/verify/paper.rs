//! The mMODBUS paper's scenarios: our figures beside its own.

use leptos::prelude::*;
use wirebench_sim::verify::{PAPER, Published};

use super::model::Activity;
use super::{Verify, figures};
use crate::route::Page;

#[component]
pub fn PaperPanel(verify: Verify) -> impl IntoView {
    let is_running = Memo::new(move |_| matches!(verify.activity(), Activity::Surveying(_)));
    let toggle = move |_| if is_running.get() { verify.cancel() } else { verify.survey() };
    let progress = move || {
        let Activity::Surveying(done) = verify.activity() else { return None };
        Some(view! { <progress aria-label="Scenarios done" max=PAPER.len() value=done /> })
    };
    let rows = PAPER.into_iter().enumerate().map(|(row, paper)| draw_row(verify, row, paper));
    view! {
        <section class="panel paper" aria-label="The mMODBUS paper">
            <header>
                <h2>"The mMODBUS paper"</h2>
                <span class="actions">
                    {progress}
                    <button disabled=move || verify.built_in.read().is_empty() on:click=toggle>
                        {move || if is_running.get() { "Stop" } else { "Verify all 17" }}
                    </button>
                </span>
            </header>
            <div class="scroll" tabindex="0">
                <p class="muted">
                    "Its claims held in all 17. The two models count states differently."
                </p>
                <table aria-label="Our figures beside the paper's">
                    <thead>
                        <tr>
                            <td />
                            <th scope="colgroup" colspan="3">"Ours"</th>
                            <th scope="colgroup" colspan="2">"The paper's"</th>
                        </tr>
                        <tr>
                            <td />
                            {["Verdict", "States", "Time", "States", "Time"]
                                .map(|title| view! { <th scope="col">{title}</th> })}
                        </tr>
                    </thead>
                    <tbody>{rows.collect_view()}</tbody>
                </table>
            </div>
        </section>
    }
}

fn draw_row(verify: Verify, row: usize, paper: Published) -> AnyView {
    let ours = Memo::new(move |_| verify.paper.read()[row]);
    let or_dash = |text: Option<String>| text.unwrap_or("–".into());
    view! {
        <tr class:chosen=move || verify.name().as_deref() == Some(paper.name)>
            <th scope="row"><a href=Page::Verify.address_of(paper.name)>{paper.name}</a></th>
            <td>{move || ours.get().map_or("–".into_any(), |it| figures::verdict(it.holds))}</td>
            <td>{move || or_dash(ours.get().map(|it| figures::count(it.size.states)))}</td>
            <td>{move || or_dash(ours.get().map(|it| figures::seconds(it.size.seconds)))}</td>
            <td>{figures::count(paper.states as usize)}</td>
            <td>{paper.time()}</td>
        </tr>
    }
    .into_any()
}
