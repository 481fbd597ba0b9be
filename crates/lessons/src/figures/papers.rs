//! The papers' results, each beside what the simulator gives.

use wirebench_sim::scenario::built_in;

use super::{millis, run};
use crate::Run;

/// A published figure, and ours.
#[derive(Clone, Debug)]
pub struct Finding {
    /// What was measured.
    pub title: String,
    /// In bytes or milliseconds.
    pub published: f64,
    /// In the same unit.
    pub simulated: f64,
}

impl Finding {
    fn new(title: impl Into<String>, published: f64, simulated: f64) -> Self {
        Self { title: title.into(), published, simulated }
    }

    /// How far ours is above the paper's, as a share of that.
    pub fn difference(&self) -> f64 {
        self.simulated / self.published - 1.0
    }
}

/// The AMASP paper's bytes, by polling and by interrupts.
pub fn traffic() -> Vec<Finding> {
    let cases = [
        ("poll-modbus-ascii", "Polling, Modbus ASCII", 256.0),
        ("poll-modbus-rtu", "Polling, Modbus RTU", 120.0),
        ("poll-amasp", "Polling, AMASP", 256.0),
        ("interrupt-amasp", "Interrupts, AMASP", 116.0),
    ];
    let finding = |(name, title, published)| {
        let run = run(built_in(name).expect("a test draws every figure"));
        Finding::new(title, published, run.simulation().counters().bytes as f64)
    };
    cases.map(finding).into()
}

/// The mMODBUS paper's t3: by its formula, and as long as our master waits for a dead SuperSlave.
pub fn t3() -> Vec<Finding> {
    const PUBLISHED: f64 = 620.0;
    let (baud, t_w, turnaround) = (9600, 210, 200);
    let run = run(&format!(
        "protocol = 'modbus-rtu'
         options.mmodbus = 'on'
         line = {{ baud = {baud}, format = '8E1' }}
         master.turnaround = '{turnaround} ms'
         [[request]]
         message = 'super-request-registers'
         fields = {{ device = 1, t_w = {t_w}, source = 0, quantity = 1, target = 0 }}"
    ));
    let longest_frame = run.simulation().scenario().dialect.max_len() as f64;
    let by_formula = f64::from(t_w + turnaround) + longest_frame * 8.0 * 1000.0 / f64::from(baud);
    vec![
        Finding::new("8 bits a byte", PUBLISHED, by_formula),
        Finding::new("11 bits a character", PUBLISHED, millis(run.patience().unwrap_or(0))),
    ]
}

/// The ADROIT paper's ten times for normal packets, with its misprint put right.
pub fn adroit_normal() -> Vec<Finding> {
    const PAYLOADS: [usize; 5] = [5, 10, 50, 100, 200];
    const ONE_WAY: [f64; 5] = [3.04, 4.74, 18.28, 35.2, 69.06];
    const BOTH_WAYS: [f64; 5] = [3.72, 5.41, 18.95, 35.88, 69.74];

    let time = |size: usize, sum: &str, answer: &str| {
        let fields = format!("command = 1, payload = '{}'", "5A".repeat(size));
        millis(adroit(1, sum, ("command", &fields), answer).end())
    };
    let one_way = PAYLOADS.into_iter().zip(ONE_WAY).map(|(size, published)| {
        let mark = if size == 200 { " *" } else { "" };
        Finding::new(format!("{size} bytes out{mark}"), published, time(size, "off", ""))
    });
    let both_ways = PAYLOADS.into_iter().zip(BOTH_WAYS).map(|(size, published)| {
        Finding::new(format!("{size} each way"), published, time(size, "on", &"A5".repeat(size)))
    });
    one_way.chain(both_ways).collect()
}

/// Its times for short packets.
pub fn adroit_short() -> Vec<Finding> {
    let short = adroit(0, "on", ("short", "command = 1"), "A5");
    let unknown = adroit(0, "on", ("short", "command = 2"), "A5");
    let short_1 = adroit(0, "on", ("short-1", "command = 1, payload = '5A'"), "A5");
    let first_answer = short.trace().sightings.iter().find(|it| it.wire == 1);
    vec![
        Finding::new("Acknowledgement", 0.9, millis(first_answer.map_or(0, |it| it.heard.end))),
        Finding::new("Short, no data back", 1.23, millis(unknown.end())),
        Finding::new("Short, 1 byte back", 1.23, millis(short.end())),
        Finding::new("Short, 1 byte each way", 1.577, millis(short_1.end())),
    ]
}

/// One exchange with a slave that has an `answer` to command 1, and knows no other.
fn adroit(idle_bits: u8, sum: &str, (message, fields): (&str, &str), answer: &str) -> Run {
    run(&format!(
        "protocol = 'adroit'
         options.sum = '{sum}'
         line.idle_bits = {idle_bits}
         node = [{{ answers = [{{ to = '01', data = '{answer}' }}] }}]
         request = [{{ message = '{message}', fields = {{ address = 1, {fields} }} }}]"
    ))
}
