//! CRC-16/MODBUS, which Modbus RTU and AMASP share.

use crc::{CRC_16_MODBUS, Crc, Table};

use crate::simd::fold16;
use crate::sliced::{self, SLICES, Tables};

static TABLES: Tables<u16> = *Crc::<u16, Table<SLICES>>::new(&CRC_16_MODBUS).table();
const REFLECTED_POLYNOMIAL: u16 = CRC_16_MODBUS.poly.reverse_bits();

/// Folding needs more than 16 chunks, and is the faster from there on.
const FOLD_FROM: usize = 272;

/// The CRC-16/MODBUS of `bytes`.
pub fn crc16_modbus(bytes: &[u8]) -> u16 {
    match bytes.len() {
        ..FOLD_FROM => by_tables(CRC_16_MODBUS.init, bytes),
        _ => by_folding(bytes),
    }
}

#[inline(always)]
fn by_tables(register: u16, bytes: &[u8]) -> u16 {
    sliced::update(&TABLES, register.into(), bytes) as u16
}

// Not inlined, so that short frames do not pay for its stack.
#[inline(never)]
fn by_folding(bytes: &[u8]) -> u16 {
    let (chunks, tail) = bytes.as_chunks();
    let remainder = fold16(CRC_16_MODBUS.init, chunks);
    by_tables(by_tables(0, remainder.as_flattened()), tail)
}

/// A CRC-16/MODBUS that can be read after every byte, to search for the end of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Crc16Modbus(u16);

impl Default for Crc16Modbus {
    fn default() -> Self {
        Self(CRC_16_MODBUS.init)
    }
}

impl Crc16Modbus {
    /// Takes in one byte and returns the CRC so far. That is 0 after a message and its own CRC.
    #[inline]
    pub fn push(&mut self, byte: u8) -> u16 {
        self.0 = self.0 >> 8 ^ TABLES[0][usize::from(self.0 as u8 ^ byte)];
        self.0
    }
}

/// The place of one bit in a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FlippedBit {
    /// The byte's offset.
    pub byte: usize,
    /// From 0, the least significant.
    pub bit: u8,
}

/// Finds the one bit of a `len`-byte message whose flip changes its CRC by `difference`.
///
/// Below 4096 bytes no two bits have the same effect, so there is at most one.
pub fn crc16_modbus_flipped_bit(len: usize, difference: u16) -> Option<FlippedBit> {
    // A CRC is linear: a flip's effect depends only on how many bits follow it.
    let mut effect = 1u16;
    for position in (0..len * 8).rev() {
        let carry = effect & 1 == 1;
        effect = effect >> 1 ^ if carry { REFLECTED_POLYNOMIAL } else { 0 };
        if effect == difference {
            return Some(FlippedBit { byte: position / 8, bit: (position % 8) as u8 });
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn byte_by_byte_gives_the_same_crc_and_ends_at_zero() {
        let mut crc = Crc16Modbus::default();
        assert_eq!(b"123456789".map(|byte| crc.push(byte))[8], 0x4B37);
        assert_eq!([0x37, 0x4B].map(|byte| crc.push(byte))[1], 0);
    }

    #[test]
    fn every_single_flip_is_located() {
        let message = *b"a message of some length";
        for byte in 0..message.len() {
            for bit in 0..8 {
                let mut damaged = message;
                damaged[byte] ^= 1 << bit;
                let difference = crc16_modbus(&message) ^ crc16_modbus(&damaged);
                let found = crc16_modbus_flipped_bit(message.len(), difference);
                assert_eq!(found, Some(FlippedBit { byte, bit }));
            }
        }
    }

    #[test]
    fn two_flips_are_never_taken_for_one() {
        let difference = crc16_modbus(&[0; 200]) ^ {
            let mut damaged = [0; 200];
            damaged[7] = 0x11;
            crc16_modbus(&damaged)
        };
        assert_eq!(crc16_modbus_flipped_bit(200, difference), None);
    }
}
