//! The vectors, as WebAssembly's SIMD instructions.

use core::arch::wasm32::*;
use core::ops::{Add, BitXor};

use super::Chunk;

/// Sixteen bytes, or eight little-endian 16-bit lanes.
#[derive(Clone, Copy)]
pub struct Vector(v128);

/// Four 32-bit lanes.
#[derive(Clone, Copy)]
pub struct Wide(v128);

impl Vector {
    pub const ZERO: Self = Self(u64x2(0, 0));

    pub const fn from_lanes([a, b, c, d, e, f, g, h]: [u16; 8]) -> Self {
        Self(u16x8(a, b, c, d, e, f, g, h))
    }

    /// The compiler makes one `v128.load` of this, so no pointer is needed.
    #[inline]
    pub fn load(chunk: &Chunk) -> Self {
        let (halves, _) = chunk.as_chunks();
        Self(u64x2(u64::from_le_bytes(halves[0]), u64::from_le_bytes(halves[1])))
    }

    #[inline]
    pub fn store(self, chunk: &mut Chunk) {
        let (halves, _) = chunk.as_chunks_mut();
        halves[0] = u64x2_extract_lane::<0>(self.0).to_le_bytes();
        halves[1] = u64x2_extract_lane::<1>(self.0).to_le_bytes();
    }

    /// In each lane, the sum of its two bytes.
    #[inline]
    pub fn byte_sums(self) -> Self {
        Self(u16x8_extadd_pairwise_u8x16(self.0))
    }

    /// In each lane, its second byte.
    #[inline]
    pub fn second_bytes(self) -> Self {
        Self(u16x8_shr(self.0, 8))
    }

    /// The lanes, added in pairs. They count as signed.
    #[inline]
    pub fn pair_sums(self) -> Wide {
        Wide(i32x4_extadd_pairwise_i16x8(self.0))
    }

    /// The products of the lanes, added in pairs. Lanes count as signed.
    #[inline]
    pub fn dot(self, other: Self) -> Wide {
        Wide(i32x4_dot_i16x8(self.0, other.0))
    }
}

impl BitXor for Vector {
    type Output = Self;

    #[inline]
    fn bitxor(self, other: Self) -> Self {
        Self(v128_xor(self.0, other.0))
    }
}

impl Add for Vector {
    type Output = Self;

    /// No lane may overflow, as the portable one would carry into the next.
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(u16x8_add(self.0, other.0))
    }
}

impl Wide {
    pub const ZERO: Self = Self(u64x2(0, 0));

    /// The wrapping sum of the lanes.
    #[inline]
    pub fn total(self) -> u32 {
        let halves = u32x4_add(self.0, u32x4_shuffle::<2, 3, 0, 1>(self.0, self.0));
        u32x4_extract_lane::<0>(halves).wrapping_add(u32x4_extract_lane::<1>(halves))
    }
}

impl Add for Wide {
    type Output = Self;

    /// Each lane wraps.
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(u32x4_add(self.0, other.0))
    }
}
