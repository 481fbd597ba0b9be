//! Finds the protocol that a command names.

use std::path::Path;
use std::sync::Arc;

use wirebench_protocol::definition::{self, GALLERY};
use wirebench_protocol::{Protocol, protocol};

use crate::{Error, input};

/// A built-in protocol, one from the gallery, or else a definition's file.
pub fn load(name: &str) -> Result<Arc<dyn Protocol>, Error> {
    let unknown = match protocol(name) {
        Ok(built_in) => return Ok(built_in),
        Err(unknown) => unknown,
    };
    let is_path = name.contains(['/', '\\', '.']) || Path::new(name).is_file();
    let source = match GALLERY.iter().find(|(other, _)| other.eq_ignore_ascii_case(name)) {
        Some((_, source)) => source.to_string(),
        None if is_path => input::read_text(name, "type a definition")?,
        None => return Err(unknown.into()),
    };
    definition::parse(&source).map_err(|cause| Error::Mistake { name: name.into(), cause })
}
