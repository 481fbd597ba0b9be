//! Finds a CRC's initial value and final XOR, once its polynomial is known.
//!
//! Started from zero, the register ends `init x^L + xorout` away from a frame's check, for a message
//! of L bits. Each further length thus gives linear equations for init, and xorout follows.

use alloc::vec::Vec;

use crate::CrcParams;

/// The values of init that suit the frames: `init`, XORed with any of `free`.
#[derive(Clone)]
pub struct Solutions {
    /// With init and xorout 0.
    bare: CrcParams,
    /// Of the first frame.
    first: Equation,
    init: u128,
    free: Vec<u128>,
}

/// That `init * factor + xorout` is `excess`, with nothing reflected.
#[derive(Clone, Copy)]
pub struct Equation {
    factor: u128,
    excess: u128,
}

impl Equation {
    pub fn new(bare: &CrcParams, message: &[u8], check: u128) -> Self {
        let excess = check ^ bare.compute(message);
        let excess = if bare.refout { bare.reflect(excess) } else { excess };
        Self { factor: byte_shift(bare, message.len()), excess }
    }
}

impl Solutions {
    /// `None` if the equations contradict each other.
    pub fn of(bare: CrcParams, equations: &[Equation]) -> Option<Self> {
        let (&first, others) = equations.split_first()?;
        let mut solutions = Self::any(bare, first);
        for other in others {
            solutions.narrow(other.factor ^ first.factor, other.excess ^ first.excess)?;
        }
        Some(solutions)
    }

    fn any(bare: CrcParams, first: Equation) -> Self {
        Self { bare, first, init: 0, free: (0..bare.width).map(|bit| 1 << bit).collect() }
    }

    /// The number of solutions is 2 to this power.
    pub fn free_bits(&self) -> u32 {
        self.free.len() as u32
    }

    /// How many of [`Self::free_bits`] no frame could settle: those that a byte of zeros leaves
    /// as they are.
    pub fn equivalent_bits(&self) -> u32 {
        let mut solutions = Self::any(self.bare, self.first);
        solutions.narrow(byte_shift(&self.bare, 1) ^ 1, 0).map_or(0, |()| solutions.free_bits())
    }

    /// The solution that a designer is likeliest to have chosen.
    pub fn plainest(&self) -> CrcParams {
        let Equation { factor, excess } = self.first;
        let ones = self.bare.mask();
        // A plain init, then a plain xorout.
        let wishes = [(1, 0), (1, ones), (factor, excess), (factor, excess ^ ones)];
        let granted = wishes.into_iter().filter_map(|(factor, product)| {
            let mut narrowed = self.clone();
            narrowed.narrow(factor, product).map(|()| narrowed.params())
        });
        let plainest = granted.min_by_key(|params| (cost(params), params.xorout != 0));
        plainest.unwrap_or_else(|| self.params())
    }

    fn params(&self) -> CrcParams {
        let xorout = self.first.excess ^ multiply(&self.bare, self.init, self.first.factor);
        let xorout = if self.bare.refout { self.bare.reflect(xorout) } else { xorout };
        CrcParams { init: self.init, xorout, ..self.bare }
    }

    /// Keeps the solutions in which `init * factor` is `product`, by Gaussian elimination.
    fn narrow(&mut self, factor: u128, product: u128) -> Option<()> {
        // Each a change to init, with the change to the product. No two have the same top bit there.
        let mut pivots: Vec<(u128, u128)> = Vec::new();
        let eliminate = |pivots: &[(u128, u128)], mut change: u128, mut effect: u128| {
            for &(pivot_change, pivot_effect) in pivots {
                if effect ^ pivot_effect < effect {
                    change ^= pivot_change;
                    effect ^= pivot_effect;
                }
            }
            (change, effect)
        };
        for change in core::mem::take(&mut self.free) {
            match eliminate(&pivots, change, multiply(&self.bare, change, factor)) {
                (change, 0) => self.free.push(change),
                pivot => pivots.push(pivot),
            }
        }
        let error = multiply(&self.bare, self.init, factor) ^ product;
        let (init, error) = eliminate(&pivots, self.init, error);
        self.init = init;
        (error == 0).then_some(())
    }
}

/// The bits that it takes to state init and xorout. Most are all zeros or all ones.
pub fn cost(params: &CrcParams) -> u32 {
    let each = |value| if value == 0 || value == params.mask() { 2 } else { params.width + 1 };
    each(params.init) + each(params.xorout)
}

/// What `bytes` zero bytes multiply the register by, by repeated squaring.
fn byte_shift(params: &CrcParams, bytes: usize) -> u128 {
    (0..usize::BITS - bytes.leading_zeros()).rev().fold(1, |power, bit| {
        let squared = multiply(params, power, power);
        if bytes >> bit & 1 == 1 { params.push_byte(squared, 0) } else { squared }
    })
}

/// Modulo the CRC's polynomial.
fn multiply(params: &CrcParams, one: u128, other: u128) -> u128 {
    (0..params.width).rev().fold(0, |product, bit| {
        let doubled = params.push_bit(product, false);
        if other >> bit & 1 == 1 { doubled ^ one } else { doubled }
    })
}
