//! Frames with no check, and input that is odd or big.

use fastrand::Rng;
use wirebench_checksum::identify::{MOST_FRAMES, Note, Strength, identify};
use wirebench_checksum::{crc16_modbus, sum8};

use crate::traffic::{Format, random_bytes, rounds};

/// How many of `trials` sets of 1 to 12 frames yield a candidate. None may be more than weak.
fn false_finds(trials: u64, frame: impl Fn(&mut Rng, usize, usize) -> Vec<u8>) -> u64 {
    let finds = (0..trials).filter(|&seed| {
        let mut rng = Rng::with_seed(seed);
        let (count, shortest, spread) = (rng.usize(1..=12), rng.usize(4..16), rng.usize(0..2) * 8);
        let frames = (0..count).map(|index| {
            let len = shortest + rng.usize(0..=spread);
            frame(&mut rng, index, len)
        });
        let found = identify(&frames.collect::<Vec<_>>()).candidates;
        assert!(found.iter().all(|it| it.strength() == Strength::Weak), "seed {seed}: {found:?}");
        !found.is_empty()
    });
    finds.count() as u64
}

#[test]
fn random_frames_yield_none() {
    let trials = rounds(100);
    let finds = false_finds(trials, |rng, _, len| random_bytes(rng, len));
    println!("random bytes: {finds} false finds in {trials}");
    assert!(finds * 1000 <= trials);
}

#[test]
fn headers_counters_and_small_values_are_not_taken_for_a_check() {
    let trials = rounds(100);
    let finds = false_finds(trials, |rng, index, len| {
        let readings = (0..len).map(|at| if at % 2 == 0 { 0 } else { rng.u8(0..16) });
        let header = [0xAA, 0x55, len as u8, index as u8];
        header.into_iter().chain(readings).chain([0x0D, 0x0A]).collect()
    });
    println!("telemetry without a check: {finds} false finds in {trials}");
    assert!(finds * 100 <= trials);
}

#[test]
fn repeats_add_no_evidence() {
    let frames = Format::default().frames(&mut Rng::with_seed(1), 4, 8, |it| sum8(it).into());
    let repeated: Vec<_> = frames.iter().cycle().take(100).collect();
    let (once, often) = (&identify(&frames).candidates[0], &identify(&repeated).candidates[0]);
    assert_eq!((often.bits, often.fitting), (once.bits, 100));
    assert_eq!(identify(&[&frames[0]; 100]).candidates, []);
}

#[test]
fn zeros_and_empty_frames_yield_none() {
    let zeros: Vec<_> = (0..20).map(|len| vec![0; len]).collect();
    assert_eq!(identify(&zeros).candidates, []);
    assert_eq!(identify(&[[]; 3]).notes, [Note::TooFewFrames(1)]);
    assert_eq!(identify(&[[0]; 0]).notes, [Note::TooFewFrames(0)]);
}

#[test]
fn frames_past_the_limit_are_left_out() {
    let (mut rng, count) = (Rng::with_seed(2), MOST_FRAMES + 5);
    let found =
        identify(&Format::default().frames(&mut rng, count, 16, |it| crc16_modbus(it).into()));
    assert_eq!((found.candidates[0].fitting, found.notes), (MOST_FRAMES, vec![Note::LeftOut(5)]));
}

#[test]
fn the_search_of_long_frames_ends_and_says_so() {
    let mut rng = Rng::with_seed(3);
    let frames: Vec<_> = (0..8).map(|index| random_bytes(&mut rng, 4000 + 99 * index)).collect();
    assert_eq!(identify(&frames).notes, [Note::NothingFits, Note::Unfinished]);
}
