//! Checks made by adding or XORing bytes.

use crate::simd;

/// The XOR of all bytes.
pub fn xor8(bytes: &[u8]) -> u8 {
    let (chunks, tail) = bytes.as_chunks();
    let check = if chunks.is_empty() { 0 } else { simd::xor8(chunks) };
    tail.iter().fold(check, |check, byte| check ^ byte)
}

/// The sum of all bytes, modulo 256.
pub fn sum8(bytes: &[u8]) -> u8 {
    sum16(bytes) as u8
}

/// The sum of all bytes, modulo 65536.
pub fn sum16(bytes: &[u8]) -> u16 {
    let (chunks, tail) = bytes.as_chunks();
    let sum = if chunks.is_empty() { 0 } else { simd::sum16(chunks) };
    tail.iter().fold(sum, |sum, &byte| sum.wrapping_add(byte.into()))
}

/// [`sum8`] negated: the LRC of Modbus ASCII.
pub fn lrc8(bytes: &[u8]) -> u8 {
    sum8(bytes).wrapping_neg()
}

/// [`sum16`] negated.
pub fn lrc16(bytes: &[u8]) -> u16 {
    sum16(bytes).wrapping_neg()
}

/// Fletcher-16: two running sums modulo 255, the second in the high byte.
pub fn fletcher16(bytes: &[u8]) -> u16 {
    let (chunks, tail) = bytes.as_chunks();
    let (mut low, mut high) = (0u32, 0u32);
    for block in chunks.chunks(simd::MOST_SUMMED) {
        let (block_low, block_high) = simd::fletcher_sums(block);
        high = (high + 16 * block.len() as u32 * low + block_high) % 255;
        low = (low + block_low) % 255;
    }
    for &byte in tail {
        low += u32::from(byte);
        high += low;
    }
    ((high % 255) << 8 | (low % 255)) as u16
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_of_the_nine_digits() {
        let digits = b"123456789";
        assert_eq!(xor8(digits), 0x31);
        assert_eq!((sum8(digits), lrc8(digits)), (0xDD, 0x23));
        assert_eq!((sum16(digits), lrc16(digits)), (0x01DD, 0xFE23));
    }

    #[test]
    fn fletcher_gives_the_textbook_values() {
        assert_eq!(fletcher16(b"abcde"), 0xC8F0);
        assert_eq!(fletcher16(b"abcdefgh"), 0x0627);
    }
}
