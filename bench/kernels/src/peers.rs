//! What a careful programmer would use without SIMD. The loops are timed in the `scalar` build.

use crc::{CRC_16_MODBUS, CRC_32_ISO_HDLC, Crc, Table};

pub fn xor8(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |check, byte| check ^ byte)
}

pub fn sum8(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

pub fn sum16(bytes: &[u8]) -> u16 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte.into()))
}

pub fn lrc8(bytes: &[u8]) -> u8 {
    sum8(bytes).wrapping_neg()
}

pub fn lrc16(bytes: &[u8]) -> u16 {
    sum16(bytes).wrapping_neg()
}

/// A byte loop that divides once a block, where the textbook's does twice a byte.
pub fn fletcher16(bytes: &[u8]) -> u16 {
    let (mut low, mut high) = (0u32, 0u32);
    for block in bytes.chunks(4096) {
        for &byte in block {
            low += u32::from(byte);
            high += low;
        }
        low %= 255;
        high %= 255;
    }
    (high << 8 | low) as u16
}

pub fn crc16_modbus(bytes: &[u8]) -> u16 {
    static CRC: Crc<u16, Table<16>> = Crc::<u16, Table<16>>::new(&CRC_16_MODBUS);
    CRC.checksum(bytes)
}

pub fn crc32(bytes: &[u8]) -> u32 {
    static CRC: Crc<u32, Table<16>> = Crc::<u32, Table<16>>::new(&CRC_32_ISO_HDLC);
    CRC.checksum(bytes)
}
