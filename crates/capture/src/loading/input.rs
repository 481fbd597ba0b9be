//! A long input, in chunks of bytes or of text.

use std::io::{Read, Seek, SeekFrom};

use crate::{Error, MAX_FILE, Source};

trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

pub struct Input {
    reader: Box<dyn Seekable>,
    pub len: usize,
    /// Where the next chunk starts.
    pub at: usize,
}

impl Input {
    pub fn new(mut reader: impl Read + Seek + 'static) -> Result<Self, Error> {
        let len = usize::try_from(reader.seek(SeekFrom::End(0))?).unwrap_or(usize::MAX);
        if len > MAX_FILE {
            return Err(Error::FileTooLarge);
        }
        Ok(Self { reader: Box::new(reader), len, at: 0 })
    }

    pub fn is_done(&self) -> bool {
        self.at == self.len
    }

    /// Up to `len` bytes from `start`.
    pub fn bytes_at(&mut self, start: usize, len: usize) -> Result<Vec<u8>, Error> {
        let mut bytes = vec![0; len.min(self.len - start)];
        self.reader.seek(SeekFrom::Start(start as u64))?;
        self.reader.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    pub fn next_bytes(&mut self, len: usize) -> Result<Vec<u8>, Error> {
        let bytes = self.bytes_at(self.at, len)?;
        self.at += bytes.len();
        Ok(bytes)
    }

    /// About `len` more bytes, as text.
    pub fn next_text(&mut self, len: usize, encoding: &str) -> Result<Source, Error> {
        let mut bytes = self.bytes_at(self.at, len)?;
        if self.at + bytes.len() < self.len {
            bytes.truncate(whole_characters(&bytes, encoding));
        }
        self.at += bytes.len();
        Source::from_bytes(bytes, Some(encoding))
    }
}

/// How many of `bytes` to take so as not to cut a character in two.
fn whole_characters(bytes: &[u8], encoding: &str) -> usize {
    let high_half = match encoding {
        "UTF-16LE" => 1,
        "UTF-16BE" => 0,
        // No encoding of the others has a byte below `0` inside a character, or ends one in ASCII
        // after ASCII.
        _ => {
            let ends = |pair: &[u8]| pair[1] < b'0' || pair.is_ascii();
            return bytes.windows(2).rposition(ends).map_or(bytes.len(), |at| at + 2);
        }
    };
    let even = bytes.len() & !1;
    let opens_pair = even > 2 && bytes[even - 2 + high_half] & 0xFC == 0xD8;
    if opens_pair { even - 2 } else { even }
}
