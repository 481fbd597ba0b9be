//! What to tell someone whose input gave little or nothing.

use wirebench_protocol::Options;

use crate::detect::Contenders;
use crate::files::Kind;
use crate::read::choose;
use crate::{Choices, Source};

/// Why there is no frame in the `len` bytes that were read as `how`.
pub fn nothing_found(source: &Source, choices: &Choices, len: usize, how: &str) -> String {
    if source.text().is_some_and(|text| text.trim().is_empty()) {
        return "The input is empty.".into();
    }
    if let Some(kind) = foreign_kind(source.bytes()).filter(|_| Kind::of(source).is_none()) {
        let fix = if kind.contains("gzip") { "Unpack it" } else { "Export it as text or CSV" };
        return format!("The input is {kind}, which wirebench cannot open. {fix}.");
    }
    let bytes = if len == 1 { "the 1 byte".into() } else { format!("the {len} bytes") };
    match &choices.protocol {
        _ if len == 0 => format!("No bytes were found when reading the input as {how}."),
        Some(chosen) => {
            format!("No {} frame is in {bytes}, read as {how}.", chosen.description().title)
        }
        None => format!("No protocol fits {bytes}, read as {how}."),
    }
}

/// What a file is, if it starts like a kind that is brought by mistake.
fn foreign_kind(bytes: &[u8]) -> Option<&'static str> {
    let signatures: [(&[u8], &str); 9] = [
        (b"PK\x03\x04", "a ZIP archive, as a spreadsheet or a Saleae session is"),
        (b"\xD0\xCF\x11\xE0", "an Office document"),
        (b"<SALEAE>", "a Saleae binary export"),
        (b"\x1F\x8B\x08", "compressed with gzip"),
        (b"%PDF-", "a PDF document"),
        (b"\x89PNG", "a picture"),
        (b"\xFF\xD8\xFF", "a picture"),
        (b"\xFF\xFE\0\0", "in UTF-32"),
        (b"\0\0\xFE\xFF", "in UTF-32"),
    ];
    signatures.iter().find(|(start, _)| bytes.starts_with(start)).map(|(_, kind)| *kind)
}

/// What detection would have chosen, if that gives more intact bytes than the user's choices did.
pub fn better_choice(source: &Source, choices: &Choices, intact_bytes: usize) -> Option<String> {
    // Its notations are for logs, and would find scraps in a file's own bytes.
    if Kind::of(source).is_some() {
        return None;
    }
    let everything = Contenders::new(None, &Options::default()).ok()?;
    let (recipe, attempt) = choose(source, None, &everything)?;
    if !attempt.tally.fits() || attempt.tally.intact_bytes <= intact_bytes {
        return None;
    }
    let unusual = attempt.spoken.unusual_options();
    let is_news = |&(key, value): &(&str, &str)| match choices.options.get(key) {
        Some(chosen) => chosen != value,
        None => unusual.get(key).is_some(),
    };
    let news: Options = attempt.spoken.options().iter().filter(is_news).collect();
    let with = if news == Options::default() { String::new() } else { format!(" with {news}") };
    let title = &attempt.spoken.description().title;
    Some(format!("{title}{with} fits better, reading the input as {}.", recipe.reading.title()))
}
