use std::time::Duration;

use wirebench_protocol::machine::{Event, Line, Outcome, Parity, Place, Setup};

use crate::bus::{Bus, MS, setup};

const LEND: &str = "super-request-registers device=1 t_w=210 source=4 quantity=2 target=20";
const BROADCAST: &str = "write-multiple-registers device=0 address=20 values=7,0";

/// A master, a SuperSlave at 1, and a plain slave at 2.
fn bus(change: impl FnOnce(&mut Setup)) -> Bus {
    let line = setup(|it| it.line = Line::new(9600, 8, Parity::Even, 1));
    let mut bus = Bus::new("modbus-rtu mmodbus=on", line)
        .with_master()
        .with_slave(change)
        .with_slave(|it| (it.devices, it.functions) = (vec![2], Some(vec![3, 15, 16])));
    bus.nodes[1].set(Place { device: 1, area: 0, address: 4 }, 7).unwrap();
    bus
}

/// t_w, 256 characters of 11 bits, and the turnaround delay.
fn assert_waited_t3(bus: &Bus) {
    let waited = bus.now - bus.sent_by(0).last().unwrap().end;
    assert_eq!(waited.as_millis(), 210 + 293 + 200);
}

#[test]
fn a_superslave_broadcasts_once_and_the_master_then_waits_the_turnaround() {
    let mut bus = bus(|it| it.devices = vec![1, 5]);
    assert_eq!(bus.ask(LEND), bus.reply(BROADCAST));
    assert_eq!(bus.now, bus.sent[1].end + 200 * MS);
    bus.run_until_at_rest();
    assert_eq!(bus.sent.len(), 2);
    let at = |device| Place { device, area: 0, address: 20 };
    assert_eq!(bus.nodes[2].get(at(2)), Some(7));
    assert_eq!((bus.nodes[1].get(at(1)), bus.nodes[1].get(at(5))), (Some(0), Some(7)));
}

#[test]
fn coils_are_lent_as_function_15() {
    let mut bus = bus(|_| {});
    bus.nodes[1].set(Place { device: 1, area: 2, address: 1 }, 1).unwrap();
    let outcome = bus.ask("super-request-coils device=1 t_w=50 source=0 quantity=3 target=8");
    assert_eq!(outcome, bus.reply("write-multiple-coils device=0 address=8 values=0,1,0"));
}

#[test]
fn it_may_start_at_t_w_and_no_later() {
    let mut just_in_time = bus(|it| it.delay = 210 * MS);
    assert_eq!(just_in_time.ask(LEND), just_in_time.reply(BROADCAST));

    let mut late = bus(|it| it.delay = 210 * MS + Duration::from_nanos(1));
    assert_eq!(late.ask(LEND), Outcome::NoReply);
    assert!(late.sent_by(1).is_empty());
    assert_waited_t3(&late);
}

#[test]
fn a_superslave_that_is_polled_too_late_stays_silent() {
    let mut bus = bus(|_| {});
    let request = bus.frame(LEND);
    bus.nodes[1].handle_chars(bus.now, request.chars());
    assert_eq!(bus.nodes[1].state(), "holding the bus");
    assert_eq!(bus.nodes[1].poll_transmit(211 * MS), None);
    assert_eq!(bus.nodes[1].state(), "idle");
}

#[test]
fn it_never_answers_by_unicast_not_even_an_error() {
    let mut bus = bus(|it| it.last_address = 4);
    assert_eq!(bus.ask(LEND), Outcome::NoReply);
    assert_eq!(bus.ask(&LEND.replace("device=1", "device=0")), Outcome::Sent);
    assert_eq!(bus.sent.len(), 2);
    assert_eq!(bus.events_of(2), [Event::Accepted(2)]);
}

#[test]
fn a_plain_slaves_exception_is_reported_and_the_master_waits_out_t3() {
    let mut bus = bus(|_| {});
    assert_eq!(bus.ask(&LEND.replace("device=1", "device=2")), Outcome::NoReply);
    let exception = bus.frame("exception device=2 function=65 code=1").bytes;
    assert_eq!(bus.events_of(0), [Event::Ignored(exception)]);
    assert_waited_t3(&bus);
}
