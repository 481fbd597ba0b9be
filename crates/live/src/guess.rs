//! The likeliest line for a device whose protocol is unknown, from how its bytes look at each.

use wirebench_protocol::machine::{Line, Parity};

/// Fewer bytes than this say nothing.
const ENOUGH: usize = 32;
/// It is too near to 230400 for the bits to tell them apart, and the rarer of the two.
const UNGUESSED: u32 = 250_000;

/// What was heard with one line.
#[derive(Clone, Copy, Debug)]
pub struct Hearing {
    pub line: Line,
    /// Enough came, and without faults. Opening in the middle of a character may give one.
    is_clean: bool,
    /// Whether bits change as fast as the line allows, if enough came to tell.
    is_brisk: Option<bool>,
    is_printable: bool,
}

impl Hearing {
    pub fn new(line: Line, bytes: &[u8], faults: usize) -> Self {
        let count = |is_it: fn(u8) -> bool| bytes.iter().filter(|&&byte| is_it(byte)).count();
        let has_enough = bytes.len() >= ENOUGH;
        let is_brisk = count(has_two_lone_bits) * 12 >= bytes.len();
        let printable = count(|byte| matches!(byte, b' '..=b'~' | b'\r' | b'\n' | b'\t'));
        // A wrong rate turns a steady signal into a few letters, over and over.
        let is_varied = (b' '..=b'~').filter(|letter| bytes.contains(letter)).count() >= 6;
        Self {
            line,
            is_clean: has_enough && faults <= 1,
            is_brisk: has_enough.then_some(is_brisk),
            is_printable: is_brisk && is_varied && printable + 1 + bytes.len() / 100 >= bytes.len(),
        }
    }

    /// No wrong line gives that by chance.
    pub fn is_text(self) -> bool {
        self.is_clean && self.is_printable
    }
}

/// A receiver that is half as fast again as the sender, or faster, reads at least one of any two
/// neighbouring bits twice.
fn has_two_lone_bits(byte: u8) -> bool {
    // With the start bit, which is 0 and follows a 1.
    let bits = u16::from(byte) << 1;
    let edges = (bits ^ bits << 1 | 1) & 0x1FF;
    edges & edges >> 1 & edges >> 2 != 0
}

/// The fastest rate at which bits still change briskly, with the first shape that had no faults.
/// A faster one must have been heard too, or it may all be noise.
pub fn likeliest(hearings: &[Hearing]) -> Option<Line> {
    let is_plain = |it: &&Hearing| it.line.parity == Parity::None && it.line.baud != UNGUESSED;
    let fastest = |is_brisk| {
        let alike = hearings.iter().filter(is_plain).filter(|it| it.is_brisk == Some(is_brisk));
        alike.map(|it| it.line.baud).max()
    };
    let baud = fastest(true).filter(|&baud| fastest(false) > Some(baud))?;
    hearings.iter().find(|it| it.line.baud == baud && it.is_clean).map(|it| it.line)
}
