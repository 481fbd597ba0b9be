//! A receiver. It waits for a falling edge, and samples the middle of each bit by its own clock.

use wirebench_protocol::machine::Line;

use super::shape::{bit_times, character_time, judge, sampled_bits};
use super::{Ear, LineError, Medium};
use crate::time::{NEVER, Nanos};

/// A character as a receiver read it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Heard {
    /// When it saw the start bit begin.
    pub start: Nanos,
    /// When its clock says that the last stop bit ends. It hands the character over then.
    pub end: Nanos,
    /// The data bits, whatever is wrong with the others.
    pub value: u16,
    /// What is.
    pub error: Option<LineError>,
}

#[derive(Clone, Copy, Debug)]
pub struct Uart {
    pub ear: Ear,
    line: Line,
    /// The time of a character, and from its start to its last sample.
    length: Nanos,
    last_sample: Nanos,
    /// It has dealt with the wire up to here.
    from: Nanos,
    /// The next start bit, with the character if sampling is sure to give that.
    next: Option<(Nanos, Option<u16>)>,
}

/// From a character's start to the middle of one of its bits.
fn middle(line: Line, bit: u32) -> Nanos {
    bit_times(line, 2 * u64::from(bit) + 1) / 2
}

impl Uart {
    pub fn new(ear: Ear, line: Line, now: Nanos) -> Self {
        let (length, last_sample) = (character_time(line), middle(line, sampled_bits(line) - 1));
        Self { ear, line, length, last_sample, from: now, next: None }
    }

    /// When to call [`Self::receive`].
    pub fn due(&self) -> Option<Nanos> {
        self.next.map(|(start, _)| start + self.length)
    }

    /// Looks ahead again. Call it whenever something is added to the medium.
    pub fn look(&mut self, medium: &Medium, now: Nanos) {
        // Any earlier start bit would have been due by now, and the medium may have forgotten it.
        self.from = self.from.max(now.saturating_sub(self.length));
        self.next = match medium.undisturbed(self.ear, self.line, self.from) {
            Some(character) => Some((character.start, Some(character.value))),
            None => {
                let mut edges = medium.edges(self.ear, self.from..NEVER);
                edges.find(|&(_, is_fall)| is_fall).map(|(start, _)| (start, None))
            }
        };
    }

    /// The character that is due at `now`, unless there is none or its start bit was a glitch.
    pub fn receive(&mut self, medium: &Medium, now: Nanos) -> Option<Heard> {
        let (start, known) = self.next.filter(|_| self.due() == Some(now))?;
        let read = known.map(|value| (value, None)).or_else(|| self.sample(medium, start));
        self.from = start + if read.is_some() { self.last_sample } else { middle(self.line, 0) };
        self.look(medium, now);
        read.map(|(value, error)| Heard { start, end: now, value, error })
    }

    fn sample(&self, medium: &Medium, start: Nanos) -> Option<(u16, Option<LineError>)> {
        let is_high = |bit| !medium.is_low(self.ear, start + middle(self.line, bit));
        let level = |bit| u16::from(is_high(bit)) << bit;
        (!is_high(0)).then(|| judge(self.line, (1..sampled_bits(self.line)).map(level).sum()))
    }
}
