//! CRC-32/ISO-HDLC, the CRC of Ethernet and zip.

use crc::{CRC_32_ISO_HDLC, Crc, Table};

use crate::simd::fold32;
use crate::sliced::{self, SLICES, Tables};

static TABLES: Tables<u32> = *Crc::<u32, Table<SLICES>>::new(&CRC_32_ISO_HDLC).table();

/// Below this many bytes the tables alone are faster.
const FOLD_FROM: usize = 512;

/// The CRC-32/ISO-HDLC of `bytes`.
pub fn crc32(bytes: &[u8]) -> u32 {
    let register = match bytes.len() {
        ..FOLD_FROM => by_tables(CRC_32_ISO_HDLC.init, bytes),
        _ => by_folding(bytes),
    };
    register ^ CRC_32_ISO_HDLC.xorout
}

#[inline(always)]
fn by_tables(register: u32, bytes: &[u8]) -> u32 {
    sliced::update(&TABLES, register, bytes)
}

// Not inlined, so that short frames do not pay for its stack.
#[inline(never)]
fn by_folding(bytes: &[u8]) -> u32 {
    let (chunks, tail) = bytes.as_chunks();
    let remainder = fold32(CRC_32_ISO_HDLC.init, chunks);
    by_tables(by_tables(0, remainder.as_flattened()), tail)
}
