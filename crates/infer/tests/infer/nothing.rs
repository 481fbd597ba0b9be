//! Inputs that have no format.

use fastrand::Rng;

use crate::{infer, seeds};

fn assert_nothing(what: &str, input: impl Into<Vec<u8>>) {
    match infer(input) {
        Ok(inferred) => panic!("{what} gave\n{}", inferred.definition),
        Err(nothing) => assert!(nothing.advice.starts_with("No format was found"), "{what}"),
    }
}

#[test]
fn noise_has_no_format() {
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let len = 1 << rng.u32(4..13);
        let byte = |_| match seed % 5 {
            0 => rng.u8(..4),
            1 if rng.u8(..4) > 0 => 0,
            2 => rng.alphanumeric() as u8,
            _ => rng.u8(..),
        };
        assert_nothing(&format!("seed {seed}"), (0..len).map(byte).collect::<Vec<_>>());
    }
}

#[test]
fn a_long_capture_of_noise_has_none() {
    let mut rng = Rng::with_seed(1);
    assert_nothing("noise", (0..1 << 20).map(|_| rng.u8(..)).collect::<Vec<_>>());
}

#[test]
fn noise_has_none_in_lines_of_hex() {
    for seed in seeds(10) {
        let mut rng = Rng::with_seed(seed);
        let mut log = String::new();
        for _ in 0..50 {
            let len = if seed % 2 == 0 { 16 } else { rng.usize(4..20) };
            log += "RX:";
            log.extend((0..len).map(|_| format!(" {:02X}", rng.u8(..))));
            log += "\n";
        }
        assert_nothing(&format!("seed {seed}"), log);
    }
}

#[test]
fn prose_and_source_code_have_none() {
    assert_nothing("prose", include_str!("../../../../docs/architecture.md"));
    assert_nothing("code", include_str!("device.rs"));
}

#[test]
fn an_idle_line_has_none() {
    assert_nothing("no bytes", "");
    assert_nothing("one byte", [0x80]);
    assert_nothing("zeros", [0; 5000]);
    assert_nothing("one frame again and again", b"\xAA\x55\x01\x02\x03".repeat(50));
    assert_nothing("every byte in turn", (0..5000).map(|it| it as u8).collect::<Vec<_>>());
}
