//! Reads the words and arrows that come before some bytes.

use std::ops::Range;

use wirebench_protocol::Role;

use super::page::{Line, Page};
use super::vocabulary::{FOREIGN, Meaning, meaning};
use crate::Direction;

/// Longer than any word of the vocabulary.
const LONGEST_WORD: usize = 16;
/// With this many words such as "the" and "and", a line is a sentence.
const PROSE: u8 = 2;

/// What the start of a line says about the bytes after it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Label {
    /// Stands for its words, less numbers and directions. Lines of one kind share it.
    pub id: u32,
    /// It has a word or a number, and not just a time and punctuation.
    pub has_words: bool,
    /// A direction in a word such as "TX" or "received".
    pub word: Option<Direction>,
    /// A direction in "read" or "write".
    pub verb: Option<Direction>,
    /// A direction in an arrow, in brackets, or in a dump's indentation.
    pub mark: Option<Direction>,
    /// The mark can hardly be decoration, even if its opposite never appears.
    pub mark_is_bold: bool,
    pub role: Option<Role>,
    /// The bytes are no reprint, even if they repeat others.
    pub again: bool,
    prose_words: u8,
}

/// Mixes `bytes` into a hash (FNV-1a), which is the same on every machine.
pub fn mix(hash: u32, bytes: &[u8]) -> u32 {
    bytes.iter().fold(hash, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

impl Label {
    /// The direction that a column's heading or a short tag names.
    pub fn direction_in(text: &[u8]) -> Option<Direction> {
        let mut label = Self::default();
        label.read(text);
        label.word.filter(|_| words(text).count() <= 4)
    }

    /// What a line with no bytes says about the lines below it.
    pub fn of_header(page: &Page, line: &Line) -> Self {
        let text = page.blanked(line.text.range()).trim_ascii_start();
        let mut label = Self::default();
        let is_comment_or_command = matches!(text, [b'/', b'/' | b'*', ..] | [b'$', b' ', ..]);
        if is_comment_or_command {
            return label;
        }
        label.read_on(line, text);
        if label.is_prose() {
            label.forget_directions();
        }
        // Here "Read Request" names the call that got the bytes below, and not their function.
        if label.role.is_some() && !label.is_prose() {
            label.verb = words(text).find_map(|word| match lookup(&text[word]) {
                Some(Meaning::Verb(direction)) => Some(direction),
                _ => None,
            });
        }

        // A lone arrow counts only where it opens the line; with a time, it is no quotation mark.
        let opens = matches!(text, [b'<' | b'>', ..]);
        let is_long = stretches(text).any(|arrow| arrow.len() > 1);
        label.mark = label.mark.filter(|_| opens || is_long);
        label.mark_is_bold |= opens && line.time.is_some();
        label
    }

    pub fn names_a_direction(&self) -> bool {
        self.word.or(self.verb).or(self.mark).is_some()
    }

    pub fn is_prose(&self) -> bool {
        self.prose_words >= PROSE
    }

    pub fn forget_directions(&mut self) {
        (self.word, self.verb) = (None, None);
    }

    /// Takes in some more of `line`.
    pub fn read_on(&mut self, line: &Line, text: &[u8]) {
        if text.is_empty() {
            return;
        }
        // In source code, the name of a variable says nothing of the wire.
        let (name, rest) =
            text.split_at(assignment(text).filter(|_| line.time.is_none()).unwrap_or(0));
        let directions = (self.word, self.verb);
        self.read(name);
        (self.word, self.verb) = directions;
        self.read(rest);
    }

    fn read(&mut self, text: &[u8]) {
        if text.is_empty() {
            return;
        }
        let mut last = None;
        for word in words(text) {
            let meaning = self.meaning_in_context(text, &word);
            match (last, meaning) {
                // "Read request" and "write single register" name operations.
                (Some(Meaning::Verb(_)), Some(role @ Meaning::Role(_))) => {
                    self.verb = None;
                    self.note(role);
                }
                (_, Some(Meaning::Operation)) => self.verb = None,
                // "RX/TX" and "send_and_receive" name both, and so neither.
                (Some(Meaning::Label(one)), Some(Meaning::Label(other))) if one != other => {
                    self.word = None
                }
                (_, Some(meaning)) => self.note(meaning),
                (_, None) if touches_digit(text, &word) => {}
                (_, None) => self.id = mix(self.id, &text[word.clone()]),
            }
            self.has_words = true;
            let is_joined = !text[word.end..].starts_with(b":");
            last = if text[word].eq_ignore_ascii_case(b"and") {
                last
            } else {
                meaning.filter(|_| is_joined)
            };
        }
        self.has_words |= text.iter().any(u8::is_ascii_digit);
        if !text.is_ascii() {
            self.read_foreign(&String::from_utf8_lossy(text));
        }
        self.read_arrows(text);
    }

    fn meaning_in_context(&self, text: &[u8], word: &Range<usize>) -> Option<Meaning> {
        let next = text[word.end..].trim_ascii_start().first().copied();
        let is_last = !text[word.end..].iter().any(u8::is_ascii_alphanumeric);
        let is_whole = !touches_digit(text, word);
        let word = &text[word.clone()];
        let is_capitals = word.iter().all(u8::is_ascii_uppercase);
        let is_heading = next == Some(b':') || is_capitals;
        let stands_alone = !self.has_words && next.is_none_or(|next| b":-=<>".contains(&next));
        // "I" is also a log level.
        let is_pronoun = next.is_some_and(|next| next.is_ascii_lowercase() || next == b'\'');
        // Capitals hide where the words of AT+CIPSEND start.
        let inner = || {
            word.windows(4)
                .filter(|_| is_capitals)
                .find_map(|part| lookup(part).filter(|it| matches!(it, Meaning::Label(_))))
        };
        match lookup(word).or_else(inner)? {
            Meaning::Initial(direction) => {
                (is_capitals && is_last && is_whole).then_some(Meaning::Verb(direction))
            }
            Meaning::Heading(direction) => is_heading.then_some(Meaning::Label(direction)),
            Meaning::Party(role) => stands_alone.then_some(Meaning::Role(role)),
            Meaning::Speaker => is_pronoun.then_some(Meaning::Speaker),
            meaning => Some(meaning),
        }
    }

    fn note(&mut self, meaning: Meaning) {
        match meaning {
            Meaning::Label(direction) | Meaning::Heading(direction) => self.word = Some(direction),
            Meaning::Verb(direction) | Meaning::Initial(direction) => self.verb = Some(direction),
            Meaning::Role(role) | Meaning::Party(role) => self.role = Some(role),
            Meaning::Again => self.again = true,
            Meaning::Operation => {}
            Meaning::Prose => self.prose_words = self.prose_words.saturating_add(1),
            Meaning::Speaker => self.prose_words = PROSE,
        }
    }

    fn read_foreign(&mut self, text: &str) {
        self.has_words |= text.chars().any(char::is_alphabetic);
        let found =
            FOREIGN.iter().filter_map(|(word, meaning)| Some((text.rfind(word)?, *meaning)));
        if let Some((_, meaning)) = found.max_by_key(|(at, _)| *at) {
            self.note(meaning);
        }
    }

    fn read_arrows(&mut self, text: &[u8]) {
        for arrow in stretches(text) {
            let (before, after) = (&text[..arrow.start], &text[arrow.end..]);
            // A single one that touches a word is a bracket, as in "<inf>" or "<Buffer".
            let is_bracket = match text[arrow.clone()] {
                [b'>'] => before.last().is_some_and(|byte| !b" \t]),;\"".contains(byte)),
                [b'<'] => after.first().is_some_and(|byte| !b" \t[(,;:\"".contains(byte)),
                _ => false,
            };
            let heads = |head| text[arrow.clone()].iter().filter(|&&byte| byte == head).count();
            let (direction, is_bold) = match (heads(b'>'), heads(b'<')) {
                _ if is_bracket => continue,
                // "->" is also how the Arduino IDE ends a time stamp, and ">" how mail quotes.
                (rightward @ 1.., 0) => (Direction::Tx, rightward > 1),
                (0, 1..) => (Direction::Rx, true),
                _ => continue,
            };
            self.mark = Some(direction);
            self.mark_is_bold = is_bold && !after.iter().any(u8::is_ascii_alphanumeric);
        }
    }
}

fn lookup(word: &[u8]) -> Option<Meaning> {
    let mut buffer = [0; LONGEST_WORD];
    let lowercase = buffer.get_mut(..word.len())?;
    lowercase.copy_from_slice(word);
    lowercase.make_ascii_lowercase();
    meaning(lowercase)
}

/// The words of `text`, also those inside `snake_case` and `CamelCase`.
fn words(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let same_word = |one: &u8, next: &u8| {
        let is_hump = one.is_ascii_lowercase() && next.is_ascii_uppercase();
        one.is_ascii_alphabetic() && next.is_ascii_alphabetic() && !is_hump
    };
    chunks(text, same_word).filter(|word| text[word.start].is_ascii_alphabetic())
}

/// The stretches of `text` that could be arrows.
fn stretches(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let is_part = |byte: &u8| b"<>-=".contains(byte);
    let has_head =
        |stretch: &Range<usize>| text[stretch.clone()].iter().any(|it| b"<>".contains(it));
    chunks(text, move |one, next| is_part(one) == is_part(next)).filter(has_head)
}

/// Like [`slice::chunk_by`], but it gives ranges.
pub fn chunks(
    text: &[u8],
    joins: impl FnMut(&u8, &u8) -> bool,
) -> impl Iterator<Item = Range<usize>> {
    text.chunk_by(joins).scan(0, |end, chunk| {
        *end += chunk.len();
        Some(*end - chunk.len()..*end)
    })
}

/// Such a word is part of a number or an address, and changes from line to line.
fn touches_digit(text: &[u8], word: &Range<usize>) -> bool {
    text[..word.start].last().into_iter().chain(text.get(word.end)).any(u8::is_ascii_digit)
}

/// Where the `=` of an assignment in source code stands.
fn assignment(text: &[u8]) -> Option<usize> {
    let at = text.windows(2).position(|pair| matches!(pair, b" =" | b":=" | b"]="))?;
    let value = text[at + 2..].trim_ascii_start().first()?;
    (b"{[(".contains(value) || value.is_ascii_alphabetic()).then_some(at)
}
