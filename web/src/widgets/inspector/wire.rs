//! The inspected frame as a waveform.

use leptos::prelude::*;
use wirebench_protocol::spelling::hex_characters;
use wirebench_sim::view::{Block, Wave, Window};
use wirebench_sim::wire::{format_of, formats};

use crate::api::{Inspection, Named};
use crate::widgets::{Frames, Legend, Scope, Select, Waveform, ZoomButtons};

/// What stays from one frame to the next.
#[derive(Clone, Copy)]
pub struct WireChoices {
    is_open: RwSignal<bool>,
    /// Such as `8E1`; `None` for the frame's own.
    format: RwSignal<Option<String>>,
    scope: Scope,
}

impl WireChoices {
    pub fn new() -> Self {
        let (is_open, format) = Default::default();
        Self { is_open, format, scope: Scope::new() }
    }
}

#[component]
pub fn OnTheWire(frames: Frames, choices: WireChoices) -> impl IntoView {
    let is_open = choices.is_open;
    let toggle = move |_| is_open.update(|is_open| *is_open = !*is_open);
    view! {
        <div class="on-the-wire">
            <button class="fold" aria-expanded=move || is_open.get().to_string() on:click=toggle>
                "On the wire"
            </button>
            <Show when=move || is_open.get()><Unfolded frames choices /></Show>
        </div>
    }
}

#[component]
fn Unfolded(frames: Frames, choices: WireChoices) -> impl IntoView {
    let WireChoices { format, scope, .. } = choices;
    let own_line = move || frames.inspection.read().as_ref().map(|it| it.line).unwrap_or_default();
    let line = Memo::new(move |_| {
        let chosen = formats().find(|&line| Some(format_of(line)) == *format.read());
        chosen.unwrap_or_else(own_line)
    });
    let values = Memo::new(move |_| {
        let hex = frames.inspection.read().as_ref().map(|it| it.characters.join(" "));
        hex_characters(&hex.unwrap_or_default()).unwrap_or_default()
    });
    let wave = Memo::new(move |_| {
        let window = Window { start: scope.start.get().unwrap_or(-1.0), len: scope.len() };
        let (inspection, selected) = (frames.inspection.read(), frames.bytes.get());
        let describe = |index| Block {
            is_selected: selected.contains(&index),
            ..inspection.as_ref().map(|it| block(it, index)).unwrap_or_default()
        };
        Wave::of_frame(line.get(), &values.read(), window, describe)
    });

    // Each frame is shown from its start, and follows a selection that leaves the view.
    scope.start.set(None);
    Effect::new(move |before: Option<()>| {
        let first = frames.bytes.read().start;
        let start = first as f64 * f64::from(line.get_untracked().character_bits());
        let window = wave.read_untracked().window;
        let is_in_view =
            wave.read_untracked().lanes[0].blocks.iter().any(|it| it.place == Some((0, first)));
        if before.is_some() && !is_in_view {
            scope.start.set(Some(start - window.len / 8.0));
        }
    });

    let automatic = Signal::derive(move || format!("As usual: {}", format_of(own_line())));
    let choices: Vec<_> = formats().map(format_of).map(Named::plain).collect();
    view! {
        <span class="actions">
            <Select
                label="Character format"
                automatic
                choices
                chosen=format
                on_choose=move |chosen| format.set(chosen)
            />
            <ZoomButtons scope wave />
        </span>
        <Waveform
            label="The frame's waveform"
            wave
            scope
            on_pick=move |_, index| frames.select_bytes(index..index + 1)
        />
        <Legend line />
    }
}

fn block(inspection: &Inspection, index: usize) -> Block {
    let field = inspection.fields.iter().find(|it| it.depth == 0 && it.bytes.contains(&index));
    Block {
        note: field.map_or("stray", |field| &field.label).into(),
        kind: field.map_or("marker", |field| &field.kind).into(),
        place: Some((0, index)),
        ..Block::default()
    }
}
