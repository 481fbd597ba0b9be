//! Notations that show by their look alone, where there is no check to choose among them.

use crate::Reading;

/// That of a dump, or of binary digits. Either would else pass for hex.
pub fn reading(text: &str) -> Option<Reading> {
    let words: Vec<_> = text.split_whitespace().collect();
    let is_binary = |word: &&str| word.len() == 8 && word.bytes().all(|it| b"01".contains(&it));
    let [offset, first, ..] = words[..] else { return None };
    if words.iter().all(is_binary) {
        return Some(Reading::Binary);
    }

    let digits = offset.strip_suffix(':').unwrap_or(offset);
    let after = &text.trim_start()[digits.len()..];
    let is_set_apart = after.starts_with([':', '\t']) || after.starts_with("  ");
    match (digits.len(), first.len()) {
        _ if digits.bytes().any(|digit| digit != b'0') => None,
        // Only `hexdump` and `od` write seven digits, and their words are little-endian.
        (7, 3) => Some(Reading::OctalDump),
        (7, 4) if !is_set_apart => Some(Reading::SwappedDump),
        (7, 6) => Some(Reading::OctalWordDump),
        (4.., 2 | 4) if is_set_apart => Some(Reading::Dump),
        (6.., 2) if text.trim().contains('\n') => Some(Reading::Dump),
        _ => None,
    }
}

/// A list that mixes `0x6B` with decimal numbers, as source code does.
pub fn mixed_list(text: &str) -> Option<Vec<u8>> {
    let opener = if text.contains('{') { '{' } else { '[' };
    let list = text.rsplit(opener).next()?.split(['}', ']']).next()?;
    let items: Vec<_> = list.trim().trim_end_matches(',').split(',').map(str::trim).collect();
    let hex_digits =
        |item: &str| Some(item.strip_prefix("0x").or(item.strip_prefix("0X"))?.to_owned());
    let byte = |item: &&str| match hex_digits(item) {
        Some(digits) => u8::from_str_radix(&digits, 16).ok(),
        // With a leading zero it is hex, or in C octal.
        None => item.parse().ok().filter(|byte: &u8| byte.to_string() == *item),
    };
    let in_hex = items.iter().filter(|item| hex_digits(item).is_some()).count();
    let is_mixed = in_hex > 0 && in_hex < items.len() && text.matches(opener).count() <= 1;
    items.iter().map(byte).collect::<Option<_>>().filter(|_| is_mixed)
}
