//! What the user can ask of a session.

use serde::{Deserialize, Serialize};

use crate::{Settings, WatchRow};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Command {
    /// Another mode or protocol stops all that is being sent.
    Configure(Settings),
    /// Forgets what was captured.
    Clear,

    /// One frame without a period goes beside a script that is running; any other replaces it.
    Play(Script),
    StopScript,

    Watch(Vec<WatchRow>),
    /// Reads the watched rows every so many milliseconds, or stops.
    Poll(Option<u32>),
    ReadWatched,
    WriteWatched {
        id: u32,
        text: String,
    },

    /// Reads one item from each of some ids, such as `1-247`.
    Scan {
        ids: String,
        timeout_ms: u32,
    },
    CancelScan,

    /// Chooses the items to show. It sends nothing.
    Show(Window),
    ReadShown,
    /// Stores items, each by its place in the window.
    WriteShown(Vec<(u16, u16)>),

    /// Starts or stops answering as the stand-in.
    Answer(bool),
    Interrupt {
        device: String,
        code: String,
    },
}

/// Frames to send. Each is its characters, with a ninth bit as 0x100.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Script {
    pub frames: Vec<Vec<u16>>,
    /// From the end of one exchange to the next frame.
    pub gap_ms: u32,
    /// From one start of the script to the next.
    pub period_ms: Option<u32>,
}

impl Script {
    pub fn once(frame: Vec<u16>) -> Self {
        Self { frames: vec![frame], gap_ms: 0, period_ms: None }
    }
}

/// A run of a device's items, as the user types it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Window {
    pub device: String,
    /// Empty for the protocol's first.
    pub area: String,
    pub address: String,
    pub count: String,
}

impl Default for Window {
    fn default() -> Self {
        Self { device: "1".into(), area: String::new(), address: "0".into(), count: "32".into() }
    }
}
