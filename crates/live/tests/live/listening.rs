use wirebench_capture::{Fault, Item};
use wirebench_live::{Command, Mode, Port, RawView, Script};

use crate::bench::{Bench, READ, REPLY, WRITE, once};

const ASKED: &str = "Read 2 holding registers from 107";
const TOLD: &str = "17142, 59769";

fn listening() -> Bench {
    Bench::open(Mode::Listen, None, Port::Adapter)
}

#[test]
fn it_sends_nothing_whatever_it_hears() {
    for name in [None, Some("modbus-rtu"), Some("amasp")] {
        let mut bench = Bench::open(Mode::Listen, name, Port::Adapter);
        for heard in [&READ[..], b"!!500A01BC7D\r\n", b"!?500100CHello Slave!1F33\r\n"] {
            bench.feed(heard);
            bench.run(2000);
        }
        let scan = Command::Scan { ids: "1".into(), timeout_ms: 1 };
        for command in [Command::Poll(Some(10)), scan, Command::ReadShown, Command::Answer(true)] {
            assert!(bench.refusal(command).starts_with("this needs the mode"));
        }
        bench.run(2000);
        assert_eq!(bench.written, []);
    }
}

#[test]
fn a_frame_is_not_shown_as_damaged_until_its_rest_is_overdue() {
    let mut bench = listening();
    bench.feed(&[&READ[..], &REPLY, &READ, &REPLY[..5]].concat());
    assert_eq!(bench.items(), [ASKED, TOLD, ASKED]);
    assert_eq!(bench.session.counts(bench.now), "30 bytes · 3 frames");
    bench.run(2000);
    assert_eq!(bench.items(), [ASKED, TOLD, ASKED, "damaged"]);
    assert_eq!(bench.session.counts(bench.now), "30 bytes · 4 frames · 1 damaged");
}

#[test]
fn faults_stand_where_they_came_and_a_burst_shares_a_row() {
    let mut bench = listening();
    bench.session.handle_fault(bench.now, Fault::Break);
    bench.feed(&READ);
    (0..3).for_each(|_| bench.session.handle_fault(bench.now, Fault::Parity));
    bench.feed(&REPLY);
    bench.run(1000);
    bench.session.handle_fault(bench.now, Fault::Parity);
    assert_eq!(bench.items(), ["Break 1", ASKED, "Parity 3", TOLD, "Parity 1"]);

    let stream = bench.session.stream();
    assert_eq!([0, 1].map(|row| stream.decoded().place_of(row)), [1, 3]);
    for first in 0..=5 {
        let is_row: Vec<_> =
            stream.decoded().items(first).map(|it| matches!(it, Item::Row(_))).collect();
        assert_eq!(is_row, [false, true, false, true, false][first..]);
    }
}

#[test]
fn what_the_user_sends_is_paired_with_its_reply() {
    let mut bench = listening();
    bench.command(once(&READ));
    bench.run(30);
    assert_eq!(bench.report(), "Sent 8 bytes");
    bench.feed(&REPLY);
    assert_eq!(bench.report(), format!("Reply after 30 ms: {TOLD}"));
}

#[test]
fn what_cannot_go_on_the_line_is_refused_whole() {
    let mut bench = listening();
    let frames = vec![vec![1], vec![0x145, 0x010]];
    let script = Script { frames, gap_ms: 0, period_ms: None };
    assert!(bench.refusal(Command::Play(script)).contains("9-bit"));
    bench.configure(|it| it.port.line.data_bits = 7);
    assert!(bench.refusal(once(&READ)).contains("7 data bits"));
    bench.session.handle_closed();
    assert_eq!(bench.refusal(once(b"A")), "no port is open");
    bench.run(100);
    assert_eq!(bench.written, []);
}

#[test]
fn nothing_goes_out_while_a_board_restarts() {
    let mut bench = Bench::default();
    bench.configure(|it| it.port.reset_wait_ms = 2000);
    bench.session.handle_opened(bench.now, Port::Adapter);
    bench.command(once(&WRITE));
    assert!(bench.status().is_waiting_for_reset);
    bench.run(3000);
    assert_eq!(bench.times(), [2000]);
}

#[test]
fn a_script_keeps_its_gaps_and_its_period_until_it_is_stopped() {
    let mut bench = listening();
    bench.configure(|it| it.port.line.baud = 10_000);
    let frames = vec![vec![1; 10], vec![2; 5]];
    bench.command(Command::Play(Script { frames, gap_ms: 40, period_ms: Some(200) }));
    bench.run(420);
    bench.command(Command::StopScript);
    bench.run(1000);
    assert_eq!(bench.times(), [0, 50, 200, 250, 400]);
}

#[test]
fn the_raw_views_show_each_direction_and_no_control_codes() {
    let mut bench = listening();
    bench.feed("21 °C\x1B[2J\r".as_bytes());
    bench.feed(b"\nok");
    bench.command(once(b"AT"));
    let lines = |view| {
        let lines = bench.session.raw(view).into_iter();
        lines.map(|it| format!("{} {}|{}", it.is_sent, it.hex, it.text)).collect::<Vec<_>>()
    };
    assert_eq!(lines(RawView::Text), ["false |21 °C·[2J", "false |ok", "true |AT"]);
    let hex = "false 32 31 20 C2 B0 43 1B 5B 32 4A 0D 0A 6F 6B|21 ··C·[2J··ok";
    assert_eq!(lines(RawView::Hex), [hex, "true 41 54|AT"]);
}
