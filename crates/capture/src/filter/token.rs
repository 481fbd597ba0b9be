//! Cuts a filter's text into words and signs.

use std::ops::Range;

use super::Mistake;
use super::test::Relation;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Word,
    /// Its text is what stands between the quotes.
    Quoted,
    Relation(Relation),
    NotEqual,
    In,
    And,
    Or,
    Not,
    Open,
    Close,
    Comma,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: Range<usize>,
}

/// A sign stands before any that it starts with.
const SIGNS: [(&str, Kind); 17] = [
    ("==", Kind::Relation(Relation::Equal)),
    ("=", Kind::Relation(Relation::Equal)),
    ("!=", Kind::NotEqual),
    ("<=", Kind::Relation(Relation::AtMost)),
    (">=", Kind::Relation(Relation::AtLeast)),
    ("<", Kind::Relation(Relation::Less)),
    (">", Kind::Relation(Relation::More)),
    ("&&", Kind::And),
    ("&", Kind::And),
    ("||", Kind::Or),
    ("|", Kind::Or),
    ("!", Kind::Not),
    ("(", Kind::Open),
    ("{", Kind::Open),
    (")", Kind::Close),
    ("}", Kind::Close),
    (",", Kind::Comma),
];

const KEYWORDS: [(&str, Kind); 5] = [
    ("and", Kind::And),
    ("or", Kind::Or),
    ("not", Kind::Not),
    ("in", Kind::In),
    ("contains", Kind::Relation(Relation::Contains)),
];

/// A phone's keyboard makes the curly ones.
const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

impl Kind {
    /// Whether it stands between a field and a value.
    pub fn compares(self) -> bool {
        matches!(self, Self::Relation(_) | Self::NotEqual | Self::In)
    }
}

pub fn tokens(text: &str) -> Result<Vec<Token<'_>>, Mistake> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let start = text.len() - rest.len();
        let unclosed = || Mistake::new(start..text.len(), "the quote is not closed");
        let (kind, inner, len) = first(rest).ok_or_else(unclosed)?;
        tokens.push(Token { kind, text: inner, at: start..start + len });
        rest = rest[len..].trim_start();
    }
    Ok(tokens)
}

/// The kind, text and length of the token that starts `rest`.
fn first(rest: &str) -> Option<(Kind, &str, usize)> {
    if let Some(&(sign, kind)) = SIGNS.iter().find(|(sign, _)| rest.starts_with(sign)) {
        return Some((kind, sign, sign.len()));
    }
    if let Some(&(open, close)) = QUOTES.iter().find(|(open, _)| rest.starts_with(*open)) {
        let (inner, after) = rest[open.len_utf8()..].split_once(close)?;
        return Some((Kind::Quoted, inner, rest.len() - after.len()));
    }
    let ends_word = |letter: char| {
        letter.is_whitespace() || SIGNS.iter().any(|(sign, _)| sign.starts_with(letter))
    };
    let word = &rest[..rest.find(ends_word).unwrap_or(rest.len())];
    let keyword = KEYWORDS.iter().find(|(keyword, _)| word.eq_ignore_ascii_case(keyword));
    Some((keyword.map_or(Kind::Word, |(_, kind)| *kind), word, word.len()))
}
