//! The body of a CRC's function.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::Language;
use crate::CrcParams;

/// A CRC fitted to a variable of `bits` bits.
///
/// A reflected register sits at the bottom and shifts right. Any other sits at the top, so that
/// widths that are not whole bytes need no mask.
struct Fitted {
    params: CrcParams,
    bits: u32,
    /// The unused bits of the variable.
    spare: u32,
    init: String,
    poly: String,
    top_bit: String,
    /// ` ^ 0xFFFF`, or nothing.
    xorout: String,
}

pub(super) fn body(params: CrcParams, bits: u32, language: Language) -> Vec<String> {
    let spare = bits - params.width;
    let literal = |value| literal(value, bits, language);
    let placed = |value| literal(if params.refin { params.reflect(value) } else { value << spare });
    let crc = Fitted {
        params,
        bits,
        spare,
        init: placed(params.init),
        poly: placed(params.poly),
        top_bit: literal(1 << (bits - 1)),
        xorout: match params.xorout {
            0 => String::new(),
            xorout => format!(" ^ {}", literal(xorout)),
        },
    };
    match language {
        Language::C => crc.in_c(),
        Language::Rust => crc.in_rust(),
        Language::Python => crc.in_python(),
    }
}

fn literal(value: u128, bits: u32, language: Language) -> String {
    match (language, bits) {
        // C has no literals of 128 bits.
        (Language::C, 128) => {
            format!("((unsigned __int128)0x{:X} << 64 | 0x{:016X})", value >> 64, value as u64)
        }
        _ => format!("0x{value:00$X}", bits as usize / 4),
    }
}

impl Fitted {
    /// How far up a byte must move to meet the end that bits leave by.
    fn byte_shift(&self) -> u32 {
        if self.params.refin { 0 } else { self.bits - 8 }
    }

    fn ends_at_top(&self) -> bool {
        !self.params.refin && self.spare > 0
    }

    fn needs_reversing(&self) -> bool {
        self.params.refin != self.params.refout
    }

    fn in_c(&self) -> Vec<String> {
        let Self { init, poly, xorout, spare, .. } = self;
        let unsigned = Language::C.unsigned(self.bits);
        let byte = match self.byte_shift() {
            0 => "data[i]".into(),
            // The cast keeps the shift within its type where `int` has 16 bits.
            shift => format!("({unsigned})data[i] << {shift}"),
        };
        let (leaving, shifted) = self.shift();
        let mut lines = vec![
            format!("{unsigned} crc = {init};"),
            "for (size_t i = 0; i < len; i++) {".into(),
            format!("    crc ^= {byte};"),
            "    for (int bit = 0; bit < 8; bit++)".into(),
            format!("        crc = ({leaving}) ? ({shifted}) ^ {poly} : {shifted};"),
            "}".into(),
        ];
        if self.ends_at_top() {
            lines.push(format!("crc >>= {spare};"));
        }
        if self.needs_reversing() {
            lines.extend([
                format!("{unsigned} reversed = 0;"),
                format!("for (int bit = 0; bit < {}; bit++)", self.params.width),
                "    reversed = (reversed << 1) | ((crc >> bit) & 1);".into(),
                "crc = reversed;".into(),
            ]);
        }
        lines.push(format!("return crc{xorout};"));
        lines
    }

    fn in_rust(&self) -> Vec<String> {
        let Self { init, poly, xorout, spare, bits, .. } = self;
        let byte = match (bits, self.byte_shift()) {
            (8, _) => "byte".into(),
            (_, 0) => format!("u{bits}::from(byte)"),
            (_, shift) => format!("u{bits}::from(byte) << {shift}"),
        };
        let (leaving, shifted) = self.shift();
        let mut lines = vec![
            format!("let mut crc: u{bits} = {init};"),
            "for &byte in data {".into(),
            format!("    crc ^= {byte};"),
            "    for _ in 0..8 {".into(),
            format!(
                "        crc = if {leaving} != 0 {{ ({shifted}) ^ {poly} }} else {{ {shifted} }};"
            ),
            "    }".into(),
            "}".into(),
        ];
        if self.needs_reversing() {
            lines.push("crc = crc.reverse_bits();".into());
        }
        // Reversing the whole variable also moves the register to its other end.
        if !self.params.refout && *spare > 0 {
            lines.push(format!("crc >>= {spare};"));
        }
        lines.push(format!("crc{xorout}"));
        lines
    }

    fn in_python(&self) -> Vec<String> {
        let Self { init, poly, xorout, spare, .. } = self;
        let byte = match self.byte_shift() {
            0 => "byte".into(),
            shift => format!("byte << {shift}"),
        };
        let (leaving, shifted) = self.shift();
        let mut lines = vec![
            format!("crc = {init}"),
            "for byte in data:".into(),
            format!("    crc ^= {byte}"),
            "    for _ in range(8):".into(),
            format!("        crc = ({shifted}) ^ {poly} if {leaving} else {shifted}"),
        ];
        if !self.params.refin {
            lines.push(format!("    crc &= 0x{:X}", u128::MAX >> (128 - self.bits)));
        }
        if self.ends_at_top() {
            lines.push(format!("crc >>= {spare}"));
        }
        if self.needs_reversing() {
            lines.push(format!("crc = int(f\"{{crc:0{}b}}\"[::-1], 2)", self.params.width));
        }
        lines.push(format!("return crc{xorout}"));
        lines
    }

    /// Expressions for the bit that is about to leave, and for the register without it.
    fn shift(&self) -> (String, &'static str) {
        match self.params.refin {
            true => ("crc & 1".into(), "crc >> 1"),
            false => (format!("crc & {}", self.top_bit), "crc << 1"),
        }
    }
}
