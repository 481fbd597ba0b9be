//! From an input to the check that its frames carry, in one call.

use wirebench_checksum::identify::{Candidate, Identification, Note, identify};

use crate::read::{Lister, Listing};
use crate::{Analysis, Choices, Error, Reading, Source};

/// Enough for the most frames that identification takes.
const MOST_READ: usize = 2 << 20;
/// Tried in turn while the likeliest notation shows no check.
const OTHER_READINGS: &[Reading] = &[
    Reading::Hex,
    Reading::Text,
    Reading::PlainText,
    Reading::Decimal,
    Reading::ShortHex,
    Reading::Escaped,
    Reading::HexGroups,
    Reading::Dump,
    Reading::Binary,
    Reading::Mixed,
    Reading::Base64,
    Reading::TextInProse,
];
const MOST_TRIED: usize = 8;
/// Each further way to read the input is one more chance of a coincidence, so it must show more.
const LEAST_BITS_OTHERWISE: f32 = 16.0;

/// An input, read as frames, and what their check might be.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Identified {
    /// The frames, as they were read.
    pub frames: Vec<Vec<u8>>,
    /// The line of the text on which each starts, from 1. Empty if a protocol found the frames.
    pub lines: Vec<usize>,
    /// Words to follow "read as".
    pub how_it_was_read: String,
    /// The best first. Empty if nothing fits.
    pub candidates: Vec<Candidate>,
    /// Sentences on what could not be read, and on what would help.
    pub notes: Vec<String>,
}

/// One way to read the input, and what it showed.
struct Trial {
    listing: Listing,
    title: String,
    found: Identification,
}

impl Identified {
    /// Reads one frame from each line of `source`. Without a `reading`, the check chooses among
    /// the notations, and a known protocol may split the frames instead.
    pub fn new(source: &Source, reading: Option<Reading>) -> Result<Self, Error> {
        let whole = source.text().unwrap_or_default();
        let text = first_lines(whole);
        let lister = Lister::new(text);
        let likeliest = reading.unwrap_or_else(|| lister.likeliest());
        let mut best = Trial::new(lister.list(likeliest)?, likeliest.title().into());
        if reading.is_none() && !best.is_final() {
            best = best.or_better(other_listings(source, &lister, likeliest));
        }

        let Trial { listing: Listing { frames, lines, slips: mut notes }, title, found } = best;
        if text.len() < whole.len() {
            notes.push(format!("Only the first {} MiB were read.", MOST_READ >> 20));
        }
        match (frames.is_empty(), source.text()) {
            (true, None) => {
                notes.push("The input is binary. Write one frame a line, as hex.".into())
            }
            (true, Some(_)) => notes.push("The input has no frames. Write one a line.".into()),
            (false, _) => notes.extend(found.notes.iter().map(Note::to_string)),
        }
        Ok(Self { frames, lines, how_it_was_read: title, candidates: found.candidates, notes })
    }

    /// Such as `fits 7 of 8 frames; damaged: frame 3 (line 5)`.
    pub fn fit_of(&self, candidate: &Candidate) -> String {
        const MOST_NAMED: usize = 8;
        let Candidate { fitting, damaged, .. } = candidate;
        if damaged.is_empty() {
            return match fitting {
                1 => "fits the one frame".into(),
                _ => format!("fits all {fitting} frames"),
            };
        }
        let name = |&index: &usize| match self.lines.get(index) {
            Some(line) => format!("frame {} (line {line})", index + 1),
            None => format!("frame {}", index + 1),
        };
        let mut names: Vec<_> = damaged.iter().take(MOST_NAMED).map(name).collect();
        if damaged.len() > MOST_NAMED {
            names.push(format!("{} more", damaged.len() - MOST_NAMED));
        }
        let total = fitting + damaged.len();
        format!("fits {fitting} of {total} frames; damaged: {}", names.join(", "))
    }
}

impl Trial {
    fn new(listing: Listing, title: String) -> Self {
        Self { found: identify(&listing.frames), listing, title }
    }

    fn bits(&self) -> f32 {
        self.found.candidates.first().map_or(0.0, |best| best.bits)
    }

    fn is_final(&self) -> bool {
        self.bits() >= LEAST_BITS_OTHERWISE
    }

    fn or_better(self, others: impl Iterator<Item = (Listing, String)>) -> Self {
        let mut tried = vec![self.listing.frames.clone()];
        // To bound the time, only one further search may run into the bound on its work.
        for (listing, title) in others {
            if !could_hold_checks(&listing) || tried.contains(&listing.frames) {
                continue;
            }
            let trial = Self::new(listing, title);
            if trial.is_final() {
                return trial;
            }
            if tried.len() == MOST_TRIED || trial.found.notes.contains(&Note::Unfinished) {
                break;
            }
            tried.push(trial.listing.frames);
        }
        self
    }
}

/// In the wrong notation, a text falls into scraps of a byte or two.
fn could_hold_checks(listing: &Listing) -> bool {
    listing.frames.iter().filter(|frame| frame.len() >= 3).count() * 2 > listing.frames.len()
}

fn other_listings(
    source: &Source,
    lister: &Lister,
    likeliest: Reading,
) -> impl Iterator<Item = (Listing, String)> {
    let titled =
        |listing: Result<_, _>, reading: Reading| Some((listing.ok()?, reading.title().into()));
    let by_protocol = std::iter::once_with(|| split_by_protocol(source));
    let line_ends =
        std::iter::once_with(move || titled(lister.list_line_ends(likeliest), likeliest));
    // As characters, spaced hex has patterns of its own that pass for an XOR.
    let is_spaced = is_spaced_hex(first_lines(source.text().unwrap_or_default()));
    let others = OTHER_READINGS
        .iter()
        .filter(move |it| !(is_spaced && it.is_literal()))
        .map(move |&it| titled(lister.list(it), it));
    by_protocol.chain(line_ends).chain(others).flatten()
}

/// Whether most lines have three pairs of hex digits in a row.
fn is_spaced_hex(text: &str) -> bool {
    let is_pair = |word: &&str| word.len() == 2 && word.bytes().all(|it| it.is_ascii_hexdigit());
    let has_pairs = |line: &&str| {
        let words: Vec<_> = line.split_whitespace().collect();
        words.windows(3).any(|three| three.iter().all(is_pair))
    };
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    lines().filter(has_pairs).count() * 2 > lines().count()
}

/// The frames that Decode finds, for a stream or a log whose lines are not frames.
fn split_by_protocol(source: &Source) -> Option<(Listing, String)> {
    let start = match source.text() {
        Some(text) => Source::from_text(first_lines(text).into()),
        None => {
            Source::from_bytes(source.bytes().iter().take(MOST_READ / 8).copied().collect(), None)
        }
    };
    let analysis = Analysis::new(&start.ok()?, &Choices::default()).ok()?;
    let protocol = &analysis.spoken()?.description().title;
    let frames = analysis.decoded().frames().map(|frame| frame.row().chars().bytes.to_vec());
    let title = format!("{}, split as {protocol}", analysis.how_it_was_read());
    Some((Listing { frames: frames.collect(), ..Listing::default() }, title))
}

/// As many whole lines as make up [`MOST_READ`], or that much of the first.
fn first_lines(text: &str) -> &str {
    if text.len() <= MOST_READ {
        return text;
    }
    let end = (0..=MOST_READ).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    &text[..text[..end].rfind('\n').unwrap_or(end)]
}
