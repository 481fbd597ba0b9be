use wirebench_protocol::machine::{Answer, Event, Line, Outcome, Parity, Rule};

use crate::bus::{Bus, LINE_ERROR, MS, setup};

const COMMAND: &str = "command address=5 command=3 payload=0102030405";
const RESPONSE: &str = "response address=5 payload=0A0B0C";

fn bus(options: &str) -> Bus {
    let answers = [
        Answer::Echo,
        Answer::Data(vec![0xA]),
        Answer::Data(vec![0xA, 0xB]),
        Answer::Data(vec![0xA, 0xB, 0xC]),
        Answer::Error(0xF9),
    ];
    let rules =
        (0..).zip(answers).map(|(id, answer)| Rule { device: None, start: vec![id], answer });
    let setup = setup(|it| {
        it.line = Line::new(38400, 9, Parity::Even, 1);
        (it.devices, it.rules, it.retries) = (vec![5], rules.collect(), 1);
    });
    Bus::pair(&format!("adroit {options}"), setup).with_slave(|it| it.devices = vec![6])
}

#[test]
fn each_kind_of_command_gets_each_kind_of_response() {
    for options in ["sum=on", "sum=off"] {
        let mut bus = bus(options);
        let cases = [
            ("command address=5 command=0 payload=0708", "response address=5 payload=0708"),
            ("short-1 address=5 command=0 payload=07", "response address=5 payload=07"),
            ("short address=5 command=1", "response-1 address=5 payload=0A"),
            ("short-1 address=5 command=2 payload=07", "response-2 address=5 payload=0A0B"),
            (COMMAND, RESPONSE),
        ];
        for (command, response) in cases {
            assert_eq!(bus.ask(command), bus.reply(response));
        }
        assert_eq!(
            bus.ask("short address=5 command=4"),
            bus.refusal("response address=5 end=0xF9")
        );
        assert_eq!(bus.ask("short address=5 command=9"), bus.refusal("unknown-command address=5"));
        assert_eq!(bus.events_of(2), []);
        assert_eq!(bus.ask("broadcast command=3 payload=01"), Outcome::Sent);
        assert_eq!((bus.events_of(2), bus.sent.last().unwrap().by), (vec![Event::Accepted(6)], 0));
    }
}

#[test]
fn the_response_starts_after_the_command_id_and_ends_after_the_command() {
    let mut bus = bus("sum=on");
    bus.ask(COMMAND);
    let [command, early, end] = &bus.sent[..] else { panic!("{:?}", bus.sent) };
    assert_eq!(early.start, bus.setup.line.characters(2));
    assert_eq!((end.start, &end.bytes[..]), (command.end, &[0xF0][..]));
}

#[test]
fn the_slave_reports_damage_and_the_master_sends_again() {
    let faults = [(0xF1, 4, Some(0x77)), (0xF2, 4, Some(LINE_ERROR)), (0xF3, 8, None)];
    for (end, place, character) in faults {
        let mut bus = bus("sum=on");
        bus.fault = Box::new(
            move |by, index, it| if (by, index) == (0, place) { character } else { Some(it) },
        );
        assert_eq!(bus.ask(COMMAND), bus.reply(RESPONSE), "{end:X}");
        assert_eq!(bus.sent_by(1)[1].bytes, [end]);
        assert_eq!(bus.events_of(1), [Event::Accepted(5)], "it is carried out once");
        assert!(bus.now < 250 * MS, "with no wait for the time-out");
    }
}

#[test]
fn a_damaged_response_makes_the_master_send_again() {
    for character in [Some(0x77), Some(LINE_ERROR), None] {
        let mut bus = bus("sum=on");
        bus.fault =
            Box::new(move |by, index, it| if (by, index) == (1, 3) { character } else { Some(it) });
        assert_eq!(bus.ask(COMMAND), bus.reply(RESPONSE), "{character:?}");
        assert_eq!(bus.sent_by(0).len(), 2);
        assert!(bus.now < 250 * MS, "with no wait for the time-out");
    }
}

#[test]
fn a_wrong_sum_every_time_ends_as_a_refusal() {
    let mut bus = bus("sum=on");
    assert_eq!(bus.ask(&format!("{COMMAND} sum=0")), bus.refusal(&format!("{RESPONSE} end=0xF1")));
}
