//! The value of a field.

use alloc::string::String;
use alloc::vec::Vec;

/// The value of a field, in a dissection or for the builder.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A whole number.
    Number(u64),
    /// A whole number that may be negative.
    Signed(i64),
    /// A float, or a number that has been scaled.
    Real(f64),
    /// Bytes with no further structure.
    Bytes(Vec<u8>),
    /// Text from a device.
    Text(String),
    /// Values of one sort.
    List(Vec<Value>),
    /// Named values.
    Record(Vec<(&'static str, Value)>),
}

impl Value {
    /// A list of numbers.
    pub fn numbers(numbers: impl IntoIterator<Item = u16>) -> Self {
        Self::List(numbers.into_iter().map(Self::from).collect())
    }

    /// The number, if this is one.
    pub fn as_number(&self) -> Option<u64> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }

    /// The items of a list; none for anything else.
    pub(crate) fn items(&self) -> &[Value] {
        match self {
            Self::List(items) => items,
            _ => &[],
        }
    }

    /// The items of a list of numbers, each cut to 16 bits.
    pub(crate) fn words(&self) -> Vec<u16> {
        self.items().iter().filter_map(Self::as_number).map(|number| number as u16).collect()
    }
}

impl From<u16> for Value {
    fn from(number: u16) -> Self {
        Self::Number(number.into())
    }
}
