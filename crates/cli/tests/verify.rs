//! `wirebench verify`, as a script sees it.

mod common;

use common::run;
use serde_json::{Value, json};

fn json(arguments: &str) -> (i32, Value) {
    let ran = run(&format!("verify {arguments} --format json"), "");
    (ran.status, serde_json::from_str(&ran.out).unwrap())
}

fn verdicts(report: &Value) -> Value {
    let claims = report["claims"].as_array().unwrap().iter();
    claims.map(|claim| (claim["name"].as_str().unwrap(), claim["holds"].clone())).collect()
}

#[test]
fn a_sound_bus_exits_with_0_and_lists_what_was_reached_apart_from_the_claims() {
    let (status, report) = json("D.2");
    assert_eq!((status, &report["complete"]), (0, &json!(true)));
    assert!(report["states"].as_u64().unwrap() > 1000);
    let expected = json!({
        "one-message": true, "master-waits": true, "delivery": true, "ends": true,
        "one-talker": true, "right-reply": true,
        "one-broadcast": true, "in-time": true, "no-unicast": true,
    });
    assert_eq!(verdicts(&report), expected);
    for situation in ["reply", "time-out", "super-broadcast"] {
        assert!(report["reached"].as_array().unwrap().contains(&json!(situation)), "{situation}");
    }
}

#[test]
fn a_claim_that_fails_exits_with_1_and_has_a_trace() {
    let (status, report) = json("no-timeout");
    assert_eq!((status, &report["complete"]), (1, &json!(true)));
    let claim = &report["claims"][3];
    assert_eq!((&claim["name"], &claim["holds"]), (&json!("ends"), &json!(false)));
    assert_eq!(
        claim["trace"][0],
        json!({"time": 0.0, "text": "Master is given a request to make."})
    );
    assert!(claim["replay"].as_str().unwrap().contains("[[fault]]"));

    let text = run("verify no-timeout", "").out;
    assert!(text.starts_with("1 of 6 claims fails.\n"), "{text}");
    assert!(
        text.contains("\nfails  ends ") && text.contains("ms  Master waits for ever"),
        "{text}"
    );
}

#[test]
fn at_the_memory_limit_it_is_incomplete_and_nothing_holds() {
    let (status, report) = json("32-slaves --memory 1");
    assert_eq!((status, &report["complete"]), (1, &json!(false)));
    assert!(verdicts(&report).as_object().unwrap().values().all(Value::is_null));
    let text = run("verify 32-slaves --memory 1", "").out;
    assert!(text.contains("its limit of 1 MiB") && !text.contains("holds"), "{text}");
}

#[test]
fn a_scenario_of_the_paper_is_shown_beside_its_figures() {
    let text = run("verify b.5", "").out;
    assert!(text.contains("counts states differently: 295195 in 24 min 31 s"), "{text}");
}

#[test]
fn a_replay_runs_under_simulate() {
    let replay = run("verify last-moment --replay one-talker", "");
    assert_eq!(replay.status, 0);
    let replayed = run("simulate - --format summary", replay.out).out;
    assert!(replayed.contains("collisions 1,"), "{replayed}");
    assert!(run("simulate last-moment --format summary", "").out.contains("collisions 0,"));

    let none = run("verify last-moment --replay ends", "");
    assert_eq!((none.status, &*none.out), (1, ""));
}

#[test]
fn a_wrong_call_exits_with_2_and_names_the_cause() {
    let cases = [
        ("verify E.1", "", "A.1, A.2"),
        ("verify brace", "", "this protocol has no master"),
        ("verify -", "protocol = 'ab485'\nverify.faults = -1", "line 2: `faults` takes"),
        ("verify one-request --replay nothing", "", "there is no claim `nothing`"),
        ("verify A.1 --memory 0", "", "1..=2048"),
        ("verify A.1 --format csv", "", "text, json"),
    ];
    for (arguments, input, cause) in cases {
        let ran = run(arguments, input);
        assert_eq!((ran.status, &*ran.out), (2, ""), "{arguments}");
        assert!(ran.errors.contains(cause), "{}", ran.errors);
    }
}
