//! What a link carries: named texts, deflated and written in base64.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

const VERSION: u32 = 1;
/// A link unpacks to no more bytes than this.
pub const LARGEST: usize = 256 << 10;

/// Why a link cannot be made or opened.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// It is over [`LARGEST`].
    #[error("it holds more than the {} KiB that a link may", LARGEST >> 10)]
    TooLarge,
    /// Its format version is above ours.
    #[error("it is from a newer wirebench (format {0}); update to open it")]
    Newer(u32),
    /// It does not unpack.
    #[error("it is damaged; a chat or mail program may have cut it short")]
    Damaged,
}

/// Texts by name, in order. A name may come more than once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Link(Vec<(String, String)>);

impl Link {
    /// Adds a text. Its name has no line break.
    pub fn add(&mut self, name: &str, text: &str) {
        self.0.push((name.into(), text.into()));
    }

    /// The first text with this name.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(other, _)| other == name).map(|(_, text)| text.as_str())
    }

    /// The texts whose names start with `prefix`, under the rest of their names.
    pub fn under(&self, prefix: &str) -> Vec<(String, String)> {
        let rest = |(name, text): &(String, String)| {
            Some((name.strip_prefix(prefix)?.into(), text.clone()))
        };
        self.0.iter().filter_map(rest).collect()
    }

    /// Letters, digits, `.`, `-` and `_`, which a URL carries as they are.
    pub fn pack(&self) -> Result<String, Error> {
        let entry = |(name, text): &(String, String)| format!("{} {name}\n{text}", text.len());
        let plain: String = self.0.iter().map(entry).collect();
        if plain.len() > LARGEST {
            return Err(Error::TooLarge);
        }
        Ok(format!(
            "{VERSION}.{}",
            URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(plain.as_bytes(), 9))
        ))
    }

    /// Reads what [`Self::pack`] gave.
    pub fn unpack(packed: &str) -> Result<Self, Error> {
        let (version, data) = packed.split_once('.').ok_or(Error::Damaged)?;
        match version.parse() {
            Ok(VERSION) => {}
            Ok(newer) if newer > VERSION => return Err(Error::Newer(newer)),
            _ => return Err(Error::Damaged),
        }
        // The end of a sentence is often taken for a part of its link.
        let data = data.trim_end_matches(['.', ',', ')']);
        let deflated = URL_SAFE_NO_PAD.decode(data).map_err(|_| Error::Damaged)?;
        let plain = decompress_to_vec_zlib_with_limit(&deflated, LARGEST).map_err(|error| {
            if error.status == TINFLStatus::HasMoreOutput {
                Error::TooLarge
            } else {
                Error::Damaged
            }
        })?;
        str::from_utf8(&plain).ok().and_then(Self::read).ok_or(Error::Damaged)
    }

    fn read(mut plain: &str) -> Option<Self> {
        let mut link = Self::default();
        while !plain.is_empty() {
            let (head, rest) = plain.split_once('\n')?;
            let (len, name) = head.split_once(' ')?;
            let (text, rest) = rest.split_at_checked(len.parse().ok()?)?;
            link.add(name, text);
            plain = rest;
        }
        Some(link)
    }
}
