//! Inputs for the targets to start from.

use std::fs;

use wirebench_capture::{Analysis, Choices, Fault, Format, Source, journal};
use wirebench_protocol::definition::{GALLERY, parse};
use wirebench_protocol::{Protocol, protocol};
use wirebench_sim::scenario::{BUILT_IN, TO_VERIFY};
use wirebench_workspace::file;
use wirebench_workspace::link::Link;

use crate::checks::export;
use crate::fixtures::packets::Link::{Cooked, Ethernet, Raw, TwoVlanTags};
use crate::fixtures::packets::{PLAIN, Segment, Style};
use crate::fixtures::recordings::{Trace, bits, session, vcd};
use crate::protocols::DIALECTS;

const PASTES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/pastes");
const MANUAL: &str = include_str!("../../docs/finding.md");
/// A short input is tried many more times a second.
const LONGEST_PASTE: usize = 600;
const EXCHANGE: [&[u8]; 2] = [&[1, 3, 0, 0x6B, 0, 2, 0xB5, 0xD7], &[1, 0x83, 2, 0xC0, 0xF1]];

pub fn pastes() -> Vec<Vec<u8>> {
    let paths = fs::read_dir(PASTES).expect(PASTES).map(|entry| entry.expect(PASTES).path());
    let mut logs: Vec<_> =
        paths.filter(|it| it.extension().is_some_and(|it| it == "txt")).collect();
    logs.sort();
    let start = |path| fs::read(path).expect(PASTES).into_iter().take(LONGEST_PASTE).collect();
    logs.iter().map(start).collect()
}

pub fn pasted_lines() -> Vec<Vec<u8>> {
    let last = |log: &Vec<u8>| log.trim_ascii().rsplit(|&it| it == b'\n').next().map(Vec::from);
    pastes().iter().filter_map(last).collect()
}

pub fn example(protocol: &dyn Protocol) -> Analysis {
    let source = Source::from_text(protocol.description().example).expect("a short example");
    Analysis::new(&source, &Choices::default()).expect("a tested example")
}

/// The rows of a protocol's example, as the decoder's target takes them.
fn pieces(protocol: &dyn Protocol) -> Vec<u8> {
    let mut pieces = Vec::new();
    for row in example(protocol).decoded().rows().take(6) {
        let chars = row.chars();
        let ninth = u8::from(chars.values().next() > Some(0xFF));
        let direction = row.direction().map_or(2, |it| it as u8);
        pieces.extend([direction | 4 | ninth << 3, chars.bytes.len() as u8]);
        pieces.extend(chars.bytes);
    }
    pieces
}

pub fn streams() -> Vec<Vec<u8>> {
    let stream = |(pick, protocol): (u8, &dyn Protocol)| [vec![pick], pieces(protocol)].concat();
    (0..).zip(DIALECTS.iter().map(|(protocol, _)| &**protocol)).map(stream).collect()
}

pub fn definitions() -> Vec<Vec<u8>> {
    let with_example = |source: &str| {
        let protocol = parse(source).expect("a tested definition");
        [source.as_bytes(), &[0], &pieces(&*protocol)].concat()
    };
    GALLERY.iter().map(|(_, source)| with_example(source)).collect()
}

pub fn scenarios() -> Vec<Vec<u8>> {
    // Comments would only soak up changes.
    let bare = |source: &str| {
        source.split_inclusive('\n').filter(|line| !line.starts_with('#')).collect::<String>()
    };
    BUILT_IN.iter().chain(TO_VERIFY).map(|(_, source)| bare(source).into()).collect()
}

pub fn watch_tables() -> Vec<Vec<u8>> {
    let ours = wirebench_live::export_rows(vec![Default::default(); 2]);
    let theirs = "Pump;;\r\nName;Register;Scale\r\n'=Flow;40001;0,1\r\n\"a;\"\"b\";7;\r\n";
    vec![ours.into(), theirs.into()]
}

fn traces() -> [Trace; 2] {
    let (mut traces, mut time) = ([Trace::new("tx"), Trace::new("D1")], 0.0);
    for (trace, frame) in traces.iter_mut().zip(EXCHANGE) {
        time += 0.004;
        for &byte in frame {
            time = trace.send(time, 10_000.0, &bits(byte.into(), "8E1"));
        }
    }
    traces
}

pub fn files() -> Vec<Vec<u8>> {
    let mut files = vec![vcd(&traces(), 1e5).into(), session(&traces(), 1e5)];
    let request = [0, 1, 0, 0, 0, 6, 1, 3, 0, 0x6B, 0, 1];
    let segments = [
        Segment { flags: 2, ..Segment::new([50_000, 502], 0, &[]) },
        Segment::new([50_000, 502], 5, &request[4..]),
        Segment::new([50_000, 502], 1, &request[..4]),
        Segment::new([502, 50_000], 9, &[0, 1, 0, 0, 0, 3, 1, 0x83, 2]),
        Segment { sequence: None, ..Segment::new([50_001, 4001], 0, EXCHANGE[0]) },
    ];
    for (index, link) in [Ethernet, TwoVlanTags, Cooked, Raw].into_iter().enumerate() {
        let (is_pcapng, is_ipv6) = (index % 2 == 0, index >= 2);
        files.push(
            Style { link, is_pcapng, is_ipv6, is_big_endian: is_ipv6, ..PLAIN }.file(&segments),
        );
    }
    for name in ["modbus-rtu", "adroit"] {
        let analysis = example(&*protocol(name).expect("a built-in protocol"));
        for format in [Format::Text, Format::Csv, Format::Jsonl, Format::Pcapng] {
            files.push(export(&analysis, format).into_iter().take(2 * LONGEST_PASTE).collect());
        }
    }
    files
}

pub fn samples() -> Vec<Vec<u8>> {
    let mut seed = Vec::from("samplerate=40 kHz\nunitsize=1\nprobe1=TX\nprobe2=1\n\0");
    let traces = traces();
    let level =
        |trace: &Trace, time| trace.levels.iter().rfind(|it| it.0 <= time).is_some_and(|it| it.1);
    for time in (0..1000).map(|sample| f64::from(sample) / 40e3) {
        seed.push(u8::from(level(&traces[0], time)) | u8::from(level(&traces[1], time)) << 1);
    }
    vec![seed]
}

pub fn journals() -> Vec<Vec<u8>> {
    let recording = |(name, is_nine_bit)| {
        let analysis = example(&*protocol(name).expect("a built-in protocol"));
        let mut writer = journal::Writer::new(is_nine_bit);
        analysis.decoded().capture().last_pieces(60).for_each(|piece| writer.push(piece));
        writer.push_fault(Fault::Parity, 1000);
        writer.take()
    };
    [("modbus-rtu", false), ("adroit", true)].map(recording).into()
}

/// The manual's examples.
pub fn filters() -> Vec<Vec<u8>> {
    let (_, section) = MANUAL.split_once("## Filters").expect("the manual's section on filters");
    let quoted = section.split('`').skip(1).step_by(2).flat_map(str::lines);
    quoted.filter(|text| !text.is_empty()).map(Vec::from).collect()
}

pub fn links() -> Vec<Vec<u8>> {
    let mut link = Link::default();
    link.add("paste", "01 83 02 C0 F1");
    vec![link.pack().expect("a short link").into(), "5 paste\n01 032 option.echo\n°".into()]
}

pub fn workspaces() -> Vec<Vec<u8>> {
    let contents = file::contents(&[("settings".into(), 2), ("capture/1".into(), 5)]);
    vec![(contents + "{}01 03").into()]
}
