use wirebench_live::{Command, Mode, Port, demo_rows};
use wirebench_protocol::{Options, protocols};

use crate::bench::{Bench, READ};

#[test]
fn every_protocol_has_clean_traffic_to_listen_to_and_to_answer() {
    let mut spoken = protocols();
    spoken.retain(|it| it.dialect(&Options::default()).stations().is_some());
    assert!(spoken.len() >= 7);
    for name in spoken.iter().map(|it| it.description().name) {
        for mode in [Mode::Listen, Mode::Slave] {
            let mut bench = Bench::open(mode, Some(&name), Port::Demo);
            if mode == Mode::Slave {
                bench.command(Command::Answer(true));
            }
            bench.run(4900);
            let accepted = bench.status().accepted;
            let counts = bench.session.stream().decoded().counts();
            assert!(counts.frames >= 20, "{name} {mode:?}: {counts}");
            assert_eq!(
                counts.damaged + counts.unanswered + counts.stray_bytes,
                0,
                "{name} {mode:?}"
            );
            assert_eq!(accepted, if mode == Mode::Slave { 10 } else { 0 });
            assert_eq!(bench.written, []);
        }
    }
}

#[test]
fn its_values_move_and_its_polling_never_reaches_an_adapter() {
    for name in ["modbus-rtu", "ab485"] {
        let mut bench = Bench::open(Mode::Master, Some(name), Port::Demo);
        bench.command(Command::Watch(demo_rows(name)));
        bench.command(Command::Poll(Some(250)));
        bench.run(5240);
        let readings = bench.readings();
        assert_eq!([&readings[0], &readings[2]], ["23", "5"], "{name}");

        bench.session.handle_opened(bench.now, Port::Adapter);
        bench.run(5000);
        assert_eq!((bench.written.len(), bench.items().len()), (0, 0));
    }
}

#[test]
fn a_listener_that_detects_has_something_to_detect() {
    let mut bench = Bench::open(Mode::Listen, None, Port::Demo);
    bench.run(1200);
    assert_eq!(bench.items()[0], "Read 4 holding registers from 0");
}

#[test]
fn the_adapters_capture_comes_back_after_it() {
    let mut bench = Bench::open(Mode::Listen, None, Port::Adapter);
    bench.feed(&READ);
    bench.session.handle_opened(bench.now, Port::Demo);
    bench.run(2000);
    assert!(bench.items().len() > 4);
    bench.session.handle_closed();
    assert_eq!(bench.items(), ["Read 2 holding registers from 107"]);
}
