//! The two ways to type bytes: as hex, and as text with `\r`, `\n`, `\t`, `\\` and `\xNN`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

pub use crate::support::words::either;

/// Text as hex, or what is wrong with it.
pub fn text_to_hex(text: &str) -> Result<String, String> {
    let pairs: Vec<_> = text_bytes(text)?.iter().map(|byte| format!("{byte:02X}")).collect();
    Ok(pairs.join(" "))
}

/// The bytes of a text, or what is wrong with it. Beyond ASCII they are UTF-8.
pub fn text_bytes(text: &str) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let mut rest = text.as_bytes();
    while let [first, after @ ..] = rest {
        let (byte, len) = match (first, after) {
            (b'\\', [b'r', ..]) => (Some(b'\r'), 2),
            (b'\\', [b'n', ..]) => (Some(b'\n'), 2),
            (b'\\', [b't', ..]) => (Some(b'\t'), 2),
            (b'\\', [b'\\', ..]) => (Some(b'\\'), 2),
            (b'\\', [b'x', digits @ ..]) => (digits.get(..2).and_then(hex_byte), 4),
            (b'\\', _) => (None, 1),
            _ => (Some(*first), 1),
        };
        bytes.push(byte.ok_or(r"a backslash must start \r, \n, \t, \\ or \xNN")?);
        rest = &rest[len..];
    }
    Ok(bytes)
}

/// Hex as text, if it is bytes.
pub fn hex_to_text(hex: &str) -> Option<String> {
    let mut text = String::new();
    for character in hex_characters(hex).ok()? {
        match u8::try_from(character).ok()? {
            b'\r' => text.push_str(r"\r"),
            b'\n' => text.push_str(r"\n"),
            b'\t' => text.push_str(r"\t"),
            b'\\' => text.push_str(r"\\"),
            byte @ b' '..=b'~' => text.push(byte.into()),
            byte => text.push_str(&format!(r"\x{byte:02X}")),
        }
    }
    Some(text)
}

/// Pairs of digits are bytes. Where every group has three digits, they are 9-bit characters.
pub fn hex_characters(hex: &str) -> Result<Vec<u16>, String> {
    let groups = hex.split([' ', '\t', ',', ':', '-']).filter(|group| !group.is_empty());
    let groups = groups.map(|it| it.strip_prefix("0x").or(it.strip_prefix("0X")).unwrap_or(it));
    if let Some(other) = groups.clone().flat_map(str::chars).find(|it| !it.is_ascii_hexdigit()) {
        return Err(format!("“{other}” is not a hex digit"));
    }
    let is_nine_bit = groups.clone().all(|it| it.len() == 3 && it.starts_with(['0', '1']))
        && groups.clone().any(|it| it.starts_with('1'));
    if is_nine_bit {
        return Ok(groups.filter_map(|group| u16::from_str_radix(group, 16).ok()).collect());
    }
    let mut characters = Vec::new();
    for group in groups {
        for pair in group.as_bytes().chunks(2) {
            let byte =
                hex_byte(pair).ok_or_else(|| format!("“{group}” has an odd number of digits"))?;
            characters.push(byte.into());
        }
    }
    Ok(characters)
}

fn hex_byte(pair: &[u8]) -> Option<u8> {
    let &[high, low] = pair else { return None };
    let digit = |digit: u8| char::from(digit).to_digit(16);
    Some((digit(high)? << 4 | digit(low)?) as u8)
}
