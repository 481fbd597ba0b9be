use wirebench_protocol::machine::{Answer, Declined, Event, Outcome, Rule, Setup};

use crate::bus::{Bus, MS, setup};

fn ruled() -> Setup {
    let rule = |device, start: &[u8], answer| Rule { device, start: start.into(), answer };
    setup(|it| {
        it.devices = vec![0xF, 0xA];
        it.rules = vec![
            rule(Some(0xA), b"", Answer::Error(0x42)),
            rule(None, b"Hello", Answer::Data(b"Hello Master!".into())),
            rule(None, b"!", Answer::Echo),
            rule(None, b"hush", Answer::Silence),
        ];
    })
}

#[test]
fn a_slave_answers_by_the_first_rule_that_fits_in_the_requests_own_check() {
    let mut bus = Bus::pair("amasp", ruled());
    let hello = bus.ask_raw(b"!?500F00CHello Slave!1F33\r\n".to_vec().into());
    assert_eq!(hello, Outcome::Reply(b"!#500F00DHello Master!C03D\r\n".into()));
    for eca in 0..=5 {
        let tail = format!("eca={eca} device=15 payload=213F0D0A21");
        assert_eq!(bus.ask(&format!("request {tail}")), bus.reply(&format!("response {tail}")));
    }
    assert_eq!(
        bus.ask("request device=10 payload=text:Hello"),
        bus.refusal("error device=10 code=0x42")
    );
    assert_eq!(bus.ask("request device=15 payload=00"), bus.refusal("error device=15 code=3"));
    assert_eq!(bus.ask("request device=15 payload=text:hush"), Outcome::NoReply);
    assert_eq!(bus.ask("request device=15 payload=21 check=1"), Outcome::NoReply);
    assert_eq!(bus.ask("request device=0 payload=21"), Outcome::Sent);
}

#[test]
fn only_a_slave_on_its_own_line_says_that_a_device_is_unknown() {
    let request = "request device=7 payload=21";
    assert_eq!(Bus::pair("amasp", ruled()).ask(request), Outcome::NoReply);
    let mut alone = Bus::pair("amasp", setup(|it| it.is_alone = true));
    assert_eq!(alone.ask(request), alone.refusal("error device=7 code=1"));
}

#[test]
fn an_interrupt_is_answered_as_done_or_as_unknown() {
    let mut setup = ruled();
    setup.interrupts = Some(vec![1]);
    let mut bus = Bus::pair("amasp", setup);
    assert_eq!(bus.nodes[1].interrupt(3, 1), Err(Declined::NoSuchPlace));
    bus.nodes[1].interrupt(0xA, 1).unwrap();
    bus.nodes[1].interrupt(0xA, 9).unwrap();
    bus.run_until_at_rest();
    assert_eq!(bus.sent[0].bytes, b"!!500A01BC7D\r\n");
    assert_eq!(bus.sent[1].bytes, b"!~500A007913\r\n");
    assert_eq!(bus.sent[3].bytes, bus.frame("error device=10 code=2").bytes);
    assert_eq!(bus.events_of(0), [1, 9].map(|code| Event::Interrupt { device: 0xA, code }));
    let answered = |(code, was_known)| Event::InterruptAnswered { device: 0xA, code, was_known };
    assert_eq!(bus.events_of(1), [(1, true), (9, false)].map(answered));
}

#[test]
fn an_interrupt_waits_for_silence_and_finds_room_between_polls() {
    let mut bus = Bus::pair("amasp", ruled());
    let request = bus.frame("request device=15 payload=21");
    bus.nodes[0].request(bus.now, request.clone()).unwrap();
    bus.run_for(5 * MS);
    bus.nodes[1].interrupt(0xF, 1).unwrap();
    assert!(matches!(bus.outcome(), Outcome::Reply(_)));
    assert!(matches!(bus.ask_raw(request), Outcome::Reply(_)));
    let kinds: Vec<_> = bus.sent.iter().map(|sent| sent.bytes[1]).collect();
    assert_eq!(kinds, b"?#!~?#");
    assert!(bus.sent.windows(2).all(|pair| pair[0].end < pair[1].start));
}

#[test]
fn interrupts_that_collide_are_sent_again_until_each_is_answered() {
    // The second pair differs only in its top digit.
    for devices in [[1, 2], [0x105, 0x205]] {
        let mut bus = Bus::new("amasp", Setup::default()).with_master();
        for (node, device) in (1..).zip(devices) {
            bus = bus.with_slave(|it| it.devices = vec![device]);
            bus.nodes[node].interrupt(device, 1).unwrap();
        }
        bus.run_until_at_rest();
        assert_eq!(bus.sent[0].start, bus.sent[1].start);
        assert_eq!(bus.events_of(0), devices.map(|device| Event::Interrupt { device, code: 1 }));
    }
}

#[test]
fn a_damaged_length_does_not_swallow_the_next_request() {
    let mut bus = Bus::pair("amasp", ruled());
    assert_eq!(bus.ask("request device=15 payload=21 length=4095"), Outcome::NoReply);
    assert!(matches!(bus.ask("request device=15 payload=21"), Outcome::Reply(_)));
}
