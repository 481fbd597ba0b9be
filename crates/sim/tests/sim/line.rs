//! Bits on the wire, and what receivers make of them.

use wirebench_sim::Listing;
use wirebench_sim::time::SECOND;

use crate::{at, heard, run};

/// A sender with its own settings, and an analyser with the line's.
fn sent(line: &str, sender: &str, hex: &str) -> String {
    heard(&run(&format!(
        "protocol = 'brace'\nline = {{ {line} }}\nmaster = {{ {sender} }}\n\
         request = [{{ hex = '{hex}' }}]"
    )))
}

#[test]
fn every_format_carries_its_characters_in_the_time_of_their_bits() {
    for (data, hex) in [(7, "00 7F 55"), (8, "00 FF 55"), (9, "100 1FF 055")] {
        for (parity, stop, idle) in [('N', 1, 0), ('E', 1, 0), ('O', 2, 0), ('N', 2, 3)] {
            let simulation = run(&format!(
                "protocol = 'brace'\nrequest = [{{ hex = '{hex}' }}]\n\
                 line = {{ baud = 31250, format = '{data}{parity}{stop}', idle_bits = {idle} }}"
            ));
            assert_eq!(heard(&simulation), hex.replace("055", "55"));
            let bits = idle + 1 + data + u64::from(parity != 'N') + stop;
            let last = simulation.trace().unwrap().sightings.back().unwrap().heard;
            assert_eq!(last.end, 3 * bits * SECOND / 31250, "{data}{parity}{stop}");
        }
    }
}

#[test]
fn wrong_settings_give_what_sampling_must() {
    // Each is worked out from the levels at the middles of the receiver's bits.
    let cases = [
        ("half speed: each bit is read twice", "", "baud = 4800", "55", "66! E6"),
        ("double speed: the rest is idle line", "", "baud = 19200", "80", "F8"),
        ("a start bit too short to be one", "", "baud = 115200", "FF", ""),
        ("3% fast is within reach", "", "baud = 9888", "55 AA 00", "55 AA 00"),
        ("parity is read as the eighth bit", "", "format = '7E1'", "41 43", "41 C3"),
        ("a low parity bit as the stop bit", "", "format = '8E1'", "41 43", "41! 43"),
        ("the other parity", "format = '8O1'", "format = '8E1'", "41 43", "41! 43!"),
    ];
    for (why, line, sender, hex, expected) in cases {
        assert_eq!(sent(line, sender, hex), expected, "{why}");
    }
}

#[test]
fn in_a_collision_low_wins() {
    let simulation = run(r#"
        protocol = "ab485"
        node = [
            { kind = "eeprom", address = 1, values.a = 0x0FF0 },
            { kind = "eeprom", address = 1, values.a = 0x3C3C },
        ]
        request = [{ read = "a", node = 1 }]
    "#);
    // The sums are 74 and ED.
    assert_eq!(heard(&simulation), "AA 01 72 02 00 00 55 75 AA 01 72 02 0C 30 55 64");
    let counters = simulation.counters();
    assert_eq!((counters.collisions, counters.answered, counters.failed), (1, 0, 1));
}

#[test]
fn an_echo_is_listed_and_fools_only_a_master_that_keeps_it() {
    for (skips_echo, unnoticed) in [(true, 0), (false, 1)] {
        let simulation = run(&format!(
            "protocol = 'ab485'\nline.echo = true\nmaster.skips_echo = {skips_echo}\n\
             node = [{{ kind = 'meter' }}]\nrequest = [{{ read = 'voltage' }}]"
        ));
        assert_eq!(simulation.counters().unnoticed, unnoticed);
        let listing = Listing::new(simulation.scenario(), simulation.trace().unwrap());
        assert_eq!(listing.analysis().decoded().counts().echoes, 1);
    }
}

#[test]
fn without_an_echo_a_reply_that_equals_its_request_is_listed_as_the_reply() {
    let simulation =
        run("protocol = 'ab485'\nnode = [{ kind = 'button' }]\nrequest = [{ read = 'button' }]");
    let listing = Listing::new(simulation.scenario(), simulation.trace().unwrap());
    let reply = listing.analysis().decoded().frames().last().unwrap();
    assert_eq!(reply.answers().map(|request| request.number()), Some(1));
    assert_eq!(reply.inspect().problems, []);
}

#[test]
fn a_slave_answers_after_its_protocols_silence() {
    let cases = [
        ("modbus-rtu", 9600, "4.010 ms"),
        ("modbus-rtu", 115_200, "1.750 ms"),
        ("ab485", 9600, "1.041 ms"),
    ];
    for (protocol, baud, silence) in cases {
        let simulation = run(&format!(
            "protocol = '{protocol}'\nline.baud = {baud}\n\
             node = [{{ kind = 'meter' }}]\nrequest = [{{ read = 'voltage' }}]"
        ));
        let sent = &simulation.trace().unwrap().transmissions;
        let gap = sent[1].time.start - sent[0].time.end;
        assert!(gap.abs_diff(at(silence)) < at("1 us"), "{protocol} at {baud}: {gap} ns");
    }
}
