//! For a job that every keystroke asks for: one runs at a time, and whatever changes meanwhile
//! goes into the next.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;

/// A job that takes longer than this shows that it is running.
const SLOW_MS: u32 = 250;

#[derive(Clone, Copy)]
pub struct Turns {
    pub is_slow: RwSignal<bool>,
    /// While one runs, the timer that will call it slow.
    running: StoredValue<Option<Timeout>, LocalStorage>,
    is_wanted_again: StoredValue<bool>,
}

impl Turns {
    pub fn new() -> Self {
        let (is_slow, is_wanted_again) = Default::default();
        Self { is_slow, running: StoredValue::new_local(None), is_wanted_again }
    }

    /// Whether a job may start now. If not, [`Self::end`] will ask for it.
    pub fn begin(self) -> bool {
        let is_running = self.running.read_value().is_some();
        self.is_wanted_again.set_value(is_running);
        if !is_running {
            self.running.set_value(Some(Timeout::new(SLOW_MS, move || self.is_slow.set(true))));
        }
        !is_running
    }

    pub fn is_wanted_again(self) -> bool {
        self.is_wanted_again.get_value()
    }

    /// Returns whether the job's answer is out of date, so that another must begin.
    pub fn end(self) -> bool {
        self.running.set_value(None);
        let is_wanted_again = self.is_wanted_again.get_value();
        if !is_wanted_again {
            self.is_slow.set(false);
        }
        is_wanted_again
    }

    pub fn abandon(self) {
        self.is_wanted_again.set_value(false);
        self.end();
    }
}
