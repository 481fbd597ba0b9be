//! Checks from the catalogue.

use fastrand::Rng;
use wirebench_checksum::identify::{Note, Offset, Spelling, Strength, identify};
use wirebench_checksum::{Algorithm, algorithm, algorithms};

use crate::traffic::{Format, accepts, random_bytes, rounds};

fn frames(format: &Format, name: &str, count: usize) -> Vec<Vec<u8>> {
    let algorithm = algorithm(name).unwrap();
    format.frames(&mut Rng::with_seed(1), count, algorithm.width(), |it| algorithm.compute(it))
}

/// Any byte of these is the check of the others, so one in the header is reported at the end.
fn has_mirrors(algorithm: &Algorithm) -> bool {
    let names = ["XOR-8", "XOR-8/INVERTED", "LRC-8", "SUM-8/ONES-COMPLEMENT", "INTERNET"];
    names.contains(&algorithm.name().unwrap())
}

#[test]
fn eight_frames_put_the_right_name_first() {
    let (mut trials, mut twins, mut missed) = (0, 0, Vec::new());
    for seed in 0..rounds(4) {
        let mut rng = Rng::with_seed(seed);
        for algorithm in algorithms() {
            let mut format = Format::random(&mut rng);
            format.check_comes_first &= !has_mirrors(algorithm);
            let frames = format.frames(&mut rng, 40, algorithm.width(), |it| algorithm.compute(it));
            let found = identify(&frames[..8]).candidates;
            trials += 1;
            match found.first() {
                Some(best) if best.check == (*algorithm).into() => {
                    assert!(frames.iter().all(|it| accepts(best, it)), "{algorithm} {format:?}");
                    assert!(format.is_placed_like(best, &frames[0]), "{algorithm} {format:?}");
                }
                // In this format, another name gives the same check for every frame.
                Some(best)
                    if best.check.is_named() && frames.iter().all(|it| accepts(best, it)) =>
                {
                    twins += 1;
                }
                best => {
                    println!("{algorithm} in {format:?} gave {best:?}");
                    missed.push(algorithm);
                }
            }
        }
    }
    let names: Vec<_> = missed.iter().map(ToString::to_string).collect();
    println!("{trials} trials, {twins} with an equivalent name first; missed: {names:?}");
    // Where one polynomial is a factor of another, eight frames may by chance fit both.
    assert!(missed.len() * 1000 <= trials, "{names:?}");
    assert!(twins * 100 <= trials);
}

#[test]
fn a_damaged_frame_is_tolerated_and_named() {
    let mut rng = Rng::with_seed(2);
    for algorithm in algorithms().iter().filter(|it| it.is_common()) {
        let format = Format { header: vec![0x7E], trailer: vec![0x0D], ..Format::default() };
        let mut frames = format.frames(&mut rng, 8, algorithm.width(), |it| algorithm.compute(it));
        let victim = rng.usize(0..8);
        if rng.bool() {
            frames[victim][2] ^= 0x10;
        } else {
            frames[victim].truncate(2);
        }
        let best = &identify(&frames).candidates[0];
        assert_eq!((best.check.algorithm, &best.damaged), (*algorithm, &vec![victim]));
    }
}

#[test]
fn a_constant_header_does_not_hide_the_name() {
    let header = vec![0xAA, 0x55, 0x01];
    let format = Format { header, little_endian: true, one_length: true, ..Format::default() };
    let found = identify(&frames(&format, "CRC-16/MODBUS", 8)).candidates;
    assert_eq!(found.len(), 1);
    assert_eq!(found[0].check.to_string(), "CRC-16/MODBUS");
    assert_eq!((found[0].layout.covered.start, found[0].strength()), (3, Strength::Strong));
}

#[test]
fn mirror_solutions_resolve_to_the_check_at_the_end() {
    for name in ["XOR-8", "LRC-8"] {
        let format = Format { header: vec![0x02], trailer: vec![0x03], ..Format::default() };
        let found = identify(&frames(&format, name, 200)).candidates;
        assert_eq!(found.len(), 1, "{name}");
        assert_eq!(found[0].layout.field.start, Offset::FromEnd(2), "{name}");
    }
}

#[test]
fn a_header_and_its_data_may_each_have_a_check() {
    let (short, long) = (algorithm("CRC-8/SMBUS").unwrap(), algorithm("CRC-16/XMODEM").unwrap());
    let mut rng = Rng::with_seed(3);
    let frame = |len| {
        let (header, data) = (random_bytes(&mut rng, 4), random_bytes(&mut rng, len));
        let format = Format::default();
        let header = format.frame(&header, short.compute(&header), 8);
        [header, format.frame(&data, long.compute(&data), 16)].concat()
    };
    let found = identify(&(4..12).map(frame).collect::<Vec<_>>()).candidates;
    let places = found.iter().map(|it| (it.check.algorithm, it.layout.field.start));
    let expected = [(long, Offset::FromEnd(2)), (short, Offset::FromStart(4))];
    assert_eq!(places.collect::<Vec<_>>(), expected);
}

#[test]
fn a_narrow_check_may_sit_in_the_high_bits_or_in_three_digits() {
    let mut rng = Rng::with_seed(4);
    let mmc = algorithm("CRC-7/MMC").unwrap();
    let commands = Format::default().frames(&mut rng, 8, 8, |it| mmc.compute(it) << 1 | 1);
    let best = &identify(&commands).candidates[0];
    assert_eq!((best.check.algorithm, best.layout.field.shift), (mmc, 1));

    let dect = algorithm("CRC-12/DECT").unwrap();
    let texts = (0..8).map(|_| format!("T={}", rng.u32(..)));
    let lines = texts.map(|text| format!("{text}{:03x}", dect.compute(text.as_bytes())));
    let best = &identify(&lines.collect::<Vec<_>>()).candidates[0];
    let field = best.layout.field;
    assert_eq!((best.check.algorithm, field.len, field.spelling), (dect, 3, Spelling::Hex));
}

#[test]
fn few_frames_ask_for_more() {
    let found = identify(&frames(&Format::default(), "CRC-8/SMBUS", 3));
    assert_eq!(found.candidates[0].strength(), Strength::Weak);
    assert_eq!(found.candidates[0].notes, [Note::MoreFrames]);

    let found = identify(&frames(&Format::default(), "CRC-8/SMBUS", 1));
    assert_eq!((found.candidates, found.notes), (vec![], vec![Note::TooFewFrames(1)]));
}

#[test]
fn names_that_the_frames_cannot_tell_apart_are_both_given() {
    // With the address 01 left out, the negated sum is the inverted one.
    let format = Format { address: vec![0x01], ..Format::default() };
    let found = identify(&frames(&format, "LRC-8", 8));
    let names: Vec<_> = found.candidates.iter().map(|it| it.check.to_string()).collect();
    assert_eq!(names, ["LRC-8", "SUM-8/ONES-COMPLEMENT"]);
    assert_eq!(found.notes, [Note::Rivals]);
}
