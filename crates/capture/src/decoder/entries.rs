//! The decoder's entries, packed into 16 bytes each.

use wirebench_protocol::Role;

use super::entry::{Entry, Link, Repeat, Status};
use crate::Direction;
use crate::paged::Paged;

#[derive(Clone, Default)]
pub struct Entries(Paged<Packed>);

#[derive(Clone, Copy)]
struct Packed {
    start: u32,
    number: u32,
    /// The index of the other half, and then two bits for the kind of link.
    link: u32,
    /// The length, and then two bits each for the repeat, status, role and direction.
    traits: u32,
}

impl Entries {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Entry> {
        self.0.get(index).map(Packed::unpack)
    }

    pub fn iter(&self) -> impl Iterator<Item = Entry> {
        self.0.iter_from(0).map(Packed::unpack)
    }

    pub(super) fn push(&mut self, entry: Entry) {
        let codes = [
            entry.repeat.map_or(2, |repeat| repeat as u32),
            entry.status as u32,
            entry.role.map_or(2, |role| (role == Role::Response).into()),
            entry.direction.map_or(2, |direction| direction as u32),
        ];
        let traits = codes.into_iter().fold(entry.len, |traits, code| traits << 2 | code);
        let Entry { start, number, link, .. } = entry;
        self.0.push(Packed { start, number, link: pack_link(link), traits });
    }

    pub(super) fn set_link(&mut self, index: u32, link: Link) {
        self.0[index as usize].link = pack_link(link);
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }
}

fn pack_link(link: Link) -> u32 {
    match link {
        Link::None => 0,
        Link::Unanswered => 1,
        Link::AnsweredBy(index) => index << 2 | 2,
        Link::Answers(index) => index << 2 | 3,
    }
}

impl Packed {
    #[inline]
    fn unpack(&self) -> Entry {
        let code = |place: u32| (self.traits >> (2 * place) & 3) as usize;
        Entry {
            start: self.start,
            len: self.traits >> 8,
            number: self.number,
            link: match self.link & 3 {
                0 => Link::None,
                1 => Link::Unanswered,
                2 => Link::AnsweredBy(self.link >> 2),
                _ => Link::Answers(self.link >> 2),
            },
            direction: [Direction::Tx, Direction::Rx].get(code(0)).copied(),
            role: [Role::Request, Role::Response].get(code(1)).copied(),
            status: [Status::Intact, Status::Damaged, Status::Stray][code(2).min(2)],
            repeat: [Repeat::Retry, Repeat::Echo].get(code(3)).copied(),
        }
    }
}
