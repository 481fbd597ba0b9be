//! The command as a script sees it: arguments, output and exit status.

mod common;

use std::io::Read;

use common::{run, start};
use serde_json::{Value, json};

const LOG: &str = "\
10:00:00.000 TX 01 03 00 6B 00 02 B5 D7
10:00:00.031 RX 01 03 04 42 F6 E9 79 80 0B 00 FF
10:00:01.000 TX 01 03 00 6B 00 02 D7 B5
";

#[test]
fn text_has_a_line_for_each_row_and_each_problem() {
    let ran = run("decode --addresses 40001", LOG);
    let lines: Vec<_> =
        ran.out.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let expected = [
        "# Modbus RTU, read as a log of hex bytes with times and directions",
        "1 0.000 tx -> 1 Read 2 holding registers from 40108 01 03 00 6B 00 02 B5 D7",
        "2 0.031 rx <- 1 17142, 59769 (31 ms) 01 03 04 42 F6 E9 79 80 0B",
        "0.031 rx Stray bytes 00 FF",
        "3 1.000 tx -> 1 Read 2 holding registers from 40108 (no reply) 01 03 00 6B 00 02 D7 B5",
        "error: Wrong CRC: its two bytes are swapped",
    ];
    assert_eq!(lines, expected);
    assert_eq!((ran.status, &*ran.errors), (0, ""));
}

#[test]
fn jsonl_has_the_documented_keys() {
    let out = run("decode - --format jsonl", LOG).out;
    let rows: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let reply = json!({
        "n": 2, "answers": 1, "protocol": "modbus-rtu",
        "message": "read-holding-registers-response",
        "frame": "01030442F6E979800B", "ok": true, "dir": "rx", "role": "response",
        "time": 0.031, "delay": 0.031, "unanswered": false, "repeat": null,
        "summary": "17142, 59769", "problems": [],
        "fields": {
            "device": 1, "function": 3, "byte_count": 4, "address": 107,
            "values": [17142, 59769], "crc": 0x0B80,
        },
    });
    assert_eq!(rows[1], reply);
    assert_eq!(rows[2], json!({"stray": "00FF", "dir": "rx", "time": 0.031}));
    assert_eq!((&rows[3]["ok"], &rows[3]["unanswered"]), (&json!(false), &json!(true)));
}

#[test]
fn csv_has_a_row_for_each_and_keeps_device_text_from_being_a_formula() {
    let out = run("decode --format csv", LOG).out;
    let expected = "2,0.031000,rx,modbus-rtu,read-holding-registers-response,response,1,true,1,\
                    0.031000,,\"17142, 59769\",,01 03 04 42 F6 E9 79 80 0B";
    assert_eq!((out.lines().count(), out.lines().nth(2)), (5, Some(expected)));

    let formula = run("build ab485 read-answer id=1 data=text:=A1+1", "").out;
    assert!(run("decode --format csv", formula).out.contains(r#","""=A1+1""","#));
}

#[test]
fn the_summary_totals_each_device() {
    let out = run("decode --format summary", LOG).out;
    assert!(out.contains("3 frames · 1 damaged · 1 unanswered · 2 stray bytes"), "{out}");
    let device: Vec<_> = out.lines().nth(5).unwrap().split_whitespace().collect();
    assert_eq!(device, ["1", "3", "2", "1", "0", "1", "31", "ms"]);
    assert!(out.contains("\nFrames arrive damaged. It happened to 1 of 3."), "{out}");
}

#[test]
fn a_devices_control_codes_do_not_reach_the_terminal() {
    let frame =
        run("build modbus-rtu read-device-identification-response device=1 objects=0:a\x1B[2J", "");
    let out = run("decode", frame.out).out;
    assert!(out.contains(r#""a\x1b[2J""#) && !out.contains('\x1B'), "{out}");
}

#[test]
fn build_prints_the_frame() {
    let cases = [
        ("amasp request eca=5 device=0x00B payload=48", "213F3530304230303148323741310D0A"),
        (
            "modbus-rtu write-multiple-registers device=1 address=1 values=10,258",
            "01100001000204000A01029230",
        ),
        ("modbus-rtu read-coils device=1 address=19 quantity=19 crc=0", "0101001300130000"),
        ("ab485 read id=1 address=0x1F0 count=4 --option bcc=whole", "AA01720401F05567"),
        ("brace frame destination=2 source=1 data=text:Hi", "3A7B02010948692B7D"),
    ];
    for (arguments, frame) in cases {
        assert_eq!(run(&format!("build {arguments}"), "").out.trim(), frame);
    }
    let is_built = |arguments: &str, start: &str| run(arguments, "").out.starts_with(start);
    assert!(is_built(
        "build modbus-rtu write-single-register device=1 address=1 value=-1",
        "01060001FFFF"
    ));
    assert!(is_built(
        "build modbus-rtu super-request-coils device=1 t_w=9 source=0 quantity=1 target=0",
        "0142"
    ));
    assert_eq!(run("build adroit short address=5 command=0x10", "").out, "145 010\n");
    assert_eq!(run("build amasp error device=15 code=3 --format raw", "").out, "!~500F03B9E2\r\n");
    assert!(
        run("build ab485 --list", "").out.contains("write-answer\n    id              1 to 254")
    );
}

#[test]
fn when_nothing_is_found_it_shows_the_bytes_and_exits_with_1() {
    let ran = run("decode --format jsonl", "DE AD BE EF");
    assert_eq!((ran.status, &*ran.out), (1, "{\"stray\":\"DEADBEEF\"}\n"));
    assert!(ran.errors.contains("No protocol fits"));
    assert_eq!(run("decode", "").status, 1);
}

#[test]
fn a_wrong_call_exits_with_2_and_names_the_cause() {
    let cases = [
        ("decode missing.log", "cannot read missing.log"),
        ("decode --protocol can", "there is no protocol `can`; use modbus-rtu,"),
        (
            "decode --protocol brace --option bcc=whole",
            "brace has no option `bcc`; use parity or echo",
        ),
        ("decode --protocol ab485 --option width=3", "is 1 or 2, not `3`"),
        ("decode --option colour=red", "no protocol takes the options colour=red"),
        ("decode --encoding morse", "there is no text encoding `morse`"),
        ("decode --format xml", "invalid value 'xml'"),
        (
            "build amasp hello",
            "there is no message `hello`; use request, response, interrupt or error",
        ),
        ("build amasp error device=4096 code=0", "`device` takes 0 to 4095: 4096 is out of range"),
        ("build amasp error device=1", "`code` is missing; give 0 to 255"),
        ("build amasp error device=1 device=2", "`device` is given twice"),
        ("build amasp error unit=1", "error has no field `unit`"),
        ("build amasp request device=1 payload=486", "`486` has an odd number of digits"),
        ("build amasp request device=1 payload=", "none were given"),
        ("build modbus-rtu read-coils device=1 address=ten", "`ten` is not a number"),
        ("build modbus-rtu read-file-record device=1 records=1,2", "each complete"),
        ("build modbus-rtu read-file-record device=1 records=0,20000,1", "files start at 1"),
        ("build brace frame 12", "it needs an ="),
    ];
    for (arguments, cause) in cases {
        let ran = run(arguments, LOG);
        assert_eq!((ran.status, &*ran.out), (2, ""), "{arguments}");
        assert!(ran.errors.contains(cause), "{arguments}: {}", ran.errors);
    }
}

#[test]
fn input_over_the_limit_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((1 << 30) + 1).unwrap();
    let too_long = run(&format!("decode {}", file.path().display()), "");
    for (ran, limit) in [(too_long, 1024), (run("identify", vec![b'0'; 65 << 20]), 64)] {
        assert_eq!(ran.status, 2);
        assert!(ran.errors.contains(&format!("larger than the limit of {limit} MiB")));
    }
}

#[test]
fn a_pipe_may_bring_more_than_is_held_in_memory() {
    let exchange = format!("0103006B0002B5D7\n018302C0F1{:1000}\n", "");
    let ran = run("decode --format summary", exchange.repeat(17_000));
    assert!(ran.out.contains("34000 frames"), "{}", ran.out);
}

#[test]
fn a_closed_pipe_is_no_error() {
    for format in ["text", "jsonl", "csv"] {
        let mut child = start(&format!("decode --format {format}"), LOG.repeat(5000).as_bytes());
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]), "{format}");
    }
}

#[test]
fn the_help_lists_protocols_and_options_and_its_examples_work() {
    let help = run("decode --help", "").out;
    assert!(help.contains("  ab485\n      bcc=inner|whole"), "{help}");
    let help = run("build --help", "").out;
    let examples: Vec<_> =
        help.lines().filter_map(|line| line.strip_prefix("  wirebench ")).collect();
    assert!(examples.len() > 3);
    for example in examples {
        assert_eq!(run(example, "").status, 0, "{example}");
    }
}

#[test]
fn checksum_takes_its_bytes_in_every_way_and_pads_to_the_width() {
    let file = concat!(env!("CARGO_TARGET_TMPDIR"), "/digits.bin");
    std::fs::write(file, "123456789").unwrap();
    let cases = [
        ("checksum modbus", "4B37\n"),
        ("checksum crc16modbus -", "4B37\n"),
        (&format!("checksum sum-16 {file}"), "01DD\n"),
        ("checksum amasp-5 --hex 0103006B0002", "D7B5\n"),
        ("checksum amasp-5 --hex {0x01,0x03,0x00,0x6B,0x00,0x02}", "D7B5\n"),
        ("checksum sum-8 --hex 10,20,30,40 --read decimal", "64\n"),
        (r"checksum sum-8 --text A\r\n\x01", "59\n"),
        ("checksum crc-82/darc", "09EA83F625023801FD612\n"),
        ("checksum width=16,poly=0x8005,init=0xFFFF,refin=true,refout=true,xorout=1", "4B36\n"),
    ];
    for (arguments, expected) in cases {
        let ran = run(arguments, "123456789");
        assert_eq!((ran.status, ran.out.as_str()), (0, expected), "{arguments}: {}", ran.errors);
    }
}

#[test]
fn checksum_lists_its_algorithms_and_prints_their_code() {
    let list = run("checksum --list", "").out;
    assert!(list.starts_with("CRC-16/MODBUS ") && list.contains("AMASP-4"), "{list}");
    assert!(run("checksum modbus --code python", "").out.starts_with("def crc_16_modbus("));
}

#[test]
fn checksum_names_what_is_wrong() {
    let cases = [
        ("checksum modbsu", "MODBUS"),
        ("checksum width=16,poly=0x18005", "top bit"),
        ("checksum xor --hex 01020", "odd number of digits"),
        (r"checksum xor --text a\q", "backslash"),
        ("checksum xor --hex 01 --text a", "cannot be used with"),
        ("checksum xor no-such-file", "cannot read no-such-file"),
    ];
    for (arguments, expected) in cases {
        let ran = run(arguments, "");
        assert_eq!((ran.status, ran.out.as_str()), (2, ""), "{arguments}");
        assert!(ran.errors.contains(expected), "{arguments}: {}", ran.errors);
    }
}

const PUMP_LOG: &str = "\
# a pump, one frame damaged
TX AA 55 02 01 10 E1 BC 0D
RX AA 55 06 01 90 09 C4 00 E7 DA 61 0D
TX AA 55 02 02 10 89 96 0D
RX AA 55 06 02 90 0A 5E 00 F2 33 F3 0D
TX AA 55 05 01 21 05 DC 01 84 52 0D
RX AA 55 03 01 A1 00 36 C9 0D
";

#[test]
fn identify_describes_the_check_and_names_the_damaged_frame() {
    let ran = run("identify", PUMP_LOG);
    let lines: Vec<_> = ran.out.lines().map(str::trim).collect();
    let expected = [
        "CRC-16/KERMIT",
        "check       2 bytes before the last byte, low byte first",
        "covers      from offset 2 to before the last 3 bytes",
    ];
    assert_eq!((ran.status, &lines[..3]), (0, &expected[..]));
    assert!(ran.out.contains("fits 5 of 6 frames; damaged: frame 4 (line 5)"), "{}", ran.out);
}

#[test]
fn identify_as_jsonl_has_the_documented_keys() {
    let mut best: Value = serde_json::from_str(&run("identify -f jsonl", PUMP_LOG).out).unwrap();
    assert!(best["bits"].take().as_i64() >= Some(40));
    let expected = json!({
        "name": "CRC-16/KERMIT", "named": true,
        "parameters": {
            "width": 16, "poly": "0x1021", "init": "0x0000",
            "refin": true, "refout": true, "xorout": "0x0000",
        },
        "position": -3, "length": 2, "byte_order": "little", "spelling": "raw", "shift": 0,
        "covered": {"start": 2, "end": -3, "spelling": "raw"},
        "bits": null, "strength": "strong", "fitting": 5, "damaged": [4], "notes": [],
    });
    assert_eq!(best, expected);
}

#[test]
fn identify_says_none_and_what_would_help() {
    let frames = "7B 19 C4 02 E8 5D\n31 A0 6F D2 14 97\n";
    let ran = run("identify", frames);
    assert_eq!((ran.status, ran.out.as_str()), (1, "none\n"));
    assert!(ran.errors.contains("More frames are needed"), "{}", ran.errors);

    let ran = run("identify --format jsonl", frames);
    assert_eq!((ran.status, ran.out.as_str()), (1, ""));
    assert!(ran.errors.starts_with("wirebench: none\n"), "{}", ran.errors);
    assert_eq!(run("identify no-such-file", "").status, 2);
}

#[test]
fn a_filter_narrows_the_rows_and_a_mistake_in_it_is_pointed_at() {
    let damaged = run("decode --format jsonl --filter damaged", LOG);
    assert_eq!((damaged.status, damaged.out.lines().count()), (0, 1));
    assert!(damaged.out.starts_with("{\"n\":3,"), "{}", damaged.out);
    assert_eq!(run("decode --filter device==9", LOG).status, 1);

    let wrong = run("decode --filter ok&&devise==1", LOG);
    assert_eq!((wrong.status, &*wrong.out), (2, ""));
    assert!(
        wrong.errors.ends_with("try `device`\n  ok&&devise==1\n      ^^^^^^\n"),
        "{}",
        wrong.errors
    );
}
