//! Files that say what they are. Each is read whole, and only its decoding takes steps.

use super::detection::Detection;
use super::input::Input;
use crate::detect::Contenders;
use crate::files::{Kind, Opened};
use crate::read::Transcript;
use crate::{Analysis, Choices, Error, Source};

/// What a file is that starts with `head`, unless the user has said how to read it.
pub fn kind_of(head: &Source, choices: &Choices) -> Option<Kind> {
    Kind::of(head).filter(|_| choices.reading.is_none())
}

/// Reads and decodes a file that is all in `source`.
pub fn analyse(kind: Kind, source: &Source, choices: &Choices) -> Result<Analysis, Error> {
    let opened = kind.open_source(source, &choices.contenders()?)?;
    let (mut analysis, mut detection) = undecoded(opened, choices)?;
    let capture = &analysis.transcript.capture;
    if let Some((spoken, decoder)) = detection.revise(capture, true) {
        (analysis.spoken, analysis.decoder) = (Some(spoken), decoder);
    }
    analysis.decoder.update(capture);
    analysis.add_notes(source, choices);
    Ok(analysis)
}

/// Reads all of a long file.
pub(super) fn read(
    kind: Kind,
    input: &mut Input,
    head: &Source,
    choices: &Choices,
) -> Result<(Analysis, Detection), Error> {
    let (bytes, contenders) = (input.next_bytes(input.len)?, choices.contenders()?);
    let opened = match head.unusual_encoding().filter(|name| name.starts_with("UTF-16")) {
        Some(name) if kind.is_text() => {
            kind.open_source(&Source::from_bytes(bytes, Some(name))?, &contenders)?
        }
        _ => kind.open(&bytes, &contenders)?,
    };
    undecoded(opened, choices)
}

fn undecoded(opened: Opened, choices: &Choices) -> Result<(Analysis, Detection), Error> {
    let detection = match stated(&opened, choices) {
        Some(contenders) => Detection::new(contenders, true, None),
        None => Detection::new(choices.contenders()?, choices.protocol.is_some(), None),
    };
    let mut analysis = Analysis::undecoded(Transcript::of(opened.capture), &opened.origin);
    analysis.notes = opened.notes;
    Ok((analysis, detection))
}

/// The protocol that an export names, if it is known and the user has chosen no other. A few
/// frames with a weak check might not be detected by themselves.
fn stated(opened: &Opened, choices: &Choices) -> Option<Contenders> {
    let (name, options) = opened.stated.as_ref().filter(|_| choices.protocol.is_none())?;
    let protocol = choices.library.protocols().into_iter().find(|protocol| {
        let description = protocol.description();
        description.name == *name || description.title == *name
    })?;
    // As a choice, `echo=off` would say more than it did as a default.
    let options = options.iter().filter(|&option| option != ("echo", "off"));
    let options = options.filter(|(key, _)| choices.options.get(key).is_none());
    Contenders::new(Some(&protocol), &options.chain(choices.options.iter()).collect()).ok()
}
