//! What holds for all machines.

use std::collections::HashSet;
use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wirebench_protocol::machine::{Answer, Event, Outcome, Place, Rule, Setup};
use wirebench_protocol::{Options, Protocol, Wire, protocols};

use crate::bus::{Bus, LINE_ERROR, MS, dialect, setup};

/// Each protocol with a request for device 1 that changes no data.
const REQUESTS: [(&str, &str); 7] = [
    ("modbus-rtu", "read-holding-registers device=1 address=0 quantity=3"),
    ("modbus-ascii", "read-holding-registers device=1 address=0 quantity=3"),
    ("modbus-tcp", "read-holding-registers device=1 address=0 quantity=3"),
    ("amasp", "request device=1 payload=0102"),
    ("ab485", "read id=1 address=0 count=3"),
    ("brace", "frame destination=1 source=2 data=0102"),
    ("adroit", "command address=1 command=2 payload=0304"),
];

fn pair(name: &str, latency: u32) -> Bus {
    let echo = Rule { device: None, start: Vec::new(), answer: Answer::Echo };
    let master = setup(|it| (it.devices, it.latency, it.retries) = (vec![], latency * MS, 1));
    Bus::new(name, master).with_master().with_slave(|it| {
        (it.devices, it.rules, it.functions) = (vec![1], vec![echo], Some(vec![3, 16]));
    })
}

#[test]
fn machines_at_rest_are_equal_whenever_they_got_there() {
    let has_stations =
        |it: &&Arc<dyn Protocol>| it.dialect(&Options::default()).stations().is_some();
    assert_eq!(REQUESTS.len(), protocols().iter().filter(has_stations).count());
    for (name, request) in REQUESTS {
        let mut bus = pair(name, 0);
        let mut seen = HashSet::from([bus.nodes.clone()]);
        for _ in 0..2 {
            bus.ask(request);
            bus.run_until_at_rest();
            assert!(!seen.insert(bus.nodes.clone()), "{name}");
        }
        let request = bus.frame(request);
        bus.nodes[0].request(bus.now, request).unwrap();
        assert!(seen.insert(bus.nodes.clone()), "{name}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_exchange_ends_and_traffic_recovers_after_any_damage(
        damage in vec((0..60usize, prop_oneof![Just(None), Just(Some(LINE_ERROR)), (0..0x200u16).prop_map(Some)]), 0..8),
        noise in vec(any::<u8>(), 0..300),
        latency in prop_oneof![Just(0u32), Just(50)],
    ) {
        for (name, request) in REQUESTS {
            let mut clean = pair(name, latency);
            let expected = clean.ask(request);
            clean.run_until_at_rest();
            prop_assert!(matches!(expected, Outcome::Reply(_) | Outcome::Sent));

            let mut bus = pair(name, latency);
            let damage = damage.clone();
            bus.fault = Box::new(move |_, index, character| {
                damage.iter().find(|(at, _)| *at == index).map_or(Some(character), |(_, it)| *it)
            });
            bus.inject(12 * MS, noise.clone());
            bus.ask(request);
            bus.ask(request);
            bus.run_until_at_rest();

            bus.fault = Box::new(|_, _, character| Some(character));
            prop_assert_eq!(bus.ask(request), expected, "{}", name);
            bus.run_until_at_rest();
            prop_assert_eq!(&bus.sent.last().unwrap().bytes, &clean.sent.last().unwrap().bytes);
        }
    }

    #[test]
    fn a_modbus_slave_answers_any_pdu_with_a_valid_frame(
        code in prop_oneof![1..25u8, Just(43), Just(65), Just(66)],
        data in vec(prop_oneof![0..8u8, 0..8u8, any::<u8>()], 0..14),
    ) {
        let mut bus = Bus::pair("modbus-ascii mmodbus=on", Setup::default());
        let data: String = data.iter().map(|byte| format!("{byte:02X}")).collect();
        bus.ask(&format!("vendor device=1 function={code} data={data}"));
        let was_ignored = |event| matches!(event, Event::Ignored(_));
        prop_assert!(!bus.events_of(0).into_iter().any(was_ignored));
    }

    #[test]
    fn what_is_written_by_address_is_read_back(
        items in vec(any::<u16>(), 1..=123),
        address in 0..0xFF00u16,
    ) {
        for name in ["modbus-rtu", "modbus-ascii", "modbus-tcp", "ab485", "ab485 width=2"] {
            let dialect = dialect(name);
            let data = dialect.stations().unwrap().addressable().unwrap();
            let writable = data.areas().iter().enumerate().filter(|(_, it)| it.most_written > 0);
            for (area, about) in writable {
                let items: Vec<_> = items.iter().map(|item| item >> (16 - about.bits)).collect();
                let (place, count) = (Place { device: 1, area, address }, items.len() as u16);
                let mut bus = Bus::pair(name, Setup::default());
                let mut reply = |request: Wire| match bus.ask_raw(request) {
                    Outcome::Reply(reply) => reply,
                    other => panic!("{name}: {other:?}"),
                };
                reply(data.write(place, &items).unwrap());
                prop_assert_eq!(&data.items(&reply(data.read(place, count).unwrap()), count), &items);
                prop_assert_eq!(bus.nodes[1].get(place), Some(items[0]));
            }
        }
    }
}
