//! `wirebench infer`.

mod common;

use common::run;

/// A log of frames with start bytes, a length, data and a sum.
fn log(numbers: std::ops::Range<u8>) -> String {
    let line = |number: u8| {
        let data = (0..number % 7).map(|index| number.wrapping_mul(37 + 2 * index));
        let body: Vec<_> = [number % 7].into_iter().chain(data).collect();
        let sum = body.iter().fold(0_u8, |sum, &byte| sum.wrapping_add(byte));
        let body: String = body.iter().map(|byte| format!("{byte:02X} ")).collect();
        format!("RX: AA 55 {body}{sum:02X}\n")
    };
    numbers.map(line).collect()
}

#[test]
fn its_definition_decodes_further_traffic() {
    let inferred = run("infer", log(0..50));
    assert_eq!(inferred.status, 0, "{}", inferred.errors);
    let path = std::env::temp_dir().join(format!("wirebench-infer-{}.toml", std::process::id()));
    std::fs::write(&path, &inferred.out).unwrap();

    let further = log(100..130) + "RX: AA 55 01 02 04\n";
    let decoded = run(&format!("decode --format jsonl --protocol {}", path.display()), further);
    std::fs::remove_file(path).unwrap();
    assert_eq!(decoded.out.matches(r#""ok":true"#).count(), 30, "{}", decoded.out);
    assert_eq!(decoded.out.matches(r#""ok":false"#).count(), 1, "{}", decoded.out);
}

#[test]
fn the_evidence_goes_to_standard_error() {
    let errors = run("infer --read hex -", log(0..50)).errors;
    for part in ["50 intact frames hold 100%", "start: Frames start with AA 55", "check: SUM-8"] {
        assert!(errors.contains(part), "{errors}");
    }
}

#[test]
fn finding_nothing_is_status_1_with_advice() {
    let cases =
        [("infer", String::new()), ("infer", log(0..2)), ("infer --read binary", log(0..50))];
    for (call, input) in cases {
        let ran = run(call, input);
        assert_eq!((ran.status, ran.out.as_str()), (1, ""), "{call}");
        assert!(ran.errors.contains("No format was found"), "{}", ran.errors);
    }
}

#[test]
fn a_wrong_call_is_status_2() {
    for call in ["infer no-such-file.bin", "infer --read runes"] {
        let ran = run(call, "");
        assert_eq!((ran.status, ran.out.as_str()), (2, ""), "{call}");
        assert!(!ran.errors.is_empty(), "{call}");
    }
}
