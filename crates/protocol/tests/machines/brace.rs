use wirebench_protocol::Chars;
use wirebench_protocol::machine::{Answer, Event, Outcome, Rule, Setup};

use crate::bus::{Bus, MS, setup};

const HI: &[u8] = b":{\x01\x02\x09Hi\x2B}";

fn delivered(pieces: &[(u32, &[u8])]) -> usize {
    let mut bus = Bus::new("brace", Setup::default()).with_slave(|_| {});
    pieces.iter().for_each(|&(millis, bytes)| bus.inject(millis * MS, bytes.to_vec()));
    bus.run_until_at_rest();
    bus.events.len()
}

#[test]
fn the_receiver_names_its_state_after_each_byte() {
    let mut peer = Bus::new("brace", Setup::default()).with_slave(|_| {}).nodes.remove(0);
    let states = HI.chunks(1).map(|byte| {
        peer.handle_chars(MS, Chars::from(byte));
        peer.state()
    });
    let expected = [
        "start byte 2",
        "destination",
        "source",
        "size",
        "data",
        "data",
        "parity",
        "end byte",
        "wait",
    ];
    assert_eq!(states.collect::<Vec<_>>(), expected);
    assert_eq!(peer.poll_event(), Some(Event::Accepted(1)));
}

#[test]
fn only_whole_frames_for_its_address_are_delivered() {
    assert_eq!(delivered(&[(0, b"x::"), (0, HI), (0, HI)]), 2);
    assert_eq!(delivered(&[(0, b":{\x02\x01\x09Hi\x2B}")]), 0, "another address");
    assert_eq!(delivered(&[(0, b":{\x01\x02\x09Hi\x2A}")]), 0, "wrong parity");
    assert_eq!(delivered(&[(0, b":{\x01\x02\x09Hi\x2B]")]), 0, "wrong end");
    assert_eq!(delivered(&[(0, b":{\x01\x02\x07"), (0, HI)]), 1, "an impossible size");
    assert_eq!(delivered(&[(0, &HI[..4]), (100, &HI[4..])]), 1, "a pause of 96 ms");
    assert_eq!(delivered(&[(0, &HI[..4]), (105, &HI[4..])]), 0, "a pause of 101 ms");
}

#[test]
fn a_peer_sends_and_another_answers_its_source() {
    let echo = Rule { device: None, start: Vec::new(), answer: Answer::Echo };
    let mut bus = Bus::new("brace parity=whole", setup(|it| it.devices = vec![2]))
        .with_master()
        .with_slave(|it| (it.devices, it.rules) = (vec![1], vec![echo]));
    assert_eq!(bus.ask("frame destination=1 source=2 data=text:Hi"), Outcome::Sent);
    bus.run_until_at_rest();
    assert_eq!(bus.sent[1].bytes, b":{\x02\x01\x09Hi\x6A}");
    assert_eq!(bus.events_of(0), [Event::Accepted(2)]);
}
