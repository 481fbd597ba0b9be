//! Sends the ticked frames in sequence, once or periodically.

use leptos::prelude::*;

use super::list::List;
use crate::outlet::{Outlet, Script};

/// A day. Browsers' timers overflow at about 25.
const LONGEST_MS: u32 = 86_400_000;

#[component]
pub fn Playback(list: List, outlet: Outlet) -> impl IntoView {
    let timing = Memo::new(move |_| list.timing());
    let gap = Millis::new("gap", 0, Memo::new(move |_| timing.get().gap_ms));
    let period = Millis::new("period", 1, Memo::new(move |_| timing.get().period_ms));
    let repeats = Signal::derive(move || timing.get().repeats);
    let set_gap = move |ms| list.change_timing(|timing| timing.gap_ms = ms);
    let set_period = move |ms| list.change_timing(|timing| timing.period_ms = ms);
    let set_repeats =
        move |event| list.change_timing(|timing| timing.repeats = event_target_checked(&event));

    let script = Memo::new(move |_| {
        let frames = Some(list.ticked()).filter(|frames| !frames.is_empty())?;
        let period_ms = if repeats.get() { Some(period.value()?) } else { None };
        Some(Script { frames, gap_ms: gap.value()?, period_ms })
    });
    // A frame that was deleted, unticked or changed must not go on being sent.
    Effect::new(move |before: Option<Vec<_>>| {
        let ticked = list.ticked();
        if before.is_some_and(|before| before != ticked) && outlet.is_playing.get_untracked() {
            outlet.stop.run(());
        }
        ticked
    });
    let play = move |_| {
        if let Some(script) = script.get_untracked() {
            outlet.play.run(script);
        }
    };

    view! {
        <span class="actions">
            <span class="timing">"Gap" <MillisBox millis=gap on_valid=set_gap /></span>
            <span class="timing">
                <label class="inline">
                    <input type="checkbox" prop:checked=repeats on:change=set_repeats />
                    "Repeat every"
                </label>
                <MillisBox millis=period on_valid=set_period />
            </span>
            <button disabled=move || script.read().is_none() || !outlet.is_open.get() on:click=play>
                "Send ticked"
            </button>
            <Show when=move || outlet.is_playing.get()>
                <button class="primary" on:click=move |_| outlet.stop.run(())>"Stop"</button>
            </Show>
        </span>
        <MillisError millis=gap />
        <MillisError millis=period />
    }
}

/// A time as it is typed, which follows the stored one.
#[derive(Clone, Copy)]
struct Millis {
    name: &'static str,
    least: u32,
    text: RwSignal<String>,
}

impl Millis {
    fn new(name: &'static str, least: u32, stored: Memo<u32>) -> Self {
        let text = RwSignal::new(stored.get_untracked().to_string());
        Effect::new(move || text.set(stored.get().to_string()));
        Self { name, least, text }
    }

    fn value(self) -> Option<u32> {
        let number = self.text.read().trim().parse().ok();
        number.filter(|number| (self.least..=LONGEST_MS).contains(number))
    }

    fn error_id(self) -> String {
        format!("{}-error", self.name)
    }
}

#[component]
fn MillisBox(millis: Millis, on_valid: impl Fn(u32) + 'static) -> impl IntoView {
    let on_input = move |event| {
        millis.text.set(event_target_value(&event));
        if let Some(ms) = untrack(|| millis.value()) {
            on_valid(ms);
        }
    };
    view! {
        <input
            type="text"
            inputmode="numeric"
            aria-label=format!("The {} in ms", millis.name)
            aria-invalid=move || millis.value().is_none().to_string()
            aria-describedby=millis.error_id()
            prop:value=millis.text
            on:input=on_input
        />
        <span class="muted">"ms"</span>
    }
}

#[component]
fn MillisError(millis: Millis) -> impl IntoView {
    let Millis { name, least, .. } = millis;
    view! {
        <Show when=move || millis.value().is_none()>
            <p class="field-error" role="alert" id=millis.error_id()>
                {format!("The {name} is a whole number of ms, from {least} to {LONGEST_MS}.")}
            </p>
        </Show>
    }
}
