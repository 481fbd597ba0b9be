//! Shortens a message without changing its CRC-32, using only XOR.
//!
//! The method is that of `fold16`, but CRC-32's polynomial has 15 terms. This divides by a sparse
//! multiple of it, x^300 + x^155 + x^117 + x^89 + 1, raised to the 8th power so that its terms are
//! whole bytes apart. That is too long for registers, so the quotient lies in a buffer.

use super::Chunk;
use super::vector::Vector;

/// Each byte is folded into those this many places later.
const DISTANCES: [usize; 4] = [145, 183, 211, 300];
const LONGEST: usize = DISTANCES[3];

/// The chunks that cover the longest distance.
const WINDOW: usize = LONGEST.div_ceil(16);
/// The chunks divided before the window is moved back to the buffer's start.
const BLOCK: usize = 128;

/// The remainder, whose CRC from a zero register is that of `chunks` from `register`.
///
/// # Panics
///
/// If there are fewer than 19 chunks.
pub fn fold32(register: u32, chunks: &[Chunk]) -> [Chunk; WINDOW] {
    let (body, last) = chunks.split_last_chunk::<WINDOW>().expect("a whole window");
    let mut quotient = [[0; 16]; WINDOW + BLOCK];
    // From here the register is folded into the message's first bytes, and into no others.
    let seed = &mut quotient.as_flattened_mut()[16 * WINDOW - LONGEST..][..4];
    seed.copy_from_slice(&register.to_le_bytes());

    for block in body.chunks(BLOCK) {
        for (place, chunk) in (WINDOW..WINDOW + BLOCK).zip(block) {
            (Vector::load(chunk) ^ folded_into(&quotient, place)).store(&mut quotient[place]);
        }
        quotient.copy_within(block.len()..block.len() + WINDOW, 0);
    }

    // The last chunks take in what is folded into them, and pass nothing on.
    quotient[WINDOW..2 * WINDOW].fill([0; 16]);
    let mut remainder = [[0; 16]; WINDOW];
    for (place, chunk) in last.iter().enumerate() {
        (Vector::load(chunk) ^ folded_into(&quotient, WINDOW + place)).store(&mut remainder[place]);
    }
    remainder
}

#[inline(always)]
fn folded_into(quotient: &[Chunk; WINDOW + BLOCK], place: usize) -> Vector {
    let earlier = &quotient.as_flattened()[16 * place - LONGEST..][..LONGEST];
    let mut folded = Vector::ZERO;
    for distance in DISTANCES {
        let (chunks, _) = earlier[LONGEST - distance..].as_chunks();
        folded = folded ^ Vector::load(&chunks[0]);
    }
    folded
}
