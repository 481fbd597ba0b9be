//! The ways to read an input as bytes, likeliest first.

use wirebench_capture::{Error, Reading, Source, Unframed};

/// Enough for the longest sample, in the most wasteful log.
const MOST_READ: usize = 512 << 10;
/// A log spends no more characters than this on a byte. Fewer bytes are scraps of some other text.
const MOST_CHARACTERS_A_BYTE: usize = 12;
/// Those that the plainest notation can hide.
const OTHERS: [Reading; 6] = [
    Reading::Raw,
    Reading::Text,
    Reading::Decimal,
    Reading::ShortHex,
    Reading::SwappedDump,
    Reading::Base64,
];

/// At least one reading of the start of `source`, each with other bytes.
pub fn readings(source: &Source, wanted: Option<Reading>) -> Result<Vec<Unframed>, Error> {
    if wanted.is_none() && Unframed::needs_no_reading(source) {
        return Ok(vec![Unframed::new(source, None)?]);
    }
    let shortened = shortened(source)?;
    let source = shortened.as_ref().unwrap_or(source);
    let plainest = Unframed::new(source, wanted)?;
    let Some(text) = source.text().filter(|_| wanted.is_none()) else { return Ok(vec![plainest]) };

    let is_scraps = |it: &Unframed| it.capture.len() * MOST_CHARACTERS_A_BYTE < text.len();
    let mut readings = Vec::new();
    if is_scraps(&plainest) || looks_like_sentences(text) {
        readings.push(Unframed::new(source, Some(Reading::Raw))?);
    }
    let others = OTHERS.into_iter().filter_map(|it| Unframed::new(source, Some(it)).ok());
    for other in [plainest].into_iter().chain(others) {
        let is_new = readings.iter().all(|known| known.capture != other.capture);
        if is_new && !is_scraps(&other) {
            readings.push(other);
        }
    }
    Ok(readings)
}

/// Lines such as `:0103006B` are hex too, but a log has spaces, and its lines start with no mark.
fn looks_like_sentences(text: &str) -> bool {
    let is_marked = |line: &&str| {
        let has_mark = line.starts_with(|it: char| !it.is_alphanumeric() && !"[{<".contains(it));
        has_mark && !line.contains([' ', '\t', '\\'])
    };
    text.lines().filter(is_marked).count() * 2 > text.lines().count()
}

fn shortened(source: &Source) -> Result<Option<Source>, Error> {
    if source.bytes().len() <= MOST_READ {
        return Ok(None);
    }
    let start = Source::from_bytes(source.bytes()[..MOST_READ].to_vec(), None);
    start.map(Some)
}
