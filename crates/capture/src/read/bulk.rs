//! Searches that look at many bytes at a step, for lines of a megabyte.

const STEP: usize = 32;

/// For a short text. Without a way out of the loop, the compiler does it in vectors.
#[inline(always)]
pub fn are_all(text: &[u8], is_wanted: impl Fn(u8) -> bool) -> bool {
    text.iter().fold(true, |all, &byte| all & is_wanted(byte))
}

/// How many bytes at the start of `text` are wanted.
#[inline(always)]
pub fn leading(text: &[u8], is_wanted: impl Fn(u8) -> bool + Copy) -> usize {
    let steps = text.as_chunks::<STEP>().0.iter();
    let whole = STEP * steps.take_while(|step| are_all(*step, is_wanted)).count();
    whole + text[whole..].iter().take_while(|&&byte| is_wanted(byte)).count()
}

/// The same at its end.
#[inline(always)]
pub fn trailing(text: &[u8], is_wanted: impl Fn(u8) -> bool + Copy) -> usize {
    let steps = text.as_rchunks::<STEP>().1.iter().rev();
    let whole = STEP * steps.take_while(|step| are_all(*step, is_wanted)).count();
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

/// The same if they are, for bytes that do not stand side by side.
#[inline(always)]
pub fn try_unhex([high, low]: [u8; 2]) -> Option<u8> {
    // Too large for a byte wherever there is no digit.
    const VALUES: [u16; 256] = {
        let (mut values, mut value) = ([0x100; 256], 0);
        while value < 16 {
            values[b"0123456789ABCDEF"[value] as usize] = value as u16;
            values[b"0123456789abcdef"[value] as usize] = value as u16;
            value += 1;
        }
        values
    };
    u8::try_from(VALUES[usize::from(high)] << 4 | VALUES[usize::from(low)]).ok()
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
                let digits = digits.as_bytes().try_into().unwrap();
                assert_eq!((unhex(digits), try_unhex(digits)), (byte, Some(byte)));
            }
            assert_eq!(try_unhex([b'0', byte]).is_some(), is_hex(byte));
            assert_eq!(try_unhex([byte, b'0']).is_some(), is_hex(byte));
        }
        for at in 0..100 {
            let mut text = [b'0'; 100];
            text[at] = b' ';
            assert_eq!((leading(&text, is_hex), trailing(&text, is_hex)), (at, 99 - at));
            assert_eq!((find(&text, 0, b' '), find(&text, at + 1, b' ')), (Some(at), None));
        }
    }
}
