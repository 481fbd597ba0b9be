//! The Checksum page's requests. An algorithm is named by its name, or by its parameters.

use serde::{Deserialize, Serialize};
use wirebench_checksum::Damage;

/// The rows of the chart of missed errors.
pub const DAMAGES: [(Damage, &str); 12] = [
    (Damage::Bits(1), "1 bit"),
    (Damage::Bits(2), "2 bits"),
    (Damage::Bits(3), "3 bits"),
    (Damage::Bits(4), "4 bits"),
    (Damage::Bits(5), "5 bits"),
    (Damage::Bits(6), "6 bits"),
    (Damage::Burst(8), "Burst of 8"),
    (Damage::Burst(16), "Burst of 16"),
    (Damage::Burst(17), "Burst of 17"),
    (Damage::Burst(32), "Burst of 32"),
    (Damage::Burst(33), "Burst of 33"),
    (Damage::Swap, "Swapped bytes"),
];

/// The worker answers each with the type named here.
#[derive(Debug, Serialize, Deserialize)]
pub enum ChecksumRequest {
    /// `Vec<Listed>`.
    List,
    /// `Result<Loaded, String>`. The worker keeps the bytes for the next three.
    Load(Data),
    /// `Vec<Check>`: those of the list from this index on, as many as are quick to compute.
    Compute { first: usize },
    /// `Result<Described, String>`.
    Describe { algorithm: String },
    /// `Option<Stepped>`.
    Step { algorithm: String, offset: usize },
    /// `Missed`, for a row of [`DAMAGES`].
    Missed { algorithm: String, row: usize, len: usize },
    /// `Result<Fooled, String>`.
    Fool { algorithm: String, hex: String },
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Data {
    Hex { text: String, reading: Option<String> },
    Text(String),
    File(#[serde(with = "serde_bytes")] Vec<u8>),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Loaded {
    pub len: usize,
    /// The length, and how the bytes were read if that is not plain.
    pub about: String,
    /// The bytes, if they are few enough to be a frame.
    pub hex: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Listed {
    /// Without a name, its parameters.
    pub name: String,
    pub is_custom: bool,
    pub aliases: String,
    pub definition: String,
    pub params: Option<Params>,
}

/// A CRC's parameters as the form holds them: the width in decimal, and the rest in hex.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Params {
    pub width: String,
    pub poly: String,
    pub init: String,
    pub xorout: String,
    pub refin: bool,
    pub refout: bool,
}

/// A check's value in hex: as a number, and as bytes in both orders.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Check {
    pub number: String,
    pub high_first: String,
    pub low_first: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Described {
    pub listed: Listed,
    /// Unless the input is unreadable.
    pub check: Option<Check>,
    /// In each language, in the order of `Language::ALL`.
    pub code: Vec<String>,
}

/// What one byte does.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stepped {
    pub offset: usize,
    /// That byte and its neighbours, each with its offset.
    pub nearby: Vec<(usize, String)>,
    pub working: Vec<String>,
    pub finishing: Vec<String>,
    pub check: String,
    pub register: Option<Register>,
}

/// Its bits are listed in the order that they flow, from the feedback to the end that they leave by.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Register {
    pub shifts_right: bool,
    pub taps: Vec<bool>,
    /// Before the byte, and after each of its bits.
    pub states: Vec<RegisterState>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RegisterState {
    pub bits: Vec<bool>,
    pub hex: String,
    /// The shift that led here.
    pub shift: Option<Shift>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shift {
    pub bit: u8,
    pub input: bool,
    pub leaving: bool,
    pub feedback: bool,
}

/// A cell of the chart. Its lengths are from 0 to 1, on a logarithmic scale.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Missed {
    pub headline: String,
    pub detail: String,
    pub bar: f32,
    pub interval: Option<(f32, f32)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fooled {
    /// The order of the check's bytes.
    pub is_low_first: bool,
    pub verdict: String,
    pub data: Vec<ForgedByte>,
    pub check: Vec<ForgedByte>,
    /// A line for each byte that changed.
    pub changes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ForgedByte {
    pub before: String,
    pub after: String,
}
