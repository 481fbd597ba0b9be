//! A number that means more than its bits: it has a sign, a scale, a unit or named values.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::RangeInclusive;

use super::build::integer;
use crate::Value;
use crate::support::words::either;

/// How bits become a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "definitions"), allow(dead_code))]
pub enum Storage {
    Unsigned,
    Signed,
    Float,
}

/// What a [`Form::Quantity`](crate::Form::Quantity) takes.
#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    pub(crate) storage: Storage,
    /// 1 to 64; for a float, 32 or 64.
    pub(crate) bits: u32,
    /// Finite, and not 0.
    pub(crate) scale: f64,
    /// Finite.
    pub(crate) offset: f64,
    pub(crate) unit: String,
    /// Each with its raw bits.
    pub(crate) names: Vec<(String, u64)>,
}

// Neither float is ever NaN.
impl Eq for Quantity {}

impl Quantity {
    pub(crate) fn mask(&self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    pub(crate) fn is_scaled(&self) -> bool {
        (self.scale, self.offset) != (1.0, 0.0)
    }

    pub(crate) fn is_name(&self, text: &str) -> bool {
        self.names.iter().any(|(name, _)| name == text)
    }

    /// The whole numbers that its bits can be.
    pub(crate) fn range(&self) -> RangeInclusive<i128> {
        let mask = i128::from(self.mask());
        match self.storage {
            Storage::Signed => -(mask / 2) - 1..=mask / 2,
            _ => 0..=mask,
        }
    }

    /// What some raw bits stand for.
    #[cfg_attr(not(feature = "definitions"), allow(dead_code))]
    pub(crate) fn value(&self, raw: u64) -> Value {
        let signed = (raw << (64 - self.bits)) as i64 >> (64 - self.bits);
        match self.storage {
            Storage::Unsigned if !self.is_scaled() => Value::Number(raw),
            Storage::Signed if !self.is_scaled() => Value::Signed(signed),
            Storage::Unsigned => Value::Real(self.scaled(raw as f64)),
            Storage::Signed => Value::Real(self.scaled(signed as f64)),
            // By way of its digits, so that 0.1 does not become 0.10000000149.
            Storage::Float if self.bits == 32 => {
                Value::Real(self.scaled(reread(format!("{:e}", f32::from_bits(raw as u32)))))
            }
            Storage::Float => Value::Real(self.scaled(f64::from_bits(raw))),
        }
    }

    fn scaled(&self, number: f64) -> f64 {
        match self.is_scaled() {
            // Fewer digits than a float holds, so that 3 times 0.1 is 0.3.
            true => reread(format!("{:.13e}", number * self.scale + self.offset)),
            false => number,
        }
    }

    /// The raw bits of a name, or of a number that may be followed by the unit.
    pub(crate) fn parse(&self, text: &str) -> Result<u64, String> {
        let text = text.trim();
        if let Some((_, raw)) = self.names.iter().find(|(name, _)| name.eq_ignore_ascii_case(text))
        {
            return Ok(*raw);
        }
        let text = text.strip_suffix(&self.unit).unwrap_or(text).trim_end();
        let whole = match self.storage {
            Storage::Float if self.bits == 32 => {
                return Ok((self.unscaled(text)? as f32).to_bits().into());
            }
            Storage::Float => return Ok(self.unscaled(text)?.to_bits()),
            _ if self.is_scaled() => nearest(self.unscaled(text)?),
            _ => Some(integer(text)?),
        };
        let fitting = whole.filter(|whole| self.range().contains(whole));
        fitting.map(|whole| whole as u64 & self.mask()).ok_or(format!("{text} is out of range"))
    }

    fn unscaled(&self, text: &str) -> Result<f64, String> {
        let number: f64 = text.parse().map_err(|_| format!("`{text}` is not a number"))?;
        Ok((number - self.offset) / self.scale)
    }

    pub(super) fn example(&self) -> String {
        self.names.first().map_or_else(|| self.offset.to_string(), |(name, _)| name.clone())
    }
}

fn reread(digits: String) -> f64 {
    digits.parse().unwrap_or(f64::NAN)
}

fn nearest(number: f64) -> Option<i128> {
    number.is_finite().then(|| (number + 0.5_f64.copysign(number)) as i128)
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (least, most) = self.range().into_inner();
        let mut numbers = match self.storage {
            Storage::Float => "a number".into(),
            _ if self.is_scaled() => {
                let [one, other] = [least, most].map(|raw| self.scaled(raw as f64));
                format!("{} to {}", one.min(other), one.max(other))
            }
            _ => format!("{least} to {most}"),
        };
        if !self.unit.is_empty() {
            numbers = format!("{numbers} {}", self.unit);
        }
        f.write_str(&either(self.names.iter().map(|(name, _)| name).chain([&numbers])))
    }
}
