//! A wrong scenario gets a message with its line.

use wirebench_sim::Scenario;
use wirebench_sim::scenario::BUILT_IN;

/// Four lines that are right.
const START: &str = "protocol = 'modbus-rtu'\n\n[[node]]\nkind = 'meter'\n";

#[test]
fn a_mistake_is_named_with_its_line() {
    let cases = [
        ("adress = 2", 5, "`adress` means nothing here; use"),
        ("address = 248", 5, "from 1 to 247"),
        ("delay = 5", 5, "a time with its unit"),
        ("name = Meter", 5, "this is not TOML"),
        ("interrupts = true", 5, "a protocol with interrupts"),
        ("values.volts = 1", 5, "voltage"),
        ("[line]\nformat = '6N1'", 6, "7 to 9 data bits"),
        ("[line]\nbaud = 0", 6, "`baud` takes a whole number from 1"),
        ("[line]\nwiring = 'point-to-point'\n[[node]]", 7, "one node only"),
        ("[[request]]\nat = '1 s'", 5, "needs `read`, `write`, `message` or `hex`"),
        ("[[request]]\nread = 'speed'", 6, "no node has a value called \"speed\""),
        ("[[request]]\nwrite = 'power'\nvalue = 1", 6, "can only be read"),
        ("[[request]]\nread = 'power'\nnode = 'Motor'", 7, "\"Meter 1\""),
        ("[[request]]\nmessage = 'read-coils'\n\nfields.quantity = 2001", 8, "2000"),
        ("[[request]]\nhex = '01 0G'", 6, "G"),
        ("[request]\nhex = '01'", 5, "write [[request]]"),
        ("[[press]]\nnode = 1", 6, "has no button"),
        ("[[fault]]\nkind = 'fire'", 6, "\"lost-byte\""),
        ("[[fault]]\nkind = 'slow'\nnode = 1", 5, "`delay` is missing"),
        ("[[fault]]\nkind = 'dead'\nnode = 1\nat = '2 s'\nuntil = '1 s'", 9, "comes before"),
    ];
    for (rest, line, part) in cases {
        let error = Scenario::parse(&format!("{START}{rest}")).err().expect(rest);
        assert!(error.line == line && error.text.contains(part), "{rest}: {error}");
    }
}

#[test]
fn a_newer_format_is_refused_before_its_keys_are() {
    let error = Scenario::parse("novelty = 1\nversion = 2").err().unwrap();
    assert_eq!(error.to_string(), "line 2: `version` is that of a newer wirebench");
}

#[test]
fn a_damaged_file_is_refused_or_runs() {
    const VALUES: [&str; 9] =
        ["0", "-1", "1", "255", "9223372036854775807", "''", "'1 ns'", "'1000 h'", "[]"];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut runs = 0;
    for round in 0..1500 {
        let source = match round % 2 {
            0 => rng.choice(BUILT_IN).unwrap().1.into(),
            _ => crate::random::scenario(&mut rng),
        };
        let mut lines: Vec<_> = source.lines().map(String::from).collect();
        let index = rng.usize(..lines.len());
        lines[index] = match lines[index].split_once('=') {
            Some((key, _)) if rng.u8(..4) > 0 => format!("{key}= {}", rng.choice(VALUES).unwrap()),
            _ => String::new(),
        };
        match Scenario::parse(&lines.join("\n")) {
            Ok(scenario) => {
                let mut simulation = wirebench_sim::Simulation::traced(scenario);
                simulation.run_within(simulation.end(), 200);
                runs += 1;
            }
            Err(error) => assert!((1..=lines.len()).contains(&error.line), "{error}"),
        }
    }
    assert!((300..1200).contains(&runs), "{runs}");
}
