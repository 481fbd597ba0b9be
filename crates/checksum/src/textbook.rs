//! The checks as a textbook gives them: a byte or a bit at a time, with no tables.
//!
//! The tuned functions of the same names are tested and timed against these.

use core::hint::black_box;
use core::iter;

/// The XOR of all bytes.
pub fn xor8(bytes: &[u8]) -> u8 {
    one_by_one(bytes).fold(0, |check, byte| check ^ byte)
}

/// The sum of all bytes, modulo 256.
pub fn sum8(bytes: &[u8]) -> u8 {
    one_by_one(bytes).fold(0, |sum, byte| sum.wrapping_add(byte))
}

/// The sum of all bytes, modulo 65536.
pub fn sum16(bytes: &[u8]) -> u16 {
    one_by_one(bytes).fold(0, |sum, byte| sum.wrapping_add(byte.into()))
}

/// [`sum8`] negated.
pub fn lrc8(bytes: &[u8]) -> u8 {
    sum8(bytes).wrapping_neg()
}

/// [`sum16`] negated.
pub fn lrc16(bytes: &[u8]) -> u16 {
    sum16(bytes).wrapping_neg()
}

/// Fletcher-16, with both sums reduced after every byte.
pub fn fletcher16(bytes: &[u8]) -> u16 {
    let (mut low, mut high) = (0u16, 0u16);
    for &byte in bytes {
        low = (low + u16::from(byte)) % 255;
        high = (high + low) % 255;
    }
    high << 8 | low
}

/// CRC-16/MODBUS, by a shift register.
pub fn crc16_modbus(bytes: &[u8]) -> u16 {
    shift_right(0xFFFF, 0xA001, bytes) as u16
}

/// CRC-32/ISO-HDLC, by a shift register.
pub fn crc32(bytes: &[u8]) -> u32 {
    !shift_right(0xFFFF_FFFF, 0xEDB8_8320, bytes)
}

/// The compiler would turn a plain sum into SIMD code. It cannot with a stride that it does not
/// know, and the loop costs no more for that.
fn one_by_one(bytes: &[u8]) -> impl Iterator<Item = u8> {
    let stride = black_box(1);
    let mut offset = 0;
    iter::from_fn(move || {
        let byte = *bytes.get(offset)?;
        offset += stride;
        Some(byte)
    })
}

fn shift_right(mut register: u32, reflected_polynomial: u32, bytes: &[u8]) -> u32 {
    for &byte in bytes {
        register ^= u32::from(byte);
        for _ in 0..8 {
            let carry = register & 1 == 1;
            register >>= 1;
            if carry {
                register ^= reflected_polynomial;
            }
        }
    }
    register
}
