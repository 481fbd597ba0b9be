//! What the devices hold, as far as the traffic shows it.

use std::collections::BTreeMap;

use wirebench_protocol::machine::Place;

use super::Gather;
use crate::{Item, Micros};

/// Some megabytes of them.
const MOST: usize = 100_000;

/// What is known of one register, or bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Register {
    /// Its last value.
    pub value: u16,
    /// Whether that was written, and not read.
    pub is_written: bool,
    /// How often its value has changed.
    pub changes: u32,
    /// The place of the item that last showed it.
    pub place: usize,
    /// That item's time.
    pub time: Option<Micros>,
}

/// The last value of each register that an intact exchange has read or written.
#[derive(Clone, Debug, Default)]
pub struct Registers {
    map: BTreeMap<Place, Register>,
    is_full: bool,
}

impl Registers {
    /// By device, area and address.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Place, Register)> {
        self.map.iter().map(|(place, register)| (*place, *register))
    }

    /// Whether there are more than it can hold, so that later ones are left out.
    pub fn is_full(&self) -> bool {
        self.is_full
    }
}

impl Gather for Registers {
    fn add(&mut self, place: usize, item: Item) {
        for access in item.frame().map(|frame| frame.accesses()).unwrap_or_default() {
            let (is_written, time) = (access.is_write, item.time());
            for (address, value) in (access.from.address..=u16::MAX).zip(access.items) {
                let key = Place { address, ..access.from };
                let new = Register { value, is_written, changes: 0, place, time };
                if let Some(old) = self.map.get_mut(&key) {
                    *old = Register { changes: old.changes + u32::from(old.value != value), ..new };
                } else if self.map.len() < MOST {
                    self.map.insert(key, new);
                } else {
                    self.is_full = true;
                }
            }
        }
    }
}
