//! The vectors, in plain integers. Each method does what its namesake in `wasm.rs` does.

use core::array::from_fn;
use core::ops::{Add, BitXor};

use super::Chunk;

const EACH_LANE: u64 = 0x0001_0001_0001_0001;
const FIRST_BYTES: u64 = 0x00FF * EACH_LANE;

/// Four lanes in each word. As an array of lanes, compilers turn its loops into slow gathers.
#[derive(Clone, Copy)]
pub struct Vector([u64; 2]);

#[derive(Clone, Copy)]
pub struct Wide([u32; 4]);

impl Vector {
    pub const ZERO: Self = Self([0; 2]);

    pub const fn from_lanes([a, b, c, d, e, f, g, h]: [u16; 8]) -> Self {
        const fn word(a: u16, b: u16, c: u16, d: u16) -> u64 {
            a as u64 | (b as u64) << 16 | (c as u64) << 32 | (d as u64) << 48
        }
        Self([word(a, b, c, d), word(e, f, g, h)])
    }

    #[inline]
    pub fn load(chunk: &Chunk) -> Self {
        let (halves, _) = chunk.as_chunks();
        Self(from_fn(|half| u64::from_le_bytes(halves[half])))
    }

    #[inline]
    pub fn store(self, chunk: &mut Chunk) {
        chunk.copy_from_slice(self.0.map(u64::to_le_bytes).as_flattened());
    }

    #[inline]
    pub fn byte_sums(self) -> Self {
        Self(self.0.map(|word| (word & FIRST_BYTES) + (word >> 8 & FIRST_BYTES)))
    }

    #[inline]
    pub fn second_bytes(self) -> Self {
        Self(self.0.map(|word| word >> 8 & FIRST_BYTES))
    }

    #[inline]
    pub fn pair_sums(self) -> Wide {
        self.dot(Self([EACH_LANE; 2]))
    }

    #[inline]
    pub fn dot(self, other: Self) -> Wide {
        let product = |lane| self.signed(lane) * other.signed(lane);
        Wide(from_fn(|pair| product(2 * pair).wrapping_add(product(2 * pair + 1)) as u32))
    }

    #[inline]
    fn signed(self, lane: usize) -> i32 {
        i32::from((self.0[lane / 4] >> (16 * (lane % 4))) as i16)
    }
}

impl BitXor for Vector {
    type Output = Self;

    #[inline]
    fn bitxor(self, other: Self) -> Self {
        Self(from_fn(|half| self.0[half] ^ other.0[half]))
    }
}

impl Add for Vector {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(from_fn(|half| self.0[half] + other.0[half]))
    }
}

impl Wide {
    pub const ZERO: Self = Self([0; 4]);

    #[inline]
    pub fn total(self) -> u32 {
        self.0.into_iter().fold(0, u32::wrapping_add)
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(from_fn(|lane| self.0[lane].wrapping_add(other.0[lane])))
    }
}
