//! From the bytes of a file to text.

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252,
};

use super::vocabulary;
use crate::Error;

/// The largest input that is held whole, in bytes. A [`Loading`](crate::Loading) takes more.
pub const MAX_INPUT: usize = 64 << 20;

/// How much of a file its encoding is guessed from.
const SAMPLE: usize = 64 << 10;

/// What someone pasted or opened.
#[derive(Clone, Debug)]
pub struct Source {
    text: Option<String>,
    /// The bytes, where they are not those of `text`.
    bytes: Option<Vec<u8>>,
    encoding: &'static Encoding,
}

impl Source {
    /// A paste.
    pub fn from_text(text: String) -> Result<Self, Error> {
        check_size(text.len())?;
        Ok(Self { text: Some(text), bytes: None, encoding: UTF_8 })
    }

    /// A file, binary or text. Its encoding is guessed unless it is named.
    pub fn from_bytes(bytes: Vec<u8>, encoding: Option<&str>) -> Result<Self, Error> {
        check_size(bytes.len())?;
        let named = |name: &str| {
            Encoding::for_label(name.as_bytes()).ok_or_else(|| Error::UnknownEncoding(name.into()))
        };
        let is_guessed = encoding.is_none();
        let encoding = encoding.map_or_else(|| Ok(guess(&bytes)), named)?;
        let sample = &bytes[..bytes.len().min(SAMPLE)];
        if is_guessed && !looks_like_text(&encoding.decode(sample).0) {
            return Ok(Self { text: None, bytes: Some(bytes), encoding: UTF_8 });
        }
        let text = encoding.decode_with_bom_removal(&bytes).0.into_owned();
        let bytes = (text.as_bytes() != bytes).then_some(bytes);
        Ok(Self { text: Some(text), bytes, encoding })
    }

    /// A file that is known not to be text.
    pub(crate) fn binary(bytes: Vec<u8>) -> Result<Self, Error> {
        Ok(Self { text: None, bytes: Some(bytes), ..Self::from_text(String::new())? })
    }

    /// The text, unless the input is binary.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// The input as it came.
    pub fn bytes(&self) -> &[u8] {
        self.bytes.as_deref().unwrap_or(self.text().unwrap_or_default().as_bytes())
    }

    /// Whether an offset into the bytes is also one into the text.
    pub(super) fn is_plain_text(&self) -> bool {
        self.bytes.is_none()
    }

    /// The text's encoding, unless it is UTF-8.
    pub(crate) fn unusual_encoding(&self) -> Option<&'static str> {
        (self.encoding != UTF_8).then(|| self.encoding.name())
    }
}

fn check_size(len: usize) -> Result<(), Error> {
    if len > MAX_INPUT { Err(Error::TooLarge) } else { Ok(()) }
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return encoding;
    }
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let is_full_of_ascii = |unit: fn([u8; 2]) -> u16| {
        let units = sample.as_chunks().0.iter().map(|pair| unit(*pair));
        units.filter(|unit| (0x20..0x7F).contains(unit)).count() * 5 > sample.len()
    };
    if is_full_of_ascii(u16::from_le_bytes) {
        return UTF_16LE;
    }
    if is_full_of_ascii(u16::from_be_bytes) {
        return UTF_16BE;
    }

    // A few spoilt bytes, as at the end of a log that was cut off, do not make it another encoding.
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    if good >= 4 * bad {
        return UTF_8;
    }

    // Only labels and punctuation matter, so the right code page is the one in which they appear.
    let makes_sense = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(sample).0;
        vocabulary::has_foreign_word(&text) || text.contains(['，', '：', '。'])
    };
    [GBK, SHIFT_JIS, BIG5, EUC_KR, WINDOWS_1251]
        .into_iter()
        .find(makes_sense)
        .unwrap_or(WINDOWS_1252)
}

fn looks_like_text(text: &str) -> bool {
    text.chars().filter(is_binary).count() * 20 <= text.len()
}

/// Whether a character has no place in a log.
pub fn is_binary(letter: &char) -> bool {
    letter.is_control() && !"\t\n\r\x0C\x1B".contains(*letter)
}
