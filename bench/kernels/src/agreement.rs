//! The property that every kernel must have: it gives what the textbook loop gives.
//!
//! `cargo test` runs this on the portable vectors, and the browser tests on WebAssembly's.

use std::iter::repeat_with;

use fastrand::Rng;
use wasm_bindgen::prelude::*;

use crate::checks::{self, Function};

/// Past each kernel's threshold, and past the first block of each.
const EVERY_LENGTH_TO: usize = 2700;
const LONGEST: usize = 70_000;
const ALIGNMENTS: usize = 16;

/// Returns how many inputs agree, or describes the first that does not.
#[wasm_bindgen]
pub fn compare_with_textbook(check: &str, seed: u32) -> Result<usize, String> {
    let check = checks::named(check)?;
    compare(check.tuned, check.textbook, &mut Rng::with_seed(seed.into()))
}

fn compare(tuned: Function, textbook: Function, rng: &mut Rng) -> Result<usize, String> {
    let size = LONGEST + ALIGNMENTS;
    let fillings = [
        ("random", repeat_with(|| rng.u8(..)).take(size).collect()),
        // The largest sums. Fletcher's counts FF as 0, so FE is tried too.
        ("FF", vec![0xFF; size]),
        ("FE", vec![0xFE; size]),
        ("00", vec![0x00; size]),
    ];
    let mut count = 0;
    for (filling, buffer) in &fillings {
        for (start, len) in places(rng) {
            let bytes = &buffer[start..start + len];
            let (found, expected) = (tuned(bytes), textbook(bytes));
            if found != expected {
                let input = format!("{len} {filling} bytes from offset {start}");
                return Err(format!("{input} give {found:X}, not {expected:X}"));
            }
            count += 1;
        }
    }
    Ok(count)
}

/// The start and length of each input.
fn places(rng: &mut Rng) -> Vec<(usize, usize)> {
    let mut lengths: Vec<_> = (0..=EVERY_LENGTH_TO).collect();
    lengths.extend(4096 - 20..4096 + 20);
    lengths.extend([65_535, 65_536, 65_537, LONGEST]);
    lengths.extend(repeat_with(|| rng.usize(..LONGEST)).take(20));

    let mut places: Vec<_> = lengths.iter().map(|&len| (rng.usize(..ALIGNMENTS), len)).collect();
    for len in [17, 521, 4105] {
        places.extend((0..ALIGNMENTS).map(|start| (start, len)));
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checks::CHECKS;

    #[test]
    fn each_kernel_agrees_with_its_textbook_loop() {
        for check in &CHECKS {
            assert_eq!(compare_with_textbook(check.name, 1).err(), None, "{}", check.name);
        }
    }

    #[test]
    fn the_textbook_loops_give_the_published_values() {
        let values = CHECKS.each_ref().map(|check| (check.textbook)(b"123456789"));
        assert_eq!(values, [0x31, 0xDD, 0x01DD, 0x23, 0xFE23, 0x1EDE, 0x4B37, 0xCBF4_3926]);
    }

    #[test]
    fn a_fault_at_one_length_is_found() {
        let faulty: Function = |bytes| u32::from(bytes.len() == 1025);
        let report = compare(faulty, |_| 0, &mut Rng::with_seed(1)).unwrap_err();
        assert!(report.starts_with("1025 random bytes"), "{report}");
    }
}
