//! Healthy buses: devices, links, and as many nodes as each protocol allows.

use wirebench_sim::scenario::{BUILT_IN, built_in};
use wirebench_sim::{Listing, Simulation};

use crate::{PROTOCOLS, at, parse, run};

#[test]
fn the_amasp_papers_comparison_takes_its_published_bytes() {
    let published = [
        ("poll-modbus-ascii", 256),
        ("poll-modbus-rtu", 120),
        ("poll-amasp", 256),
        ("interrupt-amasp", 116),
    ];
    for (name, bytes) in published {
        let simulation = run(built_in(name).unwrap());
        assert_eq!(simulation.counters().bytes, bytes, "{name}");
        let listing = Listing::new(simulation.scenario(), simulation.trace().unwrap());
        let intact = listing.analysis().decoded().frames().filter(|frame| frame.is_intact());
        let listed: usize = intact.map(|frame| frame.row().chars().bytes.len()).sum();
        assert_eq!(listed as u64, bytes, "{name}");
    }
}

#[test]
fn every_built_in_scenario_has_a_title_and_traffic() {
    for (name, source) in BUILT_IN {
        let mut simulation = Simulation::new(parse(source));
        simulation.run_until(at("1 s"));
        assert!(!simulation.scenario().title.is_empty(), "{name}");
        assert!(simulation.counters().frames > 0, "{name}");
    }
}

#[test]
fn in_every_protocol_a_press_lights_the_led_and_the_motor_runs() {
    for protocol in PROTOCOLS {
        let source = built_in(protocol).unwrap();
        let mut simulation =
            Simulation::traced(parse(&format!("{source}\n[[press]]\nnode = 2\nat = '1 s'")));
        simulation.run_until(at("1 s"));
        assert_eq!(simulation.node(2).values, [0, 0], "{protocol}");
        simulation.run_until(at("1.5 s"));
        assert_eq!(simulation.node(2).values, [1, 1], "{protocol}");
        assert_eq!(simulation.node(3).values, [500, 500], "{protocol}");

        let counters = simulation.counters();
        assert!(counters.reaction.is_some_and(|time| time < at("400 ms")), "{protocol}");
        let trouble = counters.retries + counters.failed + counters.refused + counters.unnoticed;
        assert_eq!(trouble + counters.collisions, 0, "{protocol}: {counters}");
    }
}

#[test]
fn a_bus_holds_as_many_nodes_as_its_protocol_has_addresses() {
    let limits =
        [("modbus-rtu", 1, 247), ("modbus-ascii", 1, 247), ("ab485", 1, 254), ("adroit", 0, 64)];
    for (protocol, first, count) in limits {
        let source = |count| {
            format!(
                "protocol = '{protocol}'\nrequest = [{{ read = 'voltage' }}]\n\
                 node = [{{ kind = 'meter', address = {first}, count = {count} }}]"
            )
        };
        let counters = *run(&source(count)).counters();
        assert_eq!((counters.answered, counters.frames), (count, 2 * count), "{protocol}");
        assert_eq!(counters.useful_bytes, 2 * count, "{protocol}");
        assert!(wirebench_sim::Scenario::parse(&source(count + 1)).is_err(), "{protocol}");
    }
}

#[test]
fn a_ninth_bit_lets_the_other_slaves_sleep() {
    for (protocol, woken) in [("adroit", [2, 1]), ("modbus-rtu", [8, 15])] {
        let simulation = run(&format!(
            "protocol = '{protocol}'\nnode = [{{ kind = 'meter', count = 2 }}]\n\
             request = [{{ read = 'voltage', node = 1 }}]"
        ));
        assert_eq!([1, 2].map(|node| simulation.node(node).woken), woken, "{protocol}");
    }
}

#[test]
fn a_switch_keeps_no_more_than_one_bit_of_what_is_written() {
    let simulation = run(r#"
        protocol = "modbus-rtu"
        node = [{ kind = "button" }]
        request = [
            { message = "write-single-register", fields = { device = 1, address = 1, value = 7 } },
            { read = "led" },
        ]
    "#);
    assert!(crate::heard(&simulation).ends_with("01 03 02 00 01 79 84"));
}
