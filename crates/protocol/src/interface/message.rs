//! Messages described as data, from which forms and command lines are made.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::RangeInclusive;

use crate::{Quantity, Role};

/// A message that can be built.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Message {
    /// Its name on the command line.
    pub name: String,
    /// `None` in a protocol with no master.
    pub role: Option<Role>,
    /// What the user may give, in wire order.
    pub inputs: Vec<Input>,
}

impl Message {
    /// A message from its parts.
    pub(crate) fn new(
        name: &str,
        role: Option<Role>,
        inputs: impl IntoIterator<Item = Input>,
    ) -> Self {
        Self { name: name.into(), role, inputs: inputs.into_iter().collect() }
    }

    /// `(field, text)` pairs that make a valid frame: one for each input that is not derived.
    pub fn example(&self) -> Vec<(String, String)> {
        let given = self.inputs.iter().filter(|input| input.presence != Presence::Derived);
        given.map(|input| (input.name.clone(), input.example.clone())).collect()
    }
}

/// One value of a [`Message`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The name of the [`Field`](crate::Field) that it becomes.
    pub name: String,
    /// Other names that it goes by.
    pub aliases: Vec<String>,
    /// What it takes.
    pub form: Form,
    /// What happens when it is left out.
    pub presence: Presence,
    example: String,
}

/// What an [`Input`] takes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A number in this range, in decimal or after `0x`.
    Number(RangeInclusive<u64>),
    /// A 16-bit number. A negative one is two's complement.
    Word,
    /// `on` or `off`, `1` or `0`.
    Switch,
    /// This many switches, with commas between.
    Switches(RangeInclusive<usize>),
    /// This many 16-bit numbers, with commas between. Negative ones are two's complement.
    Words(RangeInclusive<usize>),
    /// Lists of 16-bit numbers with `/` between them; the text names a list's items.
    Groups(&'static str),
    /// `NUMBER:TEXT` pairs with `/` between them.
    Texts,
    /// This many bytes, as hex or after `text:`.
    Bytes(RangeInclusive<usize>),
    /// A number with a sign, a scale or names. Its value is its raw bits.
    Quantity(Quantity),
}

/// What happens when an [`Input`] is left out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Presence {
    /// It is an error.
    Required,
    /// This text is taken.
    Default(String),
    /// It is worked out. Giving it makes a wrong frame on purpose.
    Derived,
}

impl Input {
    /// A required input.
    pub(crate) fn new(name: &str, form: Form) -> Self {
        let (presence, example) = (Presence::Required, form.example());
        Self { name: name.into(), aliases: Vec::new(), form, presence, example }
    }

    /// A required number.
    pub(crate) fn number(name: &str, range: RangeInclusive<u64>) -> Self {
        Self::new(name, Form::Number(range))
    }

    /// A length or a check: worked out, unless the user gives any value up to `max`.
    pub(crate) fn derived(name: &str, max: u64) -> Self {
        Self { presence: Presence::Derived, ..Self::number(name, 0..=max) }
    }

    /// This input with a default.
    pub(crate) fn or(self, default: &str) -> Self {
        let input = Self { presence: Presence::Default(default.into()), ..self };
        if default.is_empty() { input } else { input.such_as(default) }
    }

    /// This input with a better example than its form's.
    pub(crate) fn such_as(self, example: &str) -> Self {
        Self { example: example.into(), ..self }
    }

    /// This input with another name.
    pub(crate) fn alias(mut self, alias: &str) -> Self {
        self.aliases.push(alias.into());
        self
    }
}

impl Form {
    fn example(&self) -> String {
        match self {
            Self::Number(range) => format!("{}", 1.clamp(*range.start(), *range.end())),
            Self::Quantity(quantity) => quantity.example(),
            Self::Word => "500".into(),
            Self::Switch => "on".into(),
            Self::Switches(_) => "1, 0, 1".into(),
            Self::Words(_) => "10, 20".into(),
            Self::Groups(_) => "1, 0, 2".into(),
            Self::Texts => "0:Acme".into(),
            Self::Bytes(count) => {
                let hello = ["48", "65", "6C", "6C", "6F"];
                let len = hello.len().clamp(*count.start(), *count.end());
                hello.into_iter().cycle().take(len).collect::<Vec<_>>().join(" ")
            }
        }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let count = |range: &RangeInclusive<usize>| match (range.start(), range.end()) {
            (least, most) if least == most => format!("{least}"),
            (least, most) => format!("{least} to {most}"),
        };
        match self {
            Self::Number(range) => write!(f, "{} to {}", range.start(), range.end()),
            Self::Quantity(quantity) => quantity.fmt(f),
            Self::Word => write!(f, "a 16-bit number"),
            Self::Switch => write!(f, "on or off"),
            Self::Switches(range) => write!(f, "{} bits, such as 1,0,1", count(range)),
            Self::Words(range) => write!(f, "{} 16-bit numbers, such as 10,0x102", count(range)),
            Self::Groups(items) => write!(f, "groups of {items} with / between them"),
            Self::Texts => write!(f, "NUMBER:TEXT pairs with / between them"),
            Self::Bytes(range) => write!(f, "{} bytes, as hex or text:Hello", count(range)),
        }
    }
}
