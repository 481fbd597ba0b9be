use wirebench_live::{Command, Mode, Port, Script, WatchRow, Window};

use crate::bench::{Bench, READ, REPLY, WRITE, once, row};

fn write(bench: &mut Bench, row: WatchRow, text: &str) -> String {
    bench.command(Command::Watch(vec![row]));
    bench.command(Command::WriteWatched { id: 0, text: text.into() });
    bench.run(200);
    bench.status().watch[0].written.clone().unwrap().text
}

#[test]
fn each_type_order_and_scale_is_written_as_its_registers_and_read_back() {
    let cases: [(&str, &str, &str, &str, &[u16]); 11] = [
        ("float32", "ABCD", "1", "123.456", &[0x42F6, 0xE979]),
        ("float32", "CDAB", "1", "123.456", &[0xE979, 0x42F6]),
        ("float32", "BADC", "1", "123.456", &[0xF642, 0x79E9]),
        ("float32", "DCBA", "1", "123.456", &[0x79E9, 0xF642]),
        ("float64", "CDAB", "1", "1.5", &[0, 0, 0, 0x3FF8]),
        ("int16", "ABCD", "0.1", "-10.1", &[0xFF9B]),
        ("uint16", "ABCD", "0,01", "0.07", &[7]),
        ("uint16", "BADC", "1", "258", &[0x0201]),
        ("uint32", "ABCD", "0.001", "4294967.295", &[0xFFFF, 0xFFFF]),
        ("int32", "CDAB", "-2", "4", &[0xFFFE, 0xFFFF]),
        ("uint64", "ABCD", "1", "18446744073709551615", &[0xFFFF; 4]),
    ];
    for (kind, order, scale, text, registers) in cases {
        let mut bench = Bench::mastering("modbus-rtu");
        let row = WatchRow { order: order.into(), scale: scale.into(), ..row(0, 10, kind) };
        assert_eq!(write(&mut bench, row, text), "Written");
        assert_eq!(bench.held(0, 10, registers.len() as u16), registers, "{kind} {order}");
        assert_eq!(bench.readings(), [text]);
    }

    let mut bench = Bench::mastering("ab485");
    write(&mut bench, WatchRow { order: "DCBA".into(), ..row(0, 10, "uint32") }, "0x01020304");
    assert_eq!(bench.held(0, 10, 4), [4, 3, 2, 1]);
}

#[test]
fn a_value_that_does_not_fit_is_explained_and_not_sent() {
    let in_area = |area: &str| WatchRow { area: area.into(), ..row(0, 0, "uint16") };
    let tenths = WatchRow { scale: "0.1".into(), ..row(0, 0, "int16") };
    let cases = [
        (row(0, 0, "uint16"), "65536", "It takes 0 to 65535"),
        (row(0, 0, "uint16"), "-1", "It takes 0 to 65535"),
        (row(0, 0, "uint16"), "nan", "“nan” is not a number"),
        (
            row(0, 0, "uint16"),
            "1,000",
            "“1,000” may be a thousand or one; leave out the comma, or use a point",
        ),
        (row(0, 0, "float32"), "1e39", "1e39 is too large"),
        (tenths.clone(), "4000", "It takes -3276.8 to 3276.7"),
        (tenths, "1.25", "It goes in steps of 0.1"),
        (in_area("coil"), "2", "It takes 0 to 1"),
        (in_area("input"), "1", "This area is read-only"),
    ];
    for (row, text, expected) in cases {
        let mut bench = Bench::mastering("modbus-rtu");
        assert_eq!(write(&mut bench, row, text), expected);
        assert_eq!(bench.written, []);
    }
}

#[test]
fn polling_keeps_its_rate_and_a_bad_row_spoils_only_itself() {
    let mut bench = Bench::mastering("modbus-rtu");
    let wrong = WatchRow { device: "0".into(), ..row(2, 0, "uint16") };
    let plotted = WatchRow { is_plotted: true, ..row(0, 0, "uint16") };
    bench.command(Command::Watch(vec![plotted, row(1, 1000, "uint16"), wrong]));
    bench.command(Command::Poll(Some(100)));
    bench.run(350);
    assert_eq!(bench.times(), [0, 24, 100, 124, 200, 224, 300, 324]);

    let status = bench.status();
    assert_eq!(status.watch[0].reading, Some(Ok("0".into())));
    assert_eq!(status.watch[1].reading, Some(Err("Exception 2: illegal data address".into())));
    assert_eq!(status.watch[2].error.as_ref().unwrap().field, "device");
    assert_eq!(status.plot[0].points.len(), 4);
}

#[test]
fn a_scan_only_reads_and_can_be_cancelled() {
    let mut bench = Bench::mastering("modbus-rtu");
    bench.configure(|it| it.timing.retries = 3);
    bench.command(Command::Scan { ids: "1-9".into(), timeout_ms: 50 });
    bench.run(1000);
    let scan = bench.status().scan.unwrap();
    assert_eq!(scan.found.iter().map(|found| found.device).collect::<Vec<_>>(), [1, 7]);
    assert_eq!((scan.done, scan.is_running, bench.written.len()), (9, false, 9));
    assert!(bench.written.iter().all(|(_, request)| request[1] == 3));

    assert!(
        bench.refusal(Command::Scan { ids: "0-9".into(), timeout_ms: 50 }).contains("1 to 247")
    );
    bench.command(Command::Scan { ids: "10-247".into(), timeout_ms: 50 });
    bench.run(100);
    bench.command(Command::CancelScan);
    bench.run(1000);
    assert_eq!(bench.written.len(), 11);
}

#[test]
fn the_memory_editor_writes_only_what_was_changed() {
    let mut bench = Bench::mastering("ab485");
    bench.command(Command::Show(Window {
        address: "0x100".into(),
        count: "300".into(),
        ..Window::default()
    }));
    assert_eq!(bench.status().window.items, [None; 300]);
    bench.command(Command::WriteShown(vec![(299, 9), (1, 6), (0, 5)]));
    bench.run(1000);
    let starts: Vec<_> = bench.written.iter().map(|(_, request)| &request[2..6]).collect();
    assert_eq!(starts, [b"w\x02\x01\x00", b"w\x01\x02\x2B", b"r\xFF\x01\x00", b"r\x2D\x01\xFF"]);
    let window = bench.status().window;
    assert_eq!([0, 1, 2, 299].map(|at| window.items[at]), [5, 6, 0, 9].map(Some));
    assert_eq!(window.report.unwrap().text, "Written");
    assert_eq!(bench.refusal(Command::WriteShown(vec![(0, 256)])), "an item is out of range");
}

#[test]
fn a_write_that_fails_stops_the_rest_and_says_so() {
    let mut bench = Bench::mastering("modbus-rtu");
    bench.command(Command::Show(Window {
        address: "998".into(),
        count: "8".into(),
        ..Window::default()
    }));
    bench.command(Command::WriteShown(vec![(2, 1), (4, 1)]));
    bench.run(1000);
    assert_eq!(bench.written.iter().filter(|(_, request)| request[1] == 6).count(), 1);
    assert_eq!(
        bench.status().window.report.unwrap().text,
        "Not written. Exception 2: illegal data address"
    );
}

#[test]
fn with_echo_removal_a_write_is_not_answered_by_its_own_echo() {
    for (is_present, expected) in [(true, "Reply after 20 ms"), (false, "No reply")] {
        let mut bench = Bench::mastering("modbus-rtu");
        bench.echoes = true;
        bench.device.take_if(|_| !is_present);
        bench.configure(|it| it.port.removes_echo = true);
        bench.command(once(&WRITE));
        bench.run(2000);
        assert!(bench.report().starts_with(expected));
        assert_eq!(bench.items().len(), 1 + usize::from(is_present));
    }
}

#[test]
fn after_a_replug_polling_resumes_and_a_waiting_write_does_not() {
    let mut bench = Bench::mastering("modbus-rtu");
    bench.command(Command::Watch(vec![row(0, 0, "uint16")]));
    bench.command(Command::Poll(Some(100)));
    bench.run(10);
    bench.command(once(&WRITE));
    bench.session.handle_lost();
    assert_eq!(bench.report(), "The port was closed before this was done");
    bench.run(990);
    bench.session.handle_opened(bench.now, Port::Adapter);
    bench.run(150);
    assert_eq!(bench.times(), [0, 1000, 1100]);
    assert_eq!(bench.held(0, 1, 1), [0]);
}

#[test]
fn disconnecting_or_another_mode_ends_all_sending() {
    let ends: [fn(&mut Bench); 3] = [
        |bench| bench.configure(|it| it.mode = Mode::Listen),
        |bench| bench.configure(|it| it.protocol = Some("modbus-ascii".into())),
        |bench| {
            bench.session.handle_closed();
            bench.session.handle_opened(bench.now, Port::Adapter);
        },
    ];
    for end in ends {
        let mut bench = Bench::mastering("modbus-rtu");
        bench.command(Command::Watch(vec![row(0, 0, "uint16")]));
        bench.command(Command::Poll(Some(100)));
        bench.command(Command::Scan { ids: "1-247".into(), timeout_ms: 50 });
        bench.command(once(&READ));
        bench.run(1);
        end(&mut bench);
        bench.run(5000);
        assert_eq!(bench.written.len(), 1);
    }
}

#[test]
fn after_a_replug_a_sequence_is_dropped_unless_it_repeats_and_then_starts_again() {
    for (period_ms, expected) in [(None, &[READ][..]), (Some(5000), &[READ, READ, WRITE])] {
        let mut bench = Bench::mastering("modbus-rtu");
        let frames = [READ, WRITE].map(|frame| frame.map(u16::from).into()).into();
        bench.command(Command::Play(Script { frames, gap_ms: 1000, period_ms }));
        bench.run(500);
        bench.session.handle_lost();
        bench.session.handle_opened(bench.now, Port::Adapter);
        bench.run(3000);
        assert_eq!(bench.written.into_iter().map(|(_, bytes)| bytes).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_late_or_damaged_reply_is_never_a_rows_value() {
    let mut bench = Bench::open(Mode::Master, Some("modbus-rtu"), Port::Adapter);
    bench.command(Command::Watch(vec![row(0, 0, "uint32"), row(1, 2, "uint32")]));
    bench.command(Command::ReadWatched);
    bench.run(1100);
    bench.feed(&REPLY);
    bench.run(200);
    bench.feed(&REPLY[1..]);
    bench.run(2000);
    let damaged = "No valid reply: what came was damaged, or for another request";
    assert_eq!(bench.readings(), ["No reply within 1008 ms", damaged]);
}

#[test]
fn polling_goes_on_beside_a_scan() {
    let mut bench = Bench::mastering("modbus-rtu");
    bench.command(Command::Watch(vec![row(0, 0, "uint16")]));
    bench.command(Command::Scan { ids: "10-247".into(), timeout_ms: 50 });
    bench.command(Command::Poll(Some(1)));
    bench.run(250);
    let devices: Vec<_> = bench.written.iter().map(|(_, request)| request[0]).collect();
    assert_eq!(devices[..6], [10, 1, 11, 1, 12, 1]);
}

#[test]
fn no_tool_sends_eight_bits_on_a_line_of_seven() {
    let mut bench = Bench::mastering("modbus-rtu");
    bench.configure(|it| it.port.line.data_bits = 7);
    write(&mut bench, row(0, 107, "uint16"), "200");
    assert!(bench.status().has_unfit_frame);
    assert_eq!(bench.written, []);
}
