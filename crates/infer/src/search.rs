//! The search of one sample, in steps.

use crate::checks;
use crate::framing::{Anchor, Framing, Framings};
use crate::sample::Sample;
use crate::trial::Trial;

const ANCHORS_A_STEP: usize = 32;
/// Once a format explains this much, no framing with far fewer cells can do better.
const CONCLUSIVE: f64 = 0.8;

pub struct Search {
    sample: Sample,
    /// Otherwise it stops if no framing has a likely check.
    is_thorough: bool,
    stage: Stage,
    framings: Vec<Framing>,
    /// With the index of its framing.
    best: Option<(usize, Trial)>,
}

/// Each with the index of what it takes up next.
enum Stage {
    Framing(Vec<Anchor>, Framings, usize),
    /// Looking for a likely check in each framing.
    Checking(usize),
    /// There is none, so judging each framing by itself.
    Unchecked(usize),
    /// Looking for any check in the best of them.
    Solving,
    Done,
}

impl Search {
    pub fn new(sample: Sample, is_thorough: bool) -> Self {
        let stage = Stage::Framing(Anchor::all(&sample), Framings::default(), 0);
        Self { sample, is_thorough, stage, framings: Vec::new(), best: None }
    }

    /// Does a little more. It gives the share that is done, or nothing once all is.
    pub fn step(&mut self) -> Option<f32> {
        let count = self.framings.len();
        self.stage = match std::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Framing(anchors, mut found, next) if next < anchors.len() => {
                for anchor in anchors[next..].iter().take(ANCHORS_A_STEP) {
                    found.add(anchor, &self.sample);
                }
                Stage::Framing(anchors, found, next + ANCHORS_A_STEP)
            }
            Stage::Framing(_, found, _) => {
                self.framings = found.shortlist(&self.sample);
                Stage::Checking(0)
            }
            Stage::Checking(next) if next < count => {
                self.look_for_check(next);
                Stage::Checking(next + 1)
            }
            Stage::Checking(_) if !self.is_thorough => Stage::Done,
            Stage::Checking(_) if self.best.is_none() => Stage::Unchecked(0),
            Stage::Unchecked(next) if next < count => {
                self.offer(next, Trial::best(&self.framings[next], &[], &self.sample));
                Stage::Unchecked(next + 1)
            }
            Stage::Checking(_) | Stage::Unchecked(_) => Stage::Solving,
            Stage::Solving => {
                self.solve();
                Stage::Done
            }
            Stage::Done => Stage::Done,
        };
        self.progress()
    }

    /// The best format, if any is good enough.
    pub fn finish(self) -> Option<Trial> {
        let (_, best) = self.best?;
        (best.format.check.is_some() || best.is_beyond_doubt()).then_some(best)
    }

    fn progress(&self) -> Option<f32> {
        let share = |next: usize, count: usize| next.min(count) as f32 / count.max(1) as f32;
        match &self.stage {
            Stage::Framing(anchors, _, next) => Some(0.2 * share(*next, anchors.len())),
            Stage::Checking(next) => Some(0.2 + 0.5 * share(*next, self.framings.len())),
            Stage::Unchecked(next) => Some(0.7 + 0.1 * share(*next, self.framings.len())),
            Stage::Solving => Some(0.8),
            Stage::Done => None,
        }
    }

    fn look_for_check(&mut self, index: usize) {
        let framing = &self.framings[index];
        let is_outdone = self.best.as_ref().is_some_and(|(index, best)| {
            let has_fewer = framing.cells.len() * 4 < self.framings[*index].cells.len() * 3;
            best.explained >= CONCLUSIVE && has_fewer
        });
        let is_outdone = is_outdone && framing.stuffing.is_none();
        let findings = if is_outdone { Vec::new() } else { checks::search(framing) };
        if !findings.is_empty() {
            self.offer(index, Trial::best(framing, &findings, &self.sample));
        }
    }

    fn solve(&mut self) {
        let Some((index, best)) = self.best.as_mut().filter(|it| it.1.may_hide_a_check()) else {
            return;
        };
        let framing = &self.framings[*index];
        let Some(trial) = Trial::best(framing, &checks::solve(framing), &self.sample) else {
            return;
        };
        let is_better = best.format.check.is_none() || trial.merit() > best.merit();
        if trial.format.check.is_some() && is_better {
            *best = trial;
        }
    }

    fn offer(&mut self, index: usize, trial: Option<Trial>) {
        let Some(trial) = trial else { return };
        if self.best.as_ref().is_none_or(|(_, best)| trial.merit() > best.merit()) {
            self.best = Some((index, trial));
        }
    }
}
