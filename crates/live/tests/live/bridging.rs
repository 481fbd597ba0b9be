//! The test plays the 9-bit bridge. Its real sketch is tested in `tests/firmware`.

use wirebench_live::{BRIDGE_LINE, BridgeState, Command, Line, Mode, Port, PortSettings, Script};

use crate::bench::{Bench, READ, once};

const NOTHING: [u8; 0] = [];
const HELLO: [u8; 9] = [0xB0, b'W', b'B', b'9', 1, 0x02, 0x2C, 0x00, 1];
const HELLO_AT_9600: [u8; 9] = [0xB0, b'W', b'B', b'9', 1, 0x00, 0x4B, 0x00, 1];
/// 145 001, and its response 045 007 0F0.
const SHORT: [u8; 4] = [0x82, 0x45, 0x80, 0x01];
const RESPONSE: [u8; 6] = [0x80, 0x45, 0x80, 0x07, 0x81, 0x70];

fn bridged(mode: Mode) -> Bench {
    let mut bench = Bench::open(mode, Some("adroit"), Port::Adapter);
    bench.configure(|it| it.port.bridge = Some(BRIDGE_LINE));
    bench
}

fn short() -> Command {
    Command::Play(Script::once(vec![0x145, 0x001]))
}

fn written(bench: &mut Bench) -> Vec<u8> {
    bench.run(10);
    bench.written.drain(..).flat_map(|(_, bytes)| bytes).collect()
}

#[test]
fn nothing_is_sent_to_a_port_that_has_not_said_hello() {
    let mut bench = bridged(Mode::Master);
    bench.feed(&READ);
    bench.configure(|it| it.port.bus_line_mut().baud = 9600);
    assert_eq!(bench.refusal(short()), "the bridge has not said hello");
    bench.run(10_000);
    assert_eq!((written(&mut bench), bench.items()), (vec![], vec![]));

    bench.feed(&[0xB0, b'W', b'B', b'9', 2, 0x02, 0x2C, 0x00, 1]);
    assert_eq!(bench.status().bridge, Some(BridgeState::OtherVersion(2)));
    assert_eq!(bench.refusal(short()), "the bridge has another sketch");
    assert_eq!(written(&mut bench), NOTHING);
}

#[test]
fn a_master_sends_its_ninth_bit_and_hears_the_response() {
    let mut bench = bridged(Mode::Master);
    bench.feed(&HELLO);
    assert_eq!(written(&mut bench), NOTHING);
    bench.command(short());
    assert_eq!(written(&mut bench), SHORT);
    bench.feed(&[&RESPONSE[..2], &HELLO, &RESPONSE[2..]].concat());
    assert!(bench.report().starts_with("Reply after"), "{}", bench.report());
}

#[test]
fn a_request_waits_until_the_bridge_has_the_line() {
    let mut bench = bridged(Mode::Master);
    bench.feed(&HELLO);
    bench.configure(|it| it.port.bus_line_mut().baud = 9600);
    bench.command(short());
    let order = [0xA0, 0x00, 0x4B, 0x00, 1];
    assert_eq!(written(&mut bench), order);
    bench.feed(&HELLO);
    assert_eq!(written(&mut bench), order, "the first was lost");
    bench.feed(&HELLO_AT_9600);
    assert_eq!(written(&mut bench), SHORT);
}

#[test]
fn faults_are_rows_and_listening_sends_nothing() {
    let mut bench = bridged(Mode::Listen);
    bench.feed(&[&HELLO[..], &[0x90, 0x92, 0x82], &SHORT].concat());
    bench.run(1000);
    let items = bench.items();
    assert_eq!(items[..3], ["Parity 1", "Overrun 1", "BridgeLink 1"]);
    assert_eq!(items.len(), 4, "the command after them is whole: {items:?}");
    assert_eq!(written(&mut bench), NOTHING);
}

#[test]
fn turning_the_bridge_off_ends_what_was_being_sent() {
    let mut bench = bridged(Mode::Listen);
    bench.feed(&HELLO);
    let frames = vec![vec![0x145, 0x001]];
    bench.command(Command::Play(Script { frames, gap_ms: 0, period_ms: Some(100) }));
    assert_eq!(written(&mut bench), SHORT);
    bench.configure(|it| it.port.bridge = None);
    bench.run(1000);
    assert_eq!(written(&mut bench), NOTHING);
    assert!(bench.refusal(short()).contains("without the bridge"));
    bench.command(once(&READ));
    assert_eq!(written(&mut bench), READ);
}

#[test]
fn a_plain_adapters_capture_is_kept_while_the_bridge_is_used() {
    let mut bench = Bench::open(Mode::Listen, None, Port::Adapter);
    let captured = |bench: &Bench| bench.session.stream().capture().len();
    bench.feed(&READ);
    bench.configure(|it| it.port.bridge = Some(BRIDGE_LINE));
    bench.feed(&[&HELLO[..], &SHORT].concat());
    assert_eq!(captured(&bench), 2);
    bench.configure(|it| it.port.bridge = None);
    assert_eq!(captured(&bench), READ.len());
}

#[test]
fn a_line_that_the_bridge_cannot_have_is_refused() {
    let mut bench = bridged(Mode::Listen);
    let mut settings = bench.session.settings().clone();
    settings.port.bridge = Some(Line { baud: 115_200, ..BRIDGE_LINE });
    let why = bench.refusal(Command::Configure(settings));
    assert_eq!(why, "the bridge takes 9 data bits, at 1200 to 57600 baud");
}

#[test]
fn stored_settings_without_a_bridge_are_for_a_plain_adapter() {
    let stored: PortSettings = serde_json::from_str(r#"{"rts": true}"#).unwrap();
    assert_eq!((stored.bridge, stored.rts), (None, true));
}
