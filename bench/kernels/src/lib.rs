//! The checksum kernels and their peers, as a small module to test and time in a browser.
//!
//! It is no part of the app. `scripts/build-kernels.sh` builds it with the app's settings.

mod agreement;
mod checks;
mod peers;

use std::hint::black_box;

use wasm_bindgen::prelude::*;

pub use agreement::compare_with_textbook;
use checks::{CHECKS, Function};

/// The name of each check that has a kernel.
#[wasm_bindgen]
pub fn checks() -> Vec<String> {
    CHECKS.iter().map(|check| check.name.into()).collect()
}

/// One implementation of a check, with a buffer to run it on.
#[wasm_bindgen]
pub struct Contender {
    function: Function,
    bytes: Vec<u8>,
}

#[wasm_bindgen]
impl Contender {
    /// `code` is `tuned`, `textbook` or `peer`.
    #[wasm_bindgen(constructor)]
    pub fn new(check: &str, code: &str, bytes: Vec<u8>) -> Result<Contender, String> {
        let check = checks::named(check)?;
        let function = match code {
            "tuned" => check.tuned,
            "textbook" => check.textbook,
            "peer" => check.peer,
            _ => return Err(format!("there is no code `{code}`")),
        };
        Ok(Self { function, bytes })
    }

    /// Where the buffer lies in the module's memory.
    pub fn address(&self) -> usize {
        self.bytes.as_ptr() as usize
    }

    /// Computes the check `times` times, and returns it.
    pub fn run(&self, times: u32) -> u32 {
        // Hidden from the optimiser, each call is a real one on unknown bytes.
        let function = black_box(self.function);
        let mut value = 0;
        for _ in 0..times {
            value = function(&self.bytes);
        }
        value
    }
}
