//! Buses that break a claim, and the replays that show it in the simulator.

use wirebench_sim::scenario::{MASTER, built_in};
use wirebench_sim::time::{self, MILLISECOND};
use wirebench_sim::verify::Claim::{self, *};
use wirebench_sim::verify::Violation;
use wirebench_sim::{Happening, Scenario, Simulation};

use crate::{failing, scenario, searched};

fn assert_replay_shows(claim: Claim, violation: &Violation, source: &str) {
    let replay = violation.replay(source);
    let mut simulation = Simulation::traced(Scenario::parse(&replay).unwrap());
    simulation.run();
    if claim == Ends {
        assert_eq!((simulation.node(MASTER).state, simulation.next_moment()), ("waiting", None));
        return;
    }
    let is_failure = |happening| match claim {
        Delivery => happening == Happening::TakenTwice,
        OneTalker => matches!(happening, Happening::Collision(_)),
        RightReply => happening == Happening::StaleReply,
        InTime => happening == Happening::Overdue,
        _ => panic!("the simulator does not note {claim:?}"),
    };
    let first = simulation.trace().unwrap().notes.iter().find(|note| is_failure(note.happening));
    assert_eq!(first.map(|note| note.time), Some(violation.time), "{replay}");
}

fn assert_caught(source: &str, expected: &[Claim]) {
    let report = searched(&Scenario::parse(source).unwrap());
    assert_eq!(failing(&report), expected, "{source}");
    for &claim in expected {
        assert_replay_shows(claim, report.violation(claim).unwrap(), source);
    }
}

#[test]
fn each_broken_bus_is_caught_and_its_replay_fails_at_the_same_nanosecond() {
    let cases: [(&str, &[Claim]); 7] = [
        ("duplicate-address", &[Delivery, OneTalker]),
        ("late-superslave", &[InTime]),
        ("no-timeout", &[Ends]),
        ("stale-reply", &[OneTalker, RightReply]),
        ("last-moment", &[OneTalker]),
        ("amasp-interrupts", &[OneTalker]),
        ("adroit-slow", &[OneTalker, RightReply]),
    ];
    for (name, expected) in cases {
        assert_caught(built_in(name).unwrap(), expected);
    }
}

#[test]
fn a_scenarios_own_slow_and_duplicate_faults_count() {
    let bus = "protocol = 'modbus-rtu'\nmaster.timeout = '50 ms'\nverify = { requests = 2, faults = 0 }\n\
               node = [{ kind = 'meter', slowest = 0 }, { slowest = 0 }]\nrequest = [{ read = 'voltage' }]\n";
    assert_caught(bus, &[]);
    let slow = "fault = [{ kind = 'slow', node = 1, delay = '80 ms', at = '5 s' }]";
    assert_caught(&format!("{bus}{slow}"), &[OneTalker, RightReply]);
    let twin = "fault = [{ kind = 'duplicate', node = 2, address = 1, at = '5 s' }]";
    assert_caught(&format!("{bus}{twin}"), &[Delivery, OneTalker]);
}

#[test]
fn twins_that_back_off_alike_collide_for_ever_in_the_search_and_in_its_replay() {
    // Their codes differ, since on the simulator's wire equal frames in step do each other no harm.
    let [on, off] = [1, 0].map(|value| {
        format!("{{ kind = 'button', interrupts = true, address = 5, values.button = {value} }}")
    });
    let source = format!("protocol = 'amasp'\nverify.faults = 0\nnode = [{on}, {off}]");
    let report = searched(&Scenario::parse(&source).unwrap());
    assert_eq!(failing(&report), [Ends, OneTalker]);
    assert!(report.remarks.concat().contains("a collision spoils both frames"));

    let replay = report.violation(Ends).unwrap().replay(&source);
    let mut simulation = Simulation::new(Scenario::parse(&replay).unwrap());
    simulation.run_until(20 * time::SECOND);
    assert!(simulation.counters().collisions > 15, "{replay}");
}

#[test]
fn a_trace_says_what_happens_and_takes_no_detour() {
    let report = searched(&scenario("last-moment"));
    let trace = &report.violation(OneTalker).unwrap().trace;
    let lines: Vec<_> =
        trace.iter().map(|it| format!("{} {}", it.milliseconds(), it.text)).collect();
    let expected = [
        "0.000 Master is given a request to make.",
        "0.000 Master sends “Read 1 holding register from 0” to 1.",
        "9.166 Meter 1 takes the frame.",
        "9.166 Meter 1 will take 99.333 ms to answer.",
        "108.500 Meter 1 sends “2300”.",
        "109.166 Master will try again.",
        "109.166 Master sends “Read 1 holding register from 0” to 1.",
        "109.166 Master starts to send while Meter 1 is sending.",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn a_bus_can_pass_every_simulated_run_and_fail_the_search() {
    for name in ["last-moment", "no-timeout"] {
        let mut simulation = Simulation::new(scenario(name));
        simulation.run();
        let counters = simulation.counters();
        assert_eq!((counters.answered, counters.failed, counters.collisions), (40, 0, 0), "{name}");
    }
}

#[test]
fn the_search_and_the_simulator_agree_to_the_nanosecond_on_how_slow_is_too_slow() {
    let bus = |key, delay| {
        let text = format!(
            "protocol = 'modbus-rtu'\nline.baud = 9600\nmaster = {{ timeout = '100 ms', retries = 1 }}\n\
             node = [{{ kind = 'meter', {key} = '{}' }}]\nrequest = [{{ read = 'voltage' }}]\n\
             verify = {{ requests = 1, faults = 0 }}",
            time::write(delay),
        );
        Scenario::parse(&text).unwrap()
    };
    let collides = |delay| {
        let mut simulation = Simulation::new(bus("delay", delay));
        simulation.run();
        simulation.counters().collisions > 0
    };
    let (mut in_time, mut too_slow) = (90 * MILLISECOND, 100 * MILLISECOND);
    while too_slow - in_time > 1 {
        let middle = in_time.midpoint(too_slow);
        *if collides(middle) { &mut too_slow } else { &mut in_time } = middle;
    }
    assert_eq!(failing(&searched(&bus("slowest", in_time))), []);
    assert_eq!(failing(&searched(&bus("slowest", too_slow))), [OneTalker]);
}
