//! Forms and the frames built from them. A worker keeps nothing between these requests.

use serde::{Deserialize, Serialize};

use super::{Inspection, Named, Setting};

/// What the user has chosen and typed. The worker fills in whatever is missing or unknown.
///
/// Saved frames hold one, so its serialised form is a stored format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub protocol: String,
    pub options: Vec<(String, String)>,
    pub message: String,
    pub entries: Vec<Entry>,
    /// What was typed for other messages. It takes the place of an example wherever it fits.
    #[serde(default)]
    pub earlier: Vec<Entry>,
}

impl Draft {
    pub fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name == name)
    }
}

/// What one field holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub name: String,
    pub text: String,
    /// Whether bytes are written as text with escapes, instead of as hex.
    pub is_text: bool,
}

/// A decoded frame as a draft.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Opening {
    pub draft: Draft,
    /// The frame as hex, if the draft gives other bytes.
    pub differs_from: Option<String>,
    /// Its protocol's text, if that comes from a link or a scenario and may be new to the user.
    pub definition: Option<String>,
}

/// The form for a draft, and its frame.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Built {
    /// The draft with every option and every field filled in.
    pub draft: Draft,
    pub settings: Vec<Setting>,
    /// The messages on offer, under their headings.
    pub messages: Vec<(String, Vec<Named>)>,
    pub fields: Vec<FormField>,
    /// A fault that belongs to no one field.
    pub error: Option<String>,
    /// `None` while anything is at fault.
    pub frame: Option<BuiltFrame>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BuiltFrame {
    /// A ninth bit is 0x100.
    pub characters: Vec<u16>,
    pub inspection: Inspection,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FormField {
    pub slot: Slot,
    /// What an empty field stands for.
    pub placeholder: String,
    pub error: Option<String>,
}

/// The part of a field that does not change as one types.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Slot {
    pub name: String,
    pub label: String,
    /// Names its colour.
    pub kind: String,
    /// What it takes.
    pub hint: String,
    pub control: Control,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Control {
    Number,
    /// A length or a check, which is worked out while it is empty.
    Derived,
    /// `on` or `off`.
    Switch,
    List,
    Bytes,
}
