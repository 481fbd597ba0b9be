//! The AMASP paper's experiment, and the errors that its checks miss.

use std::hint::black_box;
use std::iter::repeat_with;

use fastrand::Rng;
use wirebench_checksum::{self as tuned, Damage, algorithm, textbook};

use super::seed;
use super::stopwatch::{self, Job};
use crate::api::benchmark::{Code, ErrorKind, MISSES_PAYLOAD, Missed, PaperCheck, Spread, Timing};

/// The start of a request. What it says makes no difference to the time.
const HEADER: &[u8; 9] = b"!?500F040";
/// The paper's number of random payloads.
const PACKETS: usize = 100;
/// Long payloads are fewer, so that they fit the cache and the memory's speed is not measured.
const MOST_BYTES: usize = 512 << 10;

type Function = fn(&[u8]) -> u16;

fn function(check: PaperCheck, code: Code) -> Function {
    let (textbook, tuned): (Function, Function) = match check {
        PaperCheck::Xor => (|it| textbook::xor8(it).into(), |it| tuned::xor8(it).into()),
        PaperCheck::Sum => (textbook::sum16, tuned::sum16),
        PaperCheck::Lrc => (textbook::lrc16, tuned::lrc16),
        PaperCheck::Fletcher => (textbook::fletcher16, tuned::fletcher16),
        PaperCheck::Crc => (textbook::crc16_modbus, tuned::crc16_modbus),
    };
    match code {
        Code::Textbook => textbook,
        Code::Tuned => tuned,
    }
}

/// The time of one call, for each check and code.
pub fn timings(payload: usize) -> Vec<Timing> {
    let packets = random_packets(payload);
    let contenders = PaperCheck::ALL.map(|check| Code::ALL.map(|code| (check, code))).concat();
    let jobs = contenders.iter().map(|&(check, code)| job(function(check, code), &packets));

    let spreads = stopwatch::time(jobs.collect());
    let timing = |(&(check, code), spread): (_, Spread)| {
        let nanoseconds = spread.divided_by(packets.len());
        Timing { check, code, payload, nanoseconds }
    };
    contenders.iter().zip(spreads).map(timing).collect()
}

fn job(function: Function, packets: &[Vec<u8>]) -> Job<'_> {
    Box::new(move || {
        // Hidden from the optimiser, each call is a real one on unknown bytes.
        let function = black_box(function);
        for packet in packets {
            black_box(function(packet));
        }
    })
}

fn random_packets(payload: usize) -> Vec<Vec<u8>> {
    let mut rng = Rng::with_seed(seed());
    let packet =
        || HEADER.iter().copied().chain(repeat_with(|| rng.u8(..)).take(payload)).collect();
    repeat_with(packet).take(PACKETS.min(MOST_BYTES / payload)).collect()
}

/// The share of each kind of error that a check misses.
pub fn misses(check: PaperCheck) -> Result<Vec<Missed>, String> {
    let algorithm = algorithm(check.name()).map_err(|error| error.to_string())?;
    let missed = |kind| {
        let share = algorithm.missed(damage(kind), HEADER.len() + MISSES_PAYLOAD, seed());
        let share = share.map_err(|error| error.to_string())?;
        let (interval, cases) = (share.interval(), share.total as f64);
        Ok(Missed { check, kind, share: share.fraction(), interval, cases })
    };
    ErrorKind::ALL.into_iter().map(missed).collect()
}

fn damage(kind: ErrorKind) -> Damage {
    match kind {
        ErrorKind::TwoBits => Damage::Bits(2),
        ErrorKind::FourBits => Damage::Bits(4),
        ErrorKind::Burst => Damage::Burst(24),
        ErrorKind::Swap => Damage::Swap,
    }
}
