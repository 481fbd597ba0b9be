//! From a frame back to what a user would type for it.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::{iter, slice};

use crate::{
    Chars, Dialect, Dissection, Field, Form, Input, Kind, Message, Notation, Presence, Role,
    Subject, Value, Wire, build,
};

/// Each input's name, with its text.
type Texts = Vec<(String, String)>;

/// What to give [`build`] to get a frame.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recipe {
    /// The message's name.
    pub message: String,
    /// `(field, text)` pairs. A length or a check is among them only if it is wrong.
    pub fields: Vec<(String, String)>,
    /// The lengths and checks that are right, and so are left to [`build`].
    pub worked_out: Vec<(String, String)>,
    /// Whether it gives the very frame. If not, it gives the nearest one that is valid.
    pub is_exact: bool,
}

/// The inverse of [`build`]. A wrong length or check is kept, as an override.
///
/// ```
/// use wirebench_protocol::{Options, Role, protocol, unbuild};
///
/// let rtu = protocol("modbus-rtu")?.dialect(&Options::default());
/// let frame = [0x01, 0x07, 0xEF, 0xBE];
/// let recipe = unbuild(&*rtu, frame[..].into(), Some(Role::Request)).unwrap();
/// assert_eq!(recipe.message, "read-exception-status");
/// assert_eq!(recipe.fields[1], ("crc".into(), "0xBEEF".into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn unbuild(dialect: &dyn Dialect, frame: Chars, role: Option<Role>) -> Option<Recipe> {
    let seen = dissect(dialect, frame, role);
    let messages = dialect.messages();
    let named = messages.iter().find(|message| message.name == seen.message);
    let message = named.or(messages.iter().find(|message| message.role == role))?;
    let reader = Reader { dialect, message, frame, seen };
    Some(reader.exact().unwrap_or_else(|| reader.nearest()))
}

fn dissect(dialect: &dyn Dialect, frame: Chars, role: Option<Role>) -> Dissection {
    // As intact, so that the dissector reads fields instead of looking for a fault's cause.
    dialect.dissect(&Subject { itemised: false, ..Subject::new(frame, role, true) })
}

struct Reader<'a> {
    dialect: &'a dyn Dialect,
    message: &'a Message,
    frame: Chars<'a>,
    seen: Dissection,
}

impl Reader<'_> {
    fn exact(&self) -> Option<Recipe> {
        // A wrong length misleads the dissector about all that follows it. So the frame is also
        // read with the lengths that fit its size, and with none, which leaves the data the rest.
        let mended = [true, false].into_iter().filter_map(|fitting| self.with_lengths(fitting));
        let readings = iter::once(self.seen.clone()).chain(mended);
        let mut all_texts = readings.map(|reading| self.texts(&reading));
        let mut fields = all_texts.find(|texts| self.gives_frame(texts))?;

        let mut worked_out = Vec::new();
        for input in self.message.inputs.iter().filter(|input| is_derived(input)) {
            let (own, others): (Texts, Texts) =
                fields.iter().cloned().partition(|(name, _)| *name == input.name);
            if self.gives_frame(&others) {
                fields = others;
                worked_out.extend(own);
            }
        }
        Some(Recipe { message: self.message.name.clone(), fields, worked_out, is_exact: true })
    }

    /// The example, with each of the frame's values that leaves it valid.
    fn nearest(&self) -> Recipe {
        let mut fields = self.message.example();
        for input in self.message.inputs.iter().filter(|input| !is_derived(input)) {
            let Some(text) = nearest_text(input, &self.seen) else { continue };
            let mut changed = fields.clone();
            for (_, own) in changed.iter_mut().filter(|(name, _)| *name == input.name) {
                own.clone_from(&text);
            }
            if self.build(&changed).is_some() {
                fields = changed;
            }
        }
        let message = self.message.name.clone();
        Recipe { message, fields, worked_out: Vec::new(), is_exact: false }
    }

    /// The frame's fields that are derived lengths.
    fn lengths(&self) -> impl Iterator<Item = &Field> {
        let derived = self.message.inputs.iter().filter(|input| is_derived(input));
        let fields = derived.filter_map(|input| field(&self.seen, input));
        fields.filter(|field| field.kind == Kind::Count)
    }

    /// Dissects the frame with its lengths replaced: by those `fitting` its size, or else by 0.
    fn with_lengths(&self, fitting: bool) -> Option<Dissection> {
        let mut texts = self.message.example();
        let example = self.build(&texts)?;
        let dissected = dissect(self.dialect, example.chars(), self.message.role);
        let growth = self.frame.bytes.len() as i64 - example.bytes.len() as i64;
        for field in self.lengths() {
            let grown = dissected.value(&field.name)?.as_number()? as i64 + growth;
            texts.push((field.name.to_string(), if fitting { grown } else { 0 }.to_string()));
        }

        // Only the dialect knows how a length is written, so it is copied from a built frame.
        let donor = self.build(&texts)?;
        let mut bytes = self.frame.bytes.to_vec();
        for Field { bytes: place, .. } in self.lengths() {
            bytes.get_mut(place.clone())?.copy_from_slice(donor.bytes.get(place.clone())?);
        }
        Some(dissect(self.dialect, Chars { bytes: &bytes, ..self.frame }, self.message.role))
    }

    /// The values of a reading, with the lengths that the frame itself has.
    fn texts(&self, reading: &Dissection) -> Texts {
        let entry = |input: &Input| {
            let length = self.lengths().find(|field| field.name == input.name);
            let text = match length.or(field(reading, input)) {
                Some(field) => text(&input.form, field),
                None if is_derived(input) => return None,
                // Data of no bytes has no field.
                None => String::new(),
            };
            Some((input.name.clone(), text))
        };
        self.message.inputs.iter().filter_map(entry).collect()
    }

    fn build(&self, texts: &Texts) -> Option<Wire> {
        let fields: Vec<_> = texts.iter().map(|(name, text)| (&name[..], &text[..])).collect();
        build(self.dialect, &self.message.name, &fields).ok()
    }

    fn gives_frame(&self, texts: &Texts) -> bool {
        self.build(texts).is_some_and(|built| match self.frame.ninth {
            Some(_) => built.chars().values().eq(self.frame.values()),
            // A ninth bit that was not recorded cannot differ.
            None => built.bytes == self.frame.bytes,
        })
    }
}

fn is_derived(input: &Input) -> bool {
    input.presence == Presence::Derived
}

fn field<'a>(dissection: &'a Dissection, input: &Input) -> Option<&'a Field> {
    dissection.named_fields().find(|field| field.name == input.name)
}

fn nearest_text(input: &Input, seen: &Dissection) -> Option<String> {
    let field = field(seen, input)?;
    match (&input.form, &field.value) {
        (Form::Number(range), Value::Number(number)) if !range.contains(number) => {
            Some(number.clamp(range.start(), range.end()).to_string())
        }
        // What is left of a number that was cut short.
        (Form::Number(_) | Form::Quantity(_) | Form::Word | Form::Switch, Value::Bytes(_)) => None,
        (form, _) => Some(text(form, field)),
    }
}

/// A field's value as its input takes it.
fn text(form: &Form, field: &Field) -> String {
    let hex = |bytes: &[u8]| Chars::from(bytes).write(Notation::Spaced);
    let items = field.value.items();
    match (form, &field.value) {
        (_, Value::Bytes(bytes)) => hex(bytes),
        (Form::Bytes(_), Value::Text(text)) => hex(text.as_bytes()),
        (Form::Quantity(quantity), _) if quantity.is_name(&field.note) => field.note.to_string(),
        (Form::Bytes(_), list) => hex(&list.words().iter().map(|&it| it as u8).collect::<Vec<_>>()),
        (Form::Switch, Value::Number(0)) => "off".into(),
        (Form::Switch, _) => "on".into(),
        (Form::Switches(_) | Form::Words(_), _) => with_commas(items.iter()),
        (Form::Groups(_) | Form::Texts, _) => items.iter().map(group).collect::<Vec<_>>().join("/"),
        (Form::Number(_) | Form::Quantity(_) | Form::Word, _) => field.text(),
    }
}

fn group(record: &Value) -> String {
    let Value::Record(entries) = record else { return String::new() };
    if let [(_, Value::Number(id)), (_, Value::Text(text))] = &entries[..] {
        return format!("{id}:{text}");
    }
    // Where a group has its values, their number is worked out.
    let has_values = entries.iter().any(|(name, _)| *name == "values");
    let given = entries.iter().filter(|(name, _)| !(has_values && *name == "length"));
    with_commas(given.flat_map(|(_, value)| match value {
        Value::List(items) => items,
        value => slice::from_ref(value),
    }))
}

fn with_commas<'a>(values: impl Iterator<Item = &'a Value>) -> String {
    let numbers = values.filter_map(Value::as_number).map(|number| number.to_string());
    numbers.collect::<Vec<_>>().join(", ")
}
