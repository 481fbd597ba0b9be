//! A stream that is fed as a port feeds it: all in one direction, in pieces that mean nothing.

mod common;

use common::traffic::{EVERY_DIALECT, Traffic, unbroken};
use fastrand::Rng;
use wirebench_capture::{Capture, Direction, Piece, Stream};
use wirebench_protocol::{Options, protocol};

fn feed(stream: &mut Stream, mut bytes: &[u8], rng: &mut Rng) {
    while let Some(piece) = bytes.split_off(..rng.usize(1..60).min(bytes.len().max(1))) {
        let mut piece = Piece::new(piece);
        (piece.direction, piece.after_gap) = (Some(Direction::Rx), rng.u8(..4) == 0);
        stream.push(piece);
        if rng.u8(..4) == 0 {
            stream.update();
        }
    }
    while stream.update() {}
}

fn intact(stream: &Stream) -> Vec<Vec<u8>> {
    let frames = stream.decoded().frames().filter(|frame| frame.is_intact());
    frames.map(|frame| frame.row().chars().bytes.to_vec()).collect()
}

#[test]
fn each_protocol_is_detected_and_arrives_as_exactly_its_frames() {
    // A port cannot see ADROIT's ninth bit.
    for (seed, spoken) in (0..).zip(EVERY_DIALECT).filter(|(_, it)| !it.starts_with("adroit")) {
        for exchanges in [4, 300] {
            let mut traffic = Traffic::new(spoken, seed);
            let frames = traffic.frames(exchanges);
            let mut stream = Stream::new(Capture::default());
            feed(&mut stream, &unbroken(&frames), &mut traffic.rng);

            let sent: Vec<_> = frames.into_iter().map(|sent| sent.wire.bytes).collect();
            assert_eq!(stream.spoken().unwrap().description().name, common::split(spoken).0);
            assert_eq!(intact(&stream), sent, "{spoken}");
            assert_eq!(stream.decoded().item_count(), sent.len(), "{spoken}");
        }
    }
}

#[test]
fn noise_fits_nothing_and_a_few_frames_after_it_are_found() {
    let mut traffic = Traffic::new("modbus-rtu", 1);
    let noise: Vec<_> = (0..20_000).map(|_| traffic.rng.u8(..)).collect();
    let mut stream = Stream::new(Capture::default());
    feed(&mut stream, &noise, &mut traffic.rng);
    assert!(stream.spoken().is_none());

    let frames = traffic.frames(4);
    feed(&mut stream, &unbroken(&frames), &mut traffic.rng);
    assert!(
        intact(&stream).ends_with(&frames.into_iter().map(|it| it.wire.bytes).collect::<Vec<_>>())
    );
}

#[test]
fn a_long_capture_is_decoded_anew_in_slices_when_a_protocol_is_chosen() {
    let frames = Traffic::new("modbus-rtu", 2).frames(100);
    let mut stream = Stream::new(Capture::default());
    (0..300).for_each(|_| stream.push(Piece::new(&unbroken(&frames)[..])));
    stream.choose(Some(&protocol("modbus-rtu").unwrap()), &Options::default()).unwrap();

    let mut counts = Vec::new();
    while stream.update() {
        counts.push(stream.decoded().item_count());
    }
    assert!(counts.len() > 1 && counts.is_sorted(), "{counts:?}");
    assert_eq!(counts.last(), Some(&(300 * frames.len())));
}
