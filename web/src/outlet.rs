//! How other pages send frames through Live's connection.

use leptos::prelude::*;

/// Frames to send: each is its characters, a ninth bit as 0x100.
#[derive(Clone, Debug, PartialEq)]
pub struct Script {
    pub frames: Vec<Vec<u16>>,
    pub gap_ms: u32,
    pub period_ms: Option<u32>,
}

impl Script {
    pub fn once(frame: Vec<u16>) -> Self {
        Self { frames: vec![frame], gap_ms: 0, period_ms: None }
    }
}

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

impl Outlet {
    pub fn never_open() -> Self {
        Self {
            is_open: false.into(),
            is_playing: false.into(),
            report: Signal::stored(None),
            play: Callback::new(|_| ()),
            stop: Callback::new(|()| ()),
        }
    }
}
