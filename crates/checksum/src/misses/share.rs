//! A proportion, counted or sampled.

/// How many errors of a kind go unnoticed, of how many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    /// Those that pass the check.
    pub missed: u128,
    /// All that there are, or all that were tried.
    pub total: u128,
    /// Whether every case was counted.
    pub is_exact: bool,
}

impl Share {
    pub(super) fn exact(missed: u128, total: u128) -> Self {
        Self { missed, total, is_exact: true }
    }

    /// From 0 to 1.
    pub fn fraction(&self) -> f64 {
        self.missed as f64 / self.total as f64
    }

    /// For a sample, Wilson's 95% confidence interval, which also holds when none was missed.
    pub fn interval(&self) -> Option<(f64, f64)> {
        const Z: f64 = 1.96;
        if self.is_exact {
            return None;
        }
        let (missed, total) = (self.missed as f64, self.total as f64);
        let centre = missed + Z * Z / 2.0;
        let reach = Z * square_root(missed * (total - missed) / total + Z * Z / 4.0);
        let low = if self.missed == 0 { 0.0 } else { (centre - reach) / (total + Z * Z) };
        Some((low, ((centre + reach) / (total + Z * Z)).min(1.0)))
    }
}

/// To six decimal places. `core` has a square root only for integers.
fn square_root(value: f64) -> f64 {
    ((value * 1e12) as u128).isqrt() as f64 / 1e6
}
