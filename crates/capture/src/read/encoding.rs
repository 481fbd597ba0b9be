//! From the bytes of a file to text.

use super::code_pages::{self, UTF_8};
use super::vocabulary;
use crate::Error;

/// The largest input that is held whole, in bytes. A [`Loading`](crate::Loading) takes more.
pub const MAX_INPUT: usize = 64 << 20;

/// How much of a file its encoding is guessed from.
const SAMPLE: usize = 64 << 10;

const UTF_16LE: &str = "UTF-16LE";
const UTF_16BE: &str = "UTF-16BE";
const WESTERN: &str = "windows-1252";
/// In the order in which they are tried.
const CODE_PAGES: [&str; 5] = ["GBK", "Shift_JIS", "Big5", "EUC-KR", "windows-1251"];

/// What someone pasted or opened.
#[derive(Clone, Debug)]
pub struct Source {
    text: Option<String>,
    /// The bytes, where they are not those of `text`.
    bytes: Option<Vec<u8>>,
    encoding: String,
}

impl Source {
    /// A paste.
    pub fn from_text(text: String) -> Result<Self, Error> {
        check_size(text.len())?;
        Ok(Self { text: Some(text), bytes: None, encoding: UTF_8.into() })
    }

    /// A file, binary or text. Its encoding is guessed unless it is named.
    pub fn from_bytes(bytes: Vec<u8>, encoding: Option<&str>) -> Result<Self, Error> {
        check_size(bytes.len())?;
        let unknown = |name: &str| Error::UnknownEncoding(name.into());
        let is_guessed = encoding.is_none();
        let encoding = match encoding {
            Some(label) => name_for(label).ok_or_else(|| unknown(label))?,
            None => guess(&bytes).into(),
        };
        let decode = |bytes| code_pages::decode(&encoding, bytes).ok_or_else(|| unknown(&encoding));
        if is_guessed && !looks_like_text(&decode(&bytes[..bytes.len().min(SAMPLE)])?) {
            return Ok(Self { text: None, bytes: Some(bytes), encoding: UTF_8.into() });
        }
        let text = decode(&bytes)?.into_owned();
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
    pub(crate) fn unusual_encoding(&self) -> Option<&str> {
        (self.encoding != UTF_8).then_some(&self.encoding)
    }
}

fn check_size(len: usize) -> Result<(), Error> {
    if len > MAX_INPUT { Err(Error::TooLarge) } else { Ok(()) }
}

/// The usual ones are spelled the same, whoever lends them.
fn name_for(label: &str) -> Option<String> {
    let name = code_pages::name_for(label)?;
    let mut usual = [UTF_8, UTF_16LE, UTF_16BE].into_iter().chain(CODE_PAGES);
    Some(usual.find(|usual| usual.eq_ignore_ascii_case(&name)).map_or(name, String::from))
}

fn guess(bytes: &[u8]) -> &'static str {
    match bytes {
        [0xEF, 0xBB, 0xBF, ..] => return UTF_8,
        [0xFF, 0xFE, ..] => return UTF_16LE,
        [0xFE, 0xFF, ..] => return UTF_16BE,
        _ => {}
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
    let makes_sense = |name: &&str| {
        let text = code_pages::decode(name, sample).unwrap_or_default();
        vocabulary::has_foreign_word(&text) || text.contains(['，', '：', '。'])
    };
    CODE_PAGES.into_iter().find(makes_sense).unwrap_or(WESTERN)
}

fn looks_like_text(text: &str) -> bool {
    text.chars().filter(is_binary).count() * 20 <= text.len()
}

/// Whether a character has no place in a log.
pub fn is_binary(letter: &char) -> bool {
    letter.is_control() && !"\t\n\r\x0C\x1B".contains(*letter)
}
