//! Picks the samples on which readings are tried, and a reading for when no protocol fits.

use std::ops::Range;

use super::encoding::is_binary;
use super::page::Page;
use super::search::{Search, Trial};
use super::select::Selection;
use super::transcript::Recipe;
use super::{Reading, Source, scan};
use crate::detect::{Attempt, Contenders};

/// Every reading is tried on the input's start and, while nothing fits, on samples further on.
pub const SAMPLE: usize = 12 << 10;
const MOST_LATER_SAMPLES: usize = 6;
/// The last resort is this much in the plainest reading alone, for very long frames.
const LONG_SAMPLE: usize = 256 << 10;
/// In a text this long, plain hex is taken at its word, which saves trying every other reading.
const LONG: usize = 128 << 10;

/// The best way to read `source`, with the best protocol for it, which may still not fit.
pub fn choose(
    source: &Source,
    wanted: Option<Reading>,
    contenders: &Contenders,
) -> Option<(Recipe, Attempt)> {
    let (text, bytes) = (source.text().unwrap_or_default(), source.bytes());
    let mut best: Option<Trial> = None;
    for sample in samples(source.text().map_or(bytes.len(), str::len)) {
        let page = Page::sample(text, sample.clone());
        let raw = &bytes[sample.start.min(bytes.len())..sample.end.min(bytes.len())];
        let (plain, plain_len) = plainest(&page);
        let is_long = text.len() > LONG && wanted.is_none();
        if is_long && plain == Reading::Hex && is_all_hex(&page) {
            let mut search = Search::new(&page, contenders.clone(), plain_len);
            search.try_notations(raw, Some(plain));
            if let Some(trial) = search.finish().filter(Trial::is_flawless) {
                return Some((trial.recipe, trial.attempt));
            }
        }
        let mut search = Search::new(&page, contenders.clone(), plain_len);
        search.try_notations(raw, wanted.or((sample.len() == LONG_SAMPLE).then_some(plain)));
        // This is for layouts such as tables, which are the same all the way through.
        if sample == (0..SAMPLE) {
            search.try_other_picks();
        }
        best = search.finish().into_iter().chain(best).max_by_key(Trial::merit);
        if best.as_ref().is_some_and(|best| best.attempt.tally.fits()) {
            break;
        }
    }
    best.map(|best| (best.recipe, best.attempt))
}

/// Whether no other notation could find more: every line has bytes in hex, and little else.
fn is_all_hex(page: &Page) -> bool {
    let found = scan::scan(page, Reading::Hex, false).unwrap_or_default();
    let runs = Selection::default().apply(&found);
    let digits: usize = runs.iter().map(|run| 2 * run.cells.len()).sum();
    let letters = page.blanked.iter().filter(|byte| byte.is_ascii_alphanumeric()).count();
    let lines = runs.chunk_by(|run, next| run.line == next.line).count();
    lines == page.lines.len() && digits * 4 >= letters * 3 && page.table.is_none()
}

/// Where to look in an input of `len` bytes, in order.
pub fn samples(len: usize) -> impl Iterator<Item = Range<usize>> {
    let count = (len.saturating_sub(1) / SAMPLE).min(MOST_LATER_SAMPLES);
    // Even, so as not to start between the two digits of a byte.
    let step = (len.saturating_sub(SAMPLE) / count.max(1)).next_multiple_of(2);
    let short = (0..=count).map(move |index| index * step..index * step + SAMPLE);
    short.chain((len > SAMPLE).then_some(0..LONG_SAMPLE))
}

/// How to show the bytes when no protocol can tell.
pub fn fallback(source: &Source, wanted: Option<Reading>) -> Recipe {
    let guess = || plainest(&Page::sample(source.text().unwrap_or_default(), 0..SAMPLE)).0;
    wanted.unwrap_or_else(guess).into()
}

/// The plainest notation that finds nearly as many bytes as any, and how many.
pub fn plainest(page: &Page) -> (Reading, usize) {
    use Reading::{Decimal, Dump, Escaped, Hex, NineBit, Raw};
    // Random bytes can pass for text in a legacy code page, but not without control codes.
    if page.text.chars().filter(is_binary).count() * 100 > page.text.len() {
        return (Raw, 0);
    }
    let sizes = [Dump, Hex, Escaped, NineBit, Decimal].map(|reading| {
        let found = scan::scan(page, reading, false).unwrap_or_default();
        let runs = Selection::default().apply(&found);
        let stands = match reading {
            Dump => runs.iter().any(|run| run.continues),
            Hex => true,
            _ => runs.iter().any(|run| run.convincing),
        };
        (reading, if stands { runs.iter().map(|run| run.cells.len()).sum() } else { 0 })
    });
    let most = sizes.iter().map(|(_, size)| *size).max().unwrap_or(0);
    sizes.into_iter().find(|(_, size)| *size > 0 && size * 3 >= most * 2).unwrap_or((Raw, 0))
}
