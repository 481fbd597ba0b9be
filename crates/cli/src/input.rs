//! What the commands read: a file or standard input, and the notation that it is in.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use wirebench_capture::{MAX_INPUT, Reading, Source};

use crate::{Error, remark};

/// Reads one byte past the limit at most, so that an endless input is refused too.
///
/// `prompt` tells someone at a terminal what to do, as in "paste a capture".
pub fn read(path: Option<&Path>, prompt: &str) -> Result<Vec<u8>, Error> {
    let path = path.filter(|path| *path != Path::new("-"));
    let name = path.map_or("standard input".into(), |path| path.display().to_string());
    let failed = |cause| Error::Read { name: name.clone(), cause };
    let input: Box<dyn Read> = match path {
        Some(path) => Box::new(File::open(path).map_err(failed)?),
        None => {
            if io::stdin().is_terminal() {
                remark(&format!("{prompt}, then press Ctrl-D (Ctrl-Z and Enter on Windows)"));
            }
            Box::new(io::stdin().lock())
        }
    };
    let mut bytes = Vec::new();
    input.take(MAX_INPUT as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    Ok(bytes)
}

pub fn readings() -> impl TypedValueParser<Value = Reading> {
    let values = Reading::ALL.map(|(_, name, title, example)| {
        PossibleValue::new(name).help(format!("{title}: {example}"))
    });
    PossibleValuesParser::new(values)
        .try_map(|name| Reading::named(&name).ok_or("unknown notation"))
}

/// The same for a file of text, in whatever encoding.
pub fn read_text(name: &str, prompt: &str) -> Result<String, Error> {
    let source = Source::from_bytes(read(Some(Path::new(name)), prompt)?, None)?;
    source.text().map(String::from).ok_or_else(|| Error::Text(format!("{name} is not text")))
}
