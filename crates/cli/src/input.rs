//! What the commands read: a file or standard input, and the notation that it is in.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use tempfile::SpooledTempFile;
use wirebench_capture::{MAX_FILE, MAX_INPUT, Reading, Source};

use crate::{Error, remark};

/// What comes through a pipe is held in memory up to this length, and beyond it in a temporary file.
const MOST_HELD: usize = 16 << 20;

pub trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

/// Reads one byte past the limit at most, so that an endless input is refused too.
///
/// `prompt` tells someone at a terminal what to do, as in "paste a capture".
pub fn read(path: Option<&Path>, prompt: &str) -> Result<Vec<u8>, Error> {
    with_input(path, |file| {
        let mut bytes = Vec::new();
        stream(file, prompt).take(MAX_INPUT as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    })
}

/// The same for an input that may be too long to hold.
pub fn open(path: Option<&Path>, prompt: &str) -> Result<Box<dyn Seekable>, Error> {
    with_input(path, |file| match file {
        // Some of the system's files claim to be empty and are not.
        Some(file) if file.metadata().is_ok_and(|it| it.is_file() && it.len() > 0) => {
            Ok(Box::new(file) as Box<dyn Seekable>)
        }
        file => {
            let mut copy = SpooledTempFile::new(MOST_HELD);
            io::copy(&mut stream(file, prompt).take(MAX_FILE as u64 + 1), &mut copy)?;
            Ok(Box::new(copy))
        }
    })
}

/// Gives `job` the file, or `None` for standard input, and names the input in any error.
fn with_input<T>(
    path: Option<&Path>,
    job: impl FnOnce(Option<File>) -> io::Result<T>,
) -> Result<T, Error> {
    let path = path.filter(|path| *path != Path::new("-"));
    let name = path.map_or("standard input".into(), |path| path.display().to_string());
    path.map(File::open).transpose().and_then(job).map_err(|cause| Error::Read { name, cause })
}

fn stream(file: Option<File>, prompt: &str) -> Box<dyn Read> {
    if let Some(file) = file {
        return Box::new(file);
    }
    if io::stdin().is_terminal() {
        remark(&format!("{prompt}, then press Ctrl-D (Ctrl-Z and Enter on Windows)"));
    }
    Box::new(io::stdin().lock())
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
    let text = source.text().ok_or_else(|| Error::Text(format!("{name} is not text")))?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
