//! The checks that devices send, computed with nothing of ours.

use crc::{Crc, NoTable};
use fastrand::Rng;

#[derive(Clone, Copy, Debug)]
pub enum Check {
    Xor { from: u8 },
    Sum { bytes: usize, finish: Finish },
    Fletcher { modulus: u32 },
    Crc8(usize),
    Crc16(usize),
    Crc32(usize),
}

#[derive(Clone, Copy, Debug)]
pub enum Finish {
    Plain,
    Negated,
    Inverted,
    Plus(u8),
}

const CRCS_8: [&crc::Algorithm<u8>; 5] = [
    &crc::CRC_8_SMBUS,
    &crc::CRC_8_MAXIM_DOW,
    &crc::CRC_8_SAE_J1850,
    &crc::CRC_8_DVB_S2,
    &crc::CRC_8_WCDMA,
];
const CRCS_16: [&crc::Algorithm<u16>; 8] = [
    &crc::CRC_16_MODBUS,
    &crc::CRC_16_XMODEM,
    &crc::CRC_16_IBM_3740,
    &crc::CRC_16_KERMIT,
    &crc::CRC_16_IBM_SDLC,
    &crc::CRC_16_DNP,
    &crc::CRC_16_TELEDISK,
    // In no catalogue.
    &crc::Algorithm { poly: 0x2F15, ..crc::CRC_16_IBM_3740 },
];
const CRCS_32: [&crc::Algorithm<u32>; 3] =
    [&crc::CRC_32_ISO_HDLC, &crc::CRC_32_MPEG_2, &crc::CRC_32_ISCSI];

impl Check {
    pub fn random(rng: &mut Rng) -> Self {
        let finishes = [Finish::Plain, Finish::Negated, Finish::Inverted, Finish::Plus(rng.u8(..))];
        let finish = finishes[rng.usize(..7) / 2];
        match rng.u8(..16) {
            0..2 => Self::Xor { from: [0, 0, 0xFF, rng.u8(..)][rng.usize(..4)] },
            2..6 => Self::Sum { bytes: 1, finish },
            6..8 => Self::Sum { bytes: 2, finish },
            8..10 => Self::Fletcher { modulus: rng.u32(255..=256) },
            10..12 => Self::Crc8(rng.usize(..CRCS_8.len())),
            12..15 => Self::Crc16(rng.usize(..CRCS_16.len())),
            _ => Self::Crc32(rng.usize(..CRCS_32.len())),
        }
    }

    /// High byte first.
    pub fn of(self, data: &[u8]) -> Vec<u8> {
        let values = data.iter().map(|&byte| u32::from(byte));
        match self {
            Self::Xor { from } => vec![data.iter().fold(from, |all, byte| all ^ byte)],
            Self::Sum { bytes, finish } => {
                let sum: u32 = values.sum();
                let value = match finish {
                    Finish::Plain => sum,
                    Finish::Negated => sum.wrapping_neg(),
                    Finish::Inverted => !sum,
                    Finish::Plus(constant) => sum + u32::from(constant),
                };
                value.to_be_bytes()[4 - bytes..].to_vec()
            }
            Self::Fletcher { modulus } => {
                let (mut low, mut high) = (0, 0);
                for value in values {
                    low = (low + value) % modulus;
                    high = (high + low) % modulus;
                }
                vec![high as u8, low as u8]
            }
            Self::Crc8(index) => vec![Crc::<u8, NoTable>::new(CRCS_8[index]).checksum(data)],
            Self::Crc16(index) => {
                Crc::<u16, NoTable>::new(CRCS_16[index]).checksum(data).to_be_bytes().into()
            }
            Self::Crc32(index) => {
                Crc::<u32, NoTable>::new(CRCS_32[index]).checksum(data).to_be_bytes().into()
            }
        }
    }
}
