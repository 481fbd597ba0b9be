//! Formats drawn at random.

use fastrand::Rng;

use crate::device::{Day, Device};
use crate::line::heard;
use crate::{infer, intact_frames, seeds};

const HEARD: usize = 50;
const FRESH: usize = 100;
const DAMAGED: usize = 5;

#[test]
fn nineteen_definitions_in_twenty_decode_fresh_traffic_and_reject_damage() {
    let seeds = seeds(200);
    let (count, mut failures) = (seeds.clone().count(), 0);
    for seed in seeds {
        let mut rng = Rng::with_seed(seed);
        let device = Device::random(&mut rng);
        if let Err(failure) = judge(&device, &mut rng) {
            println!("seed {seed}: {device:02X?}\n{failure}\n");
            failures += 1;
        }
    }
    println!("{} of {count} definitions are right", count - failures);
    assert!(failures * 20 <= count, "{failures} of {count} failed");
}

fn judge(device: &Device, rng: &mut Rng) -> Result<(), String> {
    let frames = device.frames(HEARD, Day::First, rng).into_iter().map(|frame| frame.bytes);
    let definition = infer(heard(frames, rng)).map_err(|nothing| nothing.advice)?.definition;
    let failed = |why: &str| Err(format!("{why}:\n{definition}"));

    let fresh = device.frames(FRESH, Day::Later, rng);
    let sent: Vec<_> = fresh.iter().map(|frame| frame.bytes.clone()).collect();
    if intact_frames(&definition, &sent.concat()) != sent {
        return failed("it splits fresh traffic wrongly");
    }
    for frame in &fresh[..DAMAGED] {
        let mut damaged = frame.bytes.clone();
        // Bit 5 would only change the case of a hex digit.
        damaged[rng.usize(frame.guarded.clone())] ^= 1 << rng.u8(..5);
        if intact_frames(&definition, &damaged).contains(&damaged) {
            return failed("it accepts a damaged frame");
        }
    }
    Ok(())
}
