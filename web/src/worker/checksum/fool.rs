//! A forged frame beside the original.

use wirebench_capture::read_bytes;
use wirebench_checksum::{Forgery, Kind, algorithm};

use super::check_bytes;
use crate::api::checksum::{Fooled, ForgedByte};

pub fn fooled(name: &str, hex: &str) -> Result<Fooled, String> {
    let algorithm = algorithm(name).map_err(|error| error.to_string())?;
    let data = read_bytes(hex, None).map_err(|error| error.to_string())?.bytes;
    let forgery = algorithm.fool(&data).map_err(|error| error.to_string())?;
    // A reflected CRC is sent low byte first, as Modbus does.
    let is_low_first = matches!(algorithm.kind(), Kind::Crc(params) if params.refout);
    let [check, forged_check] = [algorithm.compute(&data), forgery.check].map(|value| {
        let mut bytes = check_bytes(value, algorithm.width());
        if is_low_first {
            bytes.reverse();
        }
        bytes
    });
    let changes =
        [changes("Byte", &data, &forgery.data), changes("Check byte", &check, &forged_check)];
    Ok(Fooled {
        verdict: verdict(name, &forgery),
        data: side_by_side(&data, &forgery.data),
        check: side_by_side(&check, &forged_check),
        is_low_first,
        changes: changes.concat(),
    })
}

fn verdict(name: &str, &Forgery { flips, fewest_possible, .. }: &Forgery) -> String {
    let proof = match flips == fewest_possible {
        true => "No fewer can.".into(),
        false => {
            format!("Fewer than {fewest_possible} cannot; the search stopped short of the rest.")
        }
    };
    format!("{flips} flipped bits pass {name}. {proof}")
}

fn side_by_side(before: &[u8], after: &[u8]) -> Vec<ForgedByte> {
    let pair = |(before, after)| ForgedByte {
        before: format!("{before:02X}"),
        after: format!("{after:02X}"),
    };
    before.iter().zip(after).map(pair).collect()
}

fn changes(part: &str, before: &[u8], after: &[u8]) -> Vec<String> {
    let changed = before.iter().zip(after).enumerate().filter(|(_, (old, new))| old != new);
    let line = |(offset, (old, new)): (usize, (&u8, &u8))| {
        let bits = (0..8).filter(|bit| (old ^ new) >> bit & 1 == 1);
        let bits: Vec<_> = bits.map(|bit| bit.to_string()).collect();
        let noun = if bits.len() == 1 { "bit" } else { "bits" };
        format!("{part} {}: {old:02X} → {new:02X}, {noun} {}", offset + 1, bits.join(", "))
    };
    changed.map(line).collect()
}
