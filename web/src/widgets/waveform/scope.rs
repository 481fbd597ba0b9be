//! Which part of a waveform is in view, and the buttons that change that.

use leptos::prelude::*;
use wirebench_sim::view::{Wave, Window};

/// In pixels for each bit time.
const USUAL_ZOOM: f64 = 17.0;
const CLOSEST: f64 = 4.0 * USUAL_ZOOM;
const FARTHEST: f64 = USUAL_ZOOM / 512.0;
/// Until the page has been laid out, in pixels.
const USUAL_WIDTH: f64 = 700.0;

#[derive(Clone, Copy)]
pub struct Scope {
    /// The bit time at the left edge; `None` leaves that to the waveform's owner.
    pub start: RwSignal<Option<f64>>,
    pub(super) zoom: RwSignal<f64>,
    pub(super) width: RwSignal<f64>,
}

impl Scope {
    pub fn new() -> Self {
        let (zoom, width) = (RwSignal::new(USUAL_ZOOM), RwSignal::new(USUAL_WIDTH));
        Self { start: RwSignal::new(None), zoom, width }
    }

    /// How many bit times are in view.
    pub fn len(self) -> f64 {
        self.width.get() / self.zoom.get()
    }

    /// Moves the left edge, as far as something that is known stays in view.
    pub(super) fn move_to(self, start: f64, wave: &Wave) {
        let margin = wave.window.len / 8.0;
        let (first, last) = (wave.known.start - margin, wave.known.end - margin);
        self.start.set(Some(start.clamp(first, last)));
    }

    pub(super) fn pan(self, bits: f64, wave: &Wave) {
        self.move_to(self.start.get_untracked().unwrap_or(wave.window.start) + bits, wave);
    }

    /// What is in the middle stays there.
    pub(super) fn magnify(self, factor: f64) {
        let len = untrack(|| self.len());
        self.zoom.update(|zoom| *zoom = (*zoom * factor).clamp(FARTHEST, CLOSEST));
        let gained = untrack(|| self.len()) - len;
        self.start.update(|start| *start = start.map(|start| start - gained / 2.0));
    }
}

/// How far across a window a place is, in CSS.
pub fn across(window: Window, place: f64) -> String {
    share(window, place - window.start)
}

/// The share of a window that some bit times take, in CSS.
pub fn share(window: Window, bits: f64) -> String {
    format!("{:.3}%", 100.0 * bits / window.len)
}

#[component]
pub fn ZoomButtons(scope: Scope, #[prop(into)] wave: Signal<Wave>) -> impl IntoView {
    let pan = move |windows: f64| wave.with_untracked(|it| scope.pan(windows * it.window.len, it));
    view! {
        <span class="segments zoom" role="group" aria-label="Waveform view">
            <button aria-label="Earlier" title="Earlier" on:click=move |_| pan(-0.5)>"‹"</button>
            <button
                aria-label="Zoom out"
                title="Zoom out (−)"
                disabled=move || scope.zoom.get() <= FARTHEST
                on:click=move |_| scope.magnify(0.5)
            >
                "−"
            </button>
            <button
                aria-label="Zoom in"
                title="Zoom in (+)"
                disabled=move || { scope.zoom.get() >= CLOSEST }
                on:click=move |_| scope.magnify(2.0)
            >
                "+"
            </button>
            <button aria-label="Later" title="Later" on:click=move |_| pan(0.5)>"›"</button>
        </span>
    }
}
