//! Source code for a check: one short function with no table, to paste into a program.

mod crc;
mod sum;

use alloc::format;
use alloc::string::String;

use crate::{Algorithm, Kind};

/// A language that [`Algorithm::code`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    /// C99. A CRC of more than 64 bits needs the `unsigned __int128` of GCC and Clang.
    C,
    /// Rust, without `std`.
    Rust,
    /// Python 3.
    Python,
}

impl Language {
    /// All of them.
    pub const ALL: [Self; 3] = [Self::C, Self::Rust, Self::Python];

    /// Its name.
    pub fn name(self) -> &'static str {
        match self {
            Self::C => "C",
            Self::Rust => "Rust",
            Self::Python => "Python",
        }
    }

    /// The unsigned type of 8, 16, 32, 64 or 128 bits.
    fn unsigned(self, bits: u32) -> String {
        match (self, bits) {
            (Self::C, 128) => "unsigned __int128".into(),
            (Self::C, _) => format!("uint{bits}_t"),
            (Self::Rust, _) => format!("u{bits}"),
            (Self::Python, _) => "int".into(),
        }
    }
}

impl Algorithm {
    /// A function that computes it, named as in `crc_16_modbus`, or `crc_16` without a name.
    pub fn code(&self, language: Language) -> String {
        let bits = self.width().next_power_of_two().max(8);
        let body = match self.kind() {
            Kind::Crc(params) => crc::body(params, bits, language),
            Kind::Sum(sum) => sum::body(sum, language),
        };
        let name = match self.name() {
            Some(name) => name.to_ascii_lowercase().replace(['-', '/'], "_"),
            None => format!("crc_{}", self.width()),
        };
        let check = self.hex(self.compute(b"123456789"));
        let about = format!("{self}. The bytes \"123456789\" give 0x{check}.");
        let result = language.unsigned(bits);
        let body = indent(&body);
        match language {
            Language::C => format!(
                "#include <stddef.h>\n#include <stdint.h>\n\n/* {about} */\n\
                 {result} {name}(const uint8_t *data, size_t len)\n{{\n{body}}}\n"
            ),
            Language::Rust => {
                format!("/// {about}\npub fn {name}(data: &[u8]) -> {result} {{\n{body}}}\n")
            }
            Language::Python => {
                format!("def {name}(data: bytes) -> {result}:\n    \"\"\"{about}\"\"\"\n{body}")
            }
        }
    }
}

fn indent(lines: &[String]) -> String {
    lines.iter().map(|line| format!("    {line}\n")).collect()
}
