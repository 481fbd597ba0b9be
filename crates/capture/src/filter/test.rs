//! A parsed filter, and how it judges a row.

use std::cmp::Ordering;

use wirebench_protocol::{Chars, Value};

use super::literal::{Literal, Number};
use super::operand::{Flag, Operand, Origin, Subject};

#[derive(Clone, Debug)]
pub enum Test {
    All(Vec<Test>),
    Any(Vec<Test>),
    Not(Box<Test>),
    Flag(Flag),
    /// In lower case.
    Mentions(String),
    /// The row has this field.
    Has(Operand),
    /// The field, or any item of it, is in each of these relations.
    Compare(Operand, Vec<(Relation, Literal)>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Equal,
    Less,
    AtMost,
    More,
    AtLeast,
    Contains,
}

impl Default for Test {
    fn default() -> Self {
        Self::All(Vec::new())
    }
}

impl Test {
    pub fn holds(&self, subject: &Subject) -> bool {
        match self {
            Self::All(tests) => tests.iter().all(|test| test.holds(subject)),
            Self::Any(tests) => tests.iter().any(|test| test.holds(subject)),
            Self::Not(test) => !test.holds(subject),
            Self::Flag(flag) => flag.holds(subject),
            Self::Mentions(words) => subject.mentions(words),
            Self::Has(Operand { origin: Origin::Bytes, index: None }) => {
                subject.item.row().is_some()
            }
            Self::Has(operand) => operand.read(subject).is_some(),
            Self::Compare(Operand { origin: Origin::Bytes, index: None }, wanted) => {
                subject.item.row().is_some_and(|row| {
                    let fits =
                        |chars| wanted.iter().all(|(it, literal)| it.of_chars(chars, literal));
                    fits(row.chars()) || fits(row.unspell(0..row.range().len())[..].into())
                })
            }
            Self::Compare(operand, wanted) => {
                operand.read(subject).is_some_and(|(value, note)| fits(&value, note, wanted))
            }
        }
    }
}

fn fits(value: &Value, note: &str, wanted: &[(Relation, Literal)]) -> bool {
    match value {
        Value::List(items) => items.iter().any(|item| fits(item, "", wanted)),
        Value::Record(entries) => entries.iter().any(|(_, entry)| fits(entry, "", wanted)),
        _ => wanted.iter().all(|(relation, literal)| relation.holds(value, note, literal)),
    }
}

impl Relation {
    pub fn is_order(self) -> bool {
        !matches!(self, Self::Equal | Self::Contains)
    }

    fn holds(self, value: &Value, note: &str, literal: &Literal) -> bool {
        match (value, Number::of(value).zip(literal.number)) {
            (_, Some((own, wanted))) => own.compare(wanted).is_some_and(|it| self.of_order(it)),
            (Value::Bytes(bytes), _) => self.of_chars(bytes[..].into(), literal),
            (Value::Text(text), _) => self.of_text(text, literal),
            _ => !note.is_empty() && self.of_text(note, literal),
        }
    }

    fn of_order(self, order: Ordering) -> bool {
        match self {
            Self::Equal | Self::Contains => order.is_eq(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::More => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }

    /// Text protocols spell their numbers out, so such text is ordered as its number.
    fn of_text(self, text: &str, literal: &Literal) -> bool {
        let text = text.to_lowercase();
        match (self, Number::parse(text.trim()).zip(literal.number)) {
            (Self::Contains, _) => text.contains(&literal.text),
            (_, Some((own, wanted))) => own.compare(wanted).is_some_and(|it| self.of_order(it)),
            _ => self == Self::Equal && text == literal.text,
        }
    }

    fn of_chars(self, chars: Chars, literal: &Literal) -> bool {
        let Some(wanted) = &literal.characters else {
            return self.of_text(&String::from_utf8_lossy(chars.bytes), literal);
        };
        let is_at = |start: usize| {
            let own = chars.slice(start..start + wanted.len()).values();
            own.zip(wanted).all(|(own, &wanted)| own == wanted || own & 0xFF == wanted)
        };
        match (self, chars.bytes.len().checked_sub(wanted.len())) {
            (Self::Equal, Some(0)) => is_at(0),
            (Self::Contains, Some(last)) => (0..=last).any(is_at),
            _ => false,
        }
    }
}
