//! A computation one byte at a time and, for a CRC, one bit at a time.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::array;

use crate::recipe::{Finish, Fold, Recipe, Word};
use crate::{Algorithm, CrcParams, Kind, Sum};

/// What one byte does to a check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The arithmetic, a line for each operation, in hex.
    pub working: Vec<String>,
    /// For a CRC, the same bit by bit.
    pub register: Option<Register>,
    /// The lines that would make the check, if the data ended here.
    pub finishing: Vec<String>,
    /// That check.
    pub check: u128,
}

/// A CRC's shift register, as code holds it: reflected if the input is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Register {
    /// Whether bits move towards bit 0, as they do when reflected.
    pub shifts_right: bool,
    /// The bits that the feedback inverts.
    pub taps: u128,
    /// Its value before the byte.
    pub before: u128,
    /// The byte's eight shifts.
    pub shifts: [Shift; 8],
}

/// One shift of a [`Register`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shift {
    /// Which bit of the byte goes in, from 0, the least significant.
    pub bit: u8,
    /// That bit.
    pub input: bool,
    /// The input XOR the bit that leaves the register.
    pub feedback: bool,
    /// The register afterwards.
    pub after: u128,
}

impl Algorithm {
    /// What the byte at `offset` does, if there is one.
    pub fn step(&self, bytes: &[u8], offset: usize) -> Option<Step> {
        let (&byte, earlier) = bytes.get(..=offset)?.split_last()?;
        Some(match self.kind() {
            Kind::Crc(params) => crc_step(self, params, earlier, byte),
            Kind::Sum(sum) => sum_step(sum, earlier, byte),
        })
    }
}

fn crc_step(algorithm: &Algorithm, params: CrcParams, earlier: &[u8], byte: u8) -> Step {
    let shown = |register| if params.refin { params.reflect(register) } else { register };
    let mut register = CrcParams { refout: false, xorout: 0, ..params }.compute(earlier);
    let before = shown(register);
    let shifts = array::from_fn(|index| {
        let bit = if params.refin { index } else { 7 - index } as u8;
        let input = byte >> bit & 1 == 1;
        let feedback = input != (register >> (params.width - 1) == 1);
        register = params.push_bit(register, input);
        Shift { bit, input, feedback, after: shown(register) }
    });

    let hex = |value| algorithm.hex(value);
    let (after, check) = (shown(register), params.finish(register));
    let unmasked = check ^ params.xorout;
    let mut finishing = Vec::new();
    if params.refin != params.refout {
        finishing.push(format!("{} reversed = {}", hex(after), hex(unmasked)));
    }
    if params.xorout != 0 {
        finishing.push(format!("{} XOR {} = {}", hex(unmasked), hex(params.xorout), hex(check)));
    }
    let taps = shown(params.poly);
    Step {
        working: vec![format!("{byte:02X} takes {} to {}", hex(before), hex(after))],
        register: Some(Register { shifts_right: params.refin, taps, before, shifts }),
        finishing,
        check,
    }
}

fn sum_step(sum: Sum, earlier: &[u8], byte: u8) -> Step {
    let recipe = Recipe::of(sum);
    // The second byte of a word redoes the step of its first, which took the word as padded.
    let (earlier, word) = match (recipe.word, earlier.as_chunks::<2>()) {
        (Word::Byte, _) => (earlier, byte.into()),
        (order, (words, odd)) => {
            let pair = odd.first().map_or([byte, 0], |&first| [first, byte]);
            let word = u16::from_le_bytes(pair);
            let word = if order == Word::BigEndian { word.swap_bytes() } else { word };
            (words.as_flattened(), word.into())
        }
    };
    // Each finish is its own inverse, so the earlier bytes' check gives back the running values.
    let running = recipe.finished(sum.compute(earlier));
    let (mut a, line) = recipe.folded("a", running & recipe.mask(), word);
    let mut working = vec![line];
    let mut finishing = Vec::new();
    if recipe.is_double {
        let (b, line) = recipe.folded("b", running >> recipe.bits, a);
        working.push(line);
        a |= b << recipe.bits;
        finishing.push(format!("b then a = {a:00$X}", 2 * recipe.digits()));
    }
    let (check, digits) = (recipe.finished(a), recipe.digits());
    match recipe.finish {
        Finish::AsItIs => {}
        Finish::Invert => finishing.push(format!("{a:0digits$X} inverted = {check:0digits$X}")),
        Finish::Negate => finishing.push(format!("{a:0digits$X} negated = {check:0digits$X}")),
    }
    Step { working, register: None, finishing, check: check.into() }
}

impl Recipe {
    fn digits(&self) -> usize {
        self.bits as usize / 4
    }

    fn finished(&self, value: u32) -> u32 {
        match self.finish {
            Finish::AsItIs => value,
            Finish::Invert => value ^ self.mask(),
            Finish::Negate => value.wrapping_neg() & self.mask(),
        }
    }

    /// The running value `name` with `term` taken in, and the line that shows it.
    fn folded(&self, name: &str, value: u32, term: u32) -> (u32, String) {
        let hex = |value: u32| format!("{value:00$X}", self.digits());
        let (left, right, total) = (hex(value), hex(term), value + term);
        let (result, how) = match self.fold {
            Fold::Xor => (value ^ term, format!("{left} XOR {right}")),
            Fold::AddModulo(modulus) => {
                (total % modulus, format!("({left} + {right}) mod {modulus:X}"))
            }
            Fold::AddEndAround => {
                let carry = total >> 16;
                ((total & 0xFFFF) + carry, format!("{left} + {right}, and its carry {carry}"))
            }
        };
        (result, format!("{name} = {how} = {}", hex(result)))
    }
}
