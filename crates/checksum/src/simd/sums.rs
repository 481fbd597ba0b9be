//! Sums and XOR of whole chunks.

use super::Chunk;
use super::vector::{Vector, Wide};

/// The most chunks that are summed by columns: 64 pairs of FF still fit a signed 16-bit lane.
pub const MOST_SUMMED: usize = 64;

/// The XOR of all bytes.
#[inline]
pub fn xor8(chunks: &[Chunk]) -> u8 {
    let mut columns = [0; 16];
    let xor = |columns, chunk| columns ^ Vector::load(chunk);
    chunks.iter().fold(Vector::ZERO, xor).store(&mut columns);

    let columns = u128::from_le_bytes(columns);
    let mut check = columns as u64 ^ (columns >> 64) as u64;
    for half in [32, 16, 8] {
        check ^= check >> half;
    }
    check as u8
}

/// The sum of all bytes, modulo 65536.
#[inline]
pub fn sum16(chunks: &[Chunk]) -> u16 {
    let add = |columns, chunk| columns + Vector::load(chunk).byte_sums();
    let mut sums = Wide::ZERO;
    for block in chunks.chunks(MOST_SUMMED) {
        sums = sums + block.iter().fold(Vector::ZERO, add).pair_sums();
    }
    sums.total() as u16
}

/// Fletcher's two sums, from zero and not reduced.
///
/// The second counts each byte once for every place from it to the end: 16 times for each later
/// chunk, and from 16 times down to once for its place in its own.
#[inline]
pub fn fletcher_sums(chunks: &[Chunk]) -> (u32, u32) {
    // The weight of each lane's first byte. Its second weighs one less.
    const PLACES: Vector = Vector::from_lanes([16, 14, 12, 10, 8, 6, 4, 2]);
    debug_assert!(chunks.len() <= MOST_SUMMED);

    let (mut columns, mut second_bytes) = (Vector::ZERO, Vector::ZERO);
    let mut earlier_chunks = Wide::ZERO;
    for chunk in chunks {
        let bytes = Vector::load(chunk);
        earlier_chunks = earlier_chunks + columns.pair_sums();
        columns = columns + bytes.byte_sums();
        second_bytes = second_bytes + bytes.second_bytes();
    }
    let for_places = columns.dot(PLACES).total() - second_bytes.pair_sums().total();
    (columns.pair_sums().total(), 16 * earlier_chunks.total() + for_places)
}
