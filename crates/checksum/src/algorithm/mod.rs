//! Checks as data: a CRC's parameters or a kind of sum, under its names.

mod error;
mod list;
mod lookup;
mod params;
mod sum;
pub(crate) mod table;

use core::fmt;
use core::str::FromStr;

pub use error::AlgorithmError;
pub use lookup::{NearNames, algorithm};
pub use params::CrcParams;
pub use sum::Sum;
pub use table::CrcTable;

/// How a check is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// By polynomial division.
    Crc(CrcParams),
    /// By adding or XORing.
    Sum(Sum),
}

/// A check from [`algorithms`], or a CRC with parameters of the user's own.
///
/// It displays as its name, or without one as its parameters, and parses from either.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Algorithm {
    name: Option<&'static str>,
    aliases: &'static [&'static str],
    kind: Kind,
}

/// Every named check, those most common on serial links first.
pub fn algorithms() -> &'static [Algorithm] {
    list::ALL
}

impl Algorithm {
    /// The CRC with these parameters, under its name if it has one.
    pub fn from_params(params: CrcParams) -> Result<Self, AlgorithmError> {
        params.validate()?;
        let kind = Kind::Crc(params);
        let named = algorithms().iter().find(|algorithm| algorithm.kind == kind);
        Ok(named.copied().unwrap_or(Self { name: None, aliases: &[], kind }))
    }

    /// For a CRC, its name in the catalogue, if it is there.
    pub fn name(&self) -> Option<&'static str> {
        self.name
    }

    /// Its other names.
    pub fn aliases(&self) -> &'static [&'static str] {
        self.aliases
    }

    /// How it is computed.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Whether serial protocols often use it.
    pub fn is_common(&self) -> bool {
        algorithms()[..list::COMMON].iter().any(|common| common.kind == self.kind)
    }

    /// The number of bits in its value.
    pub fn width(&self) -> u32 {
        match self.kind {
            Kind::Crc(params) => params.width,
            Kind::Sum(sum) => sum.width(),
        }
    }

    /// The check of `bytes`. For long input a CRC builds up to 32 KiB of tables on the stack.
    pub fn compute(&self, bytes: &[u8]) -> u128 {
        match self.kind {
            Kind::Crc(params) => params.compute(bytes),
            Kind::Sum(sum) => sum.compute(bytes).into(),
        }
    }

    /// `value` as uppercase hex, with as many digits as the width needs.
    pub fn hex(&self, value: u128) -> impl fmt::Display + use<> {
        Hex { value, width: self.width() }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.name, self.kind) {
            (None, Kind::Crc(params)) => params.fmt(f),
            (name, _) => f.pad(name.unwrap_or_default()),
        }
    }
}

impl FromStr for Algorithm {
    type Err = AlgorithmError;

    fn from_str(text: &str) -> Result<Self, AlgorithmError> {
        algorithm(text)
    }
}

struct Hex {
    value: u128,
    width: u32,
}

impl fmt::Display for Hex {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:01$X}", self.value, self.width.div_ceil(4) as usize)
    }
}
