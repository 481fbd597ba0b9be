//! Identification from text: the notations, and frames that others made.

mod common;

use serde_json::Value;
use wirebench_capture::{Identified, Reading, Source};
use wirebench_checksum::algorithm;
use wirebench_checksum::identify::{Offset, Order, Spelling};
use wirebench_protocol::{Chars, Notation};

const FRAMES: [&[u8]; 6] = [
    b"\x10\x21\x07\xE3",
    b"\x10\x22\x00\x41\x9C",
    b"\x11\x08\x64\x02\xFE\x0A",
    b"\x12\x21\x35\x70",
    b"\x10\x90\xC8\x19\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0A",
    b"\x13\x05\xAB\x2C\x00",
];

fn identified(text: impl AsRef<[u8]>) -> Identified {
    Identified::new(&Source::from_bytes(text.as_ref().into(), None).unwrap(), None).unwrap()
}

fn best_name(identified: &Identified) -> String {
    identified.candidates.first().map_or("none".into(), |best| best.check.to_string())
}

/// With a check that no built-in protocol has, so that Decode cannot help.
fn frames() -> Vec<Vec<u8>> {
    let crc = algorithm("CRC-16/DNP").unwrap();
    FRAMES.map(|data| [data, &(crc.compute(data) as u16).to_le_bytes()].concat()).into()
}

#[test]
fn each_line_is_a_frame_in_any_notation() {
    type Spell = fn(u8) -> String;
    let hex: Spell = |byte| format!("{byte:02X}");
    let notations: [(&str, Spell, &str, &str); 12] = [
        ("", hex, " ", ""),
        ("", |byte| format!("{byte:02x}"), "", "\r"),
        ("2024-05-01 10:00:07.120 RX: ", hex, "-", ""),
        ("[10:00:07][D][uart:114]: <<< ", hex, ":", ""),
        ("", hex, " ", "  # reads 10 20 30 40 from 12"),
        ("{", |byte| format!("0x{byte:02X}"), ", ", "}, // 12 V"),
        ("", |byte| format!("${byte:02X}"), " ", ""),
        ("", |byte| format!("{byte:X}"), " ", ""),
        ("[", |byte| byte.to_string(), ", ", "]"),
        ("", |byte| byte.to_string(), " ", ""),
        ("b'", |byte| format!("\\x{byte:02x}"), "", "'"),
        ("", |byte| format!("{byte:08b}"), " ", ""),
    ];
    for (before, spell, between, after) in notations {
        let mut text = String::from("# pump 12, taken 01 02 03 04\n\n");
        for frame in frames() {
            let bytes: Vec<_> = frame.into_iter().map(spell).collect();
            text += &format!("{before}{}{after}\n", bytes.join(between));
        }
        let found = identified(&text);
        assert_eq!((best_name(&found), found.frames), ("CRC-16/DNP".into(), frames()), "{text}");
        assert_eq!(found.lines, [3, 4, 5, 6, 7, 8], "{text}");
    }
}

#[test]
fn text_frames_keep_their_characters() {
    let nmea = "\
        $GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n\
        $GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A\r\n\
        10:00:01.250 $GPVTG,054.7,T,034.4,M,005.5,N,010.2,K*48\r\n\
        $GPGSA,A,3,04,05,,09,12,,,24,,,,,2.5,1.3,2.1*39  # satellites\r\n\
        $GPGLL,4916.45,N,12311.12,W,225444,A,*1D";
    let modbus = ":0103006B00028F\n:01830279\n:1103006B00037E\n:F7031389000A60\n:0A0104A100014F\n\
        :010604051234AA";
    let cases = [
        (nmea, "XOR-8", Offset::FromEnd(3), Spelling::Raw, "fits all 5 frames"),
        (
            modbus,
            "LRC-8",
            Offset::FromEnd(2),
            Spelling::Hex,
            "fits 5 of 6 frames; damaged: frame 2 (line 2)",
        ),
    ];
    for (text, name, end, spelling, fit) in cases {
        let found = identified(text);
        assert_eq!(best_name(&found), name);
        let best = &found.candidates[0];
        let covered = best.layout.covered;
        assert_eq!((covered.start, covered.end, covered.spelling), (1, end, spelling));
        assert_eq!((best.layout.field.spelling, found.fit_of(best)), (Spelling::Hex, fit.into()));
    }
}

#[test]
fn a_known_protocol_splits_a_stream() {
    let found = identified("0103006B0002B5D701030442F6E979800B018302C0F1");
    assert_eq!((best_name(&found), found.frames.len()), ("CRC-16/MODBUS".into(), 3));
    assert_eq!(found.how_it_was_read, "hex bytes, split as Modbus RTU");
}

#[test]
fn a_notation_that_is_given_is_kept() {
    let source = Source::from_text("0103006B0002B5D7\n018302C0F1".into()).unwrap();
    let found = Identified::new(&source, Some(Reading::Text)).unwrap();
    assert_eq!(found.frames[1], b"018302C0F1");
    assert_eq!(found.candidates[0].layout.covered.spelling, Spelling::Hex);
}

#[test]
fn input_without_frames_says_what_is_wrong() {
    assert_eq!(identified("# nothing yet\n").notes, ["The input has no frames. Write one a line."]);
    let binary: Vec<u8> = (0..=255).collect();
    assert_eq!(identified(binary).notes, ["The input is binary. Write one frame a line, as hex."]);
    assert!(identified("01 03 0O 6B 00 02 B5 D7").notes[0].starts_with("Line 1, column 7: `0O`"));
}

#[test]
fn recorded_modbus_frames_are_identified_eight_at_a_time() {
    let names = ["graph_tool", "target_0liter_per_min", "target_20liter_per_min"];
    let names = names.map(|name| format!("flowmeter_{name}"));
    for name in names.iter().map(String::as_str).chain(["brainchild-io-16do"]) {
        let Some(file) = common::corpus(&format!("captures/{name}.json")) else { return };
        let capture: Value = serde_json::from_slice(&file).unwrap();
        let frames = capture["frames"].as_array().unwrap().iter();
        let lines: Vec<_> = frames.map(|frame| frame["hex"].as_str().unwrap()).collect();
        for eight in lines.chunks_exact(8) {
            let found = identified(eight.join("\n"));
            assert_eq!(best_name(&found), "CRC-16/MODBUS", "{eight:?}");
            assert_eq!(found.candidates[0].layout.field.order, Order::Little);
        }
        println!("{name}: {} sets of eight", lines.len() / 8);
    }
}

#[test]
fn each_check_of_the_amasp_library_is_identified() {
    let Some(file) = common::corpus("vectors/amasp.jsonl") else { return };
    let vectors = serde_json::Deserializer::from_slice(&file).into_iter::<Value>();
    let vectors: Vec<_> = vectors.map(Result::unwrap).collect();
    let names = ["none", "XOR-8", "SUM-16", "LRC-16", "FLETCHER-16", "CRC-16/MODBUS"];
    for (eca, name) in names.into_iter().enumerate() {
        let own = vectors.iter().filter(|vector| vector["eca"] == eca);
        let lines: Vec<_> = own.map(|vector| vector["frame"].as_str().unwrap()).collect();
        for some in lines.chunks_exact(8).chain([&lines[..]]) {
            assert_eq!(best_name(&identified(some.join("\n"))), name, "{some:?}");
        }
        println!("{name}: {} sets of eight", lines.len() / 8);
    }
}

/// Eight lines of spaced hex, each made from a seeded random payload of 4 to 11 bytes.
fn lines(seed: u64, frame: impl Fn(Vec<u8>) -> Vec<u8>) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let line = |len| {
        let bytes = frame((0..len).map(|_| rng.u8(..)).collect());
        Chars::from(&bytes[..]).write(Notation::Spaced) + "\n"
    };
    (4..12).map(line).collect()
}

#[test]
fn a_header_that_adds_ff_does_not_invert_the_checks_name() {
    for (seed, name) in (0..).zip(["XOR-8", "LRC-8", "SUM-8"].repeat(6)) {
        let check = |data: &[u8]| algorithm(name).unwrap().compute(data) as u8;
        let text = lines(seed, |data| [&[0xAA, 0x55], &data[..], &[check(&data)]].concat());
        assert_eq!(best_name(&identified(text)), name);
    }
}

#[test]
fn a_repeated_field_and_the_spelling_of_hex_are_no_checks() {
    for seed in 0..4 {
        let twice = lines(seed, |data| [&[0xAA, 1], &data[..2], &data[..2]].concat());
        assert_eq!(best_name(&identified(twice)), "none");
        let header = |data: &[u8]| [0x68, data.len() as u8, data.len() as u8, 0x68];
        let unchecked = lines(seed, |data| [&header(&data), &data[..], &[0x16]].concat());
        assert_eq!(best_name(&identified(unchecked)), "none");
    }
}
