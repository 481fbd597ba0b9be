//! The physical layer: what senders put on the wires, and what receivers sample from them.

mod medium;
mod shape;
mod transmission;
mod uart;

use wirebench_protocol::Wire;

pub use medium::Flip;
pub(crate) use medium::{Ear, Medium};
pub use shape::{
    Bit, LineError, bit_times, bits, character_time, data_of, format_of, formats, levels,
};
pub use transmission::{Character, Transmission};
pub use uart::Heard;
pub(crate) use uart::Uart;

/// Characters from their values. They have ninth bits if any is set.
pub fn characters(values: &[u16]) -> Wire {
    let ninth: Vec<_> = values.iter().map(|&value| value > 0xFF).collect();
    let bytes = values.iter().map(|&value| value as u8).collect();
    Wire { bytes, ninth: ninth.contains(&true).then_some(ninth) }
}
