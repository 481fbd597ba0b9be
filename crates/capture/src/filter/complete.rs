//! What could be typed next.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Fields;
use super::fields::Known;
use super::operand::Origin;
use super::side::split_index;
use super::token::{Kind, Token, tokens};

const ORDERS: [(&str, &str); 3] =
    [(">", "is more than"), ("<", "is less than"), ("in", "is among, as in 1, 3, 5..9")];

/// A word to put into a filter.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Completion {
    /// The bytes of the filter's text that it takes the place of.
    pub at: Range<usize>,
    /// The word, with what must follow it.
    pub text: String,
    /// What it means.
    pub help: String,
}

impl Fields {
    /// The words that fit at the end of `before`, which is a filter's text up to the caret.
    pub fn complete(&self, before: &str) -> Vec<Completion> {
        let Ok(mut tokens) = tokens(before) else { return Vec::new() };
        let is_unfinished = |token: &mut Token| {
            let is_word = token.text.starts_with(char::is_alphanumeric);
            token.at.end == before.len() && is_word && token.kind != Kind::Quoted
        };
        let start = tokens.pop_if(is_unfinished).map_or(before.len(), |token| token.at.start);
        let typed = before[start..].to_lowercase();

        let mut words = self.words_after(&tokens);
        words.retain(|(word, _)| word.to_lowercase().starts_with(&typed) && word.trim() != typed);
        let completion = |(text, help): (_, &str)| Completion {
            at: start..before.len(),
            text,
            help: help.into(),
        };
        words.into_iter().map(completion).collect()
    }

    fn words_after(&self, tokens: &[Token]) -> Vec<(String, &str)> {
        let known = |name: &Token| self.find(split_index(name.text).0);
        let spaced = |(word, help)| (format!("{word} "), help);
        let joins = || [("and", "both must hold"), ("or", "either may hold")].map(spaced).into();
        match tokens {
            [.., name, sign] if sign.kind.compares() => {
                let choices = known(name).map(|it| self.choices(&it.origin)).unwrap_or_default();
                choices.into_iter().map(|word| spaced((word, ""))).collect()
            }
            [.., sign, _] if sign.kind.compares() => joins(),
            [.., last] if matches!(last.kind, Kind::Word | Kind::Quoted | Kind::Close) => {
                match known(last).filter(|it| !matches!(it.origin, Origin::Flag(_))) {
                    Some(field) => signs(field).into_iter().map(spaced).collect(),
                    None => joins(),
                }
            }
            _ => {
                let names = self.reachable().map(|it| match it.origin {
                    Origin::Area(_) => (format!("{}[", it.name), &*it.help),
                    _ => spaced((&it.name, &it.help)),
                });
                names.chain([spaced(("not", "the opposite"))]).collect()
            }
        }
    }
}

fn signs(field: &Known) -> Vec<(&'static str, &'static str)> {
    let mut signs = vec![("==", "is"), ("!=", "is not")];
    match field.takes.number {
        true => signs.extend(ORDERS),
        false => signs.insert(0, ("contains", "has this in it")),
    }
    signs
}
