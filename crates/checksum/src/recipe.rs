//! Each sum as a few choices, from which its steps and its code are written.

use crate::Sum;

pub(crate) struct Recipe {
    pub word: Word,
    pub fold: Fold,
    pub start: u32,
    /// Whether a second sum adds up the first one's values, and makes the check's high half.
    pub is_double: bool,
    pub finish: Finish,
    /// The bits of each running value.
    pub bits: u32,
}

/// What is taken in at a time. A last odd byte is padded with 0.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Word {
    Byte,
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fold {
    Xor,
    AddModulo(u32),
    /// A carry out of 16 bits is added back in.
    AddEndAround,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Finish {
    AsItIs,
    Invert,
    Negate,
}

impl Recipe {
    pub fn of(sum: Sum) -> Self {
        use Finish::{AsItIs, Invert, Negate};
        use Fold::{AddEndAround, AddModulo, Xor};

        let (word, bits) = (Word::Byte, sum.width());
        let single = |fold, finish| Self { word, fold, start: 0, is_double: false, finish, bits };
        let double = |modulus| Self {
            is_double: true,
            bits: bits / 2,
            ..single(AddModulo(modulus), AsItIs)
        };
        match sum {
            Sum::Xor8 => single(Xor, AsItIs),
            Sum::Xor8Inverted => single(Xor, Invert),
            Sum::Sum8 | Sum::Sum16 => single(AddModulo(1 << bits), AsItIs),
            Sum::Sum8Inverted | Sum::Sum16Inverted => single(AddModulo(1 << bits), Invert),
            Sum::Lrc8 | Sum::Lrc16 => single(AddModulo(1 << bits), Negate),
            Sum::Fletcher16 => double(255),
            Sum::FletcherUbx => double(256),
            Sum::Fletcher32 => Self { word: Word::LittleEndian, ..double(65535) },
            Sum::Adler32 => Self { start: 1, ..double(65521) },
            Sum::Internet => Self { word: Word::BigEndian, ..single(AddEndAround, Invert) },
        }
    }

    pub fn mask(&self) -> u32 {
        (1 << self.bits) - 1
    }
}
