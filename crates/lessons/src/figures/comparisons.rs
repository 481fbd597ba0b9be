//! One job done in several ways, side by side.

use wirebench_protocol::machine::{Answer, Place, Rule};
use wirebench_sim::Scenario;
use wirebench_sim::scenario::{Order, Schedule};

use super::{Curve, END, Figure, millis, run, table};
use crate::Run;

const PROTOCOLS: [&str; 6] = ["modbus-ascii", "amasp", "brace", "modbus-rtu", "ab485", "adroit"];
/// Up to the most that all of them carry in one frame.
const SIZES: [u16; 8] = [2, 4, 8, 16, 32, 64, 128, 248];

fn title(run: &Run) -> String {
    run.simulation().scenario().protocol.description().title
}

fn bytes(run: &Run) -> u64 {
    run.simulation().counters().bytes
}

/// The master asks each of some meters for its voltage, at 9600 baud.
fn read_meters(protocol: &str, count: usize) -> Run {
    run(&format!(
        "protocol = '{protocol}'
         line.baud = 9600
         node = [{{ kind = 'meter', count = {count} }}]
         request = [{{ read = 'voltage' }}]"
    ))
}

/// The master asks for `size` bytes, in the shortest way that its protocol has.
fn read_bytes(protocol: &str, size: u16) -> Option<Run> {
    let mut scenario = Scenario::parse(&format!("protocol = '{protocol}'\n[[node]]")).ok()?;
    let frame = match scenario.stations().addressable() {
        Some(places) => {
            let count = size * 8 / u16::from(places.areas()[0].bits);
            places.read(Place { device: 1, area: 0, address: 0 }, count)
        }
        None => scenario.stations().messenger()?.request(0, 1, b"r"),
    };
    scenario.orders.push(Order { frame: frame.ok()?, schedule: Schedule::once(0), reads: None });
    let answer = Answer::Data(vec![0x5A; size.into()]);
    scenario.nodes[1].setup.rules.push(Rule { device: None, start: Vec::new(), answer });
    Run::of(scenario, END).ok().filter(|run| run.simulation().counters().answered == 1)
}

pub fn one_read() -> Figure {
    let row = |protocol| {
        let run = read_meters(protocol, 1);
        let lengths = run.trace().transmissions.iter().map(|it| it.characters.len().to_string());
        let lengths = lengths.collect::<Vec<_>>().join(" + ");
        [title(&run), lengths, bytes(&run).to_string(), format!("{:.1}", millis(run.end()))]
    };
    let note = "At 9600 baud, each with its usual character format.";
    table("Reading two bytes", ["Protocol", "Frames", "Bytes", "ms"], PROTOCOLS.map(row), note)
}

pub fn overhead() -> Figure {
    let curve = |protocol| {
        let runs = SIZES.map(|size| read_bytes(protocol, size).expect("a test draws every figure"));
        let point = |(size, run): (u16, &Run)| {
            (f64::from(size), 100.0 * (1.0 - f64::from(size) / bytes(run) as f64))
        };
        Curve { title: title(&runs[0]), points: SIZES.into_iter().zip(&runs).map(point).collect() }
    };
    let curves = PROTOCOLS.map(curve);
    let row = |curve: &Curve| {
        let [few, some, most] = [0, 4, 7].map(|index| format!("{:.0}%", curve.points[index].1));
        [curve.title.clone(), few, some, most]
    };
    let (headings, rows) = (["Bytes read", "2", "32", "248"], curves.iter().map(row));
    let note = "The share of the characters in a request and its reply that is not the data.";
    let figure = table("Overhead against payload size", headings, rows, note);
    Figure { curves: curves.into(), ..figure }
}

pub fn silence() -> Figure {
    let row = |protocol| {
        let run = read_meters(protocol, 1);
        let gap = millis(run.gap().unwrap_or(0));
        [title(&run), format!("{:.1}", gap * 9.6), format!("{gap:.2}")]
    };
    let rows = ["ab485", "modbus-rtu"].map(row);
    table("Silence before a reply", ["Protocol", "Bit times", "ms"], rows, "At 9600 baud.")
}

pub fn woken() -> Figure {
    let row = |protocol| {
        let run = read_meters(protocol, 10);
        [title(&run), bytes(&run).to_string(), run.simulation().node(1).woken.to_string()]
    };
    let (headings, rows) = (["Protocol", "Characters", "Woken"], PROTOCOLS.map(row));
    let note = "Each of ten meters is read once. A slave does not hear what it sends itself.";
    table("How often one slave is woken", headings, rows, note)
}

pub fn relay() -> Figure {
    let cost = |requests: String| {
        let run = run(&format!(
            "protocol = 'modbus-rtu'
             options.mmodbus = 'on'
             line.baud = 9600
             node = [{{ count = 2 }}]
             request = [{requests}]"
        ));
        format!("{} bytes, {:.0} ms", bytes(&run), millis(run.end()))
    };
    let request = |message: &str, fields: String| {
        format!("{{ message = '{message}', fields = {{ {fields} }} }},")
    };
    let row = |count: usize| {
        let read = format!("device = 1, address = 0, quantity = {count}");
        let write = format!("device = 0, address = 0, values = {:?}", vec![0; count]);
        let lend = format!("device = 1, t_w = 210, source = 0, quantity = {count}, target = 0");
        let relayed =
            request("read-holding-registers", read) + &request("write-multiple-registers", write);
        [count.to_string(), cost(relayed), cost(request("super-request-registers", lend))]
    };
    let (headings, rows) = (["Registers", "By the master", "SuperSlave"], [1, 10, 100].map(row));
    table("From one slave to all", headings, rows, "At 9600 8E1, until every slave has the data.")
}
