//! Particular inputs: the traps of passive sniffing, pairing, causes of damage, and bad input.

mod common;

use common::{decode_as, detect, rows, spoken};
use wirebench_capture::{Analysis, Choices, Error, MAX_INPUT, Reading, Source};
use wirebench_protocol::Value;

const READ: &str = "0103006B0002B5D7";
const REPLY: &str = "01030442F6E979800B";
const WRITE: &str = "010600010003980B";

/// A word for each frame: `req`, the number of the frame it answers, `echo` or `retry`, with `?`
/// after a request that has no reply.
fn story(analysis: &Analysis) -> String {
    let word = |frame: wirebench_capture::Frame| match (frame.answers(), frame.repeat()) {
        (Some(request), _) => request.number().to_string(),
        (_, repeat) => {
            let plain = frame.role().map_or("frame", |role| &role.name()[..3]);
            format!(
                "{}{}",
                repeat.map_or(plain, |it| it.name()),
                if frame.is_unanswered() { "?" } else { "" }
            )
        }
    };
    analysis.decoded().frames().map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn rtu_frames_are_split_rightly_where_the_crc_misleads() {
    let cases: [(&str, &[&str]); 7] = [
        ("a request and a 00 pass for a reply", &["010304000002C53B", "~00", REPLY]),
        ("the same, before a broadcast", &["010304000002C53B", "00060001000399DA"]),
        ("the same, as a retry", &["010304000002C53B", "010304000002C53B", "~00", REPLY]),
        ("a frame that ends in 00 passes one byte early", &["010300210001D400", READ]),
        ("and is not whole without it", &[READ, REPLY, "010300210001D4!", READ]),
        (
            "a write's reply has a CRC where its request has a count",
            &["01100001000204000A01029230", "0110000100021008"],
        ),
        ("the capture starts in mid-frame", &["~E979800B", READ, REPLY]),
    ];
    for (why, expected) in cases {
        let unbroken = expected.concat().replace(['~', '!'], "");
        assert_eq!(rows(detect(unbroken).decoded()), expected, "{why}");
    }
}

#[test]
fn replies_retries_and_echoes_are_told_apart() {
    let cases = [
        ("valid both ways", "0101030000183C44 0101030000183C44".to_string(), "req 1"),
        ("a write's reply is its copy", format!("{WRITE} {WRITE} {WRITE} {WRITE}"), "req 1 req 3"),
        ("unless it is sent", format!("TX {WRITE}\nTX {WRITE}\nRX {WRITE}"), "req? retry 2"),
        ("or comes very late", format!("10:00:00.0 {WRITE}\n10:00:02.0 {WRITE}"), "req? retry?"),
        ("a slave's own log", format!("RX {WRITE}\nTX {WRITE}"), "req 1"),
        ("a sniffer hears both sides", format!("RX {WRITE}\nRX {WRITE}"), "req 1"),
        ("a read heard back", format!("TX {READ}\nRX {READ}{REPLY}"), "req echo 1"),
        ("a write heard back", format!("TX {WRITE}\nRX {WRITE}\nRX {WRITE}"), "req echo 1"),
        ("one copy is a retry", format!("{READ} {READ} {REPLY}"), "req? retry 2"),
        (
            "a copy of each is an echo",
            format!("{READ} {READ} {REPLY} ").repeat(2),
            "req echo 1 req echo 4",
        ),
        ("a broadcast wants no reply", format!("00060001000399DA {READ}"), "req req?"),
        ("a late reply", format!("{READ} 020300000001 8439 {REPLY}"), "req req? 1"),
        (
            "AB485: a read of 2 looks like its answer",
            "AA01720200105585 AA0172021234 55BB".into(),
            "req 1",
        ),
        (
            "AB485: and like its echo",
            "TX AA01720200105585\nRX AA01720200105585 AA017202123455BB".into(),
            "req echo 1",
        ),
        (
            "AB485: unless the adapter has been seen not to echo",
            "TX AA01720200105585\nRX AA017202123455BB\nTX AA01720200005575\nRX AA01720200005575"
                .into(),
            "req 1 req 3",
        ),
        (
            "AMASP: an interrupt cuts in",
            "!?000F001a0000\n!!000A010000\n!~000A000000\n!#000F001b0000".into(),
            "req req 2 1",
        ),
    ];
    for (why, input, expected) in cases {
        assert_eq!(story(&detect(input)), expected, "{why}");
    }
}

#[test]
fn a_reply_gets_its_addresses_and_delay_from_its_request() {
    let analysis = detect("0.500 01 01 00 13 00 13 8C 02\n0.531 01 01 03 CD 6B 05 42 82");
    let reply = analysis.decoded().frames().last().unwrap();
    let dissection = reply.inspect();
    assert_eq!(reply.delay(), Some(31_000));
    assert_eq!(dissection.value("address"), Some(&Value::Number(19)));
    let coils = &dissection.fields.iter().find(|field| field.name == "values").unwrap().children;
    assert_eq!((coils.len(), &*coils[18].label, &*coils[18].note), (19, "37 (00038)", "on"));
}

#[test]
fn adroit_decodes_while_both_sides_talk_at_once() {
    let table = |command: &str| {
        let rows = [
            ("TX", command),
            ("TX", "010"),
            ("RX", "045"),
            ("TX", "002"),
            ("TX", "007"),
            ("RX", "009"),
            ("TX", "019"),
            ("RX", "0F0"),
        ];
        rows.iter()
            .zip(1..)
            .map(|((side, value), at)| format!("0.00{at},{side},0x{value}\n"))
            .collect::<String>()
    };
    assert_eq!(rows(detect(table("105")).decoded()), ["105 010 002 007 019", "045 009 0F0"]);
    assert_eq!(rows(detect(table("005")).decoded()), ["0510020719", "4509F0"]);
    assert_eq!(story(&detect(table("005"))), "req 1");
}

#[test]
fn super_requests_are_read_as_such_only_when_a_broadcast_follows() {
    let build = |message, fields: &str| {
        let rtu = common::traffic::Traffic::new("modbus-rtu mmodbus=on", 0).dialect;
        let fields: Vec<_> = fields.split(' ').filter_map(|it| it.split_once('=')).collect();
        wirebench_protocol::build(&*rtu, message, &fields).unwrap().bytes
    };
    let request =
        build("super-request-registers", "device=3 t_w=210 source=16 quantity=2 target=100");
    assert_eq!(request[..10], [3, 0x41, 0, 210, 0, 16, 0, 2, 0, 100]);
    let broadcast = build("write-multiple-registers", "device=0 address=100 values=1,2");
    let analysis = detect([&request[..], &broadcast].concat());
    assert_eq!(
        (spoken(&analysis), story(&analysis)),
        ("modbus-rtu mmodbus=on".into(), "req 1".into())
    );

    let other_vendor =
        detect([request, build("vendor-response", "device=3 function=65 data=01")].concat());
    assert_eq!(
        (spoken(&other_vendor), story(&other_vendor)),
        ("modbus-rtu".into(), "req 1".into())
    );
}

#[test]
fn a_damaged_frame_names_its_likely_cause() {
    let cases = [
        ("modbus-rtu", "0103006B0002D7B5", "Wrong CRC: its two bytes are swapped"),
        ("modbus-rtu", "0103006F0002B5D7", "bit 2 of byte 3 (6F should be 6B)"),
        ("modbus-rtu", "0103006B0002B557", "bit 7 of byte 7 (57 should be D7)"),
        ("modbus-rtu", "01031442F6E979800B", "bit 4 of byte 2 (14 should be 04)"),
        ("modbus-rtu", "0183006B0002B5D7", "bit 7 of byte 1 (83 should be 03)"),
        ("modbus-rtu", "0103006B0002B5CC", "another algorithm fits: CRC-16/ARC"),
        ("modbus-rtu", "01030442F6E9", "Cut short: 6 of its 9 bytes"),
        ("modbus-rtu", "0103006B550002B5D7", "Too long: 9 bytes"),
        ("modbus-rtu", "014100010203040506", "Wrong CRC"),
        ("modbus-ascii", ":0106040504D296", "it sums the hex characters"),
        ("modbus-ascii", ":0103006G00028F\r\n", "Character 8 is 47, which is not a hex digit"),
        ("modbus-ascii", r":0103006B00028F\n", "It ends in LF alone"),
        ("modbus-tcp", "0001000000060103006B", "Cut short: 10 of its 12 bytes"),
        ("amasp", "!~500F033A2C", "early CRC routine"),
        ("amasp", "!!500A01F310", "early CRC routine"),
        ("amasp", "!~500A003AF4", "early CRC routine"),
        ("amasp", "!?500B001H95EC", "early CRC routine"),
        ("amasp", "!?500F00CHello Slave!AA46", "0xAA46 should be 0x1F33"),
        (
            "amasp",
            r"!?100F001\x80FFFF\r\n",
            "Java library treats payload bytes from 80 up as signed",
        ),
        (
            "amasp",
            r"!?200F001\xFF01C8\r\n",
            "Java library treats payload bytes from 80 up as signed",
        ),
        ("amasp", "!~500F030000", "another algorithm fits: ECA 0"),
        ("amasp", "!?500B001J27A1", "bit 1 of byte 9 (4A should be 48)"),
        ("amasp", "!~700F030000", "ECA 7 is reserved"),
        ("ab485 bcc=inner", "AA01720401F05567", "right with the option bcc=whole"),
        ("ab485 width=1", "AA0172000401F0550168", "right with the option width=2"),
        ("ab485", "AB01720401F05568", "Wrong start marker: AB should be AA"),
        ("brace parity=inner", "3A7B02010948696A7D", "right with the option parity=whole"),
        ("brace", "3A7B020109486B2B7D", "bit 1 of one of the bytes"),
        ("adroit sum=on", "105 010 002 001 002", "sum=off"),
        ("adroit", "145 010\n045 009 070", "The end character is 70"),
    ];
    for (spoken, input, cause) in cases {
        let analysis = decode_as(spoken, input);
        let frame = analysis.decoded().frames().last().expect(input);
        let dissection = frame.explain();
        assert_eq!(analysis.decoded().counts().stray_bytes, 0, "{input}");
        assert!(
            dissection.error().is_some_and(|it| it.text.contains(cause)),
            "{input}: {:?}",
            dissection.problems
        );
        assert!(!frame.is_intact() && dissection.fields.len() >= 3, "{input}");
    }
}

#[test]
fn javas_unwrapped_sum_is_named() {
    // 600 times 7A, and a header that sums to 1D7, make 11FC7.
    let analysis = detect(format!("!?200F258{}11FC\r\n", "z".repeat(600)));
    let problems = analysis.decoded().frames().next().unwrap().explain().problems;
    assert!(problems[0].text.contains("does not wrap its sum"), "{problems:?}");
}

#[test]
fn a_frame_that_only_breaks_a_rule_is_intact_with_a_warning() {
    let cases = [
        ("01 03 00 00 00 7E C5 EA", "Quantity 126 is outside 1 to 125"),
        ("!?000F0000000", "The payload is empty"),
        ("!?000f001a0000", "lowercase"),
        ("0.000 3A 7B 02 01 09\n0.250 48 69 2B 7D", "It pauses for 250 ms"),
    ];
    for (input, warning) in cases {
        let analysis = detect(input);
        let frame = analysis.decoded().frames().next().expect(input);
        assert!(frame.is_intact() && frame.explain().problems[0].text.contains(warning), "{input}");
    }
}

#[test]
fn one_frame_is_enough_to_detect_but_other_data_is_not_forced() {
    let cases = [
        ("01 03 00 00 00 02 C4 0B", "modbus-rtu"),
        // Read as Modbus TCP, this is a whole request for function 12.
        ("01 03 00 00 00 02 C4 0C", "modbus-rtu"),
        ("01 03 00 6B 00 02", "modbus-rtu"),
        ("145 010", "adroit"),
        ("45 10\n45 09 F0", "adroit"),
        ("The quick brown fox jumps over the lazy dog, 12 times.", "nothing"),
        (r#"{"a":{"b":{"c":1}},"d":{"e":[1,2,3,4]}}"#, "nothing"),
        ("$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n", "nothing"),
        ("FE FE 68 11 22 33 44 55 66 68 11 04 33 33 34 33 17 16", "nothing"),
        ("7E 00 04 08 01 4E 49 5F\n7E 00 05 88 01 4E 49 00 DF", "nothing"),
        ("00 00 00 00 00 00 00 00\nFF FF FF FF FF FF FF FF", "nothing"),
    ];
    for (input, expected) in cases {
        assert_eq!(spoken(&detect(input)), expected, "{input}");
    }
}

#[test]
fn no_reading_wins_by_leaving_bytes_out() {
    let cases: [(&str, &[&str]); 5] = [
        // Without the FF this is also decimal, and Modbus TCP has no check to say otherwise.
        ("TX: 00 01 00 00 00 06 11 03 00 10 00 01\nRX: FF", &["000100000006110300100001", "~FF"]),
        ("000200000006000200000003BD8602", &["~000200000006", "000200000003BD8602"]),
        ("RX: 00\nRX: 00 01 00 00 00 03 C1 86 02", &["~00", "000100000003C18602"]),
        ("21 7E 35 30 30 46 30 33 42 39 45 32 0A", &["217E353030463033423945320A!"]),
        (
            "t,byte,note\n0.1,01,\n0.2,83,\n0.3,02,odd\n0.4,C0,\n0.5,F1,\n0.6,00,error",
            &["018302C0F1", "~00"],
        ),
    ];
    for (input, expected) in cases {
        assert_eq!(rows(detect(input).decoded()), expected, "{input}");
    }
}

#[test]
fn a_count_that_looks_like_data_is_dropped() {
    let log = "08 01 03 00 6B 00 02 B5 D7\n04 01 03 04 42\n05 F6 E9 79 80 0B";
    assert_eq!(rows(detect(log).decoded()), [READ, REPLY]);
    // Here no check can show it, since the only frame is damaged.
    for log in ["RX len=11 01 03 06 00 01 00 02 00 03 AB CD", "RX 01 0306 0001 0002 0003 ABCD (11)"]
    {
        assert_eq!(rows(detect(log).decoded()), ["010306000100020003ABCD!"], "{log}");
    }
}

#[test]
fn three_bytes_with_colons_are_not_a_time() {
    let log = "TX 01:03:00:6B:00:02:B5:D7\nRX 01:03:04\nRX 42:F6:E9:79:80:0B";
    assert_eq!(rows(detect(log).decoded()), [READ, REPLY]);
}

#[test]
fn in_text_the_check_decides_what_is_an_escape_and_what_is_a_line_end() {
    let verdicts = |input: &str| {
        let analysis = detect(input);
        let problems = |frame: wirebench_capture::Frame| frame.explain().problems.len();
        analysis.decoded().frames().map(problems).collect::<Vec<_>>()
    };
    assert_eq!(verdicts("TX: !?5001003a\\nD113\nRX: !#5001002ok0E86\n"), [0, 0]);
    assert_eq!(verdicts(":0103006B000290\n"), [1]);
    assert_eq!(verdicts(":0103006B00028F\r\n:01030442F6E9795E\n:0103006B00028F\r\n"), [0, 1, 0]);
}

#[test]
fn adroit_keeps_its_place_and_its_option_through_damage() {
    let cases = [
        ("105 020 003 001 002 026 045 001 0F0 105 020 003 001 002 027 045 001 0F1", "adroit", 1),
        (
            "TX: 182 014 0D9\nRX: 002 003 0BF 064 021 0F0\nTX: 145 013\nRX: 085 0C3 0FC 0F0",
            "adroit sum=off",
            0,
        ),
        ("06B 005 044 028 145 018 085 0B1 0EE 0F0", "adroit", 0),
    ];
    for (input, expected, damaged) in cases {
        let analysis = detect(input);
        assert_eq!(
            (&*spoken(&analysis), analysis.decoded().counts().damaged),
            (expected, damaged),
            "{input}"
        );
        let reply = analysis.decoded().frames().last().unwrap();
        assert_eq!(reply.answers().map(|it| it.number()), Some(reply.number() - 1), "{input}");
    }
}

#[test]
fn traffic_is_found_behind_a_long_stretch_of_something_else() {
    let banner = "boot: waiting for the network to come up\n".repeat(20_000);
    let analysis = detect(banner + &format!("TX {READ}\nRX {REPLY}\n"));
    assert_eq!(rows(analysis.decoded()), [READ, REPLY]);
}

#[test]
fn each_byte_knows_its_place_in_the_text() {
    let text = "12:00:00 发 0x1 0x3 0x0 0x6b 0x0 0x2 0xb5 0xd7";
    let analysis = detect(text);
    let places = analysis.text_of(analysis.decoded().row(0).unwrap());
    assert_eq!(&text[places[3].clone()], "0x6b");
    assert_eq!(analysis.byte_at(places[3].start + 1, 0..text.len()).unwrap().1, 3);
}

#[test]
fn the_reading_can_be_overruled() {
    let mut choices = Choices::default();
    choices.reading = Some(Reading::Decimal);
    let analysis =
        Analysis::new(&Source::from_text("01 03 00 10 00 02".into()).unwrap(), &choices).unwrap();
    assert_eq!(rows(analysis.decoded()), ["0103000A0002!"]);
}

#[test]
fn full_width_digits_and_letters_are_read_as_plain_ones() {
    let widen =
        |it: char| char::from_u32(it as u32 + 0xFEE0).filter(|_| it.is_ascii_alphanumeric());
    let logs = [
        format!("12:00:00.250 TX: {READ}\n12:00:00.281 RX: 01 03 04 42 F6 E9 79 80 0B"),
        format!("Time [s],Dir,Data\n0.250,TX,{READ}\n0.281,RX,{REPLY}"),
    ];
    for log in logs {
        let analysis = detect(log.chars().map(|it| widen(it).unwrap_or(it)).collect::<String>());
        assert_eq!(rows(analysis.decoded()), [READ, REPLY]);
        let reply = analysis.decoded().frames().last().unwrap();
        assert_eq!(reply.delay(), Some(31_000));
        assert_eq!(reply.row().direction().map(|it| it.name()), Some("rx"));
    }
}

#[test]
fn bad_input_is_named_with_its_place() {
    let cases: [(&[u8], &str); 5] = [
        (b" \n", "The input is empty."),
        (
            b"01 03 00 6B 00 02 B5 D7\n01 03 0O 6B 00 02",
            "Line 2, column 7: `0O` is not a byte in hex",
        ),
        (b"0103006B0002B5D70", "Line 1, column 17: the hex has an odd number of digits"),
        (b"PK\x03\x04\0\0\0\0", "The input is a ZIP archive"),
        (b"DE AD BE EF", "No protocol fits the 4 bytes, read as hex bytes."),
    ];
    for (input, note) in cases {
        let analysis = detect(input);
        assert!(analysis.notes().iter().any(|it| it.starts_with(note)), "{:?}", analysis.notes());
    }
}

#[test]
fn inputs_past_a_limit_are_refused() {
    assert_eq!(Source::from_bytes(vec![0; MAX_INPUT + 1], None).err(), Some(Error::TooLarge));
    let bomb =
        Source::from_text("00000000  01 03 00 6b 00 02 b5 d7\n*\nffffffff\n".into()).unwrap();
    let error = Analysis::new(&bomb, &Choices::default()).err();
    assert_eq!(error, Some(Error::FoldTooLarge { line: 2, limit: 16 }));
}
