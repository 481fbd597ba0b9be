//! The waveform of a frame on its own.

use wirebench_protocol::machine::Line;

use super::{BitMark, Block, Lane, Wave, Window, hex};
use crate::wire::{bits, data_of, levels};

impl Wave {
    /// Characters sent back to back from 0. `describe` gives the block of the one at an index,
    /// of which the place and the value are filled in here.
    pub fn of_frame(
        line: Line,
        values: &[u16],
        window: Window,
        describe: impl Fn(usize) -> Block,
    ) -> Self {
        let width = f64::from(line.character_bits());
        let mut lane = Lane::default();
        let mut was_high = true;
        for (index, &value) in values.iter().enumerate() {
            let span = index as f64 * width..(index + 1) as f64 * width;
            if !window.shows(&span) {
                continue;
            }
            for (offset, bit) in bits(line).enumerate() {
                let start = span.start + offset as f64;
                let is_high = levels(line, value) >> offset & 1 == 1;
                if start < window.start {
                    lane.starts_low = !is_high;
                } else if is_high != was_high {
                    lane.edges.push(start);
                }
                was_high = is_high;
                if window.shows_bits() && window.shows(&(start..start + 1.0)) {
                    lane.bits.push(BitMark::new(start..start + 1.0, index, bit, is_high));
                }
            }
            let (block, sent) = (describe(index), data_of(line, value));
            let block = match sent == value {
                true => block,
                false => Block { note: "too few data bits".into(), is_wrong: true, ..block },
            };
            lane.blocks.push(Block { span, value: hex(line, sent), ..block });
        }
        let known = 0.0..values.len() as f64 * width;
        Self { window, known, ticks: Vec::new(), lanes: vec![lane] }
    }
}
