//! A recording's file gives back all that was recorded.

use fastrand::Rng;
use wirebench_capture::journal::{Error, Reader, Writer};
use wirebench_capture::{Capture, Direction, Fault, Piece};
use wirebench_protocol::Chars;

const FAULTS: [Fault; 7] = [
    Fault::Parity,
    Fault::Framing,
    Fault::Break,
    Fault::Overrun,
    Fault::Unknown,
    Fault::BridgeFull,
    Fault::BridgeLink,
];

/// A file, with what it holds after each of the pushes and where each ends.
fn record(rng: &mut Rng, longest: usize) -> (Vec<u8>, Vec<(usize, Capture)>) {
    let is_nine_bit = rng.bool();
    let mut capture = if is_nine_bit { Capture::nine_bit() } else { Capture::default() };
    let mut writer = Writer::new(is_nine_bit);
    let mut file = writer.take();
    let mut stages = vec![(file.len(), capture.clone())];
    let mut time = rng.i64(0..1 << 51);
    for _ in 0..30 {
        time += rng.i64(-1000..900_000);
        if rng.u8(..5) == 0 {
            let fault = rng.choice(FAULTS).unwrap();
            capture.push_fault(fault, time);
            writer.push_fault(fault, time);
        } else {
            let bytes: Vec<_> = (0..rng.usize(1..longest)).map(|_| rng.u8(..)).collect();
            let ninth: Vec<_> = bytes.iter().map(|_| rng.bool()).collect();
            let mut piece = Piece::new(Chars { bytes: &bytes, ninth: Some(&ninth) });
            piece.direction = rng.choice([None, Some(Direction::Tx), Some(Direction::Rx)]).unwrap();
            piece.time = (rng.u8(..6) > 0).then_some(time);
            (piece.after_gap, piece.has_line_error) = (rng.bool(), rng.bool());
            capture.push(piece);
            writer.push(piece);
        }
        file.extend(writer.take());
        stages.push((file.len(), capture.clone()));
        if rng.u8(..8) == 0 {
            writer = Writer::continuing(is_nine_bit);
        }
    }
    (file, stages)
}

fn read(file: &[u8], chunk: usize) -> (Capture, Result<bool, Error>) {
    let (mut reader, mut capture) = (Reader::default(), Capture::default());
    let fed = file.chunks(chunk).try_for_each(|chunk| reader.feed(chunk, &mut capture));
    (capture, fed.map(|()| reader.is_cut_off()))
}

#[test]
fn any_chunks_give_the_capture_that_was_recorded() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let longest = if seed < 3 { 150_000 } else { 40 };
        let (file, mut stages) = record(rng, longest);
        let whole = stages.pop().unwrap().1;
        assert!(read(&file, rng.usize(1..longest)) == (whole, Ok(false)), "seed {seed}");
    }
}

#[test]
fn a_file_that_is_cut_off_gives_each_whole_record() {
    let (file, stages) = record(&mut Rng::with_seed(1), 20);
    for len in stages[0].0..file.len() {
        let (end, expected) = stages.iter().rfind(|(end, _)| *end <= len).unwrap();
        assert_eq!(read(&file[..len], 64), (expected.clone(), Ok(*end != len)));
    }
}

#[test]
fn damage_is_reported_with_its_place_and_keeps_what_came_before() {
    let (mut file, stages) = record(&mut Rng::with_seed(2), 20);
    let (at, before) = stages[10].clone();
    file[at] = 0x07;
    assert_eq!(read(&file, 7), (before, Err(Error::Damaged(at))));
}

#[test]
fn a_newer_version_is_refused() {
    let mut file = Writer::new(false).take();
    file[8] = 2;
    let error = read(&file, 64).1.unwrap_err().to_string();
    assert_eq!(error, "the recording is from a newer wirebench (format 2); update to open it");
}
