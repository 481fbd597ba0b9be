//! The checks that are not CRCs.

use crate::{fletcher16, lrc8, lrc16, sum8, sum16, xor8};

/// A check made by adding or XORing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sum {
    /// The XOR of the bytes.
    Xor8,
    /// Their XOR, inverted.
    Xor8Inverted,
    /// Their sum modulo 256.
    Sum8,
    /// That sum's ones' complement.
    Sum8Inverted,
    /// That sum's two's complement: the LRC of Modbus ASCII.
    Lrc8,
    /// The sum of the bytes modulo 65536.
    Sum16,
    /// That sum's ones' complement.
    Sum16Inverted,
    /// That sum's two's complement.
    Lrc16,
    /// A sum of bytes and a sum of those sums, modulo 255, the second in the high byte.
    Fletcher16,
    /// The same modulo 256, as in u-blox's UBX.
    FletcherUbx,
    /// The same over little-endian 16-bit words, modulo 65535. An odd byte is padded with 0.
    Fletcher32,
    /// The same over bytes, from 1, modulo 65521 (RFC 1950).
    Adler32,
    /// The ones' complement sum of big-endian 16-bit words, inverted (RFC 1071).
    Internet,
}

impl Sum {
    /// How it is computed, in a few words.
    pub fn description(self) -> &'static str {
        match self {
            Self::Xor8 => "the XOR of the bytes",
            Self::Xor8Inverted => "the XOR of the bytes, inverted",
            Self::Sum8 => "the sum of the bytes modulo 256",
            Self::Sum8Inverted => "the sum of the bytes modulo 256, inverted",
            Self::Lrc8 => "the sum of the bytes modulo 256, negated",
            Self::Sum16 => "the sum of the bytes modulo 65536",
            Self::Sum16Inverted => "the sum of the bytes modulo 65536, inverted",
            Self::Lrc16 => "the sum of the bytes modulo 65536, negated",
            Self::Fletcher16 => "two running sums of the bytes modulo 255",
            Self::FletcherUbx => "two running sums of the bytes modulo 256",
            Self::Fletcher32 => "two running sums of little-endian 16-bit words modulo 65535",
            Self::Adler32 => "two running sums of the bytes modulo 65521, the first from 1",
            Self::Internet => "the ones' complement sum of big-endian 16-bit words, inverted",
        }
    }

    pub(crate) fn width(self) -> u32 {
        match self {
            Self::Xor8 | Self::Xor8Inverted | Self::Sum8 | Self::Sum8Inverted | Self::Lrc8 => 8,
            Self::Sum16 | Self::Sum16Inverted | Self::Lrc16 => 16,
            Self::Fletcher16 | Self::FletcherUbx | Self::Internet => 16,
            Self::Fletcher32 | Self::Adler32 => 32,
        }
    }

    pub(crate) fn compute(self, bytes: &[u8]) -> u32 {
        match self {
            Self::Xor8 => xor8(bytes).into(),
            Self::Xor8Inverted => (!xor8(bytes)).into(),
            Self::Sum8 => sum8(bytes).into(),
            Self::Sum8Inverted => (!sum8(bytes)).into(),
            Self::Lrc8 => lrc8(bytes).into(),
            Self::Sum16 => sum16(bytes).into(),
            Self::Sum16Inverted => (!sum16(bytes)).into(),
            Self::Lrc16 => lrc16(bytes).into(),
            Self::Fletcher16 => fletcher16(bytes).into(),
            Self::FletcherUbx => {
                let (low, high) = two_sums::<1>(bytes, 0, 256);
                high << 8 | low
            }
            Self::Fletcher32 => {
                let (low, high) = two_sums::<2>(bytes, 0, 65535);
                high << 16 | low
            }
            Self::Adler32 => {
                let (low, high) = two_sums::<1>(bytes, 1, 65521);
                high << 16 | low
            }
            Self::Internet => internet(bytes).into(),
        }
    }
}

/// A running sum of little-endian words of `WORD` bytes, and the sum of its values.
fn two_sums<const WORD: usize>(bytes: &[u8], start: u64, modulus: u64) -> (u32, u32) {
    // Neither sum can overflow 64 bits within a block.
    const BLOCK: usize = 1 << 20;
    let (mut low, mut high) = (start, 0);
    for block in bytes.chunks(BLOCK) {
        for word in block.chunks(WORD) {
            low += word.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
            high += low;
        }
        low %= modulus;
        high %= modulus;
    }
    (low as u32, high as u32)
}

fn internet(bytes: &[u8]) -> u16 {
    let (words, odd) = bytes.as_chunks();
    let mut sum: u64 = words.iter().map(|&word| u64::from(u16::from_be_bytes(word))).sum();
    sum += odd.first().map_or(0, |&byte| u64::from(byte) << 8);
    while sum > 0xFFFF {
        sum = (sum & 0xFFFF) + (sum >> 16);
    }
    !(sum as u16)
}
