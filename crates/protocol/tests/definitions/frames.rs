//! Exact bytes, and exact values.

use wirebench_protocol::spelling::hex_characters;
use wirebench_protocol::{Dissection, Notation, Subject, Value, build};

use crate::{LAYOUTS, dialect};

fn built(source: &str, line: &str) -> Result<String, String> {
    let mut words = line.split(' ');
    let message = words.next().unwrap();
    let fields: Vec<_> = words.filter_map(|word| word.split_once('=')).collect();
    let frame = build(&*dialect(source), message, &fields).map_err(|error| error.to_string())?;
    Ok(frame.chars().write(Notation::Spaced))
}

fn explained(source: &str, hex: &str) -> Dissection {
    let bytes: Vec<_> = hex_characters(hex).unwrap().into_iter().map(|it| it as u8).collect();
    dialect(source).dissect(&Subject::new(bytes[..].into(), None, false))
}

#[test]
fn a_default_stands_in_for_a_value_and_binds_no_frame() {
    let source = "[frame]\nstart = 'AA'\nsize = 4\nfields = [
        { name = 'unit', type = 'u8', default = 0x5A },
        { name = 'level', type = 'i8', scale = 0.5, default = -1.5 },
        { name = 'flags', type = 'u8', bits = [{ name = 'pump', at = 7, names.on = 1, default = 'on' }] },
    ]";
    assert_eq!(built(source, "frame").unwrap(), "AA 5A FD 80");
    assert_eq!(built(source, "frame unit=1 level=1 pump=0").unwrap(), "AA 01 02 00");
    assert!(explained(source, "AA 01 02 00").problems.is_empty());
}

#[test]
fn lengths_checks_and_stuffing_are_worked_out() {
    let ascii = "frame = { start = '3A', end = '0D0A' }
                 check = { algorithm = 'LRC-8', from = 1, written = 'hex', over = 'hex' }";
    let cobs = "stuffing.kind = 'cobs'";
    let run = |len| vec!["01"; len].join(" ");
    let cases = [
        (LAYOUTS[1], "frame byte_0=01 data=02030405", "01 42 02 03 04 05".into()),
        (LAYOUTS[2], "frame data=0F03", "02 0F 03 0D 03".into()),
        (LAYOUTS[4], "frame a=text:Hi data=C0DB", "C0 48 69 DB DC DB DD C0".into()),
        (LAYOUTS[8], "one a=-2", "10 09 01 FF FF FF FF FF FF FF FE".into()),
        (LAYOUTS[8], "one a=0 length=3", "10 03 01 00 00 00 00 00 00 00 00".into()),
        (ascii, "frame data=text:0107", "3A 30 31 30 37 46 38 0D 0A".into()),
        (
            "stuffing = { kind = 'hdlc', also = '11' }",
            "frame data=7E7D11",
            "7E 7D 5E 7D 5D 7D 31 7E".into(),
        ),
        (cobs, "frame data=00", "01 01 00".into()),
        (cobs, "frame data=11220033", "03 11 22 02 33 00".into()),
        (cobs, "frame data=11000000", "02 11 01 01 01 00".into()),
        (cobs, &format!("frame data={}", "01".repeat(254)), format!("FF {} 00", run(254))),
        (cobs, &format!("frame data={}", "01".repeat(255)), format!("FF {} 02 01 00", run(254))),
        (cobs, &format!("frame data={}00", "01".repeat(254)), format!("FF {} 01 01 00", run(254))),
    ];
    for (source, line, expected) in cases {
        assert_eq!(built(source, line), Ok::<String, _>(expected), "{line}");
    }
}

const SENSOR: &str = r#"
    order = "little"
    frame.size = 16
    frame.fields = [
        { name = "heat", type = "i16", scale = 0.1, unit = "°C", names = { broken = -32768 } },
        { name = "flow", type = "f32", order = "big" },
        { name = "flags", type = "u8", bits = [
            { name = "alarm", at = 7, names = { off = 0, on = 1 } },
            { name = "level", at = 1, width = 3, scale = 10 },
        ] },
        { name = "tag", type = "text", size = 5, split = ";", items = ["site", "room"] },
        { name = "rest", type = "bytes" },
    ]
"#;

#[test]
fn fields_are_typed_and_shown_as_people_mean_them() {
    const FRAME: &str = "FD FF 3D CC CC CD 87 41 3B 62 1B 32 01 02 03 04";
    let line = "frame heat=-0.3°C flow=0.1 flags=1 alarm=ON level=30 tag=413B621B32 rest=01020304";
    assert_eq!(built(SENSOR, line).as_deref(), Ok(FRAME));

    let dissection = explained(SENSOR, FRAME);
    let summary = r#"Frame: heat -0.3 °C, flow 0.1, alarm on, level 30, site "A", room "b\x1b2", rest 01 02 03 04"#;
    assert_eq!(dissection.summary, summary);
    assert_eq!(dissection.value("heat"), Some(&Value::Real(-0.3)));
    assert_eq!(dissection.value("alarm"), Some(&Value::Number(1)));
    assert!(explained(SENSOR, &FRAME.replace("FD FF", "00 80")).summary.contains("heat broken,"));
}

#[test]
fn a_value_that_does_not_fit_is_explained() {
    let error = built(SENSOR, "frame heat=4000").unwrap_err();
    assert_eq!(error, "`heat` takes broken or -3276.8 to 3276.7 °C: 4000 is out of range");
}

#[test]
fn damage_is_named() {
    let cases = [
        (0, "AA 55 01 08 00 07 C1 D8", None),
        (0, "AA 55 01 08 00 07 D8 C1", Some("Wrong check: its bytes are in the other order")),
        (0, "AA 55 01 08 00 07 C1", Some("Cut short: 7 of its 8 bytes")),
        (
            0,
            "AA 55 01 02 00 07 00 00",
            Some("Its length makes it 2 bytes, and a frame has 7 to 4096"),
        ),
        (2, "02 0F 0E 03", None),
        (2, "02 0F 0F 03", Some("Wrong check: 0x0F should be 0x0E")),
        (2, "02 0F 0E", Some("Cut short: its end, 03, is missing")),
        (4, "C0 48 69 DB 00 C0", Some("Its stuffing makes no sense here")),
        (4, "C0 48 69", Some("Cut short: its closing C0 is missing")),
    ];
    for (layout, hex, expected) in cases {
        let dissection = explained(LAYOUTS[layout], hex);
        assert_eq!(dissection.error().map(|problem| &*problem.text), expected, "{hex}");
    }
}
