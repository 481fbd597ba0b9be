//! A browser's files as Rust's readers and writers. Neither is ever all in the worker's memory.

use std::io::{self, Read, Seek, SeekFrom, Write};

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

pub struct BlobReader {
    blob: Blob,
    at: u64,
}

impl BlobReader {
    pub fn new(blob: Blob) -> Self {
        Self { blob, at: 0 }
    }

    fn next(&self, len: usize) -> Result<Uint8Array, JsValue> {
        let part =
            self.blob.slice_with_f64_and_f64(self.at as f64, (self.at + len as u64) as f64)?;
        Ok(Uint8Array::new(&FileReaderSync::new()?.read_as_array_buffer(&part)?.into()))
    }
}

impl Read for BlobReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let gone =
            |_| io::Error::other("it is a folder, or has been changed or moved; open it again");
        let bytes = self.next(buffer.len()).map_err(gone)?;
        let len = bytes.length() as usize;
        bytes.copy_to(&mut buffer[..len]);
        self.at += len as u64;
        Ok(len)
    }
}

impl Seek for BlobReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.at = match to {
            SeekFrom::Start(at) => at,
            SeekFrom::End(step) => (self.blob.size() as u64).saturating_add_signed(step),
            SeekFrom::Current(step) => self.at.saturating_add_signed(step),
        };
        Ok(self.at)
    }
}

/// Each write makes a `Blob`, so it wants a large buffer in front.
#[derive(Default)]
pub struct BlobWriter(Array);

impl BlobWriter {
    pub fn blob(&self) -> io::Result<Blob> {
        joined(&self.0)
    }
}

fn joined(parts: &Array) -> io::Result<Blob> {
    Blob::new_with_blob_sequence(parts)
        .map_err(|_| io::Error::other("the browser has no room for it"))
}

impl Write for BlobWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.push(&joined(&Array::of1(&Uint8Array::from(bytes)))?.into());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
