//! Blanks out decoration, keeping every offset.

use crate::read::bulk::{find, is_hex};

/// ESC, as it arrives and as editors and logs spell it.
const ESCAPES: [&[u8]; 8] =
    [b"\x1B", b"^[", b"\\033", b"\\x1b", b"\\u001b", b"\\e", "␛".as_bytes(), "←".as_bytes()];

/// Punctuation as JSON and HTML spell it.
const SPELLED: [(&str, u8); 7] = [
    ("\\u003e", b'>'),
    ("\\u003c", b'<'),
    ("&gt;", b'>'),
    ("&lt;", b'<'),
    ("&nbsp;", b' '),
    ("<td>", b'|'),
    ("</td>", b'|'),
];

pub fn colour_codes(text: &mut [u8]) {
    let mut from = 0;
    while let Some(at) = find(text, from, b'[') {
        from = at + 1;
        let is_parameter = |byte: &&u8| byte.is_ascii_digit() || b";?".contains(byte);
        let parameters = text[at + 1..].iter().take(32).take_while(is_parameter).count();
        let escape = ESCAPES.iter().find(|escape| text[..at].ends_with(escape));
        let end = at + parameters + 2;
        let is_code = match (escape, text.get(end - 1)) {
            (Some([0x1B]), Some(last)) => last.is_ascii_alphabetic(),
            (Some(_), Some(last)) => b"mK".contains(last),
            // Copying from a terminal can lose the ESC.
            (None, Some(b'm')) => parameters > 0 && !matches!(text.get(end), Some(b's' | b']')),
            _ => false,
        };
        if is_code {
            text[at - escape.map_or(0, |escape| escape.len())..end].fill(b' ');
        }
    }
}

/// Blanks UUIDs, which are hex but never traffic.
pub fn identifiers(text: &mut [u8]) {
    const SHAPE: &[u8] = b"xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
    let fits =
        |(byte, shape): (&u8, &u8)| byte == shape || *shape == b'x' && byte.is_ascii_hexdigit();
    let mut from = 8;
    while let Some(dash) = find(text, from, b'-') {
        let at = dash - 8;
        from = dash + 1;
        if text.get(at..at + SHAPE.len()).is_some_and(|it| it.iter().zip(SHAPE).all(fits)) {
            text[at..at + SHAPE.len()].fill(b' ');
        }
    }
}

/// Puts ASCII in place of the punctuation of word processors, tables and other scripts.
pub fn unusual_punctuation(original: &str, text: &mut [u8]) {
    let mut replace = |at: usize, len: usize, plain: u8| {
        if text[at] != b' ' {
            text[at..at + len].fill(b' ');
            text[at] = plain;
        }
    };
    let has_any =
        original.bytes().fold(false, |any, it| any | (it == b'\\') | (it == b'&') | (it == b'<'));
    for (escape, plain) in SPELLED.into_iter().filter(|_| has_any) {
        original.match_indices(escape).for_each(|(at, _)| replace(at, escape.len(), plain));
    }
    if original.is_ascii() {
        return;
    }
    for (at, letter) in original.char_indices().filter(|(_, letter)| !letter.is_ascii()) {
        let plain = match letter {
            '\u{A0}' | '\u{2000}'..='\u{200D}' | '\u{202F}' | '\u{3000}' | '\u{FEFF}' => b' ',
            '\u{FF01}'..='\u{FF0F}' | '\u{FF1A}'..='\u{FF1E}' => (letter as u32 - 0xFEE0) as u8,
            '、' => b',',
            '‐'..='—' | '−' => b'-',
            '│' | '┃' | '┊' | '║' => b'|',
            '→' | '⇒' | '▶' | '➡' => b'>',
            '←' | '⇐' | '◀' | '⬅' => b'<',
            '‘' | '’' => b'\'',
            '“' | '”' => b'"',
            _ => continue,
        };
        replace(at, letter.len_utf8(), plain);
    }
    full_width_words(original, text);
}

/// Spells words with full-width digits or letters in ASCII, from where each starts.
fn full_width_words(original: &str, text: &mut [u8]) {
    let is_wide = |letter| matches!(letter, '０'..='９' | 'Ａ'..='Ｚ' | 'ａ'..='ｚ');
    let narrow = |letter: char| match letter {
        '！'..='～' => (letter as u32 - 0xFEE0) as u8,
        _ => u8::try_from(letter).unwrap_or(0),
    };
    // With what joins the parts of a time or a number.
    let is_apart = |it| !narrow(it).is_ascii_alphanumeric() && !b".,:-/".contains(&narrow(it));
    let mut at = 0;
    for part in original.split_inclusive(is_apart) {
        let word = part.trim_end_matches(is_apart);
        if word.contains(is_wide) {
            let plain = word.chars().map(narrow).chain(std::iter::repeat(b' '));
            text[at..at + word.len()].iter_mut().zip(plain).for_each(|(to, byte)| *to = byte);
        }
        at += part.len();
    }
}

/// Blanks the end of a line if it shows, as characters, the bytes that come just before it.
pub fn text_column(line: &mut [u8]) {
    const LONGEST_ROW: usize = 400;
    if !(3..=LONGEST_ROW).contains(&line.len()) {
        return;
    }
    let triples = line.iter().zip(&line[1..]).zip(&line[2..]);
    let starts = triples.map(|((&last, &first), &second)| is_hex(last) & starts_gap(first, second));
    // Most lines have no gap, which a loop with no way out finds sooner.
    if starts.clone().fold(true, |none, starts| none & !starts) {
        return;
    }
    let mut gaps = (1..).zip(starts).filter(|(_, starts)| *starts).map(|(at, _)| at);
    if let Some(gap) = gaps.find(|&gap| shows(&line[..gap], &line[gap..])) {
        line[gap..].fill(b' ');
    }
}

#[inline(always)]
fn starts_gap(first: u8, second: u8) -> bool {
    let widens = (second == b' ') | (second == b'|') | (second == b';') | (second == b'\t');
    (first == b' ') & widens | (first == b'\t')
}

fn shows(hex: &[u8], column: &[u8]) -> bool {
    let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
    let width =
        column.iter().filter(|&&it| !it.is_ascii_whitespace() && !is_continuation(it)).count();
    let mut letters = column.iter().rev().filter(|byte| byte.is_ascii_alphanumeric()).peekable();
    if letters.peek().is_none() {
        return false;
    }

    // Walk back through the bytes, ticking off the column's letters, until both are used up.
    let groups = hex.rsplit(|byte| b" \t-|".contains(byte));
    let pairs = groups.take_while(|group| group.len() % 2 == 0).flat_map(|group| group.rchunks(2));
    let bytes = pairs.map_while(|pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok());
    let mut shown = 0;
    for (count, byte) in (1..).zip(bytes) {
        if byte.is_ascii_alphanumeric() && letters.next() != Some(&byte) {
            return false;
        }
        shown += usize::from(byte != b' ');
        // Up to four characters of the column are its borders.
        if letters.peek().is_none() && width <= count + 4 {
            return shown <= width;
        }
    }
    false
}
