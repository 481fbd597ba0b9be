//! What can be shared, and the names that it has in a link.

use leptos::prelude::*;
use wirebench_workspace::link::Link;

use crate::api::{Choices, Draft, Entry, Opening};
use crate::build::Builder;
use crate::decode::Decode;
use crate::route::Page;
use crate::simulate::Simulate;

/// A paste or a frame in one of the user's formats takes its definition along.
pub enum Shared {
    Paste { text: String, choices: Choices, filter: String, definition: Option<String> },
    Frame { draft: Draft, definition: Option<String> },
    Definition(String),
    Scenario(String),
}

impl Shared {
    pub(super) fn page(&self) -> Page {
        match self {
            Self::Paste { .. } | Self::Definition(_) => Page::Decode,
            Self::Frame { .. } => Page::Build,
            Self::Scenario(_) => Page::Simulate,
        }
    }

    pub(super) fn to_link(&self) -> Link {
        let mut link = Link::default();
        let mut add =
            |name: &str, text: Option<&String>| text.into_iter().for_each(|it| link.add(name, it));
        let (options, definition) = match self {
            Self::Paste { text, choices, filter, definition } => {
                add("paste", Some(text));
                add("protocol", choices.protocol.as_ref());
                add("reading", choices.reading.as_ref());
                add("numbering", choices.numbering.as_ref());
                add("filter", Some(filter));
                (&choices.options[..], definition.as_ref())
            }
            Self::Frame { draft, definition } => {
                add("message", Some(&draft.message));
                add("protocol", Some(&draft.protocol));
                for Entry { name, text, is_text } in &draft.entries {
                    add(&format!("{}.{name}", if *is_text { "text" } else { "field" }), Some(text));
                }
                (&draft.options[..], definition.as_ref())
            }
            Self::Definition(source) => (&[][..], Some(source)),
            Self::Scenario(source) => {
                add("scenario", Some(source));
                (&[][..], None)
            }
        };
        options.iter().for_each(|(key, value)| add(&format!("option.{key}"), Some(value)));
        add("definition", definition);
        link
    }

    pub(super) fn from_link(link: &Link) -> Option<Self> {
        let get = |name| link.get(name).map(String::from);
        let (protocol, options, definition) =
            (get("protocol"), link.under("option."), get("definition"));
        if let Some(text) = get("paste") {
            let (reading, numbering) = (get("reading"), get("numbering"));
            let choices = Choices { reading, numbering, protocol, options, encoding: None };
            return Some(Self::Paste {
                text,
                choices,
                filter: get("filter").unwrap_or_default(),
                definition,
            });
        }
        if let Some(message) = get("message") {
            let entries = |prefix, is_text| {
                link.under(prefix).into_iter().map(move |(name, text)| Entry {
                    name,
                    text,
                    is_text,
                })
            };
            let entries = entries("field.", false).chain(entries("text.", true)).collect();
            let draft =
                Draft { protocol: protocol?, options, message, entries, earlier: Vec::new() };
            return Some(Self::Frame { draft, definition });
        }
        get("scenario").map(Self::Scenario).or(definition.map(Self::Definition))
    }

    pub(super) fn open(self, decode: Decode, builder: Builder, simulate: Simulate) {
        match self {
            Self::Paste { text, mut choices, filter, definition } => {
                decode.definitions.open.set(None);
                choices.protocol = decode.definitions.adopt(definition).or(choices.protocol);
                decode.open_shared(text, choices, filter);
            }
            Self::Frame { draft, definition } => {
                builder.open(Opening { draft, differs_from: None, definition });
            }
            Self::Definition(source) => decode.definitions.add(source),
            Self::Scenario(source) => {
                simulate.open_own(source);
                simulate.is_from_link.set(true);
            }
        }
    }
}
