//! Checks that are not in the catalogue.

use fastrand::Rng;
use wirebench_checksum::identify::{Candidate, Note, identify};
use wirebench_checksum::{Algorithm, CrcParams, Kind, algorithm, sum8, sum16, xor8};

use crate::traffic::{Format, accepts, random_bytes, rounds};

const WIDTHS: [u32; 9] = [8, 8, 12, 16, 16, 24, 31, 32, 64];

fn random_crc(rng: &mut Rng, width: u32) -> Algorithm {
    let refin = rng.bool();
    let refout = refin != (rng.u8(0..8) == 0);
    let [poly, init, xorout] = [(); 3].map(|()| rng.u128(0..1 << width));
    Algorithm::from_params(CrcParams { width, poly: poly | 1, init, refin, refout, xorout })
        .unwrap()
}

fn solve(parameters: &str, format: &Format) -> Candidate {
    let crc = algorithm(parameters).unwrap();
    let frames = format.frames(&mut Rng::with_seed(1), 8, crc.width(), |it| crc.compute(it));
    identify(&frames).candidates.remove(0)
}

fn poly(algorithm: &Algorithm) -> Option<(u32, u128, bool, bool)> {
    let Kind::Crc(params) = algorithm.kind() else { return None };
    Some((params.width, params.poly, params.refin, params.refout))
}

#[test]
fn eight_frames_give_an_unknown_crc_that_fits_further_frames() {
    let (mut trials, mut missed) = (0, Vec::new());
    for seed in 0..rounds(10) {
        let mut rng = Rng::with_seed(seed);
        for width in WIDTHS {
            let (crc, format) = (random_crc(&mut rng, width), Format::random(&mut rng));
            let frames = format.frames(&mut rng, 40, width, |it| crc.compute(it));
            let found = identify(&frames[..8]).candidates;
            let is_right = found.first().is_some_and(|best| {
                let is_open = best.notes.iter().any(|it| matches!(it, Note::FewLengths(_)));
                let predicts = frames.iter().all(|frame| accepts(best, frame));
                poly(&best.check.algorithm) == poly(&crc) && (predicts || is_open)
            });
            trials += 1;
            missed.extend((!is_right).then(|| format!("{crc} in {format:?} gave {found:?}")));
        }
    }
    println!("{trials} trials, {} missed: {missed:#?}", missed.len());
    assert!(missed.len() * 40 <= trials);
}

#[test]
fn a_damaged_frame_does_not_stop_the_algebra() {
    let crc = algorithm("width=16,poly=0x2F15,init=0x1D0F,refin=true,xorout=0xFFFF").unwrap();
    for victim in 0..8 {
        let mut rng = Rng::with_seed(victim as u64);
        let format = Format { trailer: vec![0x7E], ..Format::default() };
        let mut frames = format.frames(&mut rng, 8, 16, |it| crc.compute(it));
        frames[victim][1] ^= 0x04;
        let best = &identify(&frames).candidates[0];
        assert_eq!((best.check.algorithm, &best.damaged), (crc, &vec![victim]));
    }
}

#[test]
fn a_crc_is_not_taken_for_the_xor_that_it_implies() {
    // (x^8 + 1)(x^16 + x^12 + x^5 + 1).
    let parameters = "width=24,poly=0x113121,init=0xFFFFFF,xorout=0x000001";
    let best = solve(parameters, &Format::default());
    assert_eq!(poly(&best.check.algorithm), Some((24, 0x11_3121, false, false)));
}

#[test]
fn one_length_leaves_init_and_xorout_open() {
    let parameters = "width=16,poly=0x2F15,init=0x1234,xorout=0x5678";
    let best = solve(parameters, &Format { one_length: true, ..Format::default() });
    assert_eq!(poly(&best.check.algorithm), Some((16, 0x2F15, false, false)));
    assert_eq!(best.notes, [Note::OneLength]);
}

#[test]
fn lengths_that_are_far_apart_leave_some_bits_open() {
    // x^2 + x + 1 divides this polynomial, and x^24 + 1 but not x^8 + 1.
    let crc = algorithm("width=16,poly=0xC009,init=0x1234,xorout=0x5678").unwrap();
    let mut rng = Rng::with_seed(5);
    let frame = |step: usize| {
        let data = random_bytes(&mut rng, 3 * step);
        Format::default().frame(&data, crc.compute(&data), 16)
    };
    let best = &identify(&(1..9).map(frame).collect::<Vec<_>>()).candidates[0];
    assert!(matches!(best.notes[..], [Note::FewLengths(_)]), "{:?}", best.notes);
}

#[test]
fn equivalent_solutions_are_counted_and_the_plainest_is_given() {
    // x + 1 divides this polynomial once.
    let parameters = "width=16,poly=0x8005,init=0xBEEF,refin=true,xorout=0";
    let best = solve(parameters, &Format::default());
    assert_eq!(best.check.algorithm, algorithm(parameters).unwrap());
    assert_eq!(best.notes, [Note::Equivalents(1), Note::PolynomialOf("CRC-16/MODBUS")]);
}

#[test]
fn the_range_starts_where_init_is_plain() {
    let parameters = "width=16,poly=0x2F15,init=0xFFFF";
    let best = solve(parameters, &Format { header: vec![0xAA, 0x55], ..Format::default() });
    assert_eq!(best.check.algorithm, algorithm(parameters).unwrap());
    assert_eq!(best.layout.covered.start, 2);
    assert!(best.notes.contains(&Note::ConstantStart));
}

#[test]
fn the_constant_of_a_sum_is_found() {
    type Compute = fn(&[u8]) -> u16;
    let cases: [(&str, u32, Compute); 4] = [
        ("XOR-8 ^ 0x5A", 8, |it| (xor8(it) ^ 0x5A).into()),
        ("SUM-8 + 0x33", 8, |it| sum8(it).wrapping_add(0x33).into()),
        ("LRC-8 + 0x55", 8, |it| 0x55u8.wrapping_sub(sum8(it)).into()),
        // Its low byte alone is a named check.
        ("SUM-16 + 0x5500", 16, |it| sum16(it) + 0x5500),
    ];
    for (name, width, compute) in cases {
        let format = Format { trailer: vec![0x16], ..Format::default() };
        let frames = format.frames(&mut Rng::with_seed(6), 8, width, |it| compute(it).into());
        let best = &identify(&frames).candidates[0];
        assert_eq!(best.check.to_string(), name);
        assert!(format.is_placed_like(best, &frames[0]), "{name}");
    }
}
