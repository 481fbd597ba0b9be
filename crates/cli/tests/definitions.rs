//! Definitions on the command line.

mod common;

use common::run;
use serde_json::{Value, json};

/// Writes a file, and returns its path.
fn file(name: &str, text: &str) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, text).unwrap();
    path
}

#[test]
fn the_manuals_definition_builds_a_frame_and_decodes_it() {
    let manual = include_str!("../../../docs/definitions.md");
    let (_, rest) = manual.split_once("```toml").unwrap();
    let path = file("thermostat.toml", rest.split_once("```").unwrap().0);

    let frame = run(&format!("build {path} reading temperature=-21.5 mode=heat"), "").out;
    assert!(frame.starts_with("AA550401FF2901"), "{frame}");
    let ran = run(&format!("decode --protocol {path} --format jsonl"), &frame);
    let row: Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!((&row["protocol"], &row["message"]), (&json!("thermostat"), &json!("reading")));
    assert_eq!((&row["ok"], &row["fields"]["temperature"]), (&json!(true), &json!(-21.5)));
    let csv = run(&format!("decode --protocol {path} --format csv"), &frame).out;
    assert!(csv.contains("Reading: temperature -21.5 °C, mode heat"), "{csv}");
}

#[test]
fn a_definition_may_have_any_encoding_and_line_end() {
    let text = "\u{FEFF}title = 'Zähler'\r[frame]\rstart = 'AA'\rsize = 2\r";
    let path = file("saved.toml", "");
    std::fs::write(&path, Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes))).unwrap();
    assert!(run(&format!("decode --protocol {path}"), "AA 01").out.starts_with("# Zähler"));
}

#[test]
fn the_gallery_goes_by_name() {
    assert_eq!(run("build mh-z19 read", "").out, "FF0186000000000079\n");
}

#[test]
fn a_wrong_or_missing_definition_is_refused_with_its_cause() {
    let wrong = file("wrong.toml", "[frame]\nsize = 'four'");
    let cases = [
        (&*wrong, "wrong.toml, line 2: `size` takes a whole number"),
        ("missing.toml", "cannot read missing.toml"),
        ("modbus", "or a definition's file"),
    ];
    for (protocol, cause) in cases {
        let ran = run(&format!("decode --protocol {protocol}"), "00");
        assert!(ran.status == 2 && ran.errors.contains(cause), "{}", ran.errors);
    }
}
