use wirebench_protocol::machine::{Outcome, Setup};

use crate::bus::{Bus, hex};

#[test]
fn what_is_written_is_read_back_under_every_option() {
    for options in ["bcc=inner", "bcc=whole", "width=2"] {
        let mut bus = Bus::pair(&format!("ab485 {options}"), Setup::default());
        // With a count of 55 hex, the write starts like its answer.
        let data = "AA55".repeat(42) + "72";
        assert_eq!(
            bus.ask(&format!("write id=1 address=0xFFAB data={data}")),
            bus.reply("write-answer id=1")
        );
        let read = bus.ask("read id=1 address=0xFFAB count=0x55");
        assert_eq!(read, bus.reply(&format!("read-answer id=1 data={data}")));
    }
}

#[test]
fn the_answer_starts_ten_bit_times_after_the_request() {
    let mut bus = Bus::pair("ab485", Setup::default());
    bus.ask("read id=1 address=0 count=1");
    assert_eq!((bus.sent[1].start - bus.sent[0].end).as_micros(), 10 * 1_000_000 / 9600);
}

#[test]
fn an_answer_with_the_very_bytes_of_its_request_is_taken() {
    let mut bus = Bus::pair("ab485", Setup::default());
    let request = hex("AA 01 72 02 00 00 55 75");
    assert_eq!(bus.ask_raw(request.clone().into()), Outcome::Reply(request));
}

#[test]
fn a_bad_or_out_of_range_request_gets_silence() {
    let mut bus = Bus::pair("ab485", Setup::default());
    let requests = [
        bus.frame("read id=1 address=0xFFFF count=2"),
        bus.frame("write id=1 address=0xFFFF data=0102"),
        bus.frame("read id=1 address=0 count=1 bcc=0"),
        bus.frame("read id=2 address=0 count=1"),
        hex("AA 01 72 00 00 00 55 73").into(),
        hex("AA 01 77 00 00 00 55 78").into(),
    ];
    for request in requests {
        assert_eq!(bus.ask_raw(request), Outcome::NoReply);
    }
    assert!(bus.sent_by(1).is_empty());
    assert_eq!(bus.ask("read id=1 address=0xFFFF count=1"), bus.reply("read-answer id=1 data=00"));
}

#[test]
fn a_request_inside_another_slaves_data_is_not_obeyed() {
    let mut bus = Bus::pair("ab485", Setup::default()).with_slave(|it| it.devices = vec![2]);
    bus.ask("write id=2 address=0 data=AA01720100005574");
    assert!(matches!(bus.ask("read id=2 address=0 count=8"), Outcome::Reply(_)));
    bus.run_until_at_rest();
    assert_eq!(bus.events_of(1), []);
}
