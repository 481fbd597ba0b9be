//! Finds a line's baud rate and parity by listening for valid frames at each in turn.

use std::time::Duration;

use wirebench_capture::{Capture, Piece, Stream};
use wirebench_protocol::machine::{Line, Parity};
use wirebench_protocol::{Library, Options};

use crate::guess::{Hearing, likeliest};

const RATES: [u32; 12] =
    [9600, 19200, 115_200, 38400, 57600, 4800, 2400, 1200, 230_400, 460_800, 921_600, 250_000];
/// Those with parity come first: without it a port reports no errors, and 8E1 can pass for 8N1.
const SHAPES: [(u8, Parity); 5] =
    [(8, Parity::Even), (8, Parity::Odd), (8, Parity::None), (7, Parity::Even), (7, Parity::Odd)];

/// Long enough for two exchanges on a bus that is polled once a second.
const LONGEST_STEP: Duration = Duration::from_millis(2500);
/// Twice the longest RTU frame, so one of them would have been whole.
const ENOUGH_BYTES: usize = 512;
const ENOUGH_FAULTS: usize = 16;
const FRAMES_WANTED: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// Go on listening with this line.
    Listening(Line),
    Found(Line),
    /// No protocol fits at any line, but the bytes look right at this one.
    Likely(Line),
    Nothing {
        heard_anything: bool,
    },
}

pub struct Finder {
    library: Library,
    step: usize,
    heard: Stream,
    /// From when the port is open with this step's line.
    since: Option<Duration>,
    heard_anything: bool,
    /// Those of the steps so far.
    hearings: Vec<Hearing>,
}

impl Default for Finder {
    fn default() -> Self {
        Self::new(Library::default())
    }
}

impl Finder {
    pub const STEPS: usize = RATES.len() * SHAPES.len();

    /// A search for frames of any protocol in the library.
    pub fn new(library: Library) -> Self {
        let mut heard = Stream::new(Capture::default());
        heard.choose_among(&library, None, &Options::default()).expect("none needs an option");
        Self { library, step: 0, heard, since: None, heard_anything: false, hearings: Vec::new() }
    }

    pub fn step(&self) -> usize {
        self.step
    }

    /// The line to listen with.
    pub fn line(&self) -> Line {
        let step = self.step.min(Self::STEPS - 1);
        let (data_bits, parity) = SHAPES[step % SHAPES.len()];
        Line::new(RATES[step / SHAPES.len()], data_bits, parity, 1)
    }

    pub fn handle_opened(&mut self, now: Duration) {
        self.since = Some(now);
    }

    /// Bytes that come before the port is open with this step's line belong to the last.
    pub fn handle_bytes(&mut self, bytes: &[u8]) {
        if self.since.is_some() {
            self.heard.push(Piece::new(bytes));
        }
    }

    pub fn handle_fault(&mut self, fault: wirebench_capture::Fault) {
        if self.since.is_some() {
            self.heard.push_fault(fault, 0);
        }
    }

    /// Moves on, for a line that the adapter will not open with.
    pub fn skip(&mut self) {
        let capture = self.heard.capture();
        let pieces = capture.last_pieces(capture.len());
        let bytes: Vec<_> = pieces.flat_map(|piece| piece.chars.bytes).copied().collect();
        self.hearings.push(Hearing::new(self.line(), &bytes, capture.fault_count()));
        self.heard_anything |= !bytes.is_empty() || capture.fault_count() > 0;
        *self = Self {
            step: self.step + 1,
            heard_anything: self.heard_anything,
            hearings: std::mem::take(&mut self.hearings),
            ..Self::new(self.library.clone())
        };
    }

    /// Weighs what has come. Call it several times a second.
    pub fn judge(&mut self, now: Duration) -> Finding {
        if let Some(since) = self.since {
            self.heard.update();
            let (counts, faults) =
                (self.heard.decoded().counts(), self.heard.capture().fault_count());
            let intact = counts.frames - counts.damaged;
            // Opening in the middle of a character may give one fault at the right setting too.
            if self.heard.is_certain() && intact >= FRAMES_WANTED && faults < intact {
                return Finding::Found(self.line());
            }
            let has_enough = self.heard.capture().len() >= ENOUGH_BYTES || faults >= ENOUGH_FAULTS;
            if has_enough || now >= since + LONGEST_STEP {
                self.skip();
            }
        }
        let nothing = Finding::Nothing { heard_anything: self.heard_anything };
        match self.hearings.last() {
            Some(last) if last.is_text() => Finding::Likely(last.line),
            _ if self.step < Self::STEPS => Finding::Listening(self.line()),
            _ => likeliest(&self.hearings).map_or(nothing, Finding::Likely),
        }
    }
}
