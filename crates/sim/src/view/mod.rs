//! What there is to draw of a run: plain data, in words for people. Part of the app, with no
//! stable interface.

mod choices;
mod nodes;
mod outline;
mod sent;
mod sequence;
mod states;
mod tallies;
mod wave;

pub use choices::Choice;
pub use nodes::{Activity, Card, Lanes, Reading, activities};
pub use outline::{FaultLine, Group, Outline, faults};
pub use sequence::{Event, Tone, sequence};
pub use states::{Exit, State, states};
pub use tallies::{Tally, tallies};
pub use wave::{BitMark, Block, Lane, Placing, Wave, Window};

use wirebench_capture::format_delay;
use wirebench_protocol::counted;

use crate::time::{MICROSECOND, MILLISECOND, Nanos, SECOND};

/// A moment of a run, to so many decimals of a millisecond while it is young.
pub fn clock(time: Nanos, decimals: usize) -> String {
    match time < 10 * SECOND {
        true => format!("{:.decimals$} ms", time as f64 / MILLISECOND as f64),
        false => format!("{:.*} s", decimals + 2, time as f64 / SECOND as f64),
    }
}

/// How long something took, roughly.
fn lasting(time: Nanos) -> String {
    format_delay((time / MICROSECOND) as i64)
}
