//! Where a step by bit, character or frame ends.

use super::Simulation;
use crate::time::Nanos;
use crate::wire::character_time;

/// How far to step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Step {
    /// To the end of the next bit that is sent.
    Bit,
    /// To the end of the next character.
    Character,
    /// To the end of the next transmission.
    Frame,
}

impl Simulation {
    /// Where a step ends among what is being sent, if anything is.
    pub(crate) fn end_of_step(&self, step: Step) -> Option<Nanos> {
        // A step ends just after a boundary, so that receivers have had the character.
        let before = self.now.saturating_sub(1);
        let ends = self.medium.transmissions.iter().filter_map(|sending| {
            let character = sending.character_from(before)?;
            match step {
                Step::Bit => sending.next_boundary(self.now.max(character.start + 1)),
                Step::Character => Some(character.start + character_time(sending.line)),
                Step::Frame => Some(sending.time.end),
            }
        });
        ends.min().map(|end| end + 1)
    }
}
