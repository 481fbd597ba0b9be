//! Files that say what they are: our exports, packet captures and logic analysers' recordings.

#[path = "../common/mod.rs"]
mod common;
mod exports;
mod packets;
mod recordings;
mod write_packets;
mod write_recordings;

use wirebench_capture::{Analysis, Choices, Format, Source};

fn export(analysis: &Analysis, format: Format) -> Vec<u8> {
    let mut file = Vec::new();
    analysis.write(format, Default::default(), &mut file).unwrap();
    file
}

fn try_open(file: &[u8]) -> Result<Analysis, String> {
    let source = Source::from_bytes(file.into(), None).unwrap();
    Analysis::new(&source, &Choices::default()).map_err(|error| error.to_string())
}
