use wirebench_capture::Fault;
use wirebench_live::{Command, LONGEST_RECORDING, Mode, Port, Replay, Session};

use crate::bench::{Bench, READ, REPLY};

/// Has a session hear an exchange and a fault, and adds what it gives to `file`.
fn record(bench: &mut Bench, file: &mut Vec<u8>) -> u32 {
    for bytes in [&READ[..], &REPLY] {
        bench.feed(bytes);
        bench.run(1500);
    }
    bench.session.handle_fault(bench.now, Fault::Parity);
    let (number, bytes) = bench.session.poll_journal().unwrap();
    file.extend(bytes);
    number
}

fn restored(file: &[u8], goes_on: bool) -> Session {
    let (mut session, mut replay) = (Session::default(), Replay::default());
    file.chunks(5).for_each(|chunk| replay.feed(chunk).unwrap());
    assert_eq!(session.restore(replay, goes_on), 1);
    session
}

#[test]
fn a_restored_recording_is_the_same_and_goes_on_only_if_it_may() {
    let (mut bench, mut file) = (Bench::open(Mode::Listen, None, Port::Adapter), Vec::new());
    assert_eq!(bench.session.poll_journal(), None);
    record(&mut bench, &mut file);
    assert_eq!(restored(&file, true).stream().capture(), bench.session.stream().capture());

    bench.session = restored(&file, true);
    bench.session.handle_opened(bench.now, Port::Adapter);
    assert_eq!(record(&mut bench, &mut file), 1);
    assert_eq!(bench.items().len(), 6);
    assert_eq!(restored(&file, true).stream().capture(), bench.session.stream().capture());

    bench.session = restored(&file, false);
    bench.session.handle_opened(bench.now, Port::Adapter);
    assert_eq!(record(&mut bench, &mut Vec::new()), 2);
    assert_eq!(bench.items().len(), 3);
    bench.command(Command::Clear);
    assert_eq!(record(&mut bench, &mut Vec::new()), 3);
}

#[test]
fn a_full_recording_says_so_and_has_kept_all_until_then() {
    let (mut bench, mut kept) = (Bench::open(Mode::Listen, None, Port::Adapter), 0);
    let (mut heard, mebibyte) = (0, vec![0x55; 1 << 20]);
    while !bench.session.is_full() {
        bench.feed(&mebibyte);
        heard += mebibyte.len();
        kept += bench.session.poll_journal().unwrap().1.len();
    }
    assert_eq!((heard, bench.session.stream().capture().len()), (LONGEST_RECORDING, heard));
    assert!(kept > heard);
    bench.feed(&READ);
    assert_eq!(bench.session.poll_journal(), None);
    bench.command(Command::Clear);
    assert!(!bench.session.is_full());
}
