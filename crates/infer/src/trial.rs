//! Judges formats by decoding the sample with them.

use std::ops::Range;

use crate::checks::Finding;
use crate::column::distinct;
use crate::format::{Format, Size};
use crate::framing::Framing;
use crate::sample::Sample;

/// Noise falls between frames more often than inside their markers, by about this many bits.
const LOST_FRAME: f32 = 4.0;
/// A capture is likelier to stop between frames than to start there.
const ENDS_WITH_A_FRAME: f32 = 6.0;
const STARTS_WITH_A_FRAME: f32 = 3.0;
const FOLLOWS_THE_GAPS: f32 = 12.0;
/// With a check, a format that explains only one side or one device is still worth having.
const LEAST_SHARE: f64 = 0.25;
/// Without one, the framing alone must be beyond doubt.
const LEAST_SHARE_UNCHECKED: f64 = 0.7;
const LEAST_BITS_UNCHECKED: f32 = 40.0;
const FEWEST_UNCHECKED: usize = 8;

/// A format, and how it did.
pub struct Trial {
    pub format: Format,
    /// The share of the sample that is in intact frames.
    pub explained: f64,
    /// How many of those differ.
    different: usize,
    /// In bits: how well its frames meet the sample's edges and gaps, less its cost.
    plausibility: f32,
    /// About how many frames it loses, those that the edges cut aside.
    lost: f32,
    framing_bits: f32,
}

impl Trial {
    /// The best format for a framing and the checks that fit it, if any explains enough.
    pub fn best(framing: &Framing, findings: &[Finding], sample: &Sample) -> Option<Self> {
        let formats = Format::all(framing, findings).into_iter();
        let trials = formats.map(|format| Self::new(format, framing, sample));
        let merit = |it: &Self| it.plausibility - LOST_FRAME * it.lost;
        let fitting = trials.filter(|trial| trial.explained >= LEAST_SHARE);
        fitting.max_by(|one, other| merit(one).total_cmp(&merit(other)))
    }

    fn new(format: Format, framing: &Framing, sample: &Sample) -> Self {
        let intact = sample.intact_frames(&format.write().text);
        let bytes: Vec<_> = intact.iter().map(|frame| &sample.bytes[frame.clone()]).collect();
        Self {
            explained: sample.share_in(&intact),
            different: distinct(&bytes).len(),
            plausibility: alignment(&intact, sample) - format.cost,
            lost: lost(&intact, &format, sample.bytes.len()),
            framing_bits: framing.bits,
            format,
        }
    }

    /// For comparing it with the trials of other framings, all with a check or all without.
    pub fn merit(&self) -> f32 {
        // Otherwise a format would gain, by the damaged frames that it lets in, from missing one.
        let markers = match &self.format.stuffing {
            Some(it) => usize::from(it.opens) + usize::from(it.closes || it.escapes > 0),
            None => self.format.start.len() + self.format.end.len(),
        };
        let shown = match self.format.check {
            Some(check) => (check.bits_a_frame + markers as f32) * self.different as f32,
            None => self.framing_bits.max(0.0).sqrt() + 200.0 * self.explained as f32,
        };
        shown + self.plausibility
    }

    /// Whether it is worth the long search for a check that the quick one missed.
    pub fn may_hide_a_check(&self) -> bool {
        let is_framed = self.framing_bits >= LEAST_BITS_UNCHECKED || self.format.ends_in_hex();
        match self.format.check {
            // Counting data can pass for a sum, in front of the real check.
            Some(_) => self.format.has_data_after_check(),
            None => self.is_beyond_doubt() || is_framed && self.explained >= 0.5,
        }
    }

    /// Whether it can stand without a check.
    pub fn is_beyond_doubt(&self) -> bool {
        let Format { start, end, size, stuffing, .. } = &self.format;
        let is_marked = start.iter().any(|&byte| byte != 0 && !byte.is_ascii_whitespace());
        let is_regular = self.framing_bits >= LEAST_BITS_UNCHECKED;
        let is_framed = match size {
            _ if stuffing.is_some() => is_regular,
            // Any text has lines, so they must also begin alike.
            Size::Delimited => is_marked && (start.len() > 1 || !start[0].is_ascii_alphanumeric()),
            Size::Counted(_) => is_regular && (is_marked || !end.is_empty()),
            Size::Fixed(_) => is_regular && is_marked,
            Size::ByType(..) => is_marked && start.len() > 1,
        };
        is_framed && self.explained >= LEAST_SHARE_UNCHECKED && self.different >= FEWEST_UNCHECKED
    }
}

fn lost(frames: &[Range<usize>], format: &Format, len: usize) -> f32 {
    let (Some(first), Some(last)) = (frames.first(), frames.last()) else { return 0.0 };
    // Without a start byte, a frame can take in any noise before it until its check happens to fit.
    let credible = 2 * format.frames.iter().map(Vec::len).max().unwrap_or(0);
    let lens = || frames.iter().map(|frame| frame.len().min(credible));
    let longest = lens().max().unwrap_or(0);
    let cut_off = first.start.min(longest) + (len - last.end).min(longest);
    let inside: usize = lens().sum();
    // By the mean length that all formats of a framing share, so that much noise favours none.
    let known: usize = format.frames.iter().map(Vec::len).sum();
    (len - inside - cut_off) as f32 * format.frames.len() as f32 / known.max(1) as f32
}

fn alignment(frames: &[Range<usize>], sample: &Sample) -> f32 {
    let starts = frames.first().is_some_and(|first| first.start == 0);
    let ends = sample.is_whole && frames.last().is_some_and(|last| last.end == sample.bytes.len());
    // The rows of a dump meet a few frames by chance, so only a majority counts.
    let after_gap = frames.iter().filter(|frame| sample.gaps.binary_search(&frame.start).is_ok());
    let follows_gaps = after_gap.count() * 2 > frames.len();

    let signs = [
        (starts, STARTS_WITH_A_FRAME),
        (ends, ENDS_WITH_A_FRAME),
        (follows_gaps, FOLLOWS_THE_GAPS),
    ];
    signs.iter().filter(|(holds, _)| *holds).map(|(_, bits)| bits).sum()
}
