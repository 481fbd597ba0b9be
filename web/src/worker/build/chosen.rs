//! The protocol, options and message that a draft names.

use wirebench_protocol::spelling::text_to_hex;
use wirebench_protocol::{
    BuildError, Description, Dialect, Form, Input, Message, Options, Presence, Role, Wire, build,
    protocols,
};

use crate::api::{Draft, Entry, Setting};
use crate::worker::library::library;

pub struct Chosen {
    description: Description,
    options: Options,
    pub dialect: Box<dyn Dialect>,
    pub offered: Vec<Message>,
    pub message: Message,
}

impl Chosen {
    /// Where the draft names nothing that is known, the first choice is taken.
    pub fn new(draft: &Draft, requests_only: bool) -> Self {
        let protocol = library().find(&draft.protocol).unwrap_or_else(|_| protocols().remove(0));
        let description = protocol.description();
        let wanted: Options = draft.options.iter().cloned().collect();
        let options = description.settings.iter().map(|setting| {
            let choice = setting.choices.iter().find(|it| wanted.get(&setting.key) == Some(it));
            (&setting.key, choice.unwrap_or(&setting.choices[0]))
        });
        let options = options.collect();

        let dialect = protocol.dialect(&options);
        let mut offered = dialect.messages();
        let is_request = |message: &Message| message.role != Some(Role::Response);
        // A definition may describe only what its device sends.
        if requests_only && offered.iter().any(is_request) {
            offered.retain(is_request);
        }
        let named = offered.iter().find(|message| message.name == draft.message);
        let message = named.unwrap_or(&offered[0]).clone();
        Self { description, options, dialect, offered, message }
    }

    pub fn settings(&self) -> Vec<Setting> {
        let settings = self.description.settings.iter().cloned();
        settings.map(|setting| super::present::setting(setting, &self.options)).collect()
    }

    pub fn example(&self) -> Vec<Entry> {
        let pairs = self.message.example().into_iter();
        pairs.map(|(name, text)| Entry { name, text, is_text: false }).collect()
    }

    /// The draft with an entry for each of the message's inputs, and for nothing else.
    pub fn completed(&self, draft: &Draft) -> Draft {
        let example = self.example();
        let entry = |input: &Input| {
            let is_own = |entry: &&Entry| entry.name == input.name;
            let earlier = || draft.earlier.iter().find(is_own).filter(|it| self.suits(input, it));
            let found = draft.entry(&input.name).or_else(earlier).or(example.iter().find(is_own));
            found.cloned().unwrap_or(Entry { name: input.name.clone(), ..Entry::default() })
        };
        Draft {
            protocol: self.description.name.clone(),
            options: self.options.iter().map(|(key, value)| (key.into(), value.into())).collect(),
            message: self.message.name.clone(),
            entries: self.message.inputs.iter().map(entry).collect(),
            earlier: Vec::new(),
        }
    }

    /// Whether what was typed for another message leaves this one's example valid.
    fn suits(&self, input: &Input, entry: &Entry) -> bool {
        let is_offered = match input.form {
            Form::Switch => matches!(&entry.text[..], "on" | "off"),
            Form::Bytes(_) => true,
            _ => !entry.is_text && input.presence != Presence::Derived,
        };
        let mut entries = self.example();
        entries.retain(|other| other.name != entry.name);
        entries.push(entry.clone());
        is_offered && fault(input, entry).is_none() && self.build(&entries).is_ok()
    }

    /// Builds from entries in which [`fault`] finds nothing.
    pub fn build(&self, entries: &[Entry]) -> Result<Wire, BuildError> {
        let given = self.message.inputs.iter().filter_map(|input| {
            let entry = entries.iter().find(|entry| entry.name == input.name)?;
            Some((&input.name[..], given_text(input, entry).ok()??))
        });
        let given: Vec<_> = given.collect();
        let fields: Vec<_> = given.iter().map(|(name, text)| (*name, &text[..])).collect();
        build(&*self.dialect, &self.message.name, &fields)
    }
}

/// What is wrong with one entry, whatever the others hold.
pub fn fault(input: &Input, entry: &Entry) -> Option<String> {
    match given_text(input, entry) {
        Ok(Some(text)) if text.trim().is_empty() => {
            input.form.parse(&text).err().map(|_| "it needs a value".into())
        }
        Ok(text) => input.form.parse(&text?).err(),
        Err(fault) => Some(fault),
    }
}

/// An entry as [`build`] takes it, or `None` to leave it out.
fn given_text(input: &Input, entry: &Entry) -> Result<Option<String>, String> {
    match input.form {
        Form::Bytes(_) if entry.is_text => text_to_hex(&entry.text).map(Some),
        // Here an empty field means no bytes, and not the default.
        Form::Bytes(_) => Ok(Some(entry.text.clone())),
        _ if entry.text.trim().is_empty() && input.presence != Presence::Required => Ok(None),
        _ => Ok(Some(entry.text.clone())),
    }
}
