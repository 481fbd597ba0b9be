//! The names that a filter may use: those of every capture, and those of its protocol.

use wirebench_protocol::{self as protocol, Dialect, Dissection, Role, Subject, Value, build};

use super::operand::{Flag, Origin};
use crate::{Decoded, Direction, Repeat};

/// A field that none of the protocol's examples has is looked for in this many frames.
const SAMPLE: usize = 200;

const FLAGS: [(&str, Flag, &str); 13] = [
    ("ok", Flag::Ok, "a whole frame whose check is right"),
    ("damaged", Flag::Damaged, "a frame that is cut, or whose check is wrong"),
    ("problem", Flag::Problem, "damaged, refused, unanswered, stray, or a fault"),
    ("refused", Flag::Refused, "a reply that refuses, such as an exception"),
    ("unanswered", Flag::Unanswered, "a request with no reply"),
    ("stray", Flag::Stray, "bytes in no frame"),
    ("fault", Flag::Fault, "a parity, framing or other error of the line"),
    ("retry", Flag::Repeat(Repeat::Retry), "a request sent again"),
    ("echo", Flag::Repeat(Repeat::Echo), "a frame that the adapter heard back"),
    ("request", Flag::Role(Role::Request), "a request"),
    ("response", Flag::Role(Role::Response), "a reply"),
    ("tx", Flag::Direction(Direction::Tx), "labelled as sent"),
    ("rx", Flag::Direction(Direction::Rx), "labelled as received"),
];

const BUILT_IN: [(&str, Origin, Takes, &str); 13] = [
    ("device", Origin::Device, Takes::NUMBER, "who it is to or from"),
    ("delay", Origin::Delay, Takes::NUMBER, "from the request to this reply, such as 50ms"),
    ("bytes", Origin::Bytes, Takes::BYTES, "as in bytes contains 01 03"),
    ("message", Origin::Message, Takes::TEXT, "the message's name"),
    ("time", Origin::Time, Takes::NUMBER, "from the first frame, such as 90s or 2h"),
    ("n", Origin::Number, Takes::NUMBER, "the frame's number"),
    ("len", Origin::Len, Takes::NUMBER, "how many bytes"),
    ("answers", Origin::Answers, Takes::NUMBER, "the number of its request"),
    ("dir", Origin::Direction, Takes::TEXT, "tx or rx"),
    ("role", Origin::Role, Takes::TEXT, "request or response"),
    ("summary", Origin::Summary, Takes::TEXT, "its meaning in words"),
    ("problems", Origin::Problems, Takes::TEXT, "what is wrong with it"),
    ("frame", Origin::Bytes, Takes::BYTES, "the same as bytes"),
];

/// What a field can be compared with.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Takes {
    pub number: bool,
    pub bytes: bool,
    pub text: bool,
}

impl Takes {
    pub const NUMBER: Self = Self { number: true, bytes: false, text: false };
    pub const BYTES: Self = Self { number: false, bytes: true, text: false };
    pub const TEXT: Self = Self { number: false, bytes: false, text: true };
    pub const ANYTHING: Self = Self { number: true, bytes: true, text: true };

    fn add(&mut self, value: &Value) {
        match value {
            Value::Bytes(_) => (self.bytes, self.text) = (true, true),
            Value::Text(_) => self.text = true,
            Value::List(items) => items.iter().for_each(|item| self.add(item)),
            Value::Record(entries) => entries.iter().for_each(|(_, entry)| self.add(entry)),
            _ => self.number = true,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Known {
    pub name: String,
    pub origin: Origin,
    pub takes: Takes,
    pub help: String,
}

/// The names that a filter on one capture may use.
#[derive(Clone, Debug)]
pub struct Fields {
    pub(super) known: Vec<Known>,
    messages: Vec<String>,
    /// While no protocol is known, any name may turn out to be a field.
    pub(super) is_open: bool,
}

impl Fields {
    /// Those of a capture and its protocol.
    pub fn of(decoded: Decoded) -> Self {
        let flags = FLAGS.map(|(name, flag, help)| (name, Origin::Flag(flag), Takes::NUMBER, help));
        let known = BUILT_IN.into_iter().chain(flags).map(|(name, origin, takes, help)| Known {
            name: name.into(),
            origin,
            takes,
            help: help.into(),
        });
        let is_open = decoded.dialect().is_none();
        let mut fields = Self { known: known.collect(), messages: Vec::new(), is_open };
        if let Some(dialect) = decoded.dialect() {
            fields.learn_examples(dialect);
            decoded.frames().take(SAMPLE).for_each(|frame| fields.learn(&frame.explain()));
        }
        let areas = decoded.areas().iter().enumerate().map(|(index, area)| Known {
            name: area.name.into(),
            origin: Origin::Area(index),
            takes: Takes::NUMBER,
            help: format!("{}, as in {}[0]", area.title, area.name),
        });
        fields.known.extend(areas);
        fields
    }

    /// The names that stand for a number, to offer for a [`Measure`](super::Measure).
    pub fn measures(&self) -> Vec<String> {
        let is_plain = |it: &&Known| !matches!(it.origin, Origin::Flag(_) | Origin::Area(_));
        let numbers = self.reachable().filter(is_plain).filter(|it| it.takes.number);
        numbers.map(|it| it.name.clone()).collect()
    }

    fn learn_examples(&mut self, dialect: &dyn Dialect) {
        for message in dialect.messages() {
            let example = message.example();
            let example: Vec<_> = example.iter().map(|(name, text)| (&**name, &**text)).collect();
            if let Ok(wire) = build(dialect, &message.name, &example) {
                self.learn(&dialect.dissect(&Subject::new(wire.chars(), message.role, true)));
            }
            self.messages.push(message.name);
        }
    }

    fn learn(&mut self, dissection: &Dissection) {
        dissection.named_fields().for_each(|field| self.learn_field(field));
    }

    fn learn_field(&mut self, field: &protocol::Field) {
        let (name, help) = (field.name.to_string(), field.label.to_string());
        let origin = Origin::Field(name.clone());
        let index = self.known.iter().position(|it| it.origin == origin).unwrap_or_else(|| {
            self.known.push(Known { name, origin, takes: Takes::default(), help });
            self.known.len() - 1
        });
        let takes = &mut self.known[index].takes;
        takes.add(&field.value);
        takes.text |= !field.note.is_empty();
    }

    /// A protocol's field that has a built-in name is reached as `fields.NAME`.
    pub(super) fn find(&self, name: &str) -> Option<&Known> {
        let own = name.strip_prefix("fields.");
        let is_wanted = |it: &&Known| own.is_none() || matches!(it.origin, Origin::Field(_));
        let is_named = |it: &&Known| plain(&it.name).eq(plain(own.unwrap_or(name)));
        self.known.iter().filter(is_wanted).find(is_named)
    }

    /// Those that go by their plain name.
    pub(super) fn reachable(&self) -> impl Iterator<Item = &Known> {
        self.known.iter().filter(|it| self.find(&it.name).is_some_and(|at| at.origin == it.origin))
    }

    /// The known name that `name` may be a slip for.
    pub(super) fn nearest(&self, name: &str) -> Option<&str> {
        let letters: Vec<_> = plain(name).collect();
        let distances = self.known.iter().map(|it| (distance(&letters, &it.name), &*it.name));
        let (distance, nearest) = distances.min_by_key(|(distance, _)| *distance)?;
        (distance <= letters.len().div_ceil(3).min(3)).then_some(nearest)
    }

    /// The words that a field can equal, where there are few.
    pub(super) fn choices(&self, origin: &Origin) -> Vec<&str> {
        match origin {
            Origin::Direction => vec!["tx", "rx"],
            Origin::Role => vec!["request", "response"],
            Origin::Flag(_) => vec!["true", "false"],
            Origin::Message => self.messages.iter().map(String::as_str).collect(),
            _ => Vec::new(),
        }
    }
}

fn plain(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().map(|letter| if letter == b'-' { b'_' } else { letter.to_ascii_lowercase() })
}

/// How many letters must be added, dropped or changed.
fn distance(letters: &[u8], name: &str) -> usize {
    let mut costs: Vec<_> = (0..=letters.len()).collect();
    for other in plain(name) {
        let mut diagonal = costs[0];
        costs[0] += 1;
        for (at, &letter) in letters.iter().enumerate() {
            let cost =
                (diagonal + usize::from(letter != other)).min(costs[at].min(costs[at + 1]) + 1);
            diagonal = std::mem::replace(&mut costs[at + 1], cost);
        }
    }
    costs[letters.len()]
}
