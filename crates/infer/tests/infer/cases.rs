//! Particular formats, logs and doubts.

use fastrand::Rng;
use wirebench_capture::Source;
use wirebench_infer::Inference;

use crate::check::{Check, Finish};
use crate::line::heard;
use crate::{infer, intact_frames};

const SUM: Check = Check::Sum { bytes: 1, finish: Finish::Plain };
const XOR: Check = Check::Xor { from: 0 };
const MODBUS: Check = Check::Crc16(0);

fn data(rng: &mut Rng) -> Vec<u8> {
    (0..rng.usize(1..16)).map(|_| rng.u8(..)).collect()
}

fn frames(seed: u64, frame: impl Fn(u8, &mut Rng) -> Vec<u8>) -> Vec<Vec<u8>> {
    let mut rng = Rng::with_seed(seed);
    (0..50).map(|number| frame(number, &mut rng)).collect()
}

/// Holds the definition from one capture of a device to another. It must have these `lines`.
fn assert_learned(frame: impl Fn(u8, &mut Rng) -> Vec<u8>, lines: &[&str]) {
    let stream = heard(frames(1, &frame), &mut Rng::with_seed(1));
    let definition = infer(stream).unwrap().definition;
    let fresh = frames(2, &frame);
    assert!(intact_frames(&definition, &fresh.concat()) == fresh, "{definition}");
    for line in lines {
        assert!(definition.contains(line), "no `{line}` in\n{definition}");
    }
}

/// `AA 55`, an address, a length, a type, a counter, data and a CRC.
fn typical(number: u8, rng: &mut Rng) -> Vec<u8> {
    let data = data(rng);
    let body = [&[7, data.len() as u8, 0x10 + rng.u8(..3), number], &data[..]].concat();
    [b"\xAA\x55", &body[..], &MODBUS.of(&body)].concat()
}

fn spaced(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!(" {byte:02X}")).collect()
}

#[test]
fn constant_counting_and_type_like_bytes_become_fields() {
    let lines = [
        r#"start = "AA 55""#,
        "length = { at = 3, from = 6, to = -2 }",
        r#"{ name = "constant_2", at = 2, type = "u8", default = 0x07 }"#,
        r#"{ name = "type", at = 4"#,
        r#"{ name = "counter", at = 5"#,
        "# It is one of 10, 11, 12",
        r#"algorithm = "CRC-16/MODBUS""#,
    ];
    assert_learned(typical, &lines);
}

#[test]
fn brace_is_found() {
    let frame = |_, rng: &mut Rng| {
        let data = data(rng);
        let body = [&[rng.u8(1..4), rng.u8(1..4), data.len() as u8 + 7], &data[..]].concat();
        [b":{", &body[..], &XOR.of(&body), b"}"].concat()
    };
    assert_learned(frame, &[r#"start = "3A 7B""#, r#"end = "7D""#, "at = 4, from = 0, to = 0"]);
}

#[test]
fn modbus_ascii_is_found() {
    let frame = |_, rng: &mut Rng| {
        let body = [&[1, rng.u8(3..5)], &data(rng)[..]].concat();
        let lrc = Check::Sum { bytes: 1, finish: Finish::Negated }.of(&body);
        format!(":{}\r\n", spaced(&[body, lrc].concat()).replace(' ', "")).into_bytes()
    };
    assert_learned(frame, &[r#"start = "text::""#, "LRC-8", r#"over = "hex""#]);
    let pasted = infer(frames(3, frame).concat()).unwrap();
    assert!(pasted.definition.contains(r#"over = "hex""#), "{}", pasted.definition);
}

#[test]
fn a_talker_is_not_part_of_nmeas_start() {
    let frame = |_, rng: &mut Rng| {
        let body = format!("GPGLL,{},N,{},W", rng.u32(..9000), rng.u32(..18000));
        format!("${body}*{:02X}\r\n", XOR.of(body.as_bytes())[0]).into_bytes()
    };
    assert_learned(frame, &[r#"start = "text:$""#, r#"prefix = "text:*""#, "from = 1"]);
}

#[test]
fn stuffing_is_undone() {
    let checked = |rng: &mut Rng| {
        let body = [data(rng), data(rng)].concat();
        [&body[..], &MODBUS.of(&body)].concat()
    };
    let slip = |byte| match byte {
        0xC0 => vec![0xDB, 0xDC],
        0xDB => vec![0xDB, 0xDD],
        _ => vec![byte],
    };
    let hdlc =
        |byte| if matches!(byte, 0x7D | 0x7E) { vec![0x7D, byte ^ 0x20] } else { vec![byte] };
    let cobs = |block: &[u8]| [&[block.len() as u8 + 1], block].concat();

    assert_learned(
        |_, rng| checked(rng).into_iter().flat_map(slip).chain([0xC0]).collect(),
        &[r#"kind = "slip""#, "opens = false", "MODBUS"],
    );
    assert_learned(
        |_, rng| {
            [0x7E]
                .into_iter()
                .chain(checked(rng).into_iter().flat_map(hdlc))
                .chain([0x7E])
                .collect()
        },
        &[r#"kind = "hdlc""#, "opens = true", "MODBUS"],
    );
    assert_learned(
        |_, rng| checked(rng).split(|&byte| byte == 0).flat_map(cobs).chain([0]).collect(),
        &[r#"kind = "cobs""#, "MODBUS"],
    );
}

#[test]
fn a_type_may_give_the_size() {
    let frame = |_, rng: &mut Rng| {
        let (kind, len) = [(1, 9), (2, 3), (7, 5)][rng.usize(..3)];
        let body: Vec<_> = [kind].into_iter().chain((0..len).map(|_| rng.u8(..))).collect();
        [b"\xEB\x90", &body[..], &SUM.of(&body)].concat()
    };
    assert_learned(frame, &["when = { type = 0x07 }\nsize = 9"]);
}

#[test]
fn a_check_may_stand_in_the_header() {
    let frame = |_, rng: &mut Rng| {
        let data = data(rng);
        [&[0xAA, 0x55, data.len() as u8], &MODBUS.of(&data)[..], &data].concat()
    };
    assert_learned(frame, &["MODBUS", "from = 5", "\nat = 3"]);
}

#[test]
fn framing_that_is_beyond_doubt_needs_no_check() {
    let counted = |_, rng: &mut Rng| {
        let data = data(rng);
        [&[0xA5, data.len() as u8], &data[..]].concat()
    };
    assert_learned(counted, &[r#"start = "A5""#, "length = { at = 1", "No check was found"]);
    let fixed = |_, rng: &mut Rng| vec![0x59, 0x59, rng.u8(..), 0, rng.u8(..), rng.u8(..)];
    assert_learned(fixed, &[r#"start = "59 59""#, "size = 6", "No check was found"]);
    let line = |_, rng: &mut Rng| format!("#{},{}\r\n", rng.u16(..), rng.i8(..)).into_bytes();
    assert_learned(line, &[r#"start = "text:#""#, r#"end = "0D 0A""#, "No check was found"]);
}

#[test]
fn a_length_that_never_varies_is_kept_and_doubted() {
    let frame = |_, rng: &mut Rng| {
        let body = [4, rng.u8(..), rng.u8(..), rng.u8(..), rng.u8(..)];
        [b"\xAA\x55", &body[..], &SUM.of(&body)].concat()
    };
    assert_learned(frame, &["length = { at = 2, from = 3, to = -1 }", "It never varies here"]);
}

#[test]
fn a_log_may_split_frames_and_interleave_its_directions() {
    let (sent, received) = (frames(1, typical).concat(), frames(2, typical).concat());
    let mut log = String::new();
    for (index, (tx, rx)) in sent.chunks(11).zip(received.chunks(11)).enumerate() {
        let time = format!("10:00:{:02}.{}", index / 10, index % 10);
        log += &format!("{time}00 TX:{}\n{time}50 RX:{}\n", spaced(tx), spaced(rx));
    }
    let inferred = infer(log).unwrap();
    assert!(inferred.explained > 0.95, "{inferred:#?}");
    let fresh = frames(3, typical);
    assert_eq!(intact_frames(&inferred.definition, &fresh.concat()), fresh);
}

#[test]
fn line_breaks_stand_in_for_start_bytes() {
    let frame = |_, rng: &mut Rng| {
        let data = data(rng);
        let body = [&[rng.u8(..), data.len() as u8], &data[..]].concat();
        [&body[..], &MODBUS.of(&body)].concat()
    };
    let log: String = frames(1, frame).iter().map(|frame| spaced(frame) + "\n").collect();
    let inferred = infer(log).unwrap();
    assert_eq!((inferred.frames, inferred.explained), (50, 1.0), "{}", inferred.definition);
    assert!(!inferred.definition.contains("start ="), "{}", inferred.definition);
}

#[test]
fn the_check_chooses_among_notations() {
    let frames = frames(1, typical);
    let lines = |write: fn(&u8) -> String| -> String {
        frames.iter().map(|frame| frame.iter().map(write).collect::<String>() + "\n").collect()
    };
    for log in [
        lines(|it| format!("{it} ")),
        lines(|it| format!("{it:X} ")),
        lines(|it| format!("{it:02x}")),
    ] {
        let inferred = infer(log).unwrap();
        assert_eq!(inferred.frames, 50, "{inferred:#?}");
        assert!(inferred.definition.contains(r#"start = "AA 55""#), "{inferred:#?}");
    }
}

#[test]
fn ten_frames_can_be_enough() {
    let inferred = infer(frames(1, typical)[..10].concat()).unwrap();
    let fresh = frames(2, typical);
    assert_eq!(intact_frames(&inferred.definition, &fresh.concat()), fresh);
}

#[test]
fn the_share_that_is_explained_leaves_out_damage_and_noise() {
    let mut frames = frames(1, typical);
    frames[20][6] ^= 1;
    let (damaged, noise) = (frames[20].len(), b"boot v1.2\r\n");
    let stream = [&noise[..], &frames.concat()].concat();
    let expected = (stream.len() - damaged - noise.len()) as f64 / stream.len() as f64;
    let inferred = infer(stream).unwrap();
    assert_eq!((inferred.frames, inferred.explained), (49, expected));
}

#[test]
fn a_long_capture_takes_many_steps_whose_progress_only_grows() {
    let stream: Vec<_> = (0..100).flat_map(|seed| frames(seed, typical).concat()).collect();
    let mut inference = Inference::new(&Source::from_bytes(stream, None).unwrap(), None).unwrap();
    let progress: Vec<_> = std::iter::from_fn(|| inference.step()).collect();
    assert!(progress.len() > 10 && progress.is_sorted(), "{progress:?}");
    assert!(progress.iter().all(|share| (0.0..=1.0).contains(share)), "{progress:?}");
    assert_eq!(inference.finish().unwrap().frames, 5000);
}

#[test]
fn much_noise_before_the_frames_does_not_move_their_start() {
    let sentence = |at: usize| {
        let body = format!("TANK,{},{}", at * at * 37 % 1009, at % 7);
        format!("${body}*{:02X}\r\n", XOR.of(body.as_bytes())[0]).into_bytes()
    };
    for seed in 0..4 {
        let mut rng = Rng::with_seed(seed);
        let noise = (0..5000 + 7 * seed).map(|_| rng.u8(..));
        let stream: Vec<_> = noise.chain((0..1200).flat_map(sentence)).collect();
        let definition = infer(stream).unwrap().definition;
        assert!(definition.contains("start = \"text:$\""), "{definition}");
    }
}
