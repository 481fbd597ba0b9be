//! The native half of `bench/frames.py`: it prints what `bench/frames.mjs` does.

use std::error::Error;
use std::time::Instant;
use std::{env, fs};

use wirebench_frames::{open, split};

const RUNS: usize = 15;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, job, path] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: native split|open FILE".into());
    };
    let bytes = fs::read(path)?;
    let (mut frames, mut seconds) = (0, f64::MAX);
    for _ in 0..RUNS {
        let start = Instant::now();
        frames = if job == "split" { split(&bytes)? } else { open(bytes.clone(), 1)? };
        seconds = seconds.min(start.elapsed().as_secs_f64());
    }
    println!(r#"{{"frames": {frames}, "seconds": {seconds}}}"#);
    Ok(())
}
