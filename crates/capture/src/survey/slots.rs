//! Equal stretches of a capture, which double in length so that there are never too many.

use crate::Item;

/// What is kept of a stretch.
pub trait Slot: Copy {
    /// Takes in what follows it.
    fn merge(self, next: Self) -> Self;
}

#[derive(Clone, Debug)]
pub struct Slots<S> {
    pub slots: Vec<Option<S>>,
    /// Each is 2 to this power long: in microseconds, or in rows if the capture has no times.
    shift: u32,
    most: usize,
    pub is_timed: bool,
    /// Where the last item lies. A clock that was set back does not move it back.
    pub end: u64,
}

impl<S: Slot> Slots<S> {
    pub fn new(most: usize) -> Self {
        Self { slots: Vec::new(), shift: 0, most, is_timed: false, end: 0 }
    }

    /// Moves on to an item, and returns where it lies.
    pub fn advance(&mut self, place: usize, item: Item) -> u64 {
        let time = item.time().map(|time| time.max(0) as u64);
        if time.is_some() && !self.is_timed {
            // What came before the first time is taken to be at the start.
            let before = self.slots.drain(..).flatten().reduce(S::merge);
            *self = Self { slots: vec![before], is_timed: true, ..Self::new(self.most) };
        }
        self.end = self.end.max(if self.is_timed { time.unwrap_or(0) } else { place as u64 });
        self.end
    }

    /// Adds to the stretch that the last item lies in.
    pub fn add(&mut self, new: S) {
        while self.end >> self.shift >= self.most as u64 {
            let merged = |pair: &[Option<S>]| pair.iter().copied().flatten().reduce(S::merge);
            self.slots = self.slots.chunks(2).map(merged).collect();
            self.shift += 1;
        }
        let index = (self.end >> self.shift) as usize;
        self.slots.resize(index + 1, None);
        self.slots[index] = Some(self.slots[index].map_or(new, |old| old.merge(new)));
    }
}
