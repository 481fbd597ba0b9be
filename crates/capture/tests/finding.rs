//! Filters, statistics, findings, plots, registers and anchors.

mod common;

use common::{decode_as, detect};
use wirebench_capture::filter::{Fields, Filter, Measure};
use wirebench_capture::survey::{Pass, Plot, Registers, Selection, Statistics};
use wirebench_capture::{Analysis, Capture, Decoded, Direction, Fault, Piece, Stream};
use wirebench_protocol::{Chars, Notation, Options, protocol, protocols};

/// An RTU frame from hex without its CRC.
fn rtu(hex: &str) -> Vec<u8> {
    let mut bytes: Vec<_> = hex.split(' ').map(|it| u8::from_str_radix(it, 16).unwrap()).collect();
    bytes.extend(wirebench_checksum::crc16_modbus(&bytes).to_le_bytes());
    bytes
}

/// Each line is a time in milliseconds, a direction and a frame; `!` after that spoils its CRC.
fn log(lines: &[impl AsRef<str>]) -> Analysis {
    let line = |line: &str| {
        let (millis, rest) = line.split_once(' ').unwrap();
        let (millis, (way, hex)) = (millis.parse::<u32>().unwrap(), rest.split_once(' ').unwrap());
        let mut bytes = rtu(hex.trim_end_matches('!'));
        *bytes.last_mut().unwrap() ^= u8::from(hex.ends_with('!'));
        let hex = Chars::from(&bytes[..]).write(Notation::Spaced);
        let (minutes, seconds) = (millis / 60_000, millis / 1000 % 60);
        format!("10:{minutes:02}:{seconds:02}.{:03} {way}: {hex}\n", millis % 1000)
    };
    decode_as("modbus-rtu", lines.iter().map(|it| line(it.as_ref())).collect::<String>())
}

fn sample() -> Analysis {
    log(&[
        "0 TX 01 03 00 6B 00 02",
        "30 RX 01 03 04 00 05 01 F4",
        "1000 TX 02 04 00 00 00 01",
        "1080 RX 02 84 02",
        "2000 TX 01 03 00 6B 00 02",
        "2050 RX 01 03 04 00 06 01 F4!",
        "3000 TX 03 06 00 01 00 07",
        "4000 TX 01 10 00 6C 00 01 02 00 09",
        "4010 RX 01 10 00 6C 00 01",
    ])
}

fn matching(decoded: Decoded, text: &str) -> Vec<usize> {
    let filter =
        Filter::parse(text, &Fields::of(decoded)).unwrap_or_else(|it| panic!("{text}: {it}"));
    decoded.matching(&filter).rows().map(|row| row.index() + 1).collect()
}

#[test]
fn filters_pick_their_rows() {
    let cases: &[(&str, &[usize])] = &[
        ("", &[1, 2, 3, 4, 5, 6, 7, 8, 9]),
        ("device == 1 and not ok", &[6]),
        ("Device=1 && !OK", &[6]),
        ("device == 2 or device == 3 and unanswered", &[3, 4, 7]),
        ("(device == 2 or device == 3) and request", &[3, 7]),
        ("device != 1 rx", &[4]),
        ("device in 2, 3", &[3, 4, 7]),
        ("device in {2 3} and tx", &[3, 7]),
        ("n in 2..4, 9", &[2, 3, 4, 9]),
        ("delay > 50ms", &[4]),
        ("delay >= 50 ms", &[4, 6]),
        ("delay == 0.03", &[2]),
        ("delay != 30ms", &[4, 6, 9]),
        ("time in 1s..2s", &[3, 4, 5]),
        ("bytes contains 01 03", &[1, 2, 5, 6]),
        ("bytes contains 0x01 0xF4 and ok", &[2]),
        ("frame contains 01f4 device == 1", &[2, 6]),
        ("bytes[1] >= 0x80", &[4]),
        ("len < 8", &[4]),
        ("ok == false", &[6]),
        ("dir == rx and role == response and answers == 3", &[4]),
        ("message == write-single-register", &[7]),
        ("function == 16", &[8, 9]),
        ("fields.address == 108", &[8, 9]),
        ("values == 500 and ok", &[2]),
        ("values[0] > 5", &[6, 8]),
        ("values in 7..499", &[8]),
        ("holding[108] < 500", &[9]),
        ("holding[107]", &[2]),
        ("byte-count == 4", &[2, 6]),
        ("illegal data address", &[4]),
        ("\"READ 2\"", &[1, 5]),
        ("crc", &[6]),
        ("problems contains crc", &[6]),
        ("problem", &[4, 6, 7]),
        ("refused or damaged", &[4, 6]),
    ];
    let analysis = sample();
    for (text, expected) in cases {
        assert_eq!(matching(analysis.decoded(), text), *expected, "{text}");
    }
}

#[test]
fn a_mistake_is_named_at_its_place() {
    let cases = [
        ("ok and devcie == 1", "devcie", "try `device`"),
        ("zzzzzz > 1", "zzzzzz", "no field"),
        ("device == one", "one", "takes a number"),
        ("device ==", "", "a value is missing"),
        ("delay > 5 or delay > 5kg", "5kg", "a time"),
        ("bytes contains xyz", "xyz", "hex"),
        ("dir == up", "up", "tx or rx"),
        ("(ok or (tx) and rx", "(", "not closed"),
        ("ok)", ")", "closes no bracket"),
        ("ok and or tx", "or", "is missing"),
        ("größe \"open", "\"open", "not closed"),
        ("holding > 3", "holding", "give an address"),
        ("values[x] > 3", "values[x]", "an index"),
        (&"(".repeat(10_000), "(", "too deeply"),
    ];
    let fields = Fields::of(sample().decoded());
    for (text, at, words) in cases {
        let mistake = Filter::parse(text, &fields).unwrap_err();
        assert_eq!(&text[mistake.at], at, "{text}");
        assert!(mistake.text.contains(words), "{text}: {}", mistake.text);
    }
}

#[test]
fn every_number_field_of_every_protocol_can_be_filtered_on() {
    for description in protocols().iter().map(|protocol| protocol.description()) {
        let analysis = decode_as(&description.name, &description.example);
        let mut tried = 0;
        for frame in analysis.decoded().frames() {
            let dissection = frame.explain();
            for field in dissection.named_fields() {
                let Some(number) = dissection.value(&field.name).unwrap().as_number() else {
                    continue;
                };
                let text = format!("fields.{} == {number}", field.name);
                assert!(
                    matching(analysis.decoded(), &text).contains(&(frame.row().index() + 1)),
                    "{text}"
                );
                tried += 1;
            }
        }
        assert!(tried > 0, "{}", description.name);
    }
}

#[test]
fn bytes_are_found_in_modbus_ascii_as_it_spells_them() {
    let analysis = detect(":0103006B00028F\r\n:0203006B00028E\r\n");
    assert_eq!(matching(analysis.decoded(), "bytes contains 02 03 00"), [2]);
    assert_eq!(matching(analysis.decoded(), "bytes contains ':01'"), [1]);
}

#[test]
fn completion_offers_what_fits_next() {
    let fields = Fields::of(sample().decoded());
    let offers = |text: &str| -> Vec<_> {
        fields
            .complete(text)
            .iter()
            .map(|it| format!("{}{}", &text[..it.at.start], it.text))
            .collect()
    };
    assert_eq!(offers("ok and DEV"), ["ok and device "]);
    assert_eq!(offers("hol"), ["holding["]);
    assert_eq!(offers("bytes c"), ["bytes contains "]);
    assert_eq!(offers("message == read-h")[0], "message == read-holding-registers ");
    assert_eq!(offers("delay > 5ms "), ["delay > 5ms and ", "delay > 5ms or "]);
    assert!(offers("").contains(&"quantity ".to_string()));
}

#[test]
fn any_text_gives_a_filter_or_a_mistake_within_it() {
    let words = "device delay bytes values[0] holding[ == != < in contains and or not ( ) , \" 1 0x 1..2 \
                 5ms µs ok é 0103 fields. “";
    let words: Vec<_> = words.split(' ').collect();
    let (analysis, mut random) = (sample(), fastrand::Rng::with_seed(9));
    let fields = Fields::of(analysis.decoded());
    for _ in 0..5000 {
        let word =
            |_| format!("{}{}", random.choice(&words).unwrap(), [" ", " ", ""][random.usize(..3)]);
        let text: String = (0..5).map(word).collect();
        match Filter::parse(&text, &fields) {
            Ok(filter) => {
                let opposite = Filter::parse(&format!("not ({text} )"), &fields).unwrap();
                let mut items = analysis.decoded().items(0);
                assert!(items.all(|item| filter.matches(item) != opposite.matches(item)), "{text}");
            }
            Err(mistake) => assert!(text.get(mistake.at).is_some(), "{text}"),
        }
        assert!(fields.complete(&text).iter().all(|it| text.get(it.at.clone()).is_some()));
    }
}

#[test]
fn each_device_has_its_figures() {
    let statistics = Pass::whole(Statistics::default(), sample().decoded());
    let figures: Vec<_> = statistics
        .devices()
        .iter()
        .map(|it| (it.id, it.requests, it.damaged, it.refused, it.unanswered, it.delays.spread()))
        .collect();
    let expected = [
        (1, 3, 1, 0, 0, Some([10_000, 30_000, 50_000])),
        (2, 1, 0, 1, 0, Some([80_000; 3])),
        (3, 1, 0, 0, 1, None),
    ];
    assert_eq!(figures, expected);
    assert_eq!(statistics.duration(), Some(4_010_000));
    let troubled = statistics.timeline().iter().flatten().filter(|it| it.problems > 0);
    assert_eq!(troubled.map(|it| it.place).collect::<Vec<_>>(), [3, 5, 6]);
}

#[test]
fn the_register_map_has_the_last_value_from_intact_exchanges() {
    let map = |analysis: Analysis| -> Vec<_> {
        let (decoded, registers) =
            (analysis.decoded(), Pass::whole(Registers::default(), analysis.decoded()));
        let all = registers.iter().map(|(at, it)| {
            format!(
                "{} {}[{}]={} {}",
                at.device,
                decoded.areas()[at.area].name,
                at.address,
                it.value,
                it.changes
            )
        });
        all.collect()
    };
    assert_eq!(map(sample()), ["1 holding[107]=5 0", "1 holding[108]=9 1"]);
    let others = log(&[
        "0 TX 01 01 00 13 00 03",
        "10 RX 01 01 01 05",
        "20 TX 01 17 00 03 00 01 00 0E 00 01 02 00 FF",
        "30 RX 01 17 02 00 FE",
        "40 TX 00 0F 00 01 00 02 01 02",
    ]);
    let expected = [
        "0 coil[1]=0 0",
        "0 coil[2]=1 0",
        "1 holding[3]=254 0",
        "1 holding[14]=255 0",
        "1 coil[19]=1 0",
        "1 coil[20]=0 0",
        "1 coil[21]=1 0",
    ];
    assert_eq!(map(others), expected);
}

#[test]
fn a_plot_of_many_readings_keeps_its_one_peak() {
    let exchange = |index: u32| {
        let value = if index == 1234 { "7F FF".into() } else { format!("00 {:02X}", index % 7) };
        [
            format!("{} TX 01 04 00 05 00 01", 100 * index),
            format!("{} RX 01 04 02 {value}", 100 * index + 9),
        ]
    };
    let analysis = log(&(0..3000).flat_map(exchange).collect::<Vec<_>>());
    let measure = Measure::parse("input[5]", &Fields::of(analysis.decoded())).unwrap();
    let plot = Pass::whole(Plot::new(measure, Filter::default()), analysis.decoded());
    let points = plot.points();
    assert!(plot.count() == 3000 && points.len() <= 1024);
    let peaks: Vec<_> =
        points.iter().filter(|it| it.value > 6.0).map(|it| (it.at, it.place)).collect();
    assert_eq!(peaks, [(123_409_000, 2469)]);
}

fn titles(decoded: Decoded) -> Vec<String> {
    let findings = Pass::whole(Statistics::default(), decoded).findings(decoded);
    for finding in &findings {
        assert!(!matching(decoded, &finding.filter).is_empty(), "{finding:?}");
    }
    findings.into_iter().map(|finding| finding.title).collect()
}

#[test]
fn findings_name_the_cause_and_keep_quiet_on_a_sound_bus() {
    // Each round is a second long: `1?` asks device 1, `1.` is its reply, `1!` a damaged one.
    let cases: &[(&[&str], &[&str])] = &[
        (&["0 TX 1?", "20 RX 1.", "500 TX 2?", "520 RX 2."], &[]),
        (&["0 TX 1?", "20 RX 1.", "500 TX 2?"], &["Device 2 never answers"]),
        (&["0 TX 1?", "1 RX 1?", "20 RX 1."], &["The adapter echoes"]),
        (&["0 TX 1?", "20 RX 1.", "500 RX 2?", "520 RX 2."], &["Two masters seem to be talking"]),
        (
            &["0 RX 1?", "20 RX 1.", "500 RX 1?", "505 RX 2?", "520 RX 1.", "530 RX 2."],
            &["Two masters seem to be talking"],
        ),
        (
            &["0 TX 2?", "20 RX 2.", "300 TX 1?", "600 TX 2?", "610 RX 1.", "630 RX 2."],
            &["Replies come too late"],
        ),
        (
            &["0 TX 1?", "20 RX 1.", "500 TX 2?", "520 RX 2!"],
            &["Replies of device 2 arrive damaged"],
        ),
        (&["0 TX 1?", "20 RX 1!", "500 TX 2?", "520 RX 2!"], &["Frames arrive damaged"]),
        (&["0 TX 1?", "400 TX 1?", "420 RX 1."], &["Device 1 misses requests"]),
    ];
    for (round, expected) in cases {
        let line = |second: u32, line: &str| {
            let [millis, way, what] = line.split(' ').collect::<Vec<_>>()[..] else { panic!() };
            let body = match &what[1..] {
                "?" => "03 00 00 00 01",
                "." => "03 02 00 07",
                _ => "03 02 00 07!",
            };
            format!(
                "{} {way} 0{} {body}",
                1000 * second + millis.parse::<u32>().unwrap(),
                &what[..1]
            )
        };
        let lines: Vec<_> =
            (0..4).flat_map(|second| round.iter().map(move |it| line(second, it))).collect();
        assert_eq!(titles(log(&lines).decoded()), *expected, "{round:?}");
    }

    let ask = |millis| format!("{millis} TX 01 03 00 00 00 01");
    let cut_off = [ask(0), "9 RX 01 03 02 00 07".into(), ask(100)];
    assert!(titles(log(&cut_off).decoded()).is_empty());
    let stopped = [&cut_off[..], &[ask(900), ask(1700)]].concat();
    assert_eq!(titles(log(&stopped).decoded()), ["Device 1 stopped answering"]);
}

#[test]
fn a_late_reply_that_passes_for_the_next_answer_is_pointed_out() {
    const LATE: &str = "Replies of device 1 come too late";
    const MISSES: &str = "Device 1 misses requests";
    let ask = |millis: u32, address: u8| format!("{millis} TX 01 04 00 {address:02X} 00 01");
    let tell = |millis: u32| format!("{millis} RX 01 04 02 00 {:02X}", millis % 251);
    let cases: [(_, _, &[&str], &[usize]); 7] = [
        ("both come", vec![ask(1500, 6), tell(1528), tell(1560)], &[LATE], &[9, 10, 11, 12]),
        (
            "the device was too busy for the second",
            vec![ask(1500, 6), tell(1505)],
            &[LATE],
            &[9, 10, 11],
        ),
        ("after a retry", vec![ask(1500, 0), tell(1528), tell(1560)], &[LATE], &[9, 10, 11, 12]),
        ("the request was simply lost", vec![ask(1500, 6), tell(1530)], &[MISSES], &[9]),
        (
            "a prompt reply of another size",
            vec!["1500 TX 01 04 00 06 00 02".into(), "1505 RX 01 04 04 00 01 00 02".into()],
            &[MISSES],
            &[9],
        ),
        (
            "a prompt reply of another device",
            vec!["1500 TX 02 04 00 06 00 01".into(), "1505 RX 02 04 02 00 01".into()],
            &[MISSES],
            &[9],
        ),
        (
            "one is late and one is lost",
            vec![ask(1500, 6), tell(1505), ask(2000, 0), ask(2500, 6), tell(2530)],
            &[LATE, MISSES],
            &[9, 10, 11],
        ),
    ];
    for (why, rest, expected, evidence) in cases {
        let sound = (0..4).flat_map(|round| [ask(200 * round, 6), tell(200 * round + 30)]);
        let analysis = log(&sound.chain([ask(1000, 0)]).chain(rest).collect::<Vec<_>>());
        let decoded = analysis.decoded();
        assert_eq!(titles(decoded), expected, "{why}");
        let findings = Pass::whole(Statistics::default(), decoded).findings(decoded);
        assert_eq!(matching(decoded, &findings[0].filter), evidence, "{why}");
    }
}

/// What a receiver reads when it is `ratio` times as fast as the sender.
fn misread(bytes: &[u8], ratio: f64) -> Vec<u8> {
    let character = |&byte| (0..10).map(move |bit| (u16::from(byte) << 1 | 0x200) >> bit & 1);
    let line: Vec<_> = bytes.iter().flat_map(character).collect();
    let level = |at: f64| line.get(at as usize).copied().unwrap_or(1);
    let (mut read, mut at) = (Vec::new(), 0);
    while at < line.len() {
        if line[at] == 0 && (at == 0 || line[at - 1] == 1) {
            let bit = |bit| (level(at as f64 + (f64::from(bit) + 1.5) / ratio) as u8) << bit;
            read.push((0..8u8).map(bit).sum());
            at += (9.5 / ratio) as usize;
        }
        at += 1;
    }
    read
}

#[test]
fn wrong_line_settings_are_told_from_the_bytes() {
    let traffic = [rtu("11 03 00 6B 00 03"), rtu("11 03 06 AE 41 56 52 43 40")].concat().repeat(6);
    assert_eq!(misread(&traffic, 1.0), traffic);
    for ratio in [2.0, 4.0, 6.0] {
        let analysis = decode_as("modbus-rtu", misread(&traffic, ratio));
        assert_eq!(titles(analysis.decoded()), ["The baud rate looks wrong"], "{ratio}");
    }
    let slow = decode_as("modbus-rtu", misread(&traffic, 0.5));
    assert_eq!(titles(slow.decoded()), ["The baud rate may be wrong"]);

    let with_parity = |byte: u8| byte | (byte.count_ones() as u8) << 7;
    let seven_bit: Vec<_> = ":0103006B00028F\r\n".repeat(3).bytes().map(with_parity).collect();
    assert_eq!(
        titles(decode_as("modbus-ascii", seven_bit).decoded()),
        ["The data bits look wrong"]
    );
}

/// Exchanges with some lost, damaged and stray, and line faults among them.
fn grow(stream: &mut Stream, random: &mut fastrand::Rng, time: i64) {
    let device = random.u8(1..4);
    let frames = [(Direction::Tx, "03 00 00 00 01"), (Direction::Rx, "03 02 00 07")];
    for (direction, body) in frames.into_iter().take(random.usize(1..8)) {
        let mut bytes = rtu(&format!("0{device} {body}"));
        bytes[4] ^= u8::from(random.u8(..20) == 0);
        for part in bytes.chunks(random.usize(1..12)) {
            let mut piece = Piece::new(part);
            (piece.direction, piece.time) = (Some(direction), Some(time));
            stream.push(piece);
        }
    }
    if random.u8(..30) == 0 {
        stream.push_fault(Fault::Parity, time);
    }
    stream.update();
}

#[test]
fn a_pass_in_steps_over_a_growing_capture_ends_as_one_over_the_whole() {
    let (mut stream, mut random) = (Stream::new(Capture::default()), fastrand::Rng::with_seed(4));
    stream
        .choose(Some(&protocol("modbus-rtu").unwrap()), &Options::default().with("echo", "off"))
        .unwrap();
    let filter = Filter::parse("problem", &Fields::of(stream.decoded())).unwrap();
    let (mut selection, mut statistics) =
        (Pass::new(Selection::new(filter)), Pass::new(Statistics::default()));
    for round in 0..1200 {
        grow(&mut stream, &mut random, round * 300_000);
        let (decoded, budget) =
            (stream.decoded(), if round == 1199 { usize::MAX } else { random.usize(..4) });
        selection.step(decoded, decoded.item_count(), budget);
        statistics.step(decoded, decoded.item_count(), budget);
    }

    let (decoded, selection) = (stream.decoded(), selection.result());
    let whole = Pass::whole(Statistics::default(), decoded);
    assert_eq!(statistics.result().devices(), whole.devices());
    assert_eq!(statistics.result().timeline(), whole.timeline());
    let problems = decoded.items(0).enumerate().filter(|(_, item)| item.is_problem());
    let places: Vec<_> = problems.map(|(place, _)| place).collect();
    assert!(places.len() > 200 && places.len() == selection.count());
    for (line, &place) in places.iter().enumerate() {
        assert_eq!((selection.place(line), selection.line(place)), (Some(place), line));
    }
    assert_eq!(selection.place(places.len()), None);
    for place in 0..decoded.item_count() {
        assert_eq!(decoded.place_at(decoded.anchor(place).unwrap()), Some(place));
    }
}
