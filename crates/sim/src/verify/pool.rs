//! Stores each distinct value once and numbers it, so that a state is a few such numbers.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

/// A value's number, from 0 in the order that they were added.
pub type Id = u32;

/// The bytes that a vector has reserved.
pub fn memory_of<T>(items: &Vec<T>) -> usize {
    items.capacity() * size_of::<T>()
}

fn hash(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

pub struct Pool<T> {
    values: Vec<T>,
    ids: HashTable<Id>,
}

impl<T: Eq + Hash> Pool<T> {
    pub fn new() -> Self {
        Self { values: Vec::new(), ids: HashTable::new() }
    }

    pub fn add(&mut self, value: T) -> Id {
        let stored = |&id: &Id| &self.values[id as usize];
        match self.ids.entry(hash(&value), |id| *stored(id) == value, |id| hash(stored(id))) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                let id = *entry.insert(self.values.len() as Id).get();
                self.values.push(value);
                id
            }
        }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Without what the values point to.
    pub fn memory(&self) -> usize {
        memory_of(&self.values) + self.ids.allocation_size()
    }
}

impl<T> Index<Id> for Pool<T> {
    type Output = T;

    fn index(&self, id: Id) -> &T {
        &self.values[id as usize]
    }
}

/// A pool of lists of numbers. They lie end to end, and a small number takes one byte.
pub struct Lists {
    bytes: Vec<u8>,
    /// Where each list starts, and then where the next will.
    starts: Vec<u32>,
    ids: HashTable<Id>,
}

impl Lists {
    pub fn new() -> Self {
        Self { bytes: Vec::new(), starts: vec![0], ids: HashTable::new() }
    }

    /// Adds the list that `write` makes.
    pub fn add(&mut self, write: impl FnOnce(&mut Writer)) -> Id {
        let start = self.bytes.len();
        write(&mut Writer(&mut self.bytes));
        let list = &self.bytes[start..];
        let stored = |&id: &Id| part(&self.bytes, &self.starts, id);
        match self.ids.entry(hash(list), |id| stored(id) == list, |id| hash(stored(id))) {
            Entry::Occupied(entry) => {
                self.bytes.truncate(start);
                *entry.get()
            }
            Entry::Vacant(entry) => {
                let id = *entry.insert(self.starts.len() as Id - 1).get();
                self.starts.push(self.bytes.len() as u32);
                id
            }
        }
    }

    pub fn read(&self, id: Id) -> Reader<'_> {
        Reader(part(&self.bytes, &self.starts, id).iter())
    }

    pub fn memory(&self) -> usize {
        memory_of(&self.bytes) + memory_of(&self.starts) + self.ids.allocation_size()
    }
}

fn part<'a>(bytes: &'a [u8], starts: &[u32], id: Id) -> &'a [u8] {
    &bytes[starts[id as usize] as usize..starts[id as usize + 1] as usize]
}

/// Writes seven bits a byte, the lowest first. The top bit says that more follow.
pub struct Writer<'a>(&'a mut Vec<u8>);

impl Writer<'_> {
    pub fn number(&mut self, number: impl Into<u64>) {
        let mut rest = number.into();
        while rest >= 0x80 {
            self.0.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        self.0.push(rest as u8);
    }

    pub fn index(&mut self, index: usize) {
        self.number(index as u64);
    }

    pub fn signed(&mut self, number: i64) {
        self.number((number << 1 ^ number >> 63) as u64);
    }

    pub fn optional(&mut self, id: Option<Id>) {
        self.number(id.map_or(0, |id| id + 1));
    }

    pub fn flags<const N: usize>(&mut self, flags: [bool; N]) {
        self.number(flags.iter().rfold(0_u8, |bits, &flag| bits << 1 | u8::from(flag)));
    }
}

/// Reads what a [`Writer`] wrote.
pub struct Reader<'a>(std::slice::Iter<'a, u8>);

impl Reader<'_> {
    pub fn number(&mut self) -> u64 {
        let (mut number, mut shift) = (0, 0);
        for &byte in &mut self.0 {
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                break;
            }
            shift += 7;
        }
        number
    }

    pub fn index(&mut self) -> usize {
        self.number() as usize
    }

    pub fn signed(&mut self) -> i64 {
        let number = self.number();
        (number >> 1) as i64 ^ -((number & 1) as i64)
    }

    pub fn optional(&mut self) -> Option<Id> {
        (self.number() as Id).checked_sub(1)
    }

    pub fn flags<const N: usize>(&mut self) -> [bool; N] {
        let bits = self.number();
        std::array::from_fn(|bit| bits >> bit & 1 == 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_reads_back_and_is_stored_once() {
        let numbers = [0, -1, 63, 64, -65, i64::MAX, i64::MIN];
        let write = |out: &mut Writer| numbers.iter().for_each(|&number| out.signed(number));
        let mut lists = Lists::new();
        let ids = [lists.add(|out| out.flags([true, false])), lists.add(write), lists.add(write)];
        assert_eq!(ids, [0, 1, 1]);
        assert_eq!(lists.read(0).flags(), [true, false]);
        let mut reader = lists.read(1);
        assert_eq!(numbers.map(|_| reader.signed()), numbers);
    }
}
