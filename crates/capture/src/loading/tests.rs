//! Parts give what the whole gives.

use std::fs;
use std::io::Cursor;
use std::path::Path;

use super::*;
use crate::Piece;

const TINY: Sizes = Sizes {
    short: 0,
    head: 16 << 10,
    text: PartSizes { part: 5000, header: 4096, context: 2048 },
    most_bytes: MAX_CAPTURE,
};
const EXCHANGE: [u8; 13] = [1, 3, 0, 0x6B, 0, 2, 0xB5, 0xD7, 1, 0x83, 2, 0xC0, 0xF1];

fn in_parts(bytes: &[u8], sizes: Sizes) -> Analysis {
    let input = Input::new(Cursor::new(bytes.to_vec())).unwrap();
    let mut loading = Loading::with_sizes(input, None, &Choices::default(), sizes).unwrap();
    while !loading.step().unwrap() {
        assert!((0.0..=1.0).contains(&loading.progress()));
    }
    assert_eq!(loading.progress(), 1.0);
    loading.finish().unwrap()
}

/// What differs between reading `bytes` in parts and whole, if anything.
fn difference(bytes: &[u8]) -> Option<&'static str> {
    let source = Source::from_bytes(bytes.into(), None).unwrap();
    let whole = Analysis::new(&source, &Choices::default()).unwrap();
    let parts = in_parts(bytes, TINY);
    let first_text = |it: &Analysis| it.decoded().row(0).map(|row| it.text_of(row));
    let checks = [
        ("description", whole.how_it_was_read() == parts.how_it_was_read()),
        ("bytes, times or gaps", whole.transcript.capture == parts.transcript.capture),
        ("protocol", whole.spoken() == parts.spoken()),
        ("rows", whole.decoder.entries().iter().eq(parts.decoder.entries().iter())),
        ("notes", whole.notes() == parts.notes()),
        ("text of the first row", first_text(&whole) == first_text(&parts)),
    ];
    checks.into_iter().find(|(_, is_same)| !is_same).map(|(what, _)| what)
}

fn spelled(bytes: &[u8], spell: impl Fn(&u8) -> String) -> String {
    bytes.iter().map(spell).collect()
}

#[test]
fn every_paste_repeated_gives_in_parts_what_it_gives_whole() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/pastes");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|it| it.extension().is_some_and(|it| it == "txt")).collect();
    assert!(paths.len() > 200);
    let differing = paths.iter().filter_map(|path| {
        let mut once = fs::read(path).unwrap();
        if !once.ends_with(b"\n") && !once.contains(&0) {
            once.push(b'\n');
        }
        Some((path.file_name(), difference(&once.repeat(16_000 / once.len() + 1))?))
    });
    assert_eq!(differing.collect::<Vec<_>>(), []);
}

#[test]
fn long_lines_long_records_and_long_nights_are_cut_anywhere() {
    let stream = EXCHANGE.repeat(2000);
    let hex = spelled(&stream, |byte| format!("{byte:02x}"));
    let spaced = |bytes| spelled(bytes, |byte| format!("{byte:02X} "));
    let (request, reply) = (spaced(&EXCHANGE[..8]), spaced(&EXCHANGE[8..]));
    let nights: String = (0..1500)
        .map(|hour| {
            format!("{0:02}:00:00.1 发送 {request}\n{0:02}:00:00.2 接收 {reply}\n", hour % 24)
        })
        .collect();
    let dump = |bytes: &[u8]| -> String {
        let row = |(index, row)| {
            format!("{:08x}  {}\n", 16 * index, spelled(row, |it| format!("{it:02x} ")))
        };
        bytes.chunks(16).enumerate().map(row).collect()
    };
    let folded: String =
        (0..900).map(|index| format!("{:08x}  {request}{request}\n*\n", 64 * index)).collect();
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let cases: [(&str, Vec<u8>); 11] = [
        ("raw bytes", stream.clone()),
        ("unbroken hex", hex.clone().into()),
        ("unbroken hex after a label of odd length", format!("12:00:01 RX: {hex}\n").into()),
        ("spaced hex on one line", spaced(&stream).into()),
        ("an array on one line", spelled(&stream, |byte| format!("0x{byte:02x}, ")).into()),
        ("a string on one line", spelled(&stream, |byte| format!("\\x{byte:02x}")).into()),
        ("many midnights", nights.clone().into()),
        ("UTF-16", utf16(&format!("\u{FEFF}{}", nights.replace(".1", ".1 🔌")))),
        ("dumps under headers", format!("1:00:00 TX\n{0}2:00:00 RX\n{0}", dump(&stream)).into()),
        ("folded rows", folded.into()),
        ("a late slip", format!("{nights}23:59:00.1 发送 01 03 0O 6B 00 02 B5 D7\n").into()),
    ];
    for (name, bytes) in cases {
        assert_eq!(difference(&bytes), None, "{name}");
    }
}

#[test]
fn frames_are_found_behind_a_start_that_has_none() {
    let log = "waiting for the port\n".repeat(3000) + &"TX 01 03 00 6B 00 02 B5 D7\n".repeat(1000);
    assert_eq!(in_parts(log.as_bytes(), TINY).decoded().counts().frames, 1000);
}

#[test]
fn what_is_left_out_is_told() {
    let full = in_parts(&EXCHANGE.repeat(2000), Sizes { most_bytes: 10_000, ..TINY });
    assert_eq!(full.transcript.capture.len(), 10_000);
    assert!(full.notes()[0].starts_with("Only the first 38% of the input"), "{:?}", full.notes());

    let hex = spelled(&EXCHANGE.repeat(1000), |byte| format!("{byte:02x}"));
    let spoilt = in_parts(format!("{hex}0g{hex}").as_bytes(), TINY);
    assert!(spoilt.notes()[0].contains("column 26002: `g`"), "{:?}", spoilt.notes());
}

#[test]
fn a_recording_opens_though_it_starts_with_noise_or_is_spoilt() {
    let mut writer = journal::Writer::new(false);
    writer.push(Piece::new(&[0xFF; 20_000][..]));
    (0..2000).for_each(|_| writer.push(Piece::new(&EXCHANGE[..])));
    let file = writer.take();
    let cases = [
        (file.clone(), 4000, None),
        (file[..file.len() - 1].into(), 3998, Some("The recording is cut off")),
        ([&file[..], &[0xFF; 20]].concat(), 4000, Some("Only the start was read")),
    ];
    for (file, frames, note) in cases {
        let analysis = in_parts(&file, TINY);
        assert_eq!(analysis.how_it_was_read(), "a recording");
        assert_eq!(analysis.decoded().counts().frames, frames);
        assert_eq!(analysis.notes().first().map(|it| &it[..note.unwrap().len()]), note);
    }
}
