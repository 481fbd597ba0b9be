//! sigrok sessions and VCD.

use fastrand::Rng;
use serde_json::{Value, json};
use wirebench_capture::{Analysis, Direction, Fault, Item};
use wirebench_protocol::{Notation, Wire};

use crate::common::traffic::{Sent, Traffic};
use crate::common::{corpus, detect, hex, rows};
use crate::try_open;
use crate::write_recordings::{Trace, bits, session, vcd, zip};

/// Requests go on the first trace and replies on the last. A reply's clock is 1% slow.
fn draw(frames: &[Sent], names: &[&str], baud: f64, format: &str) -> Vec<Trace> {
    let mut traces: Vec<_> = names.iter().map(|name| Trace::new(name)).collect();
    let mut time = 0.0;
    for sent in frames {
        time += 61.3 / baud;
        let (trace, baud) = match sent.direction {
            Direction::Tx => (0, baud),
            Direction::Rx => (names.len() - 1, baud * 0.99),
        };
        for value in sent.wire.chars().values() {
            time = traces[trace].send(time, baud, &bits(value, format));
        }
    }
    traces
}

fn sent(bytes: &[u8]) -> Sent {
    Sent { wire: Wire::from(bytes.to_vec()), message: String::new(), direction: Direction::Tx }
}

fn written(frames: &[Sent]) -> Vec<String> {
    frames.iter().map(|sent| sent.wire.chars().write(Notation::Hex)).collect()
}

fn all_bytes(analysis: &Analysis) -> Vec<u8> {
    analysis.decoded().rows().flat_map(|row| row.chars().bytes.to_vec()).collect()
}

#[test]
fn real_sessions_give_their_stated_frames_at_sigroks_times() {
    let cases = [
        ("brainchild-io-16do", "19200 8E1 on channels 1 (tx, inverted) and 0 (rx, inverted)"),
        ("flowmeter_graph_tool", "9600 8N2 on channel RXTX"),
        ("flowmeter_target_0liter_per_min", "9600 8N2 on channel RXTX"),
        ("flowmeter_target_20liter_per_min", "9600 8N2 on channel RXTX"),
    ];
    for (name, line) in cases {
        let file = |ending| corpus(&format!("captures/{name}.{ending}"));
        let Some(session) = file("sr") else { return };
        let analysis = detect(session);
        assert_eq!(analysis.how_it_was_read(), format!("a sigrok session, {line}"));
        assert_eq!(analysis.notes(), [""; 0]);

        let stated: Value = serde_json::from_slice(&file("json").unwrap()).unwrap();
        let found = analysis.decoded().rows().map(|row| {
            let (frame, dir) = (row.frame().unwrap(), row.direction().map(Direction::name));
            json!({ "hex": hex(frame), "ok": frame.is_intact(), "dir": dir })
        });
        assert_eq!(Value::from_iter(found), stated["frames"], "{name}");
        let sigroks = detect(file("csv").unwrap());
        for (ours, sigroks) in analysis.decoded().rows().zip(sigroks.decoded().rows()) {
            assert!(ours.time().unwrap().abs_diff(sigroks.time().unwrap()) <= 2);
        }
    }
}

#[test]
fn rate_format_polarity_and_directions_are_found() {
    let lines = [
        ("modbus-rtu", ["8N1", "8N2", "8E1", "8O1", "8E2"].as_slice()),
        ("modbus-ascii", &["7E1", "7O1", "7N2", "7N1", "8N1"]),
        ("adroit", &["9N1", "9E1", "9O1"]),
        ("amasp", &["8N1"]),
        ("ab485", &["8O2"]),
    ];
    let mut rng = Rng::with_seed(5);
    for (spoken, formats) in lines {
        for format in formats.iter().cycle().take(6 * formats.len()) {
            let baud = *rng.choice(&[300, 1200, 9600, 19_200, 62_500, 115_200, 3_000_000]).unwrap();
            let names: &[_] = if rng.bool() { &["D0"] } else { &["D0", "D1"] };
            let frames = Traffic::new(spoken, rng.u64(..)).frames(rng.usize(4..9));
            let mut traces = draw(&frames, names, baud.into(), format);
            let is_inverted = rng.bool();
            if is_inverted {
                traces = traces.iter().rev().map(Trace::inverted).collect();
            }
            let rate = f64::from(baud) * (4.0 + 20.0 * rng.f64().powi(2));
            let file = if rng.bool() { session(&traces, rate) } else { vcd(&traces, rate).into() };

            let case = format!("{spoken} at {baud} {format}, sampled at {rate}");
            let analysis = try_open(&file).expect(&case);
            let how = analysis.how_it_was_read();
            assert_eq!(rows(analysis.decoded()), written(&frames), "{case}: {how}");
            let (found, rest) = how.split_once(", ").unwrap().1.split_once(' ').unwrap();
            assert!(found.parse::<u32>().unwrap().abs_diff(baud) <= baud / 90, "{case}: {how}");
            assert!(rest.starts_with(format), "{case}: {how}");
            assert_eq!((how.contains("inverted"), analysis.notes()), (is_inverted, &[][..]));
            for (row, sent) in analysis.decoded().rows().zip(&frames) {
                assert_eq!(row.direction(), (names.len() == 2).then_some(sent.direction), "{case}");
            }
        }
    }
}

#[test]
fn one_frame_is_enough_and_so_is_text_in_no_protocol() {
    let cases: [(&[u8], &str); 4] = [
        (&[1, 3, 0, 0, 0, 1, 0x84, 0x0A], "8N1"),
        (&[1, 0x83, 2, 0xC0, 0xF1], "8E1"),
        (b"temperature 21.5 C, humidity 40 %\r\n", "8N1"),
        (b"temperature 21.5 C, humidity 40 %\r\n", "7E1"),
    ];
    for (bytes, format) in cases {
        let analysis = detect(vcd(&draw(&[sent(bytes)], &["uart_tx"], 4800.0, format), 1e6));
        let how = format!("a VCD file, 4800 {format} on channel uart_tx (tx)");
        assert_eq!((analysis.how_it_was_read(), &all_bytes(&analysis)[..]), (how, bytes));
    }
}

#[test]
fn bytes_that_say_little_of_their_format_are_settled_by_their_check() {
    let mut reply = [&[1, 3, 120][..], &[0; 120]].concat();
    reply.extend(wirebench_checksum::crc16_modbus(&reply).to_le_bytes());
    for format in ["8N1", "8E1", "8O1"] {
        let mut trace = draw(&[sent(&reply)], &["D0"], 9600.0, format).remove(0);
        // Triggered by the first start bit, so that no pause shows which level is the resting one.
        trace.levels.iter_mut().skip(1).for_each(|it| it.0 -= 61.0 / 9600.0);
        let analysis = detect(vcd(&[trace], 1e6));
        assert_eq!(analysis.how_it_was_read(), format!("a VCD file, 9600 {format} on channel D0"));
        assert_eq!((all_bytes(&analysis), analysis.notes()), (reply.clone(), &[][..]));
    }
}

#[test]
fn random_bytes_are_not_made_to_fit_a_protocol() {
    let mut rng = Rng::with_seed(2);
    for format in ["8N1", "8E1", "8O1"].iter().cycle().take(30) {
        let frames =
            [(); 8].map(|()| sent(&Vec::from_iter((0..rng.u8(2..12)).map(|_| rng.u8(..)))));
        let analysis = detect(vcd(&draw(&frames, &["D0"], 9600.0, format), 1e6));
        assert_eq!(analysis.how_it_was_read(), format!("a VCD file, 9600 {format} on channel D0"));
    }
}

#[test]
fn the_line_is_told_from_its_neighbours() {
    let frames = Traffic::new("modbus-rtu", 3).frames(8);
    let bus = draw(&frames, &["A"], 19_200.0, "8E1").remove(0);
    let other_half = Trace { name: "B".into(), ..bus.inverted() };
    let own_requests = draw(&frames, &["DI", "far"], 19_200.0, "8E1").remove(0);
    let mut clock = Trace::new("clock");
    clock.send(0.0, 19_200.0, &[true, false].repeat(4000));
    let mut enable = Trace::new("DE");
    enable.send(0.0, 90.0, &[false, true, false, false, false, true, true, false].repeat(4));
    let console = draw(&[sent(&b"boot ok\r\n".repeat(60))], &["console"], 115_200.0, "8N1");

    let traces =
        [clock, own_requests, enable, console[0].clone(), bus, other_half, Trace::new("idle")];
    let analysis = detect(session(&traces, 1e6));
    assert_eq!(analysis.how_it_was_read(), "a sigrok session, 19200 8E1 on channel A");
    assert_eq!(rows(analysis.decoded()), written(&frames));
    let note = "Left out: channel console, which may be another line, at 115200 baud.";
    assert_eq!(analysis.notes(), [note]);
}

#[test]
fn glitches_a_lopsided_driver_and_a_late_start_spoil_nothing_else() {
    let frames = Traffic::new("modbus-rtu", 4).frames(10);
    let mut trace = draw(&frames, &["bus"], 9600.0, "8N1").remove(0);
    // An optocoupler that is slow to let go.
    trace.levels.iter_mut().skip(1).filter(|it| it.1).for_each(|it| it.0 += 0.2 / 9600.0);
    let pauses = trace.levels.windows(2).filter(|pair| pair[1].0 - pair[0].0 > 50.0 / 9600.0);
    let glitches =
        pauses.flat_map(|pair| [(pair[1].0 - 2e-3, false), (pair[1].0 - 1.997e-3, true)]);
    trace.levels.extend(glitches.collect::<Vec<_>>());
    trace.levels.sort_by(|one, other| one.0.total_cmp(&other.0));
    trace.levels.drain(..9);

    let analysis = detect(vcd(&[trace], 1e6));
    assert_eq!(analysis.how_it_was_read(), "a VCD file, 9600 8N1 on channel bus");
    assert!(rows(analysis.decoded()).ends_with(&written(&frames[1..])));
}

#[test]
fn parity_and_framing_errors_and_breaks_are_line_faults() {
    let (mut trace, mut time) = (Trace::new("bus"), 0.0);
    for frame in 0..8 {
        time += 0.05;
        for (index, value) in [1, 3, 0, 0x6B, 0, 2, 0xB5, 0xD7].into_iter().enumerate() {
            let mut bits = bits(value, "8E1");
            match (frame, index) {
                (2, 3) => bits[9] ^= true,
                (4, 7) => bits.insert(10, false),
                _ => {}
            }
            time = trace.send(time, 9600.0, &bits);
        }
    }
    trace.send(time + 0.05, 100.0, &[false, true]);

    let analysis = detect(vcd(&[trace], 1e6));
    assert_eq!(analysis.notes(), ["The line had 1 framing error, 1 parity error, 1 break."]);
    let decoded = analysis.decoded();
    let fault = |(place, item)| match item {
        Item::Fault { fault, .. } => Some((place, fault)),
        Item::Row(_) => None,
    };
    let faults: Vec<_> = decoded.items(0).enumerate().filter_map(fault).collect();
    assert_eq!(faults, [(3, Fault::Parity), (6, Fault::Framing), (10, Fault::Break)]);
    let problems = decoded.frames().nth(2).unwrap().explain().problems;
    assert!(problems[0].text.starts_with("Character 4 had a parity or framing error"));
}

#[test]
fn a_simulators_dump_is_read_past_its_buses_and_unknown_levels() {
    let frames = [sent(&[1, 3, 0, 0x6B, 0, 2, 0xB5, 0xD7])];
    let plain = vcd(&draw(&frames, &["txd"], 9600.0, "8N1"), 1e6);
    let others = "$var reg 8 0! count [7:0] $end $var real 1 # volts $end $upscope";
    let start = "$comment #9 0! $end #0 $dumpvars x! bxxxxxxxx 0! r1.0 # $end #1 1!";
    let dump = format!("$date\r\n today\r\n$end\r\n{plain}").replace("1ns", "\r\n 1 ns\r\n");
    let dump = dump
        .replace("$upscope", others)
        .replace(" 0!\n", "\nb0 !\nb101 0!\n")
        .replace("#0 1!", start);
    assert_eq!(rows(detect(dump).decoded()), written(&frames));
}

#[test]
fn a_dump_may_count_its_time_in_bits() {
    let frames = Traffic::new("modbus-rtu", 6).frames(3);
    let values = frames.iter().flat_map(|sent| sent.wire.chars().values());
    let levels = [true].into_iter().chain(values.flat_map(|value| bits(value, "8E1")));
    let mut dump = String::from("$timescale 1 us $end $var wire 1 ! a $end $enddefinitions $end");
    dump.extend(levels.enumerate().map(|(at, level)| format!("\n#{at} {}!", u8::from(level))));
    let analysis = detect(dump);
    assert_eq!(analysis.how_it_was_read(), "a VCD file, 1000000 8E1 on channel a");
    assert_eq!(rows(analysis.decoded()), written(&frames));
}

#[test]
fn a_recording_that_cannot_be_read_says_why() {
    let of = |metadata: &str, name: &str, samples: &[u8]| {
        zip(&[("metadata".into(), metadata.as_bytes()), (name.into(), samples)])
    };
    let usual = "samplerate=1 MHz\nunitsize=1\nprobe1=SDA";
    let mut rng = Rng::with_seed(1);
    let noise: Vec<_> = (0..9000).map(|_| rng.u8(..)).collect();
    let mut bomb = of(usual, "logic-1-1", &[0]);
    let listed = bomb.windows(4).rposition(|it| it == b"PK\x01\x02").unwrap();
    bomb[listed + 27] = 0x7F;
    let cases: [(Vec<u8>, &str); 9] = [
        (of(usual, "logic-1-1", &[1; 99]), "no logic channel of the recording ever changes"),
        (of(usual, "logic-1-1", &noise), "(SDA) carry no serial characters"),
        (of(usual, "analog-1-1-1", &[0; 8]), "has no logic samples"),
        (of("unitsize=1", "logic-1", &[0]), "has no sample rate"),
        (of(usual, "logic-1", &[0])[..60].into(), "is cut off or damaged"),
        (bomb, "samples are limited to 4 GiB, in parts of 256 MiB"),
        ("$var wire 1 ! a $end $enddefinitions $end".into(), "has no `$timescale`"),
        ("$var wire 8 ! a $end $enddefinitions $end".into(), "has no signal of one bit"),
        ("$timescale 1 us $end".into(), "ends before `$enddefinitions`"),
    ];
    for (file, cause) in cases {
        let error = try_open(&file).err().expect(cause);
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_damaged_session_gives_what_came_before() {
    let frames = Traffic::new("modbus-rtu", 4).frames(10);
    let mut file = session(&draw(&frames, &["bus"], 9600.0, "8N1"), 1e5);
    let name = file.windows(9).position(|it| it == b"logic-1-7").unwrap();
    file[name + 30] ^= 0x10;
    let analysis = detect(file);
    assert!(analysis.notes()[0].ends_with("since `logic-1-7` is damaged."));
    assert!(rows(analysis.decoded()).starts_with(&written(&frames[..4])));
}
