//! Finds a CRC's polynomial without knowing its initial value or final XOR.
//!
//! A message of L bits with its check after it is a *codeword* T. For the generator G,
//! T = init x^L + xorout (mod G). Sums of codewords in which init and xorout cancel are thus
//! multiples of G, and so is their greatest common divisor.

use alloc::vec::Vec;

use super::polynomial::{Polynomial, divide_exactly};
use crate::identify::budget::Budget;

/// The highest degree of the chance factors that are divided out of a common divisor.
const MOST_EXCESS: usize = 7;

/// How far the words may be from giving the polynomial outright.
#[derive(Clone, Copy, PartialEq)]
pub enum Leeway {
    None,
    /// Their common divisor may have small factors besides.
    Factors,
    /// Also, one of them may be damaged.
    Damage,
}

pub struct Codeword {
    /// Of the message, in bytes.
    len: usize,
    terms: Polynomial,
}

impl Codeword {
    /// `check` is not reflected.
    pub fn new(message: &[u8], refin: bool, check: u128, width: u32) -> Self {
        let mut terms = Polynomial::from_bits(check);
        terms.add_shifted(&Polynomial::from_message(message, refin), width as usize);
        Self { len: message.len(), terms }
    }
}

/// The polynomials of degree `width` that suit `words`, without their highest term.
pub fn generators(
    words: &[Codeword],
    width: u32,
    leeway: Leeway,
    budget: &mut Budget,
) -> Vec<u128> {
    let width = width as usize;
    let suspects = match common_divisor(words.iter(), width, budget) {
        Ok(divisor) if leeway == Leeway::None && divisor.degree() != Some(width) => 0,
        Ok(divisor) => return factors(&divisor, width, budget),
        Err(used) if leeway == Leeway::Damage => used,
        Err(_) => 0,
    };
    let mut found = Vec::new();
    for suspect in 0..suspects {
        let others = words[..suspect].iter().chain(&words[suspect + 1..]);
        if let Ok(divisor) = common_divisor(others, width, budget) {
            found.extend(factors(&divisor, width, budget));
        }
    }
    found
}

/// Zero if there are too few words. Fails with how many it took to rule out the degree `width`.
fn common_divisor<'a>(
    words: impl Iterator<Item = &'a Codeword>,
    width: usize,
    budget: &mut Budget,
) -> Result<Polynomial, usize> {
    let mut earlier = Vec::new();
    let (mut divisor, mut multiples) = (Polynomial::default(), 0);
    for word in words {
        if let Some(multiple) = multiple(word, &earlier, budget) {
            let degree = multiple.degree().unwrap_or(0);
            budget.spend(degree.saturating_mul(4 + divisor.degree().unwrap_or(0) / 128));
            divisor = divisor.gcd(multiple).without_factors_of_x();
            multiples += 1;
        }
        earlier.push(word);
        if budget.is_spent() || divisor.degree().is_some_and(|degree| degree < width) {
            return Err(earlier.len());
        }
    }
    // Any one polynomial has factors. Only a second can confirm them.
    Ok(if multiples >= 2 { divisor } else { Polynomial::default() })
}

/// A multiple of the generator, from `word` and one or two earlier words.
fn multiple(word: &Codeword, earlier: &[&Codeword], budget: &mut Budget) -> Option<Polynomial> {
    if let Some(twin) = earlier.iter().find(|other| other.len == word.len) {
        return Some(sum(word, twin));
    }
    let last = *earlier.last()?;
    let other = *earlier.iter().rfind(|other| other.len != last.len)?;
    let mut three = [word, last, other];
    three.sort_unstable_by_key(|word| word.len);
    let [short, middle, long] = three;

    // With xorout gone, the two sums are init x^L times x^a + 1 and x^b + 1. Each is multiplied by
    // what it lacks of the least common multiple of those, so that init goes too.
    let (a, b) = (middle.len - short.len, long.len - short.len);
    let step = gcd(a, b);
    budget.spend((a + b) / step * (long.len / 8 + 1));
    let mut multiple = Polynomial::default();
    for (sum, other_excess) in [(sum(short, middle), b), (sum(short, long), a)] {
        for bytes in (0..other_excess).step_by(step) {
            multiple.add_shifted(&sum, 8 * bytes);
        }
    }
    Some(multiple)
}

fn sum(one: &Codeword, other: &Codeword) -> Polynomial {
    let mut sum = one.terms.clone();
    sum.add_shifted(&other.terms, 0);
    sum
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The divisors of degree `width`, by trying each possible cofactor.
fn factors(divisor: &Polynomial, width: usize, budget: &mut Budget) -> Vec<u128> {
    let excess = divisor.degree().map(|degree| degree - width);
    let Some(excess) = excess.filter(|&excess| excess <= MOST_EXCESS) else { return Vec::new() };
    budget.spend(width << excess);
    let cofactors = (1 << excess..2 << excess).filter(|cofactor| cofactor & 1 == 1);
    let factors = cofactors.filter_map(|cofactor| divide_exactly(divisor.low_bits(), cofactor));
    factors.map(|factor| factor ^ 1 << width).collect()
}
