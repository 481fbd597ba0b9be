//! The two ways to type bytes: as hex, and as text with `\r`, `\n`, `\t`, `\\` and `\xNN`.

/// Text as hex, or what is wrong with it. Beyond ASCII it is UTF-8.
pub fn text_to_hex(text: &str) -> Result<String, String> {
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
        let byte = byte.ok_or(r"a backslash must start \r, \n, \t, \\ or \xNN")?;
        bytes.push(format!("{byte:02X}"));
        rest = &rest[len..];
    }
    Ok(bytes.join(" "))
}

/// Hex as text, if it is hex.
pub fn hex_to_text(hex: &str) -> Option<String> {
    let mut text = String::new();
    for group in hex.split([' ', ',', ':', '-']) {
        let digits = group.strip_prefix("0x").or(group.strip_prefix("0X")).unwrap_or(group);
        for pair in digits.as_bytes().chunks(2) {
            match hex_byte(pair)? {
                b'\r' => text.push_str(r"\r"),
                b'\n' => text.push_str(r"\n"),
                b'\t' => text.push_str(r"\t"),
                b'\\' => text.push_str(r"\\"),
                byte @ b' '..=b'~' => text.push(byte.into()),
                byte => text.push_str(&format!(r"\x{byte:02X}")),
            }
        }
    }
    Some(text)
}

fn hex_byte(pair: &[u8]) -> Option<u8> {
    let &[high, low] = pair else { return None };
    let digit = |digit: u8| char::from(digit).to_digit(16);
    Some((digit(high)? << 4 | digit(low)?) as u8)
}
