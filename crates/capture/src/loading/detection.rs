//! Finds the protocol of a capture that no text stands behind, on samples, while it is read.

use crate::detect::{Attempt, Contenders};
use crate::read::samples;
use crate::{Capture, Decoder, Spoken};

/// The options are chosen on a whole capture up to this length, and on this much of a longer one.
const OPTIONS_SAMPLE: usize = 512 << 10;
/// While the capture is shorter than this, they are chosen again as it grows.
const CONCLUSIVE: usize = 64 << 10;

pub struct Detection {
    contenders: Contenders,
    is_forced: bool,
    /// What has fitted a sample.
    known: Option<Spoken>,
    examined: usize,
    is_over: bool,
}

impl Detection {
    pub fn new(contenders: Contenders, is_forced: bool, known: Option<Spoken>) -> Self {
        Self { contenders, is_forced, known, examined: 0, is_over: false }
    }

    /// What to decode with from now on, if that is news. It looks again each time that the
    /// capture has doubled, until something fits.
    pub fn revise(&mut self, capture: &Capture, is_whole: bool) -> Option<(Spoken, Decoder)> {
        let is_due = capture.len() > if is_whole { self.examined } else { 2 * self.examined };
        if self.is_over || !is_due {
            return None;
        }
        let first = std::mem::replace(&mut self.examined, capture.len());
        let fitting = match self.known.take() {
            Some(spoken) => Some((0, spoken)),
            None => self.search(capture, first),
        };
        let Some((start, spoken)) = fitting else {
            return (self.is_forced && first == 0).then(|| settle(&self.contenders, capture, 0));
        };
        (self.known, self.is_over) = (Some(spoken.clone()), capture.len() >= CONCLUSIVE);
        let (settled, decoder) = settle(&self.contenders.like(&spoken), capture, start);
        // A start with no frames says less of the options than the sample did.
        let is_unfounded = decoder.has_caught_up(capture) && !decoder.tally().fits();
        Some(if is_unfounded { (spoken.clone(), spoken.decoder()) } else { (settled, decoder) })
    }

    /// The first sample from `first` on that a protocol fits.
    fn search(&self, capture: &Capture, first: usize) -> Option<(usize, Spoken)> {
        samples(capture.len() - first).find_map(|sample| {
            let start = first + sample.start;
            let excerpt = capture.excerpt(start, sample.len());
            let (Attempt { spoken, tally }, _) = self.contenders.contest(&excerpt);
            tally.fits().then_some((start, spoken))
        })
    }
}

fn settle(contenders: &Contenders, capture: &Capture, start: usize) -> (Spoken, Decoder) {
    if capture.len() <= OPTIONS_SAMPLE {
        return contenders.decode(capture);
    }
    let (spoken, _) = contenders.decode(&capture.excerpt(start, OPTIONS_SAMPLE));
    let decoder = spoken.decoder();
    (spoken, decoder)
}
