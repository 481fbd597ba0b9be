//! Defined formats in the stream decoder: beside the built-in protocols, and from the gallery.

mod common;

use common::traffic::Traffic;
use wirebench_capture::definition::{self, GALLERY};
use wirebench_capture::{Analysis, Choices, Format, Source};
use wirebench_protocol::{Numbering, Options, build};

const TWINS: [(&str, &str); 2] = [
    ("brace", include_str!("definitions/brace.toml")),
    ("ab485", include_str!("definitions/ab485.toml")),
];

fn decode(definition: &str, input: impl AsRef<[u8]>) -> Analysis {
    let mut choices = Choices::default();
    choices.protocol = Some(definition::parse(definition).unwrap());
    Analysis::new(&Source::from_bytes(input.as_ref().into(), None).unwrap(), &choices).unwrap()
}

fn gallery(name: &str) -> &'static str {
    GALLERY.iter().find(|(other, _)| *other == name).unwrap().1
}

/// Each intact frame, with its place in the stream.
fn intact(analysis: &Analysis) -> Vec<(usize, String)> {
    let frames = analysis.decoded().frames().filter(|frame| frame.is_intact());
    frames.map(|frame| (frame.row().range().start, common::hex(frame))).collect()
}

#[test]
fn brace_and_ab485_as_definitions_split_and_pair_as_the_built_in_decoders_do() {
    for (name, source) in TWINS {
        let bytes: Vec<_> =
            Traffic::new(name, 1).frames(1500).into_iter().flat_map(|it| it.wire.bytes).collect();
        let (defined, built_in) = (decode(source, &bytes), common::decode_as(name, &bytes));
        let story = |analysis: &Analysis| {
            let frames = analysis.decoded().frames();
            let told = frames
                .map(|it| (it.explain().message, it.device(), it.answers().map(|it| it.number())));
            (common::rows(analysis.decoded()), told.collect::<Vec<_>>())
        };
        assert!(story(&defined) == story(&built_in), "{name}");
        assert!(defined.decoded().len() >= 1500);
    }
}

#[test]
fn they_find_the_same_intact_frames_among_damaged_ones() {
    for (name, source) in TWINS {
        let mut traffic = Traffic::new(name, 2);
        let mut frames = traffic.frames(1500);
        frames.iter_mut().step_by(7).for_each(|sent| traffic.damage(&mut sent.wire));
        let bytes: Vec<_> = frames.into_iter().flat_map(|sent| sent.wire.bytes).collect();
        let (defined, built_in) = (decode(source, &bytes), common::decode_as(name, &bytes));
        assert!(intact(&defined) == intact(&built_in), "{name}");
        assert!(defined.decoded().counts().damaged > 100, "{name}");
    }
}

#[test]
fn every_example_of_the_gallery_is_all_intact_frames() {
    for (name, source) in GALLERY {
        let description = definition::parse(source).unwrap().description();
        let analysis = decode(source, &description.example);
        let counts = analysis.decoded().counts();
        assert_eq!((&*description.name, counts.damaged, counts.stray_bytes), (*name, 0, 0));
        assert_eq!(counts.frames, description.example.lines().count(), "{name}");
    }
}

#[test]
fn frames_that_their_makers_publish_are_explained() {
    let cases = [
        ("mh-z19", "FF 01 86 00 00 00 00 00 79", "Read: 00 00 00 00 00"),
        ("mh-z19", "FF 86 02 60 47 00 00 00 D1", "Reading: co2 608 ppm, 47 00 00 00"),
        (
            "sds011",
            "AA C0 D4 04 3A 0A A1 60 1D AB",
            "Reading: pm2 5 123.6 µg/m³, pm10 261.8 µg/m³, sensor 41312",
        ),
        ("dynamixel-1", "FF FF 01 04 02 2B 01 CC", "Read: id 1, address 43, count 1"),
        ("xbee", "7E 00 04 08 52 4E 4A 0D", "At command: id 82, command \"NJ\""),
        (
            "ubx",
            "B5 62 06 08 06 00 64 00 01 00 01 00 7A 12",
            "Set rate: period 100 ms, per solution 1, clock gps",
        ),
    ];
    for (name, frame, summary) in cases {
        let analysis = decode(gallery(name), frame);
        let frame = analysis.decoded().frames().next().expect(name);
        assert_eq!((frame.is_intact(), &*frame.explain().summary), (true, summary));
    }
}

#[test]
fn sentences_are_found_however_a_paste_ends_its_lines() {
    const FIX: &str = "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47";
    for line_end in ["\r\n", "\n"] {
        let spoilt = FIX.replace("08", "09");
        let analysis = decode(gallery("nmea-0183"), [FIX, &spoilt, FIX].join(line_end));
        let verdicts: Vec<_> = analysis.decoded().frames().map(|it| it.is_intact()).collect();
        assert_eq!(verdicts, [true, false, true], "{line_end:?}");

        let mut out = Vec::new();
        analysis.write(Format::Jsonl, Numbering::default(), &mut out).unwrap();
        let first = out.split(|&byte| byte == b'\n').next().unwrap();
        let record: serde_json::Value = serde_json::from_slice(first).unwrap();
        assert_eq!(record["fields"]["satellites"], "08");
        assert_eq!(
            (&record["message"], &record["problems"]),
            (&"fix".into(), &serde_json::json!([]))
        );
    }
}

#[test]
fn stuffed_frames_are_found_beside_damaged_ones() {
    let mut rng = fastrand::Rng::with_seed(3);
    for (kind, opens) in
        [("slip", true), ("slip", false), ("hdlc", true), ("hdlc", false), ("cobs", false)]
    {
        let source =
            format!("stuffing = {{ kind = '{kind}', opens = {opens} }}\ncheck.algorithm = 'X-25'");
        let dialect = definition::parse(&source).unwrap().dialect(&Options::default());
        let (mut stream, mut expected) = (Vec::new(), Vec::new());
        for index in 0..300 {
            let bytes = ["00", "C0", "DB", "7E", "7D", "41", "FF"];
            let data: String = (0..rng.usize(1..300)).map(|_| rng.choice(bytes).unwrap()).collect();
            let mut frame = build(&*dialect, "frame", &[("data", &data)]).unwrap().bytes;
            if index % 10 == 5 {
                frame.remove(frame.len() / 2);
            } else {
                expected.push(stream.len());
            }
            stream.extend(frame);
        }
        let found: Vec<_> = intact(&decode(&source, &stream)).into_iter().map(|it| it.0).collect();
        assert!(found == expected, "{kind}, {opens}: {} for {}", found.len(), expected.len());
    }
}
