//! The sequence diagram.

use leptos::ev::KeyboardEvent;
use leptos::html::Div;
use leptos::prelude::*;
use wirebench_sim::view::{Event, Tone};

use super::Simulate;
use crate::widgets::reveal;

#[component]
pub fn Sequence(simulate: Simulate) -> impl IntoView {
    let scroller = NodeRef::<Div>::new();
    let (events, lanes) =
        (simulate.part(|it| it.events.clone()), simulate.part(|it| it.lanes.clone()));
    let inspected = simulate.part(|it| it.frame);
    let picked = simulate.part(|it| it.frame.filter(|_| it.is_picked));

    // The style sheet keeps it at its end, which is its scroll position 0.
    Effect::new(move || {
        let (picked, _) = (picked.get(), simulate.is_playing.get());
        let Some(scroller) = scroller.get() else { return };
        request_animation_frame(move || match picked {
            None => scroller.set_scroll_top(0.0),
            Some(frame) => {
                if let Ok(Some(event)) = scroller.query_selector(&format!("#{}", id(frame))) {
                    reveal(&scroller, &event);
                }
            }
        });
    });
    let on_key = move |event: KeyboardEvent| {
        let Some(frame) = inspected.get_untracked() else { return };
        match event.key().as_str() {
            "ArrowUp" => simulate.select_frame(frame - 1),
            "ArrowDown" => simulate.select_frame(frame + 1),
            "End" => simulate.follow(),
            _ => return,
        }
        event.prevent_default();
    };

    let lines = move || {
        let (lanes, picked) = (lanes.read(), picked.get());
        let line = |event| draw(simulate, event, (lanes.count(), lanes.others > 0), picked);
        events.get().into_iter().map(line).collect_view()
    };
    view! {
        <div
            class="sequence"
            role="listbox"
            aria-label="Sequence"
            aria-activedescendant=move || picked.get().map(id)
            tabindex="0"
            node_ref=scroller
            on:keydown=on_key
        >
            <div class="events" role="presentation">
                {lines}
                <p
                    class="hint"
                    role="option"
                    aria-disabled="true"
                    hidden=move || !events.read().is_empty()
                >
                    "Nothing has been sent yet. Play, or step."
                </p>
            </div>
        </div>
    }
}

fn id(frame: u64) -> String {
    format!("sent-{frame}")
}

/// Where an event begins and ends, in lanes from the left, and which way it points.
fn reach(event: &Event, lanes: usize) -> (f32, f32, &'static str) {
    let middle = |lane: usize| lane as f32 + 0.5;
    let (from, progress) = (middle(event.from), event.progress);
    match event.to.map(middle) {
        Some(to) if event.frame.is_none() => (from, to, "note"),
        Some(to) if to < from => (from - (from - to) * progress, from, "left"),
        // Between two nodes that share a lane.
        Some(to) if to == from => (from, from + 0.3 * progress, "right"),
        Some(to) => (from, from + (to - from) * progress, "right"),
        None if event.from == 0 => (from, from + (lanes as f32 - 0.1 - from) * progress, "right"),
        None => {
            (from - (from - 0.1) * progress, from + (lanes as f32 - 0.1 - from) * progress, "both")
        }
    }
}

fn draw(
    simulate: Simulate,
    event: Event,
    (lanes, is_crowded): (usize, bool),
    picked: Option<u64>,
) -> impl IntoView {
    let (left, right, way) = reach(&event, lanes);
    let (first, _, _) = reach(&Event { progress: 1.0, ..event.clone() }, lanes);
    let Event { frame, time, silence, to, who, text, harm, tone, .. } = event;
    let (tone, sign) = match tone {
        Tone::Plain => ("plain", ""),
        Tone::Reply => ("reply", ""),
        Tone::Warning => ("warning", "⚠ "),
        Tone::Error => ("error", "✕ "),
    };
    let text = harm.map_or(text.clone(), |harm| format!("{harm}: {text}"));
    let title = format!("{who}: {text}");
    // Where the arrow cannot say who, the words do.
    let shown = if is_crowded || to.is_none() { &title } else { &text };
    let (silence, is_long) = silence.unwrap_or_default();
    // A note on the right half reaches to the left, where there is room.
    let is_late = way == "note" && left + right > lanes as f32;

    view! {
        <div
            class="event"
            class:after-silence=is_long
            class:late=is_late
            id=frame.map(id)
            role="option"
            aria-label=format!("{time}, {title}")
            aria-selected=(frame.is_some() && frame == picked).to_string()
            data-way=way
            data-tone=tone
            style=format!("--first: {first}; --left: {left}; --right: {right}")
            on:click=move |_| frame.into_iter().for_each(|frame| simulate.select_frame(frame))
        >
            <span class="when">
                {time.clone()}
                <small title="The silence before it">
                    {(!silence.is_empty()).then(|| format!("after {silence}"))}
                </small>
            </span>
            <span class="track">
                <span class="arrow"></span>
                <span class="words" title=title.clone()>{format!("{sign}{shown}")}</span>
            </span>
        </div>
    }
}
