//! The decoder alone, as a small module to time and weigh in a browser.
//!
//! It is no part of the app. `scripts/build-kernels.sh` builds it with the app's settings.

use std::io::{self, Read, Seek, SeekFrom};

use wasm_bindgen::prelude::*;
use wirebench_capture::{Capture, Choices, Decoded, Decoder, Loading, Piece};
use wirebench_protocol::{Options, protocol};

/// Splits, checks and pairs a stream of Modbus RTU, and returns its number of intact frames.
#[wasm_bindgen]
pub fn split(stream: &[u8]) -> Result<usize, String> {
    let rtu = protocol("modbus-rtu").map_err(|error| error.to_string())?;
    let mut capture = Capture::default();
    capture.push(Piece::new(stream));
    let mut decoder = Decoder::new(rtu.dialect(&Options::default()).into(), false);
    decoder.update(&capture);
    Ok(intact(Decoded::new(&capture, &decoder)))
}

/// Opens a file that holds `block` `times` times, detecting everything. Returns the same.
#[wasm_bindgen]
pub fn open(block: Vec<u8>, times: u32) -> Result<usize, String> {
    let file = Repeated { len: block.len() as u64 * u64::from(times), block, at: 0 };
    let analysis = Loading::new(file, None, &Choices::default()).and_then(Loading::finish);
    Ok(intact(analysis.map_err(|error| error.to_string())?.decoded()))
}

fn intact(decoded: Decoded) -> usize {
    decoded.counts().frames - decoded.counts().damaged
}

/// A long file that takes no memory, as one on a disk takes none.
struct Repeated {
    block: Vec<u8>,
    len: u64,
    at: u64,
}

impl Read for Repeated {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let rest = &self.block[(self.at % self.block.len() as u64) as usize..];
        let len = rest.take(self.len.saturating_sub(self.at)).read(out)?;
        self.at += len as u64;
        Ok(len)
    }
}

impl Seek for Repeated {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.at = match to {
            SeekFrom::Start(at) => at,
            SeekFrom::End(step) => self.len.saturating_add_signed(step),
            SeekFrom::Current(step) => self.at.saturating_add_signed(step),
        };
        Ok(self.at)
    }
}
