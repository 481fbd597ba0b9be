//! A waveform that can be zoomed and moved along, by pointer or keyboard.

mod cursor;
mod lane;
mod legend;
mod scope;

use leptos::ev::{KeyboardEvent, PointerEvent, WheelEvent};
use leptos::html::Div;
use leptos::prelude::*;
use wirebench_sim::view::Wave;

use super::measure::on_resize;
use cursor::Cursor;
use lane::{Clicks, WaveLane};
pub use legend::Legend;
use scope::across;
pub use scope::{Scope, ZoomButtons};

/// In pixels: how wide a bit must be for its letter, and for its word.
const ROOM_FOR_LETTER: f64 = 8.0;
const ROOM_FOR_WORD: f64 = 33.0;
/// A pointer that moves further than this drags, and does not click.
const SLIP: f64 = 4.0;

#[component]
pub fn Waveform(
    /// Its accessible name.
    label: &'static str,
    #[prop(into)] wave: Signal<Wave>,
    scope: Scope,
    /// Takes a character's row, and its index there.
    #[prop(into)]
    on_pick: Callback<(usize, usize)>,
    /// Takes a lane, and the middle of a bit on it.
    #[prop(optional, into)]
    on_flip: Option<Callback<(usize, f64)>>,
) -> impl IntoView {
    let area = NodeRef::<Div>::new();
    let measure = move || {
        let width = area.try_get_untracked().flatten().map(|area| area.client_width());
        if let Some(width) = width.filter(|&width| width > 0) {
            scope.width.set(width.into());
        }
    };
    area.on_load(move |area| on_resize(&area, measure));

    // Where the pointer went down, and where the left edge was then.
    let (grip, is_dragged) = (StoredValue::new(None), StoredValue::new(false));
    let on_down = move |event: PointerEvent| {
        grip.set_value(Some((event.client_x(), wave.read_untracked().window.start)));
        is_dragged.set_value(false);
    };
    let on_move = move |event: PointerEvent| {
        let Some((from, start)) = grip.get_value().filter(|_| event.buttons() == 1) else { return };
        let moved = event.client_x() - from;
        if moved.abs() > SLIP || is_dragged.get_value() {
            is_dragged.set_value(true);
            wave.with_untracked(|it| scope.move_to(start - moved / scope.zoom.get_untracked(), it));
        }
    };
    // A plain turn of the wheel is left to the page.
    let on_wheel = move |event: WheelEvent| {
        let sideways = event.delta_x() + if event.shift_key() { event.delta_y() } else { 0.0 };
        if event.ctrl_key() {
            scope.magnify((-event.delta_y() / 200.0).exp2());
        } else if sideways.abs() >= event.delta_y().abs() {
            wave.with_untracked(|it| scope.pan(sideways / scope.zoom.get_untracked(), it));
        } else {
            return;
        }
        event.prevent_default();
    };

    let cursor = Cursor::new(wave, scope);
    let on_key = move |event: KeyboardEvent| {
        if event.ctrl_key() || event.meta_key() || event.alt_key() {
            return;
        }
        match (event.key().as_str(), on_flip) {
            ("Enter" | " ", Some(on_flip)) => {
                cursor.place().into_iter().for_each(|it| on_flip.run(it))
            }
            ("+" | "=", _) => scope.magnify(2.0),
            ("-", _) => scope.magnify(0.5),
            (key, _) if cursor.take_key(key) => {}
            _ => return,
        }
        event.prevent_default();
    };

    let clicks = Clicks { is_dragged, on_pick, on_flip };
    let labels = move || match scope.zoom.get() {
        ROOM_FOR_WORD.. => "words",
        ROOM_FOR_LETTER.. => "letters",
        _ => "none",
    };
    let ticks = move || {
        let Wave { window, ticks, .. } = &*wave.read();
        let tick = |(place, time): &(f64, String)| {
            view! { <span style:left=across(*window, *place)>{time.clone()}</span> }
        };
        (!ticks.is_empty())
            .then(|| view! { <div class="ticks">{ticks.iter().map(tick).collect_view()}</div> })
    };

    view! {
        <div
            class="waveform"
            class:flippable=on_flip.is_some()
            data-labels=labels
            role="application"
            aria-label=label
            aria-description="The arrow keys go from bit to bit. Plus and minus zoom."
            tabindex="0"
            node_ref=area
            on:pointerdown=on_down
            on:pointermove=on_move
            on:pointerleave=move |_| grip.set_value(None)
            on:wheel=on_wheel
            on:keydown=on_key
        >
            {ticks}
            <For each=move || 0..wave.read().lanes.len() key=|index| *index let:index>
                <WaveLane index wave cursor clicks />
            </For>
            <p class="cursor-title" aria-live="polite">{move || cursor.title()}</p>
        </div>
    }
}
