use std::time::Duration;

use wirebench_protocol::Chars;
use wirebench_protocol::machine::{Event, Outcome, Place, Setup};
use wirebench_protocol::modbus::{Frame, Framing};

use crate::bus::{Bus, LINE_ERROR, MS, hex, setup};

/// Sends a PDU to device 1, and returns the PDU that comes back.
fn exchange(bus: &mut Bus, framing: Framing, pdu: &str) -> Vec<u8> {
    let mut frame = [0; 513];
    let len =
        Frame { transaction: 0, device: 1, pdu: &hex(pdu) }.emit(framing, &mut frame).unwrap();
    match bus.ask_raw(frame[..len].to_vec().into()) {
        Outcome::Reply(bytes) | Outcome::Refusal(bytes) => {
            Frame::parse(&bytes, framing, &mut [0; 256]).unwrap().pdu.to_vec()
        }
        _ => Vec::new(),
    }
}

/// Runs `(why, request, reply)` in order, in each framing.
fn check(setup: &Setup, script: &[(&str, &str, &str)]) {
    let framings = [
        ("modbus-rtu", Framing::Rtu),
        ("modbus-ascii", Framing::Ascii),
        ("modbus-tcp", Framing::Tcp),
    ];
    for (name, framing) in framings {
        let mut bus = Bus::pair(name, setup.clone());
        for (why, request, reply) in script {
            assert_eq!(exchange(&mut bus, framing, request), hex(reply), "{name}: {why}");
        }
    }
}

#[test]
fn each_function_does_what_the_standard_says() {
    let script = [
        ("write coils", "0F 0013 0013 03 CD6B05", "0F 0013 0013"),
        ("read them", "01 0013 0013", "01 03 CD6B05"),
        ("spare bits are 0", "01 0013 0003", "01 01 05"),
        ("inputs are apart", "02 0013 0003", "02 01 00"),
        ("one coil", "05 0002 FF00", "05 0002 FF00"),
        ("the status is the first eight coils", "07", "07 04"),
        ("write registers", "10 0001 0002 04 000A 0102", "10 0001 0002"),
        ("one register", "06 0004 0012", "06 0004 0012"),
        ("mask", "16 0004 00F2 0025", "16 0004 00F2 0025"),
        ("read them", "03 0001 0004", "03 08 000A 0102 0000 0017"),
        ("input registers are apart", "04 0001 0001", "04 02 0000"),
        ("23 writes before it reads", "17 0000 0002 0000 0001 02 0002", "17 04 0002 000A"),
        ("a queue follows its count", "18 0000", "18 0006 0002 000A 0102"),
        ("the last address", "03 FFFF 0001", "03 02 0000"),
        ("write a file", "15 0B 06 0004 0007 0002 06AF 04BE", "15 0B 06 0004 0007 0002 06AF 04BE"),
        ("read two", "14 0E 06 0004 0008 0001 06 0003 0007 0001", "14 08 03 06 04BE 03 06 0000"),
        ("server id", "11", "11 0B 01 FF 7769726562656E6368"),
        ("one object", "2B 0E 04 01", "2B 0E 04 81 00 00 01 01 08 7374616E642D696E"),
        ("a long loop-back", "08 0000 01020304", "08 0000 01020304"),
    ];
    check(&Setup::default(), &script);
}

#[test]
fn exceptions_come_in_the_standards_order() {
    let script = [
        ("an unknown function", "64 01", "E4 01"),
        ("CANopen", "2B 0D 00", "AB 01"),
        ("a reserved sub-function", "08 0005 0000", "88 01"),
        ("quantity 0", "03 0000 0000", "83 03"),
        ("the quantity before the address", "03 FF00 007E", "83 03"),
        ("the byte count before the address", "10 FFFF 0002 02 0000", "90 03"),
        ("the coil's value before its address", "05 FF00 1234", "85 03"),
        ("too short", "03 0000", "83 03"),
        ("too long", "06 0000 0001 02", "86 03"),
        ("a diagnostic with the wrong data", "08 000B 0001", "88 03"),
        ("a file reply too long for a PDU", "14 0E 06 0001 0000 0050 06 0001 0000 0050", "94 03"),
        ("the range's end", "03 0063 0002", "83 02"),
        ("no wrap at 16 bits", "01 FFFF 0002", "81 02"),
        ("23 reads out of range", "17 0064 0001 0000 0001 02 0007", "97 02"),
        ("file 0", "14 07 06 0000 0000 0001", "94 02"),
        ("a reference type other than 6", "14 07 05 0001 0000 0001", "94 02"),
        ("an unknown object", "2B 0E 04 50", "AB 02"),
        ("part of a write out of range", "10 0063 0002 04 0007 0007", "90 02"),
        ("neither write left a trace", "03 0063 0001", "03 02 0000"),
        ("nor here", "03 0000 0001", "03 02 0000"),
        ("a count for the queue", "06 0000 0020", "06 0000 0020"),
        ("is too large", "18 0000", "98 03"),
    ];
    check(&setup(|it| it.last_address = 99), &script);

    let script = [
        ("an unsupported function before its quantity", "01 0000 0000", "81 01"),
        ("the address before the failure", "06 0064 0001", "86 02"),
        ("the failure last", "06 0000 0001", "86 04"),
    ];
    let failing = |it: &mut Setup| {
        (it.last_address, it.is_failing, it.functions) = (99, true, Some(vec![6]));
    };
    check(&setup(failing), &script);
}

#[test]
fn counters_and_the_log_follow_the_traffic_and_listen_only_mutes() {
    let script = [
        ("one that works", "03 0000 0001", "03 02 0000"),
        ("one that fails", "03 0000 0000", "83 03"),
        ("only the first is an event", "0B", "0B 0000 0001"),
        ("the log, newest first", "0C", "0C 0D 0000 0001 0004 80 40 80 41 80 40 80"),
        ("exceptions", "08 000D 0000", "08 000D 0001"),
        ("requests", "08 000E 0000", "08 000E 0006"),
        ("clear", "08 000A 0000", "08 000A 0000"),
        ("frames since", "08 000B 0000", "08 000B 0001"),
        ("listen only", "08 0004 0000", ""),
        ("it neither acts nor answers", "06 0000 0009", ""),
        ("the restart is not answered", "08 0001 0000", ""),
        ("it is back", "03 0000 0001", "03 02 0000"),
    ];
    check(&Setup::default(), &script);
}

#[test]
fn damage_and_other_addresses_get_silence() {
    let mut bus = Bus::pair("modbus-rtu", Setup::default());
    assert_eq!(bus.ask("read-coils device=1 address=0 quantity=1 crc=0"), Outcome::NoReply);
    assert_eq!(bus.ask("read-coils device=2 address=0 quantity=1"), Outcome::NoReply);
    bus.fault =
        Box::new(|_, index, character| Some(if index == 19 { LINE_ERROR } else { character }));
    assert_eq!(bus.ask("read-coils device=1 address=0 quantity=1"), Outcome::NoReply);
    assert_eq!(bus.events_of(1), []);
    // The frame with the parity error counts for the error and again for its remains.
    assert_eq!(exchange(&mut bus, Framing::Rtu, "08 000C 0000"), hex("08 000C 0003"));
}

#[test]
fn its_own_reply_heard_back_is_not_answered() {
    let mut bus = Bus::new("modbus-rtu", Setup::default()).with_slave(|_| {});
    bus.inject(Duration::ZERO, bus.frame("read-holding-registers-response device=1 values=1,2"));
    bus.inject(50 * MS, bus.frame("exception device=1 function=3 code=2"));
    bus.run_until_at_rest();
    assert!(bus.sent_by(0).is_empty());
}

#[test]
fn a_request_is_found_at_once_behind_other_traffic_in_the_same_usb_packet() {
    let mut bus = Bus::new("modbus-rtu", setup(|it| it.latency = 50 * MS)).with_slave(|_| {});
    let frames = [
        "write-multiple-registers device=2 address=0 values=1,2",
        "write-multiple-registers-response device=2 address=0 quantity=2",
        "write-single-register device=0 address=5 value=6",
        "read-holding-registers device=1 address=5 quantity=1",
    ];
    let packet = frames.map(|frame| bus.frame(frame).bytes).concat();
    bus.nodes[0].handle_chars(bus.now, Chars::from(&packet[..]));
    bus.run_for(5 * MS);
    assert_eq!(
        bus.sent[0].bytes,
        bus.frame("read-holding-registers-response device=1 values=6").bytes
    );
}

#[test]
fn a_slow_slave_handles_one_message_at_a_time() {
    let mut bus = Bus::pair("modbus-rtu", setup(|it| (it.delay, it.retries) = (1500 * MS, 1)));
    assert!(matches!(bus.ask("read-coils device=1 address=0 quantity=1"), Outcome::Reply(_)));
    bus.run_until_at_rest();
    assert_eq!((bus.sent_by(0).len(), bus.sent_by(1).len()), (2, 1));
    assert_eq!(bus.events_of(1), [Event::Accepted(1)]);
}

#[test]
fn in_ascii_a_colon_starts_afresh_and_the_line_feed_can_be_replaced() {
    let mut bus = Bus::pair("modbus-ascii", Setup::default());
    let reply = Outcome::Reply(b":01030400000000F8\r\n".to_vec());
    bus.inject(Duration::ZERO, b":0103".to_vec());
    bus.inject(900 * MS, b":0103006B00028F\r\n".to_vec());
    bus.run_until_at_rest();
    assert_eq!(Outcome::Reply(bus.sent_by(1)[0].bytes.clone()), reply);

    assert_eq!(bus.ask_raw(b":0103006B00028F\r!".to_vec().into()), Outcome::NoReply);
    exchange(&mut bus, Framing::Ascii, "08 0003 2100");
    assert_eq!(bus.ask_raw(b":0103006B00028F\r!".to_vec().into()), reply);
}

#[test]
fn a_multislave_answers_as_whichever_was_asked_and_may_share_its_data() {
    for (shares_data, seen_by_other) in [(false, 0), (true, 7)] {
        let both = setup(|it| (it.devices, it.shares_data) = (vec![3, 9], shares_data));
        let mut bus = Bus::pair("modbus-rtu", both);
        bus.nodes[1].set(Place { device: 3, area: 1, address: 0 }, 7).unwrap();
        for (device, value) in [(3, 7), (9, seen_by_other)] {
            let outcome =
                bus.ask(&format!("read-input-registers device={device} address=0 quantity=1"));
            let expected = format!("read-input-registers-response device={device} values={value}");
            assert_eq!(outcome, bus.reply(&expected));
        }
        assert_eq!(bus.ask("read-coils device=4 address=0 quantity=1"), Outcome::NoReply);
    }
}
