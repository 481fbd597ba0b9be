//! The bytes that a text spells, for tools that want bytes and not frames.

mod evident;

use std::ops::Range;

use crate::detect::Contenders;
use crate::read::{Transcript, choose, fallback};
use crate::{Direction, Error, Reading, Source};

const MOST_NAMED_WORDS: usize = 4;

/// Bytes that were read from a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Written {
    /// In wire order, without ninth bits.
    pub bytes: Vec<u8>,
    /// Unless the text is only hex: words to follow "read as", with what was left out.
    pub how: Option<String>,
}

/// Reads `text` in any notation that a capture may have, or in the one that is `wanted`.
///
/// A capture's reader passes over a mistyped byte, since the frame's check will show it. Here
/// nothing would, so it is an error.
pub fn read_bytes(text: &str, wanted: Option<Reading>) -> Result<Written, Error> {
    let wanted = wanted.or_else(|| evident::reading(text));
    if let (None, Some(bytes)) = (wanted, evident::mixed_list(text)) {
        return Ok(Written { bytes, how: Some("a list of hex and decimal numbers".into()) });
    }
    if let (None, Some(bytes)) = (wanted, bare_hex(text)) {
        return Ok(Written { bytes, how: None });
    }
    let source = Source::from_text(text.into())?;
    let contenders = Contenders::new(None, &Default::default())?;
    let chosen = choose(&source, wanted, &contenders).filter(|(_, it)| it.tally.fits());
    let recipe = chosen.map_or_else(|| fallback(&source, wanted), |(recipe, _)| recipe);
    let transcript = Transcript::read(&source, &recipe)?;
    let capture = &transcript.capture;
    if capture.is_empty() || recipe.reading == Reading::Raw && wanted.is_none() {
        return Err(no_bytes(text));
    }

    let words = words(text, &transcript);
    if let Some(slip) = slip(text, &words, &transcript) {
        return Err(slip);
    }
    let pieces = capture.last_pieces(capture.len());
    let bytes = pieces.flat_map(|piece| piece.chars.bytes).copied().collect();
    Ok(Written { bytes, how: Some(transcript.describe() + &left_out(&words)) })
}

/// Hex and separators alone, where no protocol's opinion is needed.
fn bare_hex(text: &str) -> Option<Vec<u8>> {
    // Beside other words, `01:02:03` would be a time.
    let is_one_word = text.split_whitespace().count() == 1 && !text.starts_with(':');
    let is_separator = |it: char| it.is_whitespace() || it == ',' || it == ':' && is_one_word;
    let groups = text.split(is_separator).filter(|group| !group.is_empty());
    let groups: Vec<_> = groups.map(|it| it.strip_prefix("0x").unwrap_or(it)).collect();
    // On several lines, a longer group may be a dump's offset.
    let is_one_line = !text.trim().contains('\n');
    let is_plain = |group: &&str| match group.len() {
        0 => false,
        1 | 2 => true,
        len => len % 2 == 0 && is_one_line,
    };
    if !groups.iter().all(is_plain) {
        return None;
    }
    let pairs = groups.iter().flat_map(|group| group.as_bytes().chunks(2));
    let value = |byte: u8, &digit: &u8| Some(byte << 4 | char::from(digit).to_digit(16)? as u8);
    pairs.map(|pair| pair.iter().try_fold(0, value)).collect()
}

fn no_bytes(text: &str) -> Error {
    match text.split_whitespace().find(|word| bare_hex(word).is_none()) {
        Some(word) => not_bytes(word),
        None => Error::NoBytes,
    }
}

fn not_bytes(word: &str) -> Error {
    const MOST_QUOTED: usize = 24;
    let quoted = word.chars().take(MOST_QUOTED).collect();
    match word.bytes().all(|it| it.is_ascii_hexdigit()) && word.len() % 2 == 1 {
        true => Error::OddDigits(quoted),
        false => Error::NotBytes(quoted),
    }
}

/// A run of letters and digits.
struct Word<'a> {
    text: &'a str,
    is_read: bool,
}

fn words<'a>(text: &'a str, transcript: &Transcript) -> Vec<Word<'a>> {
    let mut is_read = vec![false; text.len()];
    for lane in [None, Some(Direction::Tx), Some(Direction::Rx)] {
        let all = 0..transcript.capture.lane(lane).chars().bytes.len();
        for Range { start, end } in transcript.text_of(lane, all) {
            is_read.iter_mut().take(end).skip(start).for_each(|it| *it = true);
        }
    }
    let words = text.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty());
    let word = |word: &'a str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        Word { text: word, is_read: is_read[start..start + word.len()].contains(&true) }
    };
    words.map(word).collect()
}

/// A mistyped byte among the others, or at the end of a single line of them.
fn slip(text: &str, words: &[Word], transcript: &Transcript) -> Option<Error> {
    if let Some(slip) = transcript.slips.first() {
        return Some(Error::Slip(slip.replace("was left out", "cannot be read")));
    }
    let is_numbers = matches!(transcript.reading, Reading::Hex | Reading::Decimal);
    if !is_numbers || text.trim().contains('\n') {
        return None;
    }
    let unread = words.iter().skip_while(|word| !word.is_read).find(|word| !word.is_read)?.text;
    if unread.starts_with("0x") {
        return Some(Error::Slip(format!(
            "`{unread}` is not in the notation of the bytes before it"
        )));
    }
    let stands_alone = text.split_whitespace().any(|word| word == unread);
    (stands_alone && unread.len() <= 3).then(|| not_bytes(unread))
}

fn left_out(words: &[Word]) -> String {
    let unread: Vec<_> = words.iter().filter(|word| !word.is_read).map(|word| word.text).collect();
    match unread.len() {
        0 => String::new(),
        1..=MOST_NAMED_WORDS => format!(", leaving out `{}`", unread.join(" ")),
        count => format!(", leaving out {count} words"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notations_are_read_without_any_protocol() {
        let texts = [
            "31 0A FF 7C 05",
            "310aff7c05",
            "31 A FF 7C 5",
            "0x31, 0x0A,\n0xFF, 0x7C, 0x5",
            "31-0A-FF-7C-05",
            "31:0A:FF:7C:05",
            "[31][0A][FF][7C][05]",
            "uint8_t frame[5] = {0x31, 0x0A, 0xFF, 0x7C, 0x05};",
            r"b'1\n\xff|\x05'",
            "49, 10, 255, 124, 5",
            "0x31, 10, 0xFF, 0x7C, 5",
            "uint8_t frame[] = {49, 10, 0xFF, 124, 0x05};",
            "00110001 00001010 11111111 01111100 00000101",
            "0000   31 0a ff 7c 05",
            "00000000  31 0a ff 7c 05                                    |1..|.|\n00000005",
            "000000 31 0a ff 7c 05\n000005",
            "00000000: 310a ff7c 05                             1..|.",
            "0000000 0a31 7cff 0005\n0000005",
            "0000000 061 012 377 174 005\n0000005",
            "10:00:00.000 TX: 31 0A FF\n10:00:00.020 RX: 7C 05",
        ];
        for text in texts {
            let bytes = read_bytes(text, None).map(|written| written.bytes);
            assert_eq!(bytes, Ok(vec![0x31, 0x0A, 0xFF, 0x7C, 0x05]), "{text}");
        }
    }

    #[test]
    fn a_dump_loses_its_offsets_and_its_text() {
        let dump = "00000000: 3132 3334 3536 3738 3930 3132 3334 3536  1234567890123456\n\
                    00000010: 3738                                     78";
        assert_eq!(read_bytes(dump, None).unwrap().bytes, b"123456789012345678");
    }

    #[test]
    fn leading_zeros_are_data_unless_they_look_like_an_offset() {
        for text in ["0000 0000 0002 01 07", "0000 00 00 00 02 01 07", "00000000 0002 0107"] {
            assert_eq!(read_bytes(text, None).unwrap().bytes, [0, 0, 0, 0, 0, 2, 1, 7], "{text}");
        }
    }

    #[test]
    fn a_named_notation_overrules_hex() {
        assert_eq!(
            read_bytes("10 20 30 40", Some(Reading::Decimal)).unwrap().bytes,
            [10, 20, 30, 40]
        );
        assert_eq!(read_bytes("MTIzNDU2Nzg5", Some(Reading::Base64)).unwrap().bytes, b"123456789");
    }

    #[test]
    fn what_is_left_out_is_said() {
        assert_eq!(read_bytes("01 02", None).unwrap().how, None);
        let how = read_bytes("sent: 01 02 03", None).unwrap().how.unwrap();
        assert!(how.ends_with("leaving out `sent`"), "{how}");
    }

    #[test]
    fn a_mistyped_byte_is_an_error() {
        let cases = [
            ("01 03 0G 6B 00", "`0G`"),
            ("01 03 00 6G", "`6G`"),
            ("0103006B0", "odd number of digits"),
            ("{1, 3, 0, 0x6B, 300}", "`0x6B`"),
            ("01 03 0 6B0", "`6B0`"),
            ("hello", "`hello`"),
        ];
        for (text, expected) in cases {
            let error = read_bytes(text, None).unwrap_err().to_string();
            assert!(error.contains(expected), "{text}: {error}");
        }
    }
}
