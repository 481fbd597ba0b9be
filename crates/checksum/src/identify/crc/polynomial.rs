//! Polynomials over GF(2), of any degree.

use alloc::vec::Vec;

/// Bit `n` of the words, the lowest first, is the coefficient of x^n. The last word is not 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(Vec<u64>);

impl Polynomial {
    /// `bytes` as a CRC reads them: the first bit in is the highest term.
    pub fn from_message(bytes: &[u8], refin: bool) -> Self {
        let word = |chunk: &[u8]| {
            let turned = chunk.iter().map(|byte| if refin { byte.reverse_bits() } else { *byte });
            turned.fold(0, |word, byte| word << 8 | u64::from(byte))
        };
        let mut polynomial = Self(bytes.rchunks(8).map(word).collect());
        polynomial.trim();
        polynomial
    }

    pub fn from_bits(bits: u128) -> Self {
        let mut polynomial = Self(Vec::from([bits as u64, (bits >> 64) as u64]));
        polynomial.trim();
        polynomial
    }

    /// Its terms below x^128.
    pub fn low_bits(&self) -> u128 {
        self.0.iter().take(2).rev().fold(0, |bits, &word| bits << 64 | u128::from(word))
    }

    /// `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.0.last().map(|top| 64 * (self.0.len() - 1) + top.ilog2() as usize)
    }

    /// Adds `other` times x^`power`.
    pub fn add_shifted(&mut self, other: &Self, power: usize) {
        let Some(degree) = other.degree() else { return };
        let needed = (degree + power) / 64 + 1;
        if self.0.len() < needed {
            self.0.resize(needed, 0);
        }
        let (target, shift) = (&mut self.0[power / 64..needed], power % 64);
        let mut carry = 0;
        for (word, &added) in target.iter_mut().zip(&other.0) {
            *word ^= added << shift | carry;
            // In two steps, since a shift by 64 is not defined.
            carry = added >> 1 >> (63 - shift);
        }
        if let Some(word) = target.get_mut(other.0.len()) {
            *word ^= carry;
        }
        self.trim();
    }

    /// The greatest common divisor, by Euclid's algorithm.
    pub fn gcd(mut self, mut other: Self) -> Self {
        while let Some(degree) = other.degree() {
            while let Some(power) = self.degree().and_then(|own| own.checked_sub(degree)) {
                self.add_shifted(&other, power);
            }
            (self, other) = (other, self);
        }
        self
    }

    /// Divided by x as often as that goes.
    pub fn without_factors_of_x(&self) -> Self {
        let Some(first) = self.0.iter().position(|&word| word != 0) else { return Self::default() };
        let shift = self.0[first].trailing_zeros();
        let word = |at: usize| {
            let next = self.0.get(at + 1).copied().unwrap_or(0);
            self.0[at] >> shift | next << 1 << (63 - shift)
        };
        let mut quotient = Self((first..self.0.len()).map(word).collect());
        quotient.trim();
        quotient
    }

    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }
}

/// The quotient of two short polynomials, if it leaves no remainder.
pub fn divide_exactly(mut dividend: u128, divisor: u128) -> Option<u128> {
    let mut quotient = 0;
    while dividend != 0 {
        let power = dividend.ilog2().checked_sub(divisor.ilog2())?;
        dividend ^= divisor << power;
        quotient |= 1 << power;
    }
    Some(quotient)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn times(bits: u128, powers: &[usize]) -> Polynomial {
        let mut product = Polynomial::default();
        for &power in powers {
            product.add_shifted(&Polynomial::from_bits(bits), power);
        }
        product
    }

    #[test]
    fn a_common_factor_is_found_across_words() {
        // x^127 + x + 1 is irreducible, so it shares nothing with x^64 + 1.
        let gcd = times(0x1_8005, &[197, 71, 70]).gcd(times(0x1_8005, &[134, 70]));
        assert_eq!(gcd.degree(), Some(86));
        assert_eq!(gcd.without_factors_of_x(), Polynomial::from_bits(0x1_8005));
    }

    #[test]
    fn a_message_starts_with_its_highest_term() {
        let bytes = [0x01, 0, 0, 0, 0, 0, 0, 0, 0x03];
        assert_eq!(Polynomial::from_message(&bytes, false).low_bits(), 1 << 64 | 0x03);
        assert_eq!(Polynomial::from_message(&bytes, true).low_bits(), 0x80 << 64 | 0xC0);
    }

    #[test]
    fn division_is_exact_or_refused() {
        assert_eq!(divide_exactly(0x1_8005, 0b11), Some(0x8003));
        assert_eq!(divide_exactly(0x1_8005, 0b111), None);
    }
}
