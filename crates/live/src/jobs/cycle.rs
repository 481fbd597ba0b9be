//! Steps to take in order, once or again and again.

use std::time::Duration;

pub struct Cycle<T> {
    steps: Vec<T>,
    next: usize,
    gap: Duration,
    period: Option<Duration>,
    /// When this round was due.
    round_at: Duration,
    /// The end of the last step, and the gap after it.
    rested_at: Duration,
}

impl<T: Clone> Cycle<T> {
    pub fn new(now: Duration, steps: Vec<T>, gap: Duration, period: Option<Duration>) -> Self {
        let period = period.map(|period| period.max(Duration::from_millis(1)));
        Self { steps, next: 0, gap, period, round_at: now, rested_at: now }
    }

    pub fn due(&self) -> Duration {
        self.round_at.max(self.rested_at)
    }

    pub fn is_over(&self) -> bool {
        self.next == self.steps.len() && self.period.is_none()
    }

    /// Starts the round again, if there will be more rounds. Returns whether there will.
    pub fn rewind(&mut self) -> bool {
        self.next = 0;
        self.period.is_some()
    }

    /// Changes the steps, between two rounds.
    pub fn refill(&mut self, steps: impl FnOnce() -> Vec<T>) {
        if self.next == 0 {
            self.steps = steps();
        }
    }

    pub fn take(&mut self, now: Duration) -> Option<T> {
        let step = self.steps.get(self.next).cloned();
        self.next = self.steps.len().min(self.next + 1);
        if let Some(period) = self.period.filter(|_| self.next == self.steps.len()) {
            // Counting from when a round was due keeps the rate exact. Missed rounds are dropped.
            (self.next, self.round_at) = (0, self.round_at + period);
            if self.round_at + period <= now {
                self.round_at = now + period;
            }
        }
        step
    }

    /// Takes note that the last step has ended.
    pub fn rest(&mut self, now: Duration) {
        self.rested_at = now + if self.next == 0 { Duration::ZERO } else { self.gap };
    }
}
