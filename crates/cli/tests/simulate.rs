//! `wirebench simulate` as a script sees it.

mod common;

use common::run;
use serde_json::Value;

const NOISY: &str = r#"
protocol = "modbus-rtu"
node = [{ kind = "meter" }]
request = [{ read = "voltage", every = "50 ms", until = "1 s" }]
fault = [{ kind = "flip", chance = 0.3 }]
"#;

fn rows(out: &str) -> Vec<Value> {
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_papers_scenarios_print_their_bytes_as_decode_does() {
    let published = [
        ("poll-modbus-ascii", 256),
        ("poll-modbus-rtu", 120),
        ("poll-amasp", 256),
        ("interrupt-amasp", 116),
    ];
    for (name, bytes) in published {
        let ran = run(&format!("simulate {name} --format jsonl"), "");
        let rows = rows(&ran.out);
        let digits: usize = rows.iter().map(|row| row["frame"].as_str().unwrap().len()).sum();
        assert_eq!((ran.status, digits / 2, &*ran.errors), (0, bytes, ""), "{name}");
        assert!(rows.iter().all(|row| row["ok"] == true && row["unanswered"] == false), "{name}");
        assert_eq!(rows[1]["answers"], 1, "{name}");
    }
}

#[test]
fn a_run_follows_from_its_seed() {
    let with = |seed| run(&format!("simulate - --seed {seed}"), NOISY).out;
    assert_eq!(with("16"), with("0x10"));
    assert_ne!(with("16"), with("17"));
}

#[test]
fn a_duration_ends_a_bus_that_never_rests() {
    let ran = run("simulate modbus-rtu --duration 500ms --format jsonl", "");
    let last = rows(&ran.out).pop().unwrap()["time"].as_f64().unwrap();
    assert!((0.4..0.5).contains(&last), "{last}");
}

#[test]
fn a_printed_scenario_runs_like_the_built_in_one() {
    let source = run("simulate adroit --print", "").out;
    let summary = run("simulate - --format summary", source).out;
    assert!(summary.contains("unnoticed errors 0"), "{summary}");
    assert_eq!(summary, run("simulate adroit --format summary", "").out);
}

#[test]
fn a_wrong_call_is_refused_with_its_cause() {
    let cases = [
        ("simulate nothing", "", 2, "poll-amasp"),
        ("simulate ./missing.toml", "", 2, "missing.toml"),
        ("simulate -", "protocol = 'amasp'\n\n[line]\nbaud = 'fast'", 2, "line 4: `baud` takes"),
        ("simulate amasp --duration 5", "", 2, "its unit"),
        ("simulate -", "protocol = 'amasp'", 1, "nobody sent anything"),
    ];
    for (arguments, input, status, cause) in cases {
        let ran = run(arguments, input);
        assert!(ran.status == status && ran.errors.contains(cause), "{arguments}: {}", ran.errors);
    }
}
