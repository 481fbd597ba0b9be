//! Any CRC by table, for long input.
//!
//! The register is *turned* so that its lowest byte is the one that meets the next byte of data,
//! with its bits in that byte's order. One loop then serves every width and both reflections.

use core::array;

use super::CrcParams;

/// Below this, making the tables costs more than they save.
pub(super) const WORTHWHILE_LEN: usize = 128;

/// A CRC with its table made once, for many short inputs. It takes 4 KiB.
#[derive(Clone, Debug)]
pub struct CrcTable {
    params: CrcParams,
    start: u128,
    table: [u128; 256],
}

impl CrcTable {
    /// Makes the table for parameters that are [valid](CrcParams::validate).
    pub fn new(params: CrcParams) -> Self {
        Self { params, start: turn(&params, params.init), table: byte_table(&params) }
    }

    /// The check of `bytes`.
    pub fn compute(&self, bytes: &[u8]) -> u128 {
        let mut register = self.start;
        for &byte in bytes {
            register = register >> 8 ^ self.table[usize::from(register as u8 ^ byte)];
        }
        self.params.finish(turn_back(&self.params, register))
    }
}

/// The register, not reflected, after all of `bytes`.
// Not inlined, so that short input does not pay for the tables' stack.
#[inline(never)]
pub(super) fn register_after(params: &CrcParams, bytes: &[u8]) -> u128 {
    let table = byte_table(params);
    let mut register = turn(params, params.init);
    let mut rest = bytes;
    if params.width <= 64 {
        let blocks;
        (blocks, rest) = bytes.as_chunks();
        register = push_blocks(&table, register as u64, blocks).into();
    }
    for &byte in rest {
        register = register >> 8 ^ table[usize::from(register as u8 ^ byte)];
    }
    turn_back(params, register)
}

pub(crate) fn turn(params: &CrcParams, register: u128) -> u128 {
    let at_top = register << (128 - params.width);
    if params.refin { at_top.reverse_bits() } else { at_top.swap_bytes() }
}

pub(crate) fn turn_back(params: &CrcParams, turned: u128) -> u128 {
    let at_top = if params.refin { turned.reverse_bits() } else { turned.swap_bytes() };
    at_top >> (128 - params.width)
}

/// What each byte leaves in an empty register.
pub(crate) fn byte_table(params: &CrcParams) -> [u128; 256] {
    let mut table = [0; 256];
    for bit in 0..8 {
        // A CRC is linear, so each entry is the XOR of those of its bits.
        let effect = turn(params, params.push_byte(0, 1 << bit));
        for lower in 0..1 << bit {
            table[1 << bit | lower] = effect ^ table[lower];
        }
    }
    table
}

/// Slicing by 16: the lookups of a block do not wait for each other.
fn push_blocks(table: &[u128; 256], mut register: u64, blocks: &[[u8; 16]]) -> u64 {
    // `slices[n]` is for the byte at offset `n` of a block.
    let mut slices = [array::from_fn::<u64, 256, _>(|byte| table[byte] as u64); 16];
    for offset in (0..15).rev() {
        slices[offset] = slices[offset + 1].map(|it| it >> 8 ^ table[usize::from(it as u8)] as u64);
    }
    for block in blocks {
        let mut next = 0;
        for offset in 8..16 {
            next ^= slices[offset][usize::from(block[offset])];
        }
        for (offset, held) in register.to_le_bytes().into_iter().enumerate() {
            next ^= slices[offset][usize::from(block[offset] ^ held)];
        }
        register = next;
    }
    register
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Kind, algorithms};

    #[test]
    fn a_kept_table_agrees_with_the_bitwise_crc() {
        for algorithm in algorithms() {
            let Kind::Crc(params) = algorithm.kind() else { continue };
            for bytes in [&b""[..], b"123456789"] {
                assert_eq!(CrcTable::new(params).compute(bytes), params.compute(bytes));
            }
        }
    }
}
