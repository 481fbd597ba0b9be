//! Shortens a message without changing its CRC-16/MODBUS, using only XOR.
//!
//! WebAssembly has no carry-less multiply. But squaring a polynomial over GF(2) only spreads its
//! terms, so the 128th power of x^16 + x^15 + x^2 + 1 has four terms too, whole vectors apart.
//! Dividing by that multiple folds each vector into those 1, 14 and 16 places later, and leaves 16
//! vectors. The 64th and 32nd powers then do the same with words of their own size.

use core::mem::replace;
use core::ops::BitXor;

use super::Chunk;
use super::vector::Vector;

const WINDOW: usize = 16;

/// Sixteen words of `LEN` bytes.
type Block<const LEN: usize> = [[u8; LEN]; WINDOW];

/// A loop over the window, written out. Only constant places let the window stay in registers, and
/// the compiler will not unroll a loop of this size for WebAssembly.
macro_rules! each_place {
    (|$place:ident| $body:block) => {
        each_place!($place, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($place:ident, $body:block, $($number:literal)*) => {
        $({
            let $place: usize = $number;
            $body
        })*
    };
}

/// The remainder, whose CRC from a zero register is that of `chunks` from `register`.
///
/// # Panics
///
/// Unless there are more than 16 chunks.
pub fn fold16(register: u16, chunks: &[Chunk]) -> Block<4> {
    let (first, rest) = chunks.split_at((chunks.len() - 1) % WINDOW + 1);
    let (last, middle) = rest.as_chunks::<WINDOW>().0.split_last().expect("a second block");

    // The first block is short by some places at its front. Zeros there would change nothing.
    let mut quotient = Quotient::<Vector, 16>::new();
    let mut seed = Vector::from_lanes([register, 0, 0, 0, 0, 0, 0, 0]);
    each_place!(|place| {
        if let Some(chunk) = first.get((place + first.len()).wrapping_sub(WINDOW)) {
            quotient.push(place, Vector::load(chunk) ^ replace(&mut seed, Vector::ZERO));
        }
    });
    for block in middle {
        quotient.push_block(block);
    }

    let remainder = quotient.finish(last);
    let remainder = halve::<u64, 8>(remainder.as_flattened());
    halve::<u32, 4>(remainder.as_flattened())
}

/// The remainder of two blocks.
#[inline(always)]
fn halve<W: Word<LEN>, const LEN: usize>(bytes: &[u8]) -> Block<LEN> {
    let (blocks, _) = bytes.as_chunks().0.as_chunks();
    let mut quotient = Quotient::<W, LEN>::new();
    quotient.push_block(&blocks[0]);
    quotient.finish(&blocks[1])
}

/// The last 16 words of a division's quotient, as a ring.
struct Quotient<W, const LEN: usize>([W; WINDOW]);

// All inlined, since a call would move the ring from registers to memory.
impl<W: Word<LEN>, const LEN: usize> Quotient<W, LEN> {
    #[inline(always)]
    fn new() -> Self {
        Self([W::ZERO; WINDOW])
    }

    /// `word`, with all that is folded into its place.
    #[inline(always)]
    fn fold_into(&self, place: usize, word: W) -> W {
        let back = |distance: usize| self.0[(place + WINDOW - distance) % WINDOW];
        word ^ back(16) ^ back(14) ^ back(1)
    }

    #[inline(always)]
    fn push(&mut self, place: usize, word: W) {
        self.0[place] = self.fold_into(place, word);
    }

    #[inline(always)]
    fn push_block(&mut self, block: &Block<LEN>) {
        each_place!(|place| { self.push(place, W::load(&block[place])) });
    }

    /// The last block takes in what is folded into it, and passes nothing on.
    #[inline(always)]
    fn finish(&mut self, last: &Block<LEN>) -> Block<LEN> {
        let mut remainder = [[0; LEN]; WINDOW];
        each_place!(|place| {
            self.fold_into(place, W::load(&last[place])).store(&mut remainder[place]);
            self.0[place] = W::ZERO;
        });
        remainder
    }
}

/// `LEN` bytes that one instruction can XOR.
trait Word<const LEN: usize>: Copy + BitXor<Output = Self> {
    const ZERO: Self;
    fn load(bytes: &[u8; LEN]) -> Self;
    fn store(self, bytes: &mut [u8; LEN]);
}

impl Word<16> for Vector {
    const ZERO: Self = Vector::ZERO;

    fn load(bytes: &Chunk) -> Self {
        Vector::load(bytes)
    }

    fn store(self, bytes: &mut Chunk) {
        Vector::store(self, bytes);
    }
}

impl Word<8> for u64 {
    const ZERO: Self = 0;

    fn load(bytes: &[u8; 8]) -> Self {
        Self::from_le_bytes(*bytes)
    }

    fn store(self, bytes: &mut [u8; 8]) {
        *bytes = self.to_le_bytes();
    }
}

impl Word<4> for u32 {
    const ZERO: Self = 0;

    fn load(bytes: &[u8; 4]) -> Self {
        Self::from_le_bytes(*bytes)
    }

    fn store(self, bytes: &mut [u8; 4]) {
        *bytes = self.to_le_bytes();
    }
}
