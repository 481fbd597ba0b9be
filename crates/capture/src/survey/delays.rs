//! Any number of delays, in a fixed space.

use super::entry;
use crate::Micros;

/// How often each delay came, to three digits.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Delays {
    /// The shortest first.
    counts: Vec<(Micros, usize)>,
    extremes: Option<(Micros, Micros)>,
}

impl Delays {
    /// One below 0 shows that a clock was set, and is left out.
    pub(super) fn add(&mut self, delay: Micros) {
        if delay < 0 {
            return;
        }
        let step = Micros::pow(10, delay.checked_ilog10().unwrap_or(0).saturating_sub(2));
        let rounded = delay.saturating_add(step / 2) / step * step;
        entry(&mut self.counts, rounded, |it| it.0, || (rounded, 0)).1 += 1;
        let (least, most) = self.extremes.unwrap_or((delay, delay));
        self.extremes = Some((least.min(delay), most.max(delay)));
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.count_below(Micros::MAX)
    }

    pub(super) fn count_below(&self, limit: Micros) -> usize {
        self.counts.iter().take_while(|(delay, _)| *delay < limit).map(|(_, count)| count).sum()
    }

    /// The shortest, the median and the longest.
    pub fn spread(&self) -> Option<[Micros; 3]> {
        let (least, most) = self.extremes?;
        let (half, mut seen) = (self.count() / 2, 0);
        let median = self.counts.iter().find(|(_, count)| {
            seen += count;
            seen > half
        });
        Some([least, median?.0.clamp(least, most), most])
    }

    /// Each delay with how often it came, the shortest first.
    pub fn counts(&self) -> &[(Micros, usize)] {
        &self.counts
    }
}
