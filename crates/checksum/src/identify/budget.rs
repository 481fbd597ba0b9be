//! A bound on the work of a search. There is no clock here, and a count gives the same result on
//! every machine.

/// In steps, each about one byte through a table: a second or two in all.
const STEPS: usize = 500_000_000;

pub struct Budget {
    left: usize,
}

impl Budget {
    pub fn new() -> Self {
        Self { left: STEPS }
    }

    pub fn spend(&mut self, steps: usize) {
        self.left = self.left.saturating_sub(steps);
    }

    /// Pays for computing one check from nothing, which for a CRC starts bit by bit or with tables.
    pub fn spend_on_check(&mut self, len: usize) {
        self.spend(len + 16 * len.min(128));
    }

    pub fn is_spent(&self) -> bool {
        self.left == 0
    }
}
