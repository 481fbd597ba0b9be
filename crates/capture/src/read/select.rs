//! Decides which runs are data, and which are counters, lengths and other numbers.

use std::collections::{HashMap, HashSet};

use super::run::{Run, Runs, Style};

/// The most slots that are tried one by one.
const MOST_SLOTS: usize = 24;

/// A rule for keeping runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pick {
    /// Those that look like data, or stand where data does on other lines.
    #[default]
    Likely,
    /// The last of each line, as in a manual's table of fields.
    LineEnds,
    /// The first of each line, as in a listing with comments.
    LineStarts,
    /// All in one style, as in source code.
    Styled(Style),
    /// Those in one slot, as in a log with a byte a line.
    Only(u32),
}

/// A rule, and the exceptions to it.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub pick: Pick,
    /// Slots in which the rule is overruled, with whether they are kept.
    pub overruled: Vec<(u32, bool)>,
    /// Drops a run's first or last byte where that is a count of the others.
    pub drops_counts: bool,
    /// Drops a run that the next starts with, as where a log prints its buffer each time it grows.
    pub drops_prefixes: bool,
}

impl Selection {
    pub fn apply(&self, found: &Runs) -> Vec<Run> {
        let runs = &found.runs;
        let vouches = |run: &&Run| run.convincing || run.is_in_column && stands_as_data(run);
        let mut vouched_for: Vec<_> = runs.iter().filter(vouches).map(|run| run.slot).collect();
        vouched_for.dedup();
        let vouched_for = HashSet::<u32>::from_iter(vouched_for);
        let is_picked = |index: usize, run: &Run| match self.pick {
            Pick::Likely => stands_as_data(run) || vouched_for.contains(&run.slot),
            Pick::LineEnds => run.ends_line,
            Pick::LineStarts => index == 0 || runs[index - 1].line != run.line,
            Pick::Styled(style) => run.style == style,
            Pick::Only(slot) => run.slot == slot,
        };
        let kept = runs.iter().enumerate().filter(|&(index, run)| {
            let overruled = self.overruled.iter().find(|(slot, _)| *slot == run.slot);
            overruled
                .map_or_else(|| is_picked(index, run) && !is_ruler(found, run), |(_, kept)| *kept)
        });
        let mut kept: Vec<_> = kept.map(|(_, run)| *run).collect();
        if self.drops_counts && kept.len() > 1 {
            kept.iter_mut().for_each(|run| drop_count(found, run));
        }
        if self.drops_prefixes {
            kept.dedup_by(|next, run| {
                let grows = is_prefix(found, run, next);
                if grows {
                    *run = *next;
                }
                grows
            });
        }
        kept
    }
}

fn drop_count(found: &Runs, run: &mut Run) {
    let others = run.cells.len() - 1;
    // A count in decimal may have been read as hex.
    let is_count =
        |byte: u8| others > 0 && [others, others / 10 * 16 + others % 10].contains(&byte.into());
    if found.bytes(run).next().is_some_and(is_count) {
        run.cells.start += 1;
    } else if found.bytes(run).next_back().is_some_and(is_count) {
        run.cells.end -= 1;
    }
}

fn is_prefix(found: &Runs, run: &Run, next: &Run) -> bool {
    let is_alike = run.label.has_words
        && run.slot == next.slot
        && run.label.word == next.label.word
        && run.label.verb == next.label.verb;
    let len = run.cells.len();
    is_alike
        && (3..next.cells.len()).contains(&len)
        && found.bytes(run).eq(found.bytes(next).take(len))
}

/// Whether it ends a line that has a direction before it, or nothing.
fn stands_as_data(run: &Run) -> bool {
    run.ends_line && (!run.label.has_words || run.label.word.or(run.label.verb).is_some())
}

/// The heading of a dump's columns: 00 01 02 and so on.
fn is_ruler(found: &Runs, run: &Run) -> bool {
    run.cells.len() == 16 && found.bytes(run).eq(0..16)
}

/// The rules besides [`Pick::Likely`] that could make a difference.
pub fn other_picks(found: &Runs) -> Vec<Pick> {
    let mut styles: Vec<_> =
        found.runs.iter().map(|run| run.style).filter(|it| *it != Style::Bare).collect();
    styles.sort_unstable();
    styles.dedup();
    let frequent = slots(found).into_iter().filter(|(_, count)| *count >= 4).take(6);
    let picks =
        [Pick::LineEnds, Pick::LineStarts].into_iter().chain(styles.into_iter().map(Pick::Styled));
    picks.chain(frequent.map(|(slot, _)| Pick::Only(slot))).collect()
}

/// Slots with their number of runs, the fullest first.
pub fn slots(found: &Runs) -> Vec<(u32, usize)> {
    let mut sizes = HashMap::<u32, (usize, usize)>::new();
    for run in &found.runs {
        let (bytes, count) = sizes.entry(run.slot).or_default();
        *bytes += run.cells.len();
        *count += 1;
    }
    let mut slots: Vec<_> = sizes.into_iter().collect();
    slots.sort_unstable_by_key(|&(slot, size)| std::cmp::Reverse((size, slot)));
    slots.into_iter().take(MOST_SLOTS).map(|(slot, (_, count))| (slot, count)).collect()
}

/// Whether a run stands so plainly as data that it is shown even if it is noise.
pub fn is_plainly_data(run: &Run) -> bool {
    run.convincing && run.ends_line && (!run.label.has_words || run.label.names_a_direction())
}
