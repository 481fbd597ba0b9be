//! Formats drawn at random.

use std::ops::Range;

use fastrand::Rng;

use crate::device::{Day, Device};
use crate::line::heard;
use crate::{infer, intact_frames, seeds};

const HEARD: usize = 50;
const FRESH: usize = 100;
const DAMAGED: usize = 5;

#[test]
fn nineteen_definitions_in_twenty_decode_fresh_traffic_and_reject_damage() {
    assert!(share_right(seeds(200), Day::Later, 0) >= 0.95);
}

/// No capture can then tell a zero address from a length's high byte, or always an end byte from
/// a start byte.
#[test]
fn most_hold_if_the_capture_stops_anywhere_and_addresses_change() {
    assert!(share_right(seeds(100), Day::InCompany, 12) >= 0.8);
}

fn share_right(seeds: Range<u64>, day: Day, most_cut_off: usize) -> f64 {
    let (count, mut right) = (seeds.clone().count(), 0);
    for seed in seeds {
        let mut rng = Rng::with_seed(seed);
        let device = Device::random(&mut rng);
        let frames = device.frames(HEARD, Day::First, &mut rng).into_iter().map(|it| it.bytes);
        let mut capture = heard(frames, &mut rng);
        capture.truncate(capture.len() - rng.usize(..=most_cut_off));
        match judge(capture, &device, day, &mut rng) {
            Ok(()) => right += 1,
            Err(failure) => println!("seed {seed}: {device:02X?}\n{failure}\n"),
        }
    }
    println!("{right} of {count} definitions are right");
    f64::from(right) / count as f64
}

fn judge(capture: Vec<u8>, device: &Device, day: Day, rng: &mut Rng) -> Result<(), String> {
    let definition = infer(capture).map_err(|nothing| nothing.advice)?.definition;
    let failed = |why: &str| Err(format!("{why}:\n{definition}"));

    let fresh = device.frames(FRESH, day, rng);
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
