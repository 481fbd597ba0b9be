use std::time::Duration;

use wirebench_protocol::machine::{Declined, Event, Line, Outcome, Parity, Place, Setup};

use crate::bus::{Bus, MS, hex, setup};

const READ: &str = "read-holding-registers device=1 address=107 quantity=2";
const REPLY: &str = "read-holding-registers-response device=1 values=0,0";

fn alone(setup: Setup) -> Bus {
    let mut bus = Bus::new("modbus-rtu", setup).with_master();
    let request = bus.frame(READ);
    bus.nodes[0].request(bus.now, request).unwrap();
    bus
}

#[test]
fn each_retry_waits_a_whole_time_out_from_the_end_of_the_request() {
    let mut bus = alone(setup(|it| (it.retries, it.timeout) = (2, 300 * MS)));
    assert_eq!(bus.nodes[0].request(bus.now, hex("00").into()), Err(Declined::Busy));
    assert_eq!(bus.outcome(), Outcome::NoReply);
    assert_eq!(bus.events_of(0), [Event::Retrying, Event::Retrying]);
    assert_eq!(bus.sent.len(), 3);
    assert_eq!(bus.sent[1].start, bus.sent[0].end + 300 * MS);
    assert_eq!(bus.now, bus.sent[2].end + 300 * MS);
}

#[test]
fn a_frame_that_is_not_the_answer_is_ignored_and_the_time_out_runs_on() {
    let cases = [
        ("another device", "read-holding-registers-response device=2 values=0,0"),
        ("another function", "read-input-registers-response device=1 values=0,0"),
        ("too few registers", "read-holding-registers-response device=1 values=0"),
        ("its own echo", READ),
    ];
    for (why, frame) in cases {
        let mut bus = alone(Setup::default());
        let frame = bus.frame(frame);
        bus.inject(100 * MS, frame.clone());
        assert_eq!(bus.outcome(), Outcome::NoReply, "{why}");
        assert_eq!(bus.events_of(0), [Event::Ignored(frame.bytes)], "{why}");
        assert_eq!(bus.now, bus.sent_by(0)[0].end + 1000 * MS, "{why}");
    }
}

#[test]
fn a_reply_is_found_between_glitches_and_across_an_adapters_pause() {
    let mut bus = alone(setup(|it| it.latency = 50 * MS));
    let reply = bus.frame(REPLY).bytes;
    bus.inject(20 * MS, [&[0], &reply[..4]].concat());
    bus.inject(60 * MS, [&reply[4..], &[0]].concat());
    assert_eq!(bus.outcome(), Outcome::Reply(reply));
}

#[test]
fn without_latency_a_gap_of_over_one_and_a_half_characters_voids_a_frame() {
    for (gap_bits, is_taken) in [(15, true), (18, false)] {
        let mut bus = alone(Setup::default());
        let (reply, line) = (bus.frame(REPLY).bytes, bus.setup.line);
        bus.inject(20 * MS, reply[..4].to_vec());
        bus.inject(20 * MS + line.characters(4) + line.bits(gap_bits), reply[4..].to_vec());
        assert_eq!(bus.outcome() == Outcome::Reply(reply), is_taken, "{gap_bits} bits");
    }
}

#[test]
fn a_reply_that_starts_in_time_may_end_after_the_time_out() {
    let mut bus = Bus::pair("modbus-rtu", setup(|it| it.line.baud = 1200));
    let outcome = bus.ask("read-holding-registers device=1 address=0 quantity=125");
    assert!(matches!(outcome, Outcome::Reply(reply) if reply.len() == 255));
    assert!(bus.now > 2000 * MS);
}

#[test]
fn both_sides_leave_three_and_a_half_characters() {
    for (baud, micros) in [(9600, 4010), (19200, 2005), (115_200, 1750)] {
        let mut bus =
            Bus::pair("modbus-rtu", setup(|it| it.line = Line::new(baud, 8, Parity::Even, 1)));
        bus.ask(READ);
        bus.ask(READ);
        for pair in bus.sent.windows(2) {
            assert_eq!((pair[1].start - pair[0].end).as_micros(), micros);
        }
    }
}

#[test]
fn a_broadcast_reaches_all_is_never_answered_and_is_followed_by_the_turnaround() {
    let mut bus = Bus::pair("modbus-rtu", Setup::default()).with_slave(|it| it.devices = vec![2]);
    assert_eq!(bus.ask("write-single-register device=0 address=1 value=3"), Outcome::Sent);
    assert_eq!(bus.now, bus.sent[0].end + 200 * MS);
    for device in [1, 2] {
        assert_eq!(
            bus.nodes[usize::from(device)].get(Place { device, area: 0, address: 1 }),
            Some(3)
        );
    }
    assert_eq!(bus.ask("vendor device=0 function=100"), Outcome::Sent);
    assert_eq!(bus.ask("read-coils device=0 address=0 quantity=1"), Outcome::Sent);
    assert_eq!(bus.sent.len(), bus.sent_by(0).len());
}

#[test]
fn it_gives_up_on_a_line_that_is_never_silent() {
    let mut bus = Bus::new("modbus-rtu", Setup::default()).with_master();
    bus.inject(Duration::ZERO, vec![0x55; 3000]);
    bus.run_for(5 * MS);
    assert_eq!(bus.ask(READ), Outcome::LineBusy);
    assert!(bus.sent_by(0).is_empty());
}

#[test]
fn over_tcp_the_transaction_pairs_a_reply_and_unit_zero_is_no_broadcast() {
    let mut bus = Bus::pair("modbus-tcp", setup(|it| (it.devices, it.delay) = (vec![0], 100 * MS)));
    bus.inject(30 * MS, bus.frame("read-coils-response transaction=8 device=0 values=1"));
    let outcome = bus.ask("read-coils transaction=9 device=0 address=0 quantity=1");
    assert_eq!(outcome, bus.reply("read-coils-response transaction=9 device=0 values=0"));
}
