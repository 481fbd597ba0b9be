//! Tries the ways to read one sample, and keeps the one in which a protocol finds most.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use super::page::Page;
use super::run::Runs;
use super::select::{self, Selection};
use super::transcript::Recipe;
use super::{Reading, Transcript, scan};
use crate::Decoded;
use crate::detect::{Attempt, Contenders};

/// Leaving a byte out must cost more than showing it as a stray.
const FOR_EACH_LEFT_OUT: i64 = 3;
const FOR_LABELS: i64 = 4;

/// A recipe, and how it did.
#[derive(Clone)]
pub struct Trial {
    pub recipe: Recipe,
    pub attempt: Attempt,
    /// Each different frame counts once, so that keeping reprints gains nothing.
    intact_bytes: usize,
    /// How many of the bytes that the sample plainly holds it leaves out.
    left_out: usize,
    /// For making sense of the text around the bytes.
    bonus: i64,
    has_doubtful_labels: bool,
}

impl Trial {
    pub fn merit(&self) -> (bool, bool, i64) {
        let (is_certain, fits, merit) = self.attempt.merit();
        (is_certain, fits, merit + self.bonus - FOR_EACH_LEFT_OUT * self.left_out.min(8) as i64)
    }

    /// Whether frames prove it, and all bytes are in them, but perhaps for one that is cut off.
    pub fn is_flawless(&self) -> bool {
        let tally = &self.attempt.tally;
        tally.is_certain() && tally.counts.damaged <= 1 && self.unexplained() < 32
    }

    fn score(&self) -> i64 {
        self.attempt.tally.score
    }

    fn unexplained(&self) -> usize {
        self.attempt.tally.unexplained_bytes
    }

    /// Whether this notation is better than `best`, which is a plainer one.
    fn beats(&self, best: &Self) -> bool {
        let only_drops_text =
            self.recipe.reading.is_literal() && self.score() + self.bonus <= best.score();
        let is_tidier = self.unexplained() + self.left_out < best.unexplained() + best.left_out
            && self.recipe.in_columns == best.recipe.in_columns;
        // Once frames have proved a notation, another must show more than further damaged ones.
        let shows_more = !best.attempt.tally.is_certain()
            || self.intact_bytes > best.intact_bytes
            || self.bonus > best.bonus && self.intact_bytes == best.intact_bytes
            || is_tidier;
        self.merit() > best.merit() && shows_more && !only_drops_text
    }

    fn mends(&self, best: &Self) -> bool {
        self.intact_bytes > best.intact_bytes && self.score() > best.score()
    }

    fn keeps_frames_of(&self, best: &Self) -> bool {
        let intact = |it: &Self| it.attempt.tally.intact_bytes;
        intact(self) > 0 && intact(self) >= intact(best)
    }

    fn labels_all_frames(&self) -> bool {
        let tally = &self.attempt.tally;
        let intact = tally.counts.frames - tally.counts.damaged;
        tally.with_labels + tally.against_labels + tally.counts.echoes >= intact
    }

    fn tidies(&self, best: &Self) -> bool {
        let is_no_worse = self.score() >= best.score() && self.unexplained() <= best.unexplained();
        is_no_worse && (self.score() > best.score() || self.unexplained() < best.unexplained())
    }
}

pub struct Search<'a> {
    page: &'a Page<'a>,
    contenders: Contenders,
    /// How many bytes the sample plainly holds.
    plain_len: usize,
    /// Each notation that was tried, with the runs that it found.
    scans: Vec<(Recipe, Runs)>,
    /// The hashes of the captures tried so far: most recipes give one of the same few.
    tried: HashSet<u64>,
    hasher: RandomState,
    best: Option<Trial>,
}

impl<'a> Search<'a> {
    pub fn new(page: &'a Page, contenders: Contenders, plain_len: usize) -> Self {
        let (scans, tried, hasher, best) = Default::default();
        Self { page, contenders, plain_len, scans, tried, hasher, best }
    }

    /// Tries every notation, or the one that is wanted. `raw` is the sample as bytes.
    pub fn try_notations(&mut self, raw: &[u8], wanted: Option<Reading>) {
        let readings = Reading::ALL.iter().map(|(reading, ..)| *reading);
        for reading in readings.filter(|&reading| wanted.is_none_or(|wanted| wanted == reading)) {
            if reading == Reading::Raw {
                let trial = self.judge(reading.into(), &Transcript::raw(raw));
                self.offer(trial);
                continue;
            }
            let layouts: &[bool] = match &self.page.table {
                Some(table) if !reading.is_literal() => &[table.is_certain(), !table.is_certain()],
                _ => &[false],
            };
            for &in_columns in layouts {
                self.try_scan(Recipe { in_columns, ..reading.into() });
            }
        }
        if let Some(best) = self.best.as_ref().filter(|best| best.attempt.tally.is_certain()) {
            self.contenders = self.contenders.like(&best.attempt.spoken);
        }
    }

    fn try_scan(&mut self, recipe: Recipe) {
        if let Ok(found) = scan::scan(self.page, recipe.reading, recipe.in_columns) {
            let trial = self.attempt(&found, recipe.clone());
            self.offer(trial);
            self.scans.push((recipe, found));
        }
    }

    /// Tries the other rules for telling data from the numbers around it.
    pub fn try_other_picks(&mut self) {
        let scans = std::mem::take(&mut self.scans);
        for (recipe, found) in scans.iter().filter(|(recipe, _)| !recipe.reading.is_literal()) {
            for pick in select::other_picks(found) {
                let selection = Selection { pick, ..Selection::default() };
                let trial = self.attempt(found, Recipe { selection, ..recipe.clone() });
                // A wider net always catches something, so it must catch more that is intact.
                let fitting = self.best.as_ref().filter(|best| best.attempt.tally.fits());
                let floor = fitting.map(|best| best.intact_bytes);
                self.offer(trial.filter(|trial| Some(trial.intact_bytes) > floor));
            }
        }
        self.scans = scans;
    }

    /// The best trial, once its details are tuned.
    pub fn finish(mut self) -> Option<Trial> {
        let mut best = self.best.take()?;
        let key = |recipe: &Recipe| (recipe.reading, recipe.in_columns);
        let mut scans = std::mem::take(&mut self.scans).into_iter();
        let Some((_, found)) = scans.find(|(recipe, _)| key(recipe) == key(&best.recipe)) else {
            return Some(best);
        };
        self.contenders = self.contenders.like(&best.attempt.spoken);
        if !best.recipe.reading.is_literal() {
            best = self.refine(&found, best);
        }
        Some(self.check_labels(&found, best))
    }

    fn offer(&mut self, trial: Option<Trial>) {
        let Some(trial) = trial else { return };
        if self.best.as_ref().is_none_or(|best| trial.beats(best)) {
            self.best = Some(trial);
        }
    }

    fn attempt(&mut self, found: &Runs, recipe: Recipe) -> Option<Trial> {
        let runs = recipe.selection.apply(found);
        let transcript = Transcript::assemble(self.page, found, runs, &recipe);
        self.judge(recipe, &transcript)
    }

    /// `None` if the recipe gives nothing new, or nothing to be trusted.
    fn judge(&mut self, recipe: Recipe, transcript: &Transcript) -> Option<Trial> {
        let capture = &transcript.capture;
        if capture.is_empty() || !self.tried.insert(self.hasher.hash_one(capture)) {
            return None;
        }
        let (attempt, decoder) = self.contenders.contest(capture);
        // Among so many recipes, one will pick out a few bytes that look like a frame.
        if !attempt.tally.is_certain() && transcript.bytes_read * 2 < self.plain_len {
            return None;
        }
        let intact = Decoded::new(capture, &decoder).frames().filter(|frame| frame.is_intact());
        let distinct: HashSet<_> = intact.map(|frame| frame.row().chars().bytes).collect();
        let is_labelled = capture.has_directions() || capture.has_times();
        let mends_line_ends = recipe.reading == Reading::Text && !self.page.has_cr_lf;
        Some(Trial {
            left_out: self.plain_len.saturating_sub(transcript.bytes_read),
            bonus: FOR_LABELS * i64::from(is_labelled) + i64::from(mends_line_ends),
            recipe,
            attempt,
            intact_bytes: distinct.iter().map(|bytes| bytes.len()).sum(),
            has_doubtful_labels: transcript.has_doubtful_labels,
        })
    }

    /// Takes slots in or out, one at a time, where that mends frames or sheds stray numbers.
    fn refine(&mut self, found: &Runs, mut best: Trial) -> Trial {
        self.tried.clear();
        for (slot, _) in select::slots(found) {
            let mut kept = best.recipe.selection.apply(found);
            kept.retain(|run| run.slot == slot);
            let may_shed = !kept.is_empty() && !kept.iter().any(select::is_plainly_data);
            let is_unlabelled = kept.iter().all(|run| !run.label.names_a_direction());
            let mut recipe = best.recipe.clone();
            recipe.selection.overruled.push((slot, kept.is_empty()));
            let Some(trial) = self.attempt(found, recipe) else { continue };
            // Among labelled frames, what has no label and is no good frame is something else.
            let is_aside = is_unlabelled
                && trial.labels_all_frames()
                && trial.keeps_frames_of(&best)
                && trial.unexplained() < best.unexplained();
            if trial.mends(&best) || may_shed && (trial.tidies(&best) || is_aside) {
                best = trial;
            }
        }

        let mut recipe = best.recipe.clone();
        recipe.selection.drops_counts = true;
        best = self.attempt(found, recipe).filter(|it| it.mends(&best)).unwrap_or(best);
        let mut recipe = best.recipe.clone();
        recipe.selection.drops_prefixes = true;
        self.attempt(found, recipe).filter(|it| it.keeps_frames_of(&best)).unwrap_or(best)
    }

    /// Doubtful labels stand only if requests go one way and replies the other.
    fn check_labels(&mut self, found: &Runs, best: Trial) -> Trial {
        let tally = &best.attempt.tally;
        let is_a_slaves_log = tally.paired > 0 && tally.with_labels == 0;
        if !best.has_doubtful_labels || tally.against_labels == 0 || is_a_slaves_log {
            return best;
        }
        self.tried.clear();
        self.attempt(found, Recipe { credulous: false, ..best.recipe.clone() }).unwrap_or(best)
    }
}
