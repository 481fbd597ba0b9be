//! The distinct frames on which hypotheses are tried.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::MOST_FRAMES;

/// A longer frame is passed over.
pub const LONGEST_FRAME: usize = 16 << 10;
/// Frames are taken until they add up to this.
const MOST_BYTES: usize = 1 << 20;
/// The search itself uses no more than this; only what it finds is tried on the rest.
const MOST_SEARCHED: usize = 24;

pub struct Sample<'a> {
    /// Each different frame once.
    pub frames: Vec<&'a [u8]>,
    /// The frames that were taken, repeats too, each with its index in the input.
    pub taken: Vec<(usize, &'a [u8])>,
    /// How many frames of the input were over the limits.
    pub left_out: usize,
}

impl<'a> Sample<'a> {
    pub fn new(input: &[&'a [u8]]) -> Self {
        let mut sample = Self { frames: Vec::new(), taken: Vec::new(), left_out: 0 };
        let mut seen = BTreeSet::new();
        let mut bytes = 0;
        for (index, &frame) in input.iter().enumerate() {
            if index >= MOST_FRAMES || bytes >= MOST_BYTES || frame.len() > LONGEST_FRAME {
                sample.left_out += 1;
                continue;
            }
            bytes += frame.len();
            sample.taken.push((index, frame));
            if seen.insert(frame) {
                sample.frames.push(frame);
            }
        }
        sample
    }

    /// Few enough frames to search, from all over the input.
    pub fn thinned(&self) -> Self {
        Self { frames: self.spread(MOST_SEARCHED).collect(), taken: Vec::new(), left_out: 0 }
    }

    /// How many frames a check may fail on and still be the right one.
    pub fn most_damaged(&self) -> usize {
        if self.frames.len() < 3 { 0 } else { (self.frames.len() / 6).max(1) }
    }

    /// Enough frames that one of them is intact.
    pub fn probes(&self) -> impl Iterator<Item = &'a [u8]> {
        self.spread(self.most_damaged() + 1)
    }

    /// Up to `most` frames, evenly spaced.
    pub fn spread(&self, most: usize) -> impl Iterator<Item = &'a [u8]> {
        let (len, count) = (self.frames.len(), most.min(self.frames.len()));
        (0..count).map(move |index| self.frames[index * len / count])
    }

    /// Whether `part` is the same in every frame.
    pub fn agree_on<T: PartialEq>(&self, part: impl Fn(&'a [u8]) -> T) -> bool {
        self.frames.windows(2).all(|pair| part(pair[0]) == part(pair[1]))
    }

    /// Whether `holds` for all frames but those that may be damaged.
    pub fn nearly_all(&self, mut holds: impl FnMut(&'a [u8]) -> bool) -> bool {
        self.frames.iter().filter(|frame| !holds(frame)).nth(self.most_damaged()).is_none()
    }
}
