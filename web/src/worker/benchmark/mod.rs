//! Carries out the steps of a benchmark run.

mod checks;
mod frames;
mod stopwatch;

use crate::api::benchmark::{Measured, Step};

pub fn measure(step: &Step) -> Result<Measured, String> {
    let mut measured = Measured::default();
    match step {
        Step::Checks { payload } => measured.timings = checks::timings(*payload),
        Step::Misses(check) => measured.misses = checks::misses(*check)?,
        Step::Frames { protocol } => measured.rates.push(frames::rates(protocol)?),
    }
    Ok(measured)
}

fn seed() -> u64 {
    js_sys::Math::random().to_bits()
}
