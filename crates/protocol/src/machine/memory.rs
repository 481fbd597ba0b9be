//! The data of a slave's devices.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::{Place, Setup};

/// Only what is not zero is stored, and clones share it until one of them writes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Memory(Arc<BTreeMap<Place, u16>>);

impl Memory {
    /// The items from a place on, unless one of them lies past the last address.
    pub fn read(&self, setup: &Setup, from: Place, count: usize) -> Option<Vec<u16>> {
        let value = |place| self.0.get(&place).copied().unwrap_or(0);
        Some(places(setup, from, count)?.map(value).collect())
    }

    /// Shared data is kept under the first device, so it must follow when that changes.
    pub fn follow(&mut self, old: &Setup, new: &Setup) {
        let owner = |setup: &Setup| setup.devices.first().copied().filter(|_| setup.shares_data);
        if let Some((from, device)) = owner(old).zip(owner(new)).filter(|(from, to)| from != to) {
            let kept = self.0.iter().filter(|(place, _)| place.device != device);
            let moved =
                |place: Place| if place.device == from { Place { device, ..place } } else { place };
            self.0 = Arc::new(kept.map(|(&place, &item)| (moved(place), item)).collect());
        }
    }

    /// Stores all of the items or none.
    pub fn write(&mut self, setup: &Setup, to: Place, items: &[u16]) -> Option<()> {
        let places = places(setup, to, items.len())?;
        let cells = Arc::make_mut(&mut self.0);
        for (place, &item) in places.zip(items) {
            match item {
                0 => cells.remove(&place),
                _ => cells.insert(place, item),
            };
        }
        Some(())
    }
}

fn places(setup: &Setup, first: Place, count: usize) -> Option<impl Iterator<Item = Place>> {
    let device = if setup.shares_data { *setup.devices.first()? } else { first.device };
    let fits = usize::from(first.address) + count <= usize::from(setup.last_address) + 1;
    let addresses = (first.address..=u16::MAX).take(count);
    fits.then(|| addresses.map(move |address| Place { device, address, ..first }))
}
