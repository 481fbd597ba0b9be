//! "Fool it": the smallest corruption of the user's frame that still passes.

use leptos::ev::SubmitEvent;
use leptos::prelude::*;

use super::model::Misses;
use crate::api::Named;
use crate::api::checksum::{Fooled, ForgedByte};
use crate::widgets::{CopyButton, Select};

#[component]
pub fn FoolPanel(misses: Misses) -> impl IntoView {
    let Misses { victim, hex, fooled, fooling, .. } = misses;
    let choices = Memo::new(move |_| {
        let (mut names, victim) = (misses.names.get(), Named::plain(victim.get()));
        // A custom CRC, from the calculator.
        if !names.contains(&victim) {
            names.insert(0, victim);
        }
        names
    });
    let chosen = Signal::derive(move || Some(victim.get()));
    let on_choose = move |name: Option<String>| {
        victim.set(name.unwrap_or_default());
        misses.stop_fooling();
    };
    let edit = move |event| {
        hex.set(event_target_value(&event));
        misses.stop_fooling();
    };
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        misses.fool();
    };
    let outcome = move || match fooling.client.failure.get().map(Err).or(fooled.get()) {
        None => ().into_any(),
        Some(Ok(fooled)) => view! { <Forgery fooled /> }.into_any(),
        Some(Err(error)) => view! { <p class="notice error" role="alert">{error}</p> }.into_any(),
    };

    view! {
        <section class="panel fool" aria-label="Fool it">
            <header>
                <h2>"Fool a check"</h2>
                <span class="muted">"with the fewest flipped bits"</span>
            </header>
            <form on:submit=submit>
                <label for="fool-data">"Your frame, without its check"</label>
                <textarea id="fool-data" spellcheck="false" prop:value=hex on:input=edit></textarea>
                <Select label="Check to fool" choices chosen on_choose />
                <button class="primary">"Fool it"</button>
            </form>
            <div class="notice busy progress" hidden=move || !fooling.is_running()>
                <progress aria-label="Searching"></progress>
                <button on:click=move |_| misses.stop_fooling()>"Cancel"</button>
            </div>
            <div class="scroll" aria-live="polite">{outcome}</div>
        </section>
    }
}

#[component]
fn Forgery(fooled: Fooled) -> impl IntoView {
    let Fooled { verdict, data, check, changes, is_low_first } = fooled;
    let first = if is_low_first { "low" } else { "high" };
    let forged: Vec<_> = data.iter().map(|byte| byte.after.as_str()).collect();
    let text = forged.join(" ");
    let byte = |kind, ForgedByte { before, after }| {
        let is_changed = before != after;
        view! {
            <code data-kind=kind class:changed=is_changed>
                <span>{before}</span>
                <span>{after}</span>
            </code>
        }
    };

    view! {
        <div class="forgery">
            <p class="verdict">{verdict}</p>
            <p class="bytes">
                <span class="muted"><span>"Sent"</span> <span>"Passes"</span></span>
                {data.into_iter().map(|it| byte("data", it)).collect_view()}
                {check.into_iter().map(|it| byte("check", it)).collect_view()}
            </p>
            <small class="muted">"The check is last, " {first} " byte first."</small>
            <ul>{changes.into_iter().map(|line| view! { <li>{line}</li> }).collect_view()}</ul>
            <span class="copy"><CopyButton label="Copy the data" text /></span>
        </div>
    }
}
