//! Seeded scenarios: a busy bus on which faults come and go.

use fastrand::Rng;

use crate::PROTOCOLS;

pub const FAULTS: [&str; 10] = [
    "flip",
    "noise",
    "burst",
    "lost-byte",
    "lost-frame",
    "pause",
    "slow",
    "dead",
    "duplicate",
    "cut",
];

/// Every fault has ended by then.
pub const CALM: &str = "3 s";

/// Any protocol, with up to three faults.
pub fn scenario(rng: &mut Rng) -> String {
    let protocol = rng.choice(PROTOCOLS).unwrap();
    let faults: String = (0..rng.usize(..4)).map(|_| any_fault(rng)).collect();
    bus(rng, protocol) + &faults
}

/// Six slaves, which the master asks in turn without rest.
pub fn bus(rng: &mut Rng, protocol: &str) -> String {
    let (seed, baud) = (rng.u32(..), rng.choice([9600, 19200, 38400]).unwrap());
    let (idle_bits, retries) = (rng.choice([0, 0, 1]).unwrap(), rng.u8(..3));
    let echo = protocol != "adroit" && rng.u8(..4) == 0;
    let interrupts = if protocol == "amasp" { "interrupts = true" } else { "" };
    let period = rng.u32(300..700);
    format!(
        "protocol = '{protocol}'\nseed = {seed}\n\
         [line]\nbaud = {baud}\nidle_bits = {idle_bits}\necho = {echo}\n\
         [master]\ntimeout = '60 ms'\nretries = {retries}\n\
         [[node]]\nkind = 'meter'\ncount = 3\n\
         [[node]]\nkind = 'button'\n{interrupts}\n\
         [[node]]\nkind = 'motor'\n\
         [[node]]\nkind = 'clock'\n\
         [[request]]\nread = 'voltage'\nevery = 0\n\
         [[request]]\nread = 'button'\nevery = 0\n\
         [[request]]\nwrite = 'target'\nvalue = 500\nevery = 0\n\
         [[request]]\nread = 'seconds'\nevery = 0\n\
         [[link]]\nfrom = 4\nto = 4\n\
         [[press]]\nnode = 4\nevery = '{period} ms'\nuntil = '{CALM}'\n"
    )
}

pub fn any_fault(rng: &mut Rng) -> String {
    let kind = rng.choice(FAULTS).unwrap();
    fault(rng, kind)
}

pub fn fault(rng: &mut Rng, kind: &str) -> String {
    let (node, chance) = (rng.u8(1..=6), rng.choice([0.2, 0.5, 1.0]).unwrap());
    let own = match kind {
        "noise" => format!("rate = {}", rng.choice([0.002, 0.02, 0.3]).unwrap()),
        "burst" => format!("bits = {}\nevery = '{} ms'", rng.u32(2..200), rng.u32(20..200)),
        "pause" => format!("chance = {chance}\ntime = '{} ms'", rng.choice([3, 30, 150]).unwrap()),
        "slow" => format!("node = {node}\ndelay = '{} ms'", rng.u32(61..300)),
        "dead" | "cut" => format!("node = {node}"),
        "duplicate" => format!("node = {node}\naddress = {}", node % 6 + 1),
        _ => format!("chance = {chance}"),
    };
    let (at, until) = (rng.u32(..1_000_000), rng.u32(2_500_000..3_000_000));
    format!("[[fault]]\nkind = '{kind}'\n{own}\nat = '{at} us'\nuntil = '{until} us'\n")
}

/// How many times to repeat a seeded test. `WIREBENCH_ROUNDS` multiplies it.
pub fn rounds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("WIREBENCH_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}
