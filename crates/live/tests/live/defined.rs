//! Formats that the user has defined, in each mode.

use std::sync::Arc;

use wirebench_live::{Command, Mode, Port};
use wirebench_protocol::definition::{self, GALLERY};
use wirebench_protocol::{Library, Protocol};

use crate::bench::{Bench, once};

const ASK: [u8; 9] = [0xFF, 1, 0x86, 0, 0, 0, 0, 0, 0x79];
const READING: [u8; 9] = [0xFF, 0x86, 2, 0x60, 0x47, 0, 0, 0, 0xD1];

fn sensor() -> Arc<dyn Protocol> {
    definition::parse(GALLERY.iter().find(|(name, _)| *name == "mh-z19").unwrap().1).unwrap()
}

fn library(protocol: Arc<dyn Protocol>) -> Library {
    let mut library = Library::default();
    library.add(protocol);
    library
}

fn open(mode: Mode, protocol: Arc<dyn Protocol>, port: Port) -> Bench {
    let mut bench = Bench::default();
    let name = protocol.description().name;
    bench.session.set_library(bench.now, library(protocol));
    bench.configure(|it| (it.mode, it.protocol) = (mode, Some(name)));
    bench.session.handle_opened(bench.now, port);
    bench
}

fn intact_frames(bench: &mut Bench) -> usize {
    bench.session.update(bench.now);
    let counts = bench.session.stream().decoded().counts();
    counts.frames - counts.damaged
}

#[test]
fn a_listener_detects_a_format_that_is_defined_after_it_was_heard() {
    let mut bench = Bench::open(Mode::Listen, None, Port::Adapter);
    bench.feed(&[ASK, READING].concat().repeat(5));
    assert_eq!(intact_frames(&mut bench), 0);
    bench.session.set_library(bench.now, library(sensor()));
    assert_eq!(intact_frames(&mut bench), 10);
    assert!(bench.written.is_empty());
}

#[test]
fn a_master_takes_the_reply_in_whatever_pieces_it_comes() {
    let mut bench = open(Mode::Master, sensor(), Port::Adapter);
    bench.command(once(&ASK));
    bench.run(20);
    bench.feed(&[0x00]);
    READING.chunks(2).for_each(|piece| bench.feed(piece));
    bench.run(20);
    let report = format!("{:?}", bench.session.status().report);
    assert!(report.contains("co2 608 ppm"), "{report}");
}

#[test]
fn answering_stops_when_the_definition_changes_and_only_then() {
    let protocol = sensor();
    let mut bench = open(Mode::Slave, protocol.clone(), Port::Adapter);
    bench.command(Command::Answer(true));
    for unchanged in [library(protocol), Library::default()] {
        bench.session.set_library(bench.now, unchanged);
        assert!(bench.session.status().is_answering);
    }
    bench.session.set_library(bench.now, library(sensor()));
    assert!(!bench.session.status().is_answering);
}

#[test]
fn the_demo_speaks_every_format_of_the_gallery() {
    for (name, source) in GALLERY {
        let mut bench = open(Mode::Listen, definition::parse(source).unwrap(), Port::Demo);
        bench.run(5000);
        assert!(intact_frames(&mut bench) >= 3, "{name}");
        assert_eq!(bench.session.stream().decoded().counts().damaged, 0, "{name}");
    }
}
