//! A recording as the file that keeps it: written as bytes come, and read back after a reload.

use wirebench_capture::journal::{Error, Reader, Writer};
use wirebench_capture::{Capture, Fault, Micros, Piece};

use crate::recording::Recording;

/// Recording stops once its file is this long, in bytes. The Decode page can still open that.
pub const LONGEST_RECORDING: usize = 256 << 20;

pub struct Journal {
    writer: Writer,
    /// How much of the file has been taken.
    taken: usize,
    has_news: bool,
    /// Tells it from the session's other recordings, once it has anything to keep.
    pub number: Option<u32>,
    /// The file is not ours to add to, so the next connection starts another.
    pub is_ended: bool,
}

impl Journal {
    pub fn new(is_nine_bit: bool) -> Self {
        Self {
            writer: Writer::new(is_nine_bit),
            taken: 0,
            has_news: false,
            number: None,
            is_ended: false,
        }
    }

    pub fn is_full(&self) -> bool {
        self.taken + self.writer.pending() >= LONGEST_RECORDING
    }

    pub fn push(&mut self, piece: Piece) {
        self.writer.push(piece);
        self.has_news |= !piece.chars.bytes.is_empty();
    }

    pub fn push_fault(&mut self, fault: Fault, time: Micros) {
        self.writer.push_fault(fault, time);
        self.has_news = true;
    }

    pub fn take(&mut self) -> Option<Vec<u8>> {
        let bytes = std::mem::take(&mut self.has_news).then(|| self.writer.take())?;
        self.taken += bytes.len();
        Some(bytes)
    }
}

/// Reads a recording's file back, for [`Session::restore`](crate::Session::restore).
#[derive(Default)]
pub struct Replay {
    reader: Reader,
    capture: Capture,
    len: usize,
}

impl Replay {
    /// Takes the file's next bytes.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.len += bytes.len();
        self.reader.feed(bytes, &mut self.capture)
    }

    pub(crate) fn finish(self, goes_on: bool) -> Recording {
        let is_nine_bit = self.reader.is_nine_bit();
        let journal = Journal {
            writer: Writer::continuing(is_nine_bit),
            taken: self.len,
            is_ended: !goes_on || self.reader.is_cut_off(),
            ..Journal::new(is_nine_bit)
        };
        Recording::of(self.capture, is_nine_bit, journal)
    }
}
