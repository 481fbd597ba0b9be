//! The field on the left of a comparison, and which values suit it.

use std::ops::Range;

use super::fields::Takes;
use super::literal::{Literal, Number};
use super::operand::{Operand, Origin};
use super::test::{Relation, Test};
use super::token::Token;
use super::{Fields, Mistake};

pub struct Side<'a> {
    name: &'a str,
    pub operand: Operand,
    pub takes: Takes,
}

impl<'a> Side<'a> {
    pub fn new(token: &Token<'a>, fields: &Fields) -> Result<Self, Mistake> {
        let wrong = |text: String| Mistake::new(token.at.clone(), text);
        let (name, index) = split_index(token.text);
        let index = index.map(|index| match index.strip_suffix(']').and_then(Number::parse) {
            Some(Number::Whole(index @ 0..=0xFFFF)) => Ok(index as usize),
            _ => Err(wrong(format!("an index is a number from 0, as in {name}[0]"))),
        });
        let index = index.transpose()?;
        let (origin, takes) = match (fields.find(name), fields.nearest(name)) {
            (Some(known), _) => (known.origin.clone(), known.takes),
            _ if fields.is_open => (Origin::Field(name.into()), Takes::ANYTHING),
            (_, Some(near)) => {
                return Err(wrong(format!("there is no field `{name}`; try `{near}`")));
            }
            _ => return Err(wrong(format!("this protocol has no field `{name}`"))),
        };
        let takes = match (&origin, index) {
            (Origin::Area(_), None) => {
                return Err(wrong(format!("give an address, as in {name}[0]")));
            }
            (Origin::Field(_), _) if takes == Takes::default() => Takes::ANYTHING,
            (_, None) => takes,
            (Origin::Area(_) | Origin::Bytes | Origin::Field(_), _) => Takes::NUMBER,
            _ => return Err(wrong(format!("`{name}` is no list"))),
        };
        Ok(Self { name, operand: Operand { origin, index }, takes })
    }

    pub fn literal(&self, word: &str) -> Literal {
        match self.operand.origin {
            Origin::Flag(_) if word.eq_ignore_ascii_case("true") => Literal::word("1"),
            Origin::Flag(_) if word.eq_ignore_ascii_case("false") => Literal::word("0"),
            Origin::Time | Origin::Delay => Literal::time(word),
            _ => Literal::word(word),
        }
    }

    /// The test of this field against values that are written `at`.
    pub fn compared(
        &self,
        wanted: Vec<(Relation, Literal)>,
        at: Range<usize>,
    ) -> Result<Test, Mistake> {
        match wanted.iter().find_map(|(relation, literal)| self.misfit(*relation, literal)) {
            Some(takes) => Err(Mistake::new(at, format!("`{}` takes {takes}", self.name))),
            None => Ok(Test::Compare(self.operand.clone(), wanted)),
        }
    }

    /// What the field takes, if `literal` is not that.
    fn misfit(&self, relation: Relation, literal: &Literal) -> Option<&'static str> {
        let Takes { number, bytes, text } = self.takes;
        let (is_number, is_bytes) = (literal.number.is_some(), literal.characters.is_some());
        let is_among = |words: [&str; 2]| words.contains(&&*literal.text);
        let (fits, wanted) = match self.operand.origin {
            Origin::Flag(_) => (is_among(["0", "1"]), "true or false"),
            Origin::Time | Origin::Delay => (is_number, "a time, such as 50ms or 2s"),
            Origin::Direction => (is_among(["tx", "rx"]), "tx or rx"),
            Origin::Role => (is_among(["request", "response"]), "request or response"),
            Origin::Bytes if bytes && relation.is_order() => (false, "== or contains"),
            _ if relation.is_order() => (is_number, "a number here"),
            _ if text => (true, ""),
            _ if bytes => (is_bytes, "hex, such as 01 03, or text in quotes"),
            _ => (number && is_number, "a number, in decimal or after 0x"),
        };
        (!fits).then_some(wanted)
    }
}

/// `values[0]` as `values` and `0]`.
pub fn split_index(word: &str) -> (&str, Option<&str>) {
    word.split_once('[').map_or((word, None), |(name, index)| (name, Some(index)))
}
