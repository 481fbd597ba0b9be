//! A definition as a protocol like any other.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Range;

use super::layout::{Content, Layout};
use super::{Definition, dissect, encode};
use crate::machine::Stations;
use crate::{
    BuildError, Candidate, Chars, Description, Dialect, Dissection, Effort, Fit, Kind, Message,
    Options, Protocol, Role, Sealed, Subject, Values, Wire,
};

#[derive(Clone)]
pub(super) struct Defined(pub Arc<Definition>);

// Machines hold it, and it is no part of their state.
impl PartialEq for Defined {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Defined {}

impl Hash for Defined {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl fmt::Debug for Defined {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.name)
    }
}

impl Sealed for Defined {}

impl Protocol for Defined {
    fn description(&self) -> Description {
        Description::new(&self.0.name, &self.0.title, &self.0.example)
    }

    fn dialect(&self, _: &Options) -> Box<dyn Dialect> {
        Box::new(self.clone())
    }
}

impl Dialect for Defined {
    fn max_len(&self) -> usize {
        self.0.longest_on_wire()
    }

    fn propose(&self, ahead: Chars, _: Effort, out: &mut Vec<Candidate>) {
        self.0.propose(ahead.bytes, out);
    }

    fn device(&self, frame: &[u8]) -> Option<u16> {
        let content = self.0.content(frame);
        let mut places = self.0.layout_of(&content, None).places(content.len());
        places.find_map(|(part, place)| {
            let Content::Number(integer, _, bits) = &part.content else { return None };
            let number = integer.read(content.get(place)?) as u64;
            let some_bits = bits.iter().find(|bits| bits.kind == Kind::Device);
            let some_bits = some_bits.map(|bits| (number & bits.mask()) >> bits.at);
            (part.kind == Kind::Device).then_some(number).or(some_bits)?.try_into().ok()
        })
    }

    fn expects_reply(&self, request: &[u8]) -> bool {
        let asked = self.0.layout_of(&self.0.content(request), Some(Role::Request));
        asked.role.is_none() || self.0.layouts.iter().any(|layout| could_answer(layout, asked))
    }

    fn answers(&self, request: &[u8], reply: &[u8]) -> Fit {
        let asked = self.0.layout_of(&self.0.content(request), Some(Role::Request));
        let told = self.0.layout_of(&self.0.content(reply), Some(Role::Response));
        match self.device(request).zip(self.device(reply)) {
            Some((to, from)) if to != from => Fit::No,
            _ if !could_answer(told, asked) => Fit::No,
            // An echo is far likelier.
            _ if request == reply => Fit::Loose,
            _ => Fit::Exact,
        }
    }

    fn stations(&self) -> Option<&dyn Stations> {
        Some(self)
    }

    fn dissect(&self, subject: &Subject) -> Dissection {
        dissect::frame(&self.0, subject)
    }

    fn unspell(&self, frame: &[u8], part: Range<usize>) -> Vec<u8> {
        let plain = || frame.get(part.clone()).unwrap_or_default().to_vec();
        let Some(stuffing) = &self.0.stuffing else { return plain() };
        let unstuffed = stuffing.unstuff(frame);
        let bytes = unstuffed.content.iter().zip(&unstuffed.places);
        let within: Vec<_> = bytes.filter(|(_, at)| part.contains(at)).map(|it| *it.0).collect();
        if within.is_empty() { plain() } else { within }
    }

    fn messages(&self) -> Vec<Message> {
        let offered = self.0.layouts.iter().filter(|layout| !layout.is_last_resort);
        offered.map(|layout| encode::message(&self.0, layout)).collect()
    }

    fn encode(&self, message: &str, values: &Values) -> Result<Wire, BuildError> {
        let layout = self.0.layouts.iter().find(|layout| layout.name == message);
        let layout = layout.ok_or_else(|| BuildError::at(message, "is no message"))?;
        encode::frame(&self.0, layout, values).map(Wire::from)
    }
}

fn could_answer(reply: &Layout, request: &Layout) -> bool {
    reply.role == Some(Role::Response)
        && reply.answers.as_ref().is_none_or(|name| *name == request.name)
}

impl Definition {
    pub(super) fn content<'a>(&self, frame: &'a [u8]) -> Cow<'a, [u8]> {
        self.stuffing.as_ref().map_or(frame.into(), |it| it.unstuff(frame).content.into())
    }

    /// The message that some content is, or comes nearest to. The first wins among equals.
    pub(super) fn layout_of(&self, content: &[u8], role: Option<Role>) -> &Layout {
        let merit = |layout: &&Layout| {
            let len = layout.promised(content);
            let has_room = len.unwrap_or(content.len()) >= layout.least();
            let is_sized = len.is_none_or(|len| len == content.len());
            let is_in_role = role.is_none() || layout.role == role;
            (layout.suits(content), has_room, is_in_role, is_sized)
        };
        // A definition has a layout, or it would have been refused.
        self.layouts.iter().rev().max_by_key(merit).unwrap_or(&self.layouts[0])
    }
}
