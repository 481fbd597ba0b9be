//! Keeps an answer of the worker's up to date, with one request under way at a time.

use std::cell::Cell;
use std::rc::Rc;

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use serde::de::DeserializeOwned;

use crate::api::Request;
use crate::api::find::{FindRequest, Progress};
use crate::widgets::Frames;

#[derive(Default)]
struct State {
    is_asking: Cell<bool>,
    is_stale: Cell<bool>,
    again: ArcTrigger,
}

/// A request that is under way. A worker that is replaced drops it unanswered.
struct Turn(Rc<State>);

impl Turn {
    fn end(self) {
        let state = self.0.clone();
        drop(self);
        if state.is_stale.take() {
            state.again.notify();
        }
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        self.0.is_asking.set(false);
    }
}

/// While its caller lasts, asks whenever the rows or the signals that `request` reads have changed,
/// and until the pass is done. It then rests for `rest_ms`, so that a growing capture costs little.
pub fn keep_asking<T: DeserializeOwned + Default + 'static>(
    frames: Frames,
    rest_ms: u32,
    request: impl Fn() -> FindRequest + 'static,
    take: impl Fn(Progress<T>) + Copy + 'static,
) {
    let state = Rc::new(State::default());
    Effect::new(move || {
        frames.count.track();
        state.again.track();
        let request = Request::Find(request());
        if state.is_asking.replace(true) {
            return state.is_stale.set(true);
        }
        let turn = Turn(state.clone());
        frames.client.ask(request, move |answer: Option<Progress<T>>| {
            let answer = answer.unwrap_or(Progress { done: 1.0, found: T::default() });
            let is_done = answer.done >= 1.0;
            take(answer);
            turn.0.is_stale.update(|is_stale| is_stale || !is_done);
            match is_done && rest_ms > 0 {
                true => _ = Timeout::new(rest_ms, move || turn.end()).forget(),
                false => turn.end(),
            }
        });
    });
}

/// Sets a signal that may be gone, and spares its readers a value that they have.
pub fn refresh<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if signal.try_with_untracked(|old| *old != value) == Some(true) {
        signal.set(value);
    }
}
