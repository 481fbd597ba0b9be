//! The bit that the keyboard is on.

use leptos::prelude::*;
use wirebench_sim::view::{BitMark, Wave};

use super::Scope;

/// The view moves on when the cursor comes within so many bit times of its edge.
const MARGIN: f64 = 3.0;

#[derive(Clone, Copy)]
pub struct Cursor {
    wave: Signal<Wave>,
    scope: Scope,
    /// A lane, and the middle of a bit.
    place: RwSignal<Option<(usize, f64)>>,
}

pub fn middle(bit: &BitMark) -> f64 {
    bit.span.start.midpoint(bit.span.end)
}

impl Cursor {
    pub fn new(wave: Signal<Wave>, scope: Scope) -> Self {
        Self { wave, scope, place: RwSignal::new(None) }
    }

    /// Its place, while that is in view.
    pub fn place(self) -> Option<(usize, f64)> {
        let window = self.wave.read().window;
        self.place.get().filter(|(_, place)| (window.start..window.end()).contains(place))
    }

    pub fn put(self, lane: usize, place: f64) {
        self.place.set(Some((lane, place)));
    }

    pub fn title(self) -> Option<String> {
        let (lane, place) = self.place()?;
        let wave = self.wave.read();
        let bit = wave.lanes.get(lane)?.bits.iter().find(|bit| bit.span.contains(&place))?;
        Some(bit.title.clone())
    }

    /// Returns whether the key is one of its own.
    pub fn take_key(self, key: &str) -> bool {
        let (wave, scope) = (self.wave.get_untracked(), self.scope);
        let (window, last_lane) = (wave.window, wave.lanes.len().saturating_sub(1));
        let (lane, place) = untrack(|| self.place()).unzip();
        let lane = lane.unwrap_or(0).min(last_lane);
        let bits =
            |lane: usize| wave.lanes.get(lane).into_iter().flat_map(|it| &it.bits).map(middle);
        let (from, to) = (place.unwrap_or(window.start), place.unwrap_or(window.end()));
        let nearest =
            |lane| bits(lane).min_by(|a, b| (a - from).abs().total_cmp(&(b - from).abs()));
        match key {
            "ArrowRight" => self.go(lane, bits(lane).find(|&bit| bit > from), 1.0, &wave),
            "ArrowLeft" => self.go(lane, bits(lane).rfind(|&bit| bit < to), -1.0, &wave),
            "ArrowUp" => self.put(0, nearest(0).unwrap_or(from)),
            "ArrowDown" => self.put(last_lane, nearest(last_lane).unwrap_or(from)),
            "PageUp" => scope.pan(-window.len, &wave),
            "PageDown" => scope.pan(window.len, &wave),
            "Home" => scope.move_to(wave.known.start - 1.0, &wave),
            "End" => scope.move_to(wave.known.end + 1.0 - window.len, &wave),
            _ => return false,
        }
        true
    }

    /// Goes to the next bit. Where the view has none, it moves the view in that `direction`.
    fn go(self, lane: usize, next: Option<f64>, direction: f64, wave: &Wave) {
        let window = wave.window;
        let Some(next) = next else { return self.scope.pan(direction * window.len / 2.0, wave) };
        self.put(lane, next);
        let start = window.start.min(next - MARGIN).max(next + MARGIN - window.len);
        self.scope.move_to(start, wave);
    }
}
