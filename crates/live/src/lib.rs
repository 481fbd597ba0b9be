//! All that the Live page does, without the port, the clock or the page.
//!
//! A [`Session`] takes [`Command`]s, bytes and the time. It gives bytes to send, a deadline, and a
//! [`Status`] to show. It is a part of the app, which is its only user, and changes with it.

#![allow(missing_docs, reason = "its plain data is documented where a name is not enough")]

mod bridge;
mod bus;
mod command;
mod demo;
mod echo;
mod finder;
mod firmware;
mod guess;
mod jobs;
mod journaling;
mod loop_guard;
mod recording;
mod session;
mod settings;
mod stand_in;
mod status;
mod typed;
mod watch;

pub use bridge::{BRIDGE_LINE, BRIDGE_RATES, BridgeState};
pub use command::{Command, Script, Window};
pub use demo::demo_rows;
pub use finder::{Finder, Finding};
pub use firmware::{DEMO_DEVICES, DemoDevice, Sketch};
pub use journaling::{LONGEST_RECORDING, Replay};
pub use recording::{RawLine, RawView, log_of};
pub use session::{Port, Session};
pub use settings::{Mode, PortSettings, Settings, Timing};
pub use stand_in::{ANSWERS, RuleText, StandIn};
pub use status::{Abilities, AreaName, Found, Report, ScanStatus, Status, WindowStatus};
pub use typed::FieldError;
pub use watch::{ORDERS, Series, TYPES, WatchRow, WatchValue, export_rows, import_rows};
pub use wirebench_protocol::machine::{Line, Parity};
