//! What a name in a filter stands for, and how it is read from a row.

use std::borrow::Cow;
use std::cell::OnceCell;

use wirebench_protocol::{Dissection, Role, Value};

use super::literal::Number;
use crate::{Direction, Frame, Item, Micros, Row};

/// An item that is being judged. Dissecting costs most, so it is done only when a test needs it.
pub struct Subject<'a> {
    pub item: Item<'a>,
    dissection: OnceCell<Option<Dissection>>,
}

impl<'a> Subject<'a> {
    pub fn new(item: Item<'a>) -> Self {
        Self { item, dissection: OnceCell::new() }
    }

    fn frame(&self) -> Option<Frame<'a>> {
        self.item.frame()
    }

    fn dissection(&self) -> Option<&Dissection> {
        self.dissection.get_or_init(|| self.frame().map(Frame::explain)).as_ref()
    }

    fn summary(&self) -> &str {
        match (self.item, self.dissection()) {
            (Item::Fault { fault, .. }, _) => fault.explain().0,
            (_, Some(dissection)) => &dissection.summary,
            _ => "stray bytes",
        }
    }

    /// Whether its summary, or one of its problems, has these lower-case words.
    pub fn mentions(&self, words: &str) -> bool {
        let problems =
            self.dissection().into_iter().flat_map(|it| &it.problems).map(|it| &*it.text);
        let mut texts: Vec<_> = problems.collect();
        texts.push(self.summary());
        texts.iter().any(|text| text.to_lowercase().contains(words))
    }
}

/// What is true or false of any row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flag {
    Ok,
    Damaged,
    Stray,
    Fault,
    Problem,
    Refused,
    Unanswered,
    Repeat(crate::Repeat),
    Role(Role),
    Direction(Direction),
}

impl Flag {
    pub fn holds(self, subject: &Subject) -> bool {
        let (row, frame) = (subject.item.row(), subject.frame());
        match self {
            Self::Ok => frame.is_some_and(Frame::is_intact),
            Self::Damaged => frame.is_some_and(|frame| !frame.is_intact()),
            Self::Stray => row.is_some() && frame.is_none(),
            Self::Fault => row.is_none(),
            Self::Problem => subject.item.is_problem(),
            Self::Refused => frame.is_some_and(Frame::is_refusal),
            Self::Unanswered => frame.is_some_and(Frame::is_unanswered),
            Self::Repeat(repeat) => frame.and_then(Frame::repeat) == Some(repeat),
            Self::Role(role) => frame.and_then(Frame::role) == Some(role),
            Self::Direction(direction) => row.and_then(Row::direction) == Some(direction),
        }
    }
}

/// Where a value comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    Flag(Flag),
    Number,
    Answers,
    Device,
    Time,
    Delay,
    Len,
    Bytes,
    Direction,
    Role,
    Message,
    Summary,
    Problems,
    /// A field of the protocol.
    Field(String),
    /// One of the protocol's tables of registers or bits.
    Area(usize),
}

#[derive(Clone, Debug)]
pub struct Operand {
    pub origin: Origin,
    /// Which of a list's items or of some bytes; in an area, which address.
    pub index: Option<usize>,
}

impl Operand {
    pub fn is_time(&self) -> bool {
        matches!(self.origin, Origin::Time | Origin::Delay)
    }

    /// Its value, with what the protocol says that means.
    pub fn read<'s>(&self, subject: &'s Subject) -> Option<(Cow<'s, Value>, &'s str)> {
        let Origin::Field(name) = &self.origin else {
            return Some((Cow::Owned(self.built_in(subject)?), ""));
        };
        let field = subject.dissection()?.named_fields().find(|field| field.name == *name)?;
        match (&field.value, self.index) {
            (value, None) => Some((Cow::Borrowed(value), &field.note)),
            (Value::List(items), Some(index)) => Some((Cow::Borrowed(items.get(index)?), "")),
            (Value::Bytes(bytes), Some(index)) => {
                Some((Cow::Owned(u16::from(*bytes.get(index)?).into()), ""))
            }
            _ => None,
        }
    }

    pub fn number(&self, subject: &Subject) -> Option<f64> {
        let number = match &*self.read(subject)?.0 {
            Value::List(items) => Number::of(items.first()?),
            value => Number::of(value),
        };
        number.map(Number::real)
    }

    fn built_in(&self, subject: &Subject) -> Option<Value> {
        let (row, frame) = (subject.item.row(), subject.frame());
        let count = |count: usize| Value::Number(count as u64);
        let seconds = |time: Micros| Value::Real(time as f64 / 1e6);
        let text = |text: &str| Value::Text(text.into());
        Some(match self.origin {
            Origin::Flag(flag) => count(flag.holds(subject).into()),
            Origin::Number => count(frame?.number()),
            Origin::Answers => count(frame?.answers()?.number()),
            Origin::Device => frame?.device()?.into(),
            Origin::Time => seconds(subject.item.time()?),
            Origin::Delay => seconds(frame?.delay()?),
            Origin::Len => count(row?.chars().bytes.len()),
            Origin::Bytes => row?.chars().values().nth(self.index?)?.into(),
            Origin::Direction => text(row?.direction()?.name()),
            Origin::Role => text(frame?.role()?.name()),
            Origin::Message => text(&subject.dissection()?.message),
            Origin::Summary => text(subject.summary()),
            Origin::Problems => Value::List(
                subject.dissection()?.problems.iter().map(|it| text(&it.text)).collect(),
            ),
            Origin::Area(area) => {
                let mut accesses = frame?.accesses().into_iter().filter(|it| it.from.area == area);
                accesses.find_map(|access| {
                    let offset = self.index?.checked_sub(access.from.address.into())?;
                    access.items.get(offset).copied().map(Value::from)
                })?
            }
            Origin::Field(_) => return None,
        })
    }
}
