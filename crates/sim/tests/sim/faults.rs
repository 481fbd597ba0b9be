//! Each fault, and what follows from it.

use wirebench_sim::wire::LineError::{Framing, Parity};
use wirebench_sim::{Happening, Simulation};

use crate::{at, happenings, heard, run};

const REQUEST: &str = "01 03 00 00 00 01 84 0A";
const REPLY: &str = "01 03 02 00 2A 39 9B";

/// Two EEPROMs at 9600 8E1, of which the master reads the first, with one retry.
fn with(faults: &str) -> Simulation {
    run(&format!(
        "protocol = 'modbus-rtu'\nline.baud = 9600\nmaster = {{ timeout = '50 ms', retries = 1 }}\n\
         node = [{{ kind = 'eeprom', values.a = 42 }}, {{ kind = 'eeprom', values.a = 7 }}]\n\
         request = [{{ read = 'a', node = 1 }}]\nfault = [{faults}]"
    ))
}

fn flip(bit: &str) -> String {
    format!("{{ kind = 'flip', frame = 1, character = 2, bit = {bit} }}")
}

#[test]
fn a_spoilt_request_gets_no_answer_and_is_sent_again() {
    let cases = [
        (flip("2"), "01 07! 00 00 00 01 84 0A", Some(Parity)),
        (flip("'parity'"), "01 03! 00 00 00 01 84 0A", Some(Parity)),
        (format!("{}, {}", flip("2"), flip("3")), "01 0F 00 00 00 01 84 0A", None),
        ("{ kind = 'lost-byte', frame = 1, character = 2 }".into(), "01 00 00 00 01 84 0A", None),
        ("{ kind = 'pause', frame = 1, character = 4, time = '2 ms' }".into(), REQUEST, None),
        ("{ kind = 'dead', node = 1, until = '20 ms' }".into(), REQUEST, None),
        ("{ kind = 'cut', node = 1, until = '20 ms' }".into(), REQUEST, None),
    ];
    for (fault, first_try, error) in cases {
        let simulation = with(&fault);
        assert_eq!(heard(&simulation), format!("{first_try} {REQUEST} {REPLY}"), "{fault}");
        let expected = error.map(Happening::LineError).into_iter();
        let expected: Vec<_> = expected.chain([Happening::Took(Some(2))]).collect();
        assert_eq!(happenings(&simulation, 1), expected, "{fault}");
    }
}

#[test]
fn a_flipped_stop_bit_is_a_framing_error() {
    assert_eq!(happenings(&with(&flip("'stop'")), 1)[0], Happening::LineError(Framing));
}

#[test]
fn a_pause_of_under_one_and_a_half_characters_does_no_harm() {
    let simulation = with("{ kind = 'pause', frame = 1, character = 4, time = '1.6 ms' }");
    assert_eq!(heard(&simulation), format!("{REQUEST} {REPLY}"));
}

#[test]
fn a_cut_spares_the_nodes_before_it() {
    let simulation = with("{ kind = 'cut', node = 2 }");
    assert_eq!(simulation.counters().answered, 1);
    assert_eq!(simulation.node(2).woken, 0);
}

#[test]
fn a_lost_reply_makes_the_slave_serve_the_request_twice() {
    let simulation = with("{ kind = 'lost-frame', frame = 2 }");
    assert_eq!(happenings(&simulation, 1), [Some(1), Some(3)].map(Happening::Took));
}

#[test]
fn two_slaves_on_one_address_both_take_the_request_and_collide() {
    let simulation = with("{ kind = 'duplicate', node = 2, address = 1 }");
    assert!(happenings(&simulation, 2).contains(&Happening::TakenTwice));
    assert_eq!((simulation.counters().collisions, simulation.counters().failed), (2, 1));
}

#[test]
fn a_slow_slaves_reply_is_taken_for_the_next_one() {
    let simulation = run(r#"
        protocol = "modbus-rtu"
        master.timeout = "50 ms"
        node = [{ kind = "meter" }]
        request = [{ read = "voltage" }, { read = "current" }]
        fault = [{ kind = "slow", node = 1, delay = "70 ms" }]
    "#);
    let expected = [Happening::GaveUp, Happening::Took(Some(3)), Happening::StaleReply];
    assert_eq!(happenings(&simulation, 0), expected);
    assert_eq!(simulation.counters().unnoticed, 1);
}

#[test]
fn two_flips_that_cancel_in_a_sum_go_unnoticed() {
    let simulation = run(r#"
        protocol = "ab485"
        node = [{ kind = "motor" }]
        request = [{ write = "target", value = 0x01F4 }]
        fault = [
            { kind = "flip", frame = 1, character = 7, bit = 2 },
            { kind = "flip", frame = 1, character = 8, bit = 2 },
        ]
    "#);
    assert_eq!((simulation.counters().unnoticed, simulation.node(1).values[0]), (1, 0x05F0));
}

#[test]
fn noise_turns_its_share_of_bits_over_and_follows_the_seed() {
    let flips = |seed| {
        let simulation = run(&format!(
            "protocol = 'ab485'\nseed = {seed}\n\
             fault = [{{ kind = 'noise', rate = 0.01, until = '10 s' }}]"
        ));
        simulation.trace().unwrap().flips.clone()
    };
    // 1% of 96,000 bit times, within four standard deviations.
    assert!(flips(1).len().abs_diff(960) < 124, "{}", flips(1).len());
    assert_eq!(flips(1), flips(1));
    assert_ne!(flips(1), flips(2));
}

#[test]
fn a_burst_spans_its_bits() {
    let simulation = run(
        "protocol = 'ab485'\nline.baud = 1000\nfault = [{ kind = 'burst', bits = 20, at = '1 s' }]",
    );
    let flips = &simulation.trace().unwrap().flips;
    assert_eq!(flips[0].time.start..flips[flips.len() - 1].time.end, at("1 s")..at("1.02 s"));
    assert!((4..18).contains(&flips.len()));
}

#[test]
fn a_damaged_length_costs_one_exchange_even_where_the_bus_is_never_long_silent() {
    // The first digit of the length makes the request, or its reply, over 2000 bytes long.
    for frame in [1, 2] {
        let simulation = run(&format!(
            "protocol = 'amasp'\nmaster.timeout = '60 ms'\nnode = [{{ kind = 'meter' }}]\n\
             request = [{{ read = 'voltage', every = 0, until = '500 ms' }}]\n\
             fault = [{{ kind = 'flip', frame = {frame}, character = 7, bit = 3 }}]"
        ));
        assert_eq!(simulation.counters().failed, 1, "frame {frame}");
        assert!(simulation.counters().answered >= 9, "frame {frame}");
    }
}
