//! How other pages send frames through Live's connection.

use leptos::prelude::*;
pub use wirebench_live::Script;

#[derive(Clone, Copy)]
pub struct Outlet {
    /// Whether anything can be sent.
    pub is_open: Signal<bool>,
    /// Whether a sequence or a periodic script is running.
    pub is_playing: Signal<bool>,
    /// What came of the last frame sent, or why it could not be.
    pub report: Signal<Option<String>>,
    /// One frame without a period is sent beside a running script.
    pub play: Callback<Script>,
    pub stop: Callback<()>,
}
