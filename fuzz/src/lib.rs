//! A function for each parser. It takes any bytes, and panics only if the parser is at fault.

mod checks;
mod filters;
mod fixtures;
mod handing_on;
mod inputs;
mod protocols;
mod seeds;
mod settings;

pub use filters::filter;
pub use handing_on::{link, workspace};
pub use inputs::{file, identify, journal, paste, sigrok, typed};
pub use protocols::{decoder, definition};
pub use settings::{scenario, watch};

pub struct Target {
    pub name: &'static str,
    pub run: fn(&[u8]),
    /// Inputs to start from, out of the project's fixtures.
    pub seeds: fn() -> Vec<Vec<u8>>,
}

pub const TARGETS: &[Target] = &[
    Target { name: "paste", run: paste, seeds: seeds::pastes },
    Target { name: "typed", run: typed, seeds: seeds::pasted_lines },
    Target { name: "identify", run: identify, seeds: seeds::pasted_lines },
    Target { name: "decoder", run: decoder, seeds: seeds::streams },
    Target { name: "definition", run: definition, seeds: seeds::definitions },
    Target { name: "scenario", run: scenario, seeds: seeds::scenarios },
    Target { name: "watch", run: watch, seeds: seeds::watch_tables },
    Target { name: "file", run: file, seeds: seeds::files },
    Target { name: "sigrok", run: sigrok, seeds: seeds::samples },
    Target { name: "journal", run: journal, seeds: seeds::journals },
    Target { name: "filter", run: filter, seeds: seeds::filters },
    Target { name: "link", run: link, seeds: seeds::links },
    Target { name: "workspace", run: workspace, seeds: seeds::workspaces },
];

/// The text before the first zero byte, and the bytes after it.
fn text_and_bytes(data: &[u8]) -> (String, &[u8]) {
    let mut parts = data.splitn(2, |&byte| byte == 0);
    let text = String::from_utf8_lossy(parts.next().unwrap_or_default());
    (text.into(), parts.next().unwrap_or_default())
}
