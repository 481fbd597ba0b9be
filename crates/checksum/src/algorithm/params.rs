//! The six numbers that define a CRC, in Ross Williams's model, and their written form.

use core::fmt;
use core::str::FromStr;

use super::{AlgorithmError, Hex, table};
use crate::{crc16_modbus, crc32};

/// A CRC's definition. [`Algorithm::from_params`](super::Algorithm::from_params) makes it usable.
///
/// It is written `width=16,poly=0x8005,init=0xFFFF,refin=true,refout=true,xorout=0x0000`. Only
/// `width` and `poly` are required: `refout` follows `refin`, and the rest are 0 or false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CrcParams {
    /// The register's bits, 1 to 128.
    pub width: u32,
    /// The polynomial without its highest term, not reflected.
    pub poly: u128,
    /// The register before the first bit, not reflected.
    pub init: u128,
    /// Whether each byte goes in least significant bit first.
    pub refin: bool,
    /// Whether the register is reversed at the end.
    pub refout: bool,
    /// XORed into the result last.
    pub xorout: u128,
}

impl CrcParams {
    // The two that have kernels of their own.
    const MODBUS: Self =
        Self { width: 16, poly: 0x8005, init: 0xFFFF, refin: true, refout: true, xorout: 0 };
    const ISO_HDLC: Self = Self {
        width: 32,
        poly: 0x04C1_1DB7,
        init: 0xFFFF_FFFF,
        xorout: 0xFFFF_FFFF,
        ..Self::MODBUS
    };

    /// Checks that the width is in range and that the values fit it.
    pub fn validate(&self) -> Result<(), AlgorithmError> {
        let width = self.width;
        if !(1..=128).contains(&width) {
            return Err(AlgorithmError::Width);
        }
        if self.poly == 0 {
            return Err(AlgorithmError::ZeroPoly);
        }
        if self.poly.checked_shr(width) == Some(1) {
            return Err(AlgorithmError::TopBit { width });
        }
        for (key, value) in [("poly", self.poly), ("init", self.init), ("xorout", self.xorout)] {
            if value > self.mask() {
                return Err(AlgorithmError::TooWide { key, width });
            }
        }
        Ok(())
    }

    pub(crate) fn mask(&self) -> u128 {
        u128::MAX >> (128 - self.width)
    }

    pub(crate) fn reflect(&self, value: u128) -> u128 {
        value.reverse_bits() >> (128 - self.width)
    }

    /// The register after one more bit.
    pub(crate) fn push_bit(&self, register: u128, bit: bool) -> u128 {
        let feedback = (register >> (self.width - 1) == 1) != bit;
        let shifted = register << 1 & self.mask();
        if feedback { shifted ^ self.poly } else { shifted }
    }

    /// The register after one more byte.
    pub(crate) fn push_byte(&self, register: u128, byte: u8) -> u128 {
        let byte = if self.refin { byte.reverse_bits() } else { byte };
        (0..8).rev().fold(register, |register, bit| self.push_bit(register, byte >> bit & 1 == 1))
    }

    /// The check, from the last register.
    pub(crate) fn finish(&self, register: u128) -> u128 {
        let register = if self.refout { self.reflect(register) } else { register };
        register ^ self.xorout
    }

    pub(crate) fn compute(&self, bytes: &[u8]) -> u128 {
        match *self {
            Self::MODBUS => crc16_modbus(bytes).into(),
            Self::ISO_HDLC => crc32(bytes).into(),
            _ => self.compute_without_kernel(bytes),
        }
    }

    fn compute_without_kernel(&self, bytes: &[u8]) -> u128 {
        let register = if bytes.len() < table::WORTHWHILE_LEN {
            bytes.iter().fold(self.init, |register, &byte| self.push_byte(register, byte))
        } else {
            table::register_after(self, bytes)
        };
        self.finish(register)
    }
}

impl fmt::Display for CrcParams {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { width, refin, refout, .. } = *self;
        let [poly, init, xorout] =
            [self.poly, self.init, self.xorout].map(|value| Hex { value, width });
        write!(f, "width={width},poly=0x{poly},init=0x{init},")?;
        write!(f, "refin={refin},refout={refout},xorout=0x{xorout}")
    }
}

impl FromStr for CrcParams {
    type Err = AlgorithmError;

    fn from_str(text: &str) -> Result<Self, AlgorithmError> {
        let [width, poly, init, refin, refout, xorout] = split(text)?;
        let refin = refin.boolean()?.unwrap_or(false);
        let params = Self {
            width: width.required()?.try_into().map_err(|_| AlgorithmError::Width)?,
            poly: poly.required()?,
            init: init.number()?.unwrap_or(0),
            refin,
            refout: refout.boolean()?.unwrap_or(refin),
            xorout: xorout.number()?.unwrap_or(0),
        };
        params.validate()?;
        Ok(params)
    }
}

/// One parameter as it was written, if it was.
struct Written<'a> {
    key: &'static str,
    text: Option<&'a str>,
}

/// Spaces separate too, as they do in the catalogue.
fn split(text: &str) -> Result<[Written<'_>; 6], AlgorithmError> {
    let keys = ["width", "poly", "init", "refin", "refout", "xorout"];
    let mut all = keys.map(|key| Written { key, text: None });
    let pairs = text.split([',', ' ', '\t']).filter(|pair| !pair.is_empty());
    for (index, pair) in pairs.enumerate() {
        let unknown = AlgorithmError::UnknownKey { position: index + 1 };
        let (key, value) = pair.split_once('=').ok_or(unknown)?;
        // The rest of a line of the catalogue, which follows from the six.
        if ["check", "residue", "name"].contains(&key) {
            continue;
        }
        let written = all.iter_mut().find(|it| it.key.eq_ignore_ascii_case(key)).ok_or(unknown)?;
        if written.text.replace(value).is_some() {
            return Err(AlgorithmError::Repeated(written.key));
        }
    }
    Ok(all)
}

impl Written<'_> {
    fn required(&self) -> Result<u128, AlgorithmError> {
        self.number()?.ok_or(AlgorithmError::Missing(self.key))
    }

    fn number(&self) -> Result<Option<u128>, AlgorithmError> {
        let Some(text) = self.text else { return Ok(None) };
        let number = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
            Some(digits) => u128::from_str_radix(digits, 16),
            None => text.parse(),
        };
        number.map(Some).map_err(|_| AlgorithmError::NotANumber(self.key))
    }

    fn boolean(&self) -> Result<Option<bool>, AlgorithmError> {
        match self.text {
            None => Ok(None),
            Some(text) if text.eq_ignore_ascii_case("true") => Ok(Some(true)),
            Some(text) if text.eq_ignore_ascii_case("false") => Ok(Some(false)),
            Some(_) => Err(AlgorithmError::NotABoolean(self.key)),
        }
    }
}
