//! We read back what we write.

use std::io::Cursor;

use wirebench_capture::{
    Analysis, Capture, Choices, Format, Loading, Piece, definition, guard_cell, unguard_cell,
};
use wirebench_protocol::{Options, build, protocol};

use crate::common::traffic::{EVERY_DIALECT, Traffic};
use crate::common::{detect, rows, split};
use crate::export;

const LOSSLESS: [Format; 4] = [Format::Text, Format::Csv, Format::Jsonl, Format::Pcapng];
const LOG: &str = "\
12:00:00.000 TX: 01 03 00 6B 00 02 B5 D7
12:00:00.031 RX: 01 03 04 42 F6 E9 79 80 0B
12:00:01.000 RX: 05
12:00:01.500 TX: 01 03 00 6B 00 02 B5 D7
12:00:01.520 RX: 01 83 02 C0 F1";

fn text(analysis: &Analysis, format: Format) -> String {
    String::from_utf8(export(analysis, format)).unwrap()
}

/// A conversation with some damage. Its times are whole milliseconds, which the text keeps.
fn conversation(spoken: &str, exchanges: usize, is_labelled: bool) -> Analysis {
    let mut traffic = Traffic::new(spoken, 9);
    let mut frames = traffic.frames(exchanges);
    let is_nine_bit = frames[0].wire.ninth.is_some();
    let mut capture = if is_nine_bit { Capture::nine_bit() } else { Capture::default() };
    for (index, sent) in frames.iter_mut().enumerate() {
        if index % 11 == 7 {
            traffic.damage(&mut sent.wire);
        }
        let mut piece = Piece::new(sent.wire.chars());
        piece.direction = is_labelled.then_some(sent.direction);
        piece.time = is_labelled.then_some(1_700_000_000_000_000 + 37_000 * index as i64);
        piece.after_gap = true;
        capture.push(piece);
    }
    let (name, options) = split(spoken);
    Analysis::of_capture(capture, "a test", &protocol(name).unwrap(), &options).unwrap()
}

#[test]
fn every_export_of_every_dialect_gives_the_same_rows_again() {
    for (spoken, is_labelled) in EVERY_DIALECT.iter().flat_map(|it| [(it, true), (it, false)]) {
        let original = conversation(spoken, 30, is_labelled);
        for format in LOSSLESS {
            let again = detect(export(&original, format));
            let (again, original) = (text(&again, Format::Jsonl), text(&original, Format::Jsonl));
            for (again, original) in again.lines().zip(original.lines()) {
                assert_eq!(again, original, "{spoken} as {format:?}");
            }
            assert_eq!(again.len(), original.len(), "{spoken} as {format:?}");
        }
    }
}

#[test]
fn raw_bytes_give_the_frames_again() {
    let original = detect(LOG);
    let raw = export(&original, Format::Raw);
    assert_eq!(raw[..9], [0x01, 0x03, 0x00, 0x6B, 0x00, 0x02, 0xB5, 0xD7, 0x01]);
    assert_eq!(rows(detect(raw).decoded()), rows(original.decoded()));
}

#[test]
fn a_long_export_is_loaded_like_a_short_one() {
    let original = conversation("modbus-rtu", 9000, true);
    for format in LOSSLESS {
        let file = export(&original, format);
        assert!(file.len() > 2 << 20, "{format:?} is only {} bytes", file.len());
        let loading = Loading::new(Cursor::new(file), None, &Choices::default()).unwrap();
        let again = loading.finish().unwrap();
        assert!(text(&again, Format::Csv) == text(&original, Format::Csv), "{format:?}");
    }
}

#[test]
fn bytes_of_no_protocol_keep_their_times_and_directions() {
    let original = detect("0.100 TX: DE AD BE EF\n0.250 RX: CA FE");
    assert_eq!(detect(export(&original, Format::Text)).how_it_was_read(), "wirebench's own text");
    let expected = "{\"stray\":\"DEADBEEF\",\"dir\":\"tx\",\"time\":0.0}\n\
                    {\"stray\":\"CAFE\",\"dir\":\"rx\",\"time\":0.15}\n";
    for format in LOSSLESS {
        assert_eq!(text(&detect(export(&original, format)), Format::Jsonl), expected, "{format:?}");
    }
}

#[test]
fn a_device_cannot_pass_its_text_off_as_frames() {
    let amasp = protocol("amasp").unwrap().dialect(&Options::default());
    let payload = "text:RX 01 83 02 C0 F1\",;\n  01 03";
    let fields = [("device", "1"), ("payload", payload)];
    let original = detect(build(&*amasp, "request", &fields).unwrap().bytes);
    for format in LOSSLESS {
        assert_eq!(rows(detect(export(&original, format)).decoded()), rows(original.decoded()));
    }
}

#[test]
fn a_table_is_read_as_a_spreadsheet_saves_it() {
    let saved = "Bus 3, Tuesday;;;;\r\n;;;;\r\n\
        Frame;Time;Dir;Protocol;Answers\r\n\
        \"01 03 00 6B 00 02 B5 D7\";0;TX;modbus-rtu;\r\n\
        01 03 04 42 F6 E9 79 80 0B;0,031;RX;modbus-rtu;1\r\n\
        ;;;;\r\n\
        5;1;RX;;\r\n\
        01 03 00 6B 00 02 B5 D7;1,5;TX;modbus-rtu;\r\n\
        01 83 02 C0 F1;1,52E+00;RX;modbus-rtu;3\r\n\
        Total;;;;\r\n";
    let utf16: Vec<_> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for file in [saved.as_bytes(), &utf16] {
        let again = detect(file);
        assert_eq!(text(&again, Format::Jsonl), text(&detect(LOG), Format::Jsonl));
        assert_eq!(again.notes(), ["1 line could not be read whole, from line 10 on."]);
    }
}

#[test]
fn an_export_that_was_edited_or_quoted_loses_no_frame() {
    let original = detect(LOG);
    let [listing, table, json] =
        [Format::Text, Format::Csv, Format::Jsonl].map(|it| text(&original, it));
    let same = [
        format!("```\n$ wirebench decode log\n{}```", listing.replace(' ', "\u{A0}")),
        format!("// Tuesday\n[{}]", json.trim().replace('\n', ",\n")),
        table.replace(",stray,", ",\"my note,\r\non two lines\",").replace("tx", "ＴＸ"),
        table.replace('\n', "\r"),
    ];
    for file in same {
        let again = detect(&file);
        assert_eq!((text(&again, Format::Jsonl), again.notes()), (json.clone(), &[][..]), "{file}");
    }
    let again = detect(table.replace("1.500000", "#VALUE!"));
    assert_eq!(rows(again.decoded()), rows(original.decoded()));
    assert_eq!(again.notes(), ["1 line could not be read whole, from line 5 on."]);
}

#[test]
fn no_cell_starts_a_formula_whichever_separator_the_spreadsheet_expects() {
    let cases = [
        ("=cmd|' /C calc'!A0", "'=cmd|' /C calc'!A0"),
        (" \t+1+1", " \t'+1+1"),
        ("Text \"a;\"=1\"", "Text \"a;'\"=1\""),
        ("-inf", "'-inf"),
        ("'@A1", "''@A1"),
        ("-0,5", "-0,5"),
        ("it's 3 - 1; fine", "it's 3 - 1; fine"),
    ];
    for (text, guarded) in cases {
        assert_eq!((&guard_cell(text)[..], &unguard_cell(guarded)[..]), (guarded, text));
    }

    let amasp = protocol("amasp").unwrap().dialect(&Options::default());
    let frame = build(&*amasp, "request", &[("device", "1"), ("payload", "text:=1;=2")]).unwrap();
    let table = text(&detect(frame.bytes), Format::Csv);
    assert!(table.contains("=1;'=2"), "{table}");
}

#[test]
fn an_export_of_a_users_format_is_read_with_that_format() {
    let source = include_str!("../definitions/brace.toml");
    let mut choices = Choices::default();
    choices.library.add(definition::parse(source).unwrap());
    let own = choices.library.protocols().pop().unwrap();
    let mut capture = Capture::default();
    capture.push(Piece::new(Traffic::new("brace", 1).frames(1)[0].wire.chars()));
    let original = Analysis::of_capture(capture, "a test", &own, &Options::default()).unwrap();
    for format in LOSSLESS {
        let loading = Loading::new(Cursor::new(export(&original, format)), None, &choices).unwrap();
        assert_eq!(text(&loading.finish().unwrap(), Format::Csv), text(&original, Format::Csv));
    }
}
