//! One number in a text: its prefix, suffix or brackets, and the bytes that its digits stand for.

use std::ops::Range;

use crate::read::Reading;
use crate::read::bulk::{is_alphanumeric, is_hex, leading, unhex};
use crate::read::run::{Cell, Style};

/// From this length, an odd count of digits is hex with a digit lost, and no counter or time.
const LONG_HEX: usize = 15;

pub struct Token {
    pub text: Range<usize>,
    pub digits: Range<usize>,
    pub style: Style,
}

/// The next stretch of letters and digits.
pub fn next_word(text: &[u8], from: usize) -> Option<Range<usize>> {
    let start = from + text[from..].iter().position(u8::is_ascii_alphanumeric)?;
    let in_word = |byte| is_alphanumeric(byte) | (byte == b'_');
    let len = match &text[start..] {
        // `0x010x03` is two.
        [b'0', b'x', _, second, b'0', b'x', ..] if second.is_ascii_hexdigit() => 4,
        [_, second, third, ..] if in_word(*second) && !in_word(*third) => 2,
        word => leading(word, in_word),
    };
    Some(start..start + len)
}

impl Token {
    /// Reads a word with what is around it, which may reach back as far as `floor`.
    pub fn read(text: &[u8], word: Range<usize>, floor: usize, reading: Reading) -> Option<Self> {
        let plain = Self { text: word.clone(), digits: word.clone(), style: Style::Bare };
        let (before, after) = (&text[floor..word.start], &text[word.end..]);
        let marks_itself =
            matches!(text[word.clone()], [b'0', b'x' | b'X', ..] | [.., b'h' | b'H']);
        if let Some(style) = brackets(before, after).filter(|_| !marks_itself) {
            return Some(Self { text: word.start - 1..word.end + 1, style, ..plain });
        }
        match reading {
            Reading::Decimal => plain.decimal(text, before),
            Reading::Binary if text[word.clone()].starts_with(b"0b") => {
                Some(plain.marked(0, 2, 0, Style::Prefixed))
            }
            Reading::Binary => Some(plain),
            _ => plain.hex(before, &text[word], after),
        }
    }

    /// Marked by `outside` characters before the word, and `head` and `tail` of its own.
    fn marked(self, outside: usize, head: usize, tail: usize, style: Style) -> Self {
        let Range { start, end } = self.digits;
        Self { text: start - outside..end, digits: start + head..end - tail, style }
    }

    fn hex(self, before: &[u8], word: &[u8], after: &[u8]) -> Option<Self> {
        // Inside a string, `\x` is for `Reading::Escaped`, which knows the characters around it.
        let is_listed =
            matches!(before, [.., b' ' | b',', b'\\']) && matches!(after, [] | [b' ' | b',', ..]);
        Some(match (before, word) {
            (_, b"16") if after.starts_with(b"#") => return None,
            (_, [b'0', b'x' | b'X', _, ..]) => {
                let types: [&[u8]; 4] = [b"_u8", b"u8", b"u", b"U"];
                let tail =
                    types.iter().find(|name| word.ends_with(name)).map_or(0, |name| name.len());
                self.marked(0, 2, tail, Style::ZeroX)
            }
            (_, [b'x', ..]) if is_listed => self.marked(1, 1, 0, Style::Prefixed),
            ([.., b'&'], [b'H' | b'h', ..]) => self.marked(1, 1, 0, Style::Prefixed),
            ([.., b'1', b'6', b'#'], _) => self.marked(3, 0, 0, Style::Prefixed),
            ([.., b'$' | b'#' | b'%'], _) => self.marked(1, 0, 0, Style::Prefixed),
            // Assemblers want a digit first: 0FFh.
            (_, [b'0', _, _, b'h' | b'H']) => self.marked(0, 1, 1, Style::Suffixed),
            (_, [_, .., b'h' | b'H']) => self.marked(0, 0, 1, Style::Suffixed),
            // A direction with no space after it.
            (_, [b'T' | b'R', b'X' | b'x', _, _, ..]) => {
                let digits = self.digits.start + 2..self.digits.end;
                Self { text: digits.clone(), digits, ..self }
            }
            _ => self,
        })
    }

    fn decimal(self, text: &[u8], before: &[u8]) -> Option<Self> {
        let Range { start, end } = self.digits;
        let follows_digit = matches!(text[..start], [.., b'0'..=b'9', _]);
        let is_in_fraction = follows_digit && text[start - 1] == b'.'
            || matches!(text[end..], [b'.', b'0'..=b'9', ..]);
        Some(match before.last() {
            _ if is_in_fraction => return None,
            Some(b'#') => self.marked(1, 0, 0, Style::Prefixed),
            // Straight after a digit, a dash is a separator.
            Some(b'-') if !follows_digit => {
                Self { text: start - 1..end, digits: start - 1..end, ..self }
            }
            _ => self,
        })
    }

    /// Adds its bytes to `cells`, if it is a number of the size that `reading` wants.
    pub fn push_cells(&self, text: &[u8], reading: Reading, cells: &mut Vec<Cell>) -> bool {
        let digits = &text[self.digits.clone()];
        let wants_hex = !matches!(reading, Reading::Decimal | Reading::Binary | Reading::NineBit);
        if !wants_hex || digits.len() <= 2 {
            let value = self.single_value(digits, reading);
            cells.extend(value.map(|value| Cell::new(value, self.text.clone())));
            return value.is_some();
        }
        let is_bytes = digits.len().is_multiple_of(2) || digits.len() >= LONG_HEX;
        if !is_bytes || leading(digits, is_hex) < digits.len() {
            return false;
        }
        let place = |index: usize| self.digits.start + 2 * index..self.digits.start + 2 * index + 2;
        let pairs = digits.as_chunks().0.iter().enumerate();
        cells.extend(pairs.map(|(index, pair)| Cell::new(unhex(*pair), place(index))));
        true
    }

    fn single_value(&self, digits: &[u8], reading: Reading) -> Option<u16> {
        let is_marked = matches!(self.style, Style::ZeroX | Style::Prefixed | Style::Suffixed);
        match (reading, digits.len()) {
            // Java's bytes are signed.
            (Reading::Decimal, 2..=4) if digits[0] == b'-' => number(&digits[1..], 10)
                .filter(|size| (1..=128).contains(size))
                .map(|size| 256 - size),
            (Reading::Decimal, 1..=3) => number(digits, 10).filter(|&value| value <= 0xFF),
            (Reading::Binary, 8) => number(digits, 2),
            (Reading::NineBit, 3) => number(digits, 16).filter(|&value| value <= 0x1FF),
            (Reading::Decimal | Reading::Binary, _) => None,
            (_, 1 | 2) if is_marked || reading == Reading::ShortHex => number(digits, 16),
            (Reading::Hex | Reading::HexGroups, 2) => number(digits, 16),
            _ => None,
        }
    }
}

fn brackets(before: &[u8], after: &[u8]) -> Option<Style> {
    match (before.last()?, after.first()?) {
        (b'[', b']') => Some(Style::Square),
        (b'<', b'>') => Some(Style::Angled),
        (b'{', b'}') => Some(Style::Curly),
        (b'(', b')') => Some(Style::Round),
        _ => None,
    }
}

/// The callers' limits on `digits` keep it within 16 bits.
fn number(digits: &[u8], radix: u16) -> Option<u16> {
    digits.iter().try_fold(0, |sum, &digit| {
        Some(sum * radix + char::from(digit).to_digit(radix.into())? as u16)
    })
}
