//! Gathers characters into frames, for a machine that must act on each as soon as it is whole.
//!
//! Frames are found by their length and check. Silence only settles what those leave open.

use alloc::vec::Vec;
use core::time::Duration;

use super::{Visit, visit_after};

/// What starts at some place among the characters heard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// A frame of this length.
    Whole(usize),
    /// More characters, or silence, will tell.
    Partial,
    /// No frame.
    Junk,
}

impl Measure {
    /// For a frame whose header gives its `len`, and that `is_valid` judges once it is there.
    pub fn of(bytes: &[u8], len: usize, is_valid: impl FnOnce(&[u8]) -> bool) -> Self {
        match bytes.get(..len) {
            None => Self::Partial,
            Some(frame) if is_valid(frame) => Self::Whole(len),
            Some(_) => Self::Junk,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Receiver {
    bytes: Vec<u8>,
    /// When the last of them ended, while there are any.
    heard_at: Option<Duration>,
}

/// What a [`Receiver`] has made out.
#[derive(Default)]
pub struct Heard {
    pub frames: Vec<Vec<u8>>,
    /// Some characters were in no frame.
    pub had_junk: bool,
    /// When the last character ended.
    pub at: Duration,
}

impl Receiver {
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// Gives an unfinished frame up, if the line has been silent for `pause`.
    pub fn clear_after(&mut self, now: Duration, pause: Option<Duration>) {
        if pause.is_some_and(|pause| self.is_silent(now, pause)) {
            self.clear();
        }
    }

    pub fn push(&mut self, now: Duration, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.bytes.extend_from_slice(bytes);
            self.heard_at = Some(now);
        }
    }

    /// When the line will have been silent for `pause`.
    pub fn deadline(&self, pause: Duration) -> Option<Duration> {
        Some(self.heard_at? + pause)
    }

    /// Whether it has been by `now`.
    pub fn is_silent(&self, now: Duration, pause: Duration) -> bool {
        self.deadline(pause).is_some_and(|deadline| now >= deadline)
    }

    pub fn visit_deadline(&mut self, pause: Duration, visit: &mut Visit) {
        visit_after(&mut self.heard_at, pause, visit);
    }

    /// Takes out the frames that are whole. Once the line `is_silent`, nothing stays behind.
    pub fn take(&mut self, is_silent: bool, measure: impl Fn(&[u8]) -> Measure) -> Heard {
        let mut heard = Heard { at: self.heard_at.unwrap_or_default(), ..Heard::default() };
        let mut start = 0;
        while start < self.bytes.len() {
            match measure(&self.bytes[start..]) {
                Measure::Whole(len) => {
                    heard.frames.push(self.bytes[start..start + len].to_vec());
                    start += len;
                }
                Measure::Partial if !is_silent => break,
                Measure::Partial | Measure::Junk => {
                    heard.had_junk = true;
                    start += 1;
                }
            }
        }
        self.bytes.drain(..start);
        self.heard_at = self.heard_at.filter(|_| !self.bytes.is_empty());
        heard
    }
}
