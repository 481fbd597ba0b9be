//! What a session has to show.

use serde::{Deserialize, Serialize};
use wirebench_protocol::machine::Line;

use crate::{BridgeState, FieldError, Series, WatchValue};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Status {
    pub abilities: Abilities,
    pub is_waiting_for_reset: bool,
    /// While the open port is taken for the 9-bit bridge.
    pub bridge: Option<BridgeState>,
    /// The stand-in has stopped answering what looked like its own echo.
    pub suspects_echo: bool,
    /// A frame was not sent, since it does not fit the line's data bits.
    pub has_unfit_frame: bool,
    /// A master has told the stand-in to be silent.
    pub is_muted: bool,
    /// What came of the last frame that the user sent.
    pub report: Option<Report>,
    pub is_playing: bool,
    pub is_polling: bool,
    pub is_answering: bool,
    pub watch: Vec<WatchValue>,
    pub plot: Vec<Series>,
    pub scan: Option<ScanStatus>,
    pub window: WindowStatus,
    /// The newest first.
    pub interrupts: Vec<String>,
    /// With the index of the rule at fault, if it is a rule.
    pub stand_in_error: Option<(Option<usize>, FieldError)>,
    /// How many frames the stand-in has taken as its own.
    pub accepted: usize,
}

/// What the chosen protocol offers. All is off while none is chosen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Abilities {
    pub lines: Vec<Line>,
    pub is_nine_bit: bool,
    /// All its ids, such as `1-247`.
    pub ids: String,
    /// Empty unless its data has addresses.
    pub areas: Vec<AreaName>,
    pub has_rules: bool,
    pub has_rule_errors: bool,
    pub answers_early: bool,
    pub has_interrupts: bool,
    pub can_disown: bool,
    pub can_fail: bool,
    pub super_option: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AreaName {
    pub name: String,
    pub title: String,
    pub bits: u8,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub text: String,
    /// `None` while it is still open.
    pub is_good: Option<bool>,
}

impl Report {
    pub(crate) fn open(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_good: None }
    }

    pub(crate) fn good(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_good: Some(true) }
    }

    pub(crate) fn bad(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_good: Some(false) }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ScanStatus {
    pub done: usize,
    pub total: usize,
    pub is_running: bool,
    pub found: Vec<Found>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Found {
    pub device: u16,
    pub reply: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WindowStatus {
    pub error: Option<FieldError>,
    pub first_address: u16,
    pub bits: u8,
    pub is_writable: bool,
    /// `None` for an item that has not been read, or that the stand-in does not have.
    pub items: Vec<Option<u16>>,
    /// What came of the last read or write.
    pub report: Option<Report>,
}
