//! Searches that look at many bytes at a step, for lines of a megabyte.

const STEP: usize = 32;

/// Without a way out of the loop, the compiler does it in vectors.
#[inline(always)]
fn all(step: &[u8; STEP], is_wanted: impl Fn(u8) -> bool) -> bool {
    step.iter().fold(true, |all, &byte| all & is_wanted(byte))
}

/// How many bytes at the start of `text` are wanted.
#[inline(always)]
pub fn leading(text: &[u8], is_wanted: impl Fn(u8) -> bool + Copy) -> usize {
    let whole = STEP * text.as_chunks().0.iter().take_while(|step| all(step, is_wanted)).count();
    whole + text[whole..].iter().take_while(|&&byte| is_wanted(byte)).count()
}

/// The same at its end.
#[inline(always)]
pub fn trailing(text: &[u8], is_wanted: impl Fn(u8) -> bool + Copy) -> usize {
    let steps = text.as_rchunks().1.iter().rev();
    let whole = STEP * steps.take_while(|step| all(step, is_wanted)).count();
    whole + text[..text.len() - whole].iter().rev().take_while(|&&byte| is_wanted(byte)).count()
}

/// The first `wanted` byte from `from` on.
pub fn find(text: &[u8], from: usize, wanted: u8) -> Option<usize> {
    let at = from + leading(text.get(from..)?, |byte| byte != wanted);
    (at < text.len()).then_some(at)
}

// These have no branches, unlike the standard library's.

#[inline(always)]
pub fn is_line_end(byte: u8) -> bool {
    (byte == b'\n') | (byte == b'\r')
}

#[inline(always)]
pub fn is_hex(byte: u8) -> bool {
    (byte.wrapping_sub(b'0') < 10) | ((byte | 0x20).wrapping_sub(b'a') < 6)
}

#[inline(always)]
pub fn is_alphanumeric(byte: u8) -> bool {
    (byte.wrapping_sub(b'0') < 10) | ((byte | 0x20).wrapping_sub(b'a') < 26)
}

/// The byte of two characters that are hex digits.
#[inline(always)]
pub fn unhex([high, low]: [u8; 2]) -> u8 {
    let value = |digit: u8| (digit & 0xF) + 9 * (digit >> 6);
    value(high) << 4 | value(low)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_the_standard_library() {
        for byte in 0..=u8::MAX {
            assert_eq!(is_hex(byte), byte.is_ascii_hexdigit());
            assert_eq!(is_alphanumeric(byte), byte.is_ascii_alphanumeric());
            for digits in [format!("{byte:02x}"), format!("{byte:02X}")] {
                assert_eq!(unhex(digits.as_bytes().try_into().unwrap()), byte);
            }
        }
        for at in 0..100 {
            let mut text = [b'0'; 100];
            text[at] = b' ';
            assert_eq!((leading(&text, is_hex), trailing(&text, is_hex)), (at, 99 - at));
            assert_eq!((find(&text, 0, b' '), find(&text, at + 1, b' ')), (Some(at), None));
        }
    }
}
