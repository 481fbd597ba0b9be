//! Measurements as people read them.

use crate::api::benchmark::Spread;

/// Stands where nothing is measured yet.
pub const UNMEASURED: &str = "–";

pub fn size(bytes: usize) -> String {
    if bytes < 1024 { format!("{bytes} B") } else { format!("{} KiB", bytes / 1024) }
}

pub fn time(nanoseconds: f64) -> String {
    in_thousands(nanoseconds, &[" ns", " µs", " ms", " s"])
}

pub fn count(count: f64) -> String {
    in_thousands(count, &["", " k", " M", " G"])
}

/// A share as odds.
pub fn odds(share: f64) -> String {
    match share {
        0.0 => "none".into(),
        1.0 => "all".into(),
        _ => format!("1 in {}", count(1.0 / share)),
    }
}

/// Half the distance between the quartiles, as a share of the median.
pub fn spread(Spread { low, median, high, .. }: Spread) -> String {
    format!("±{:.0}%", 50.0 * (high - low) / median)
}

pub fn ratio(ratio: f64) -> String {
    if ratio < 9.95 { format!("{ratio:.1}×") } else { format!("{ratio:.0}×") }
}

/// Up to three digits, and the unit that suits them. Each unit is a thousand of the one before.
fn in_thousands(mut value: f64, units: &[&str]) -> String {
    let mut unit = 0;
    while value >= 999.5 && unit + 1 < units.len() {
        value /= 1000.0;
        unit += 1;
    }
    let digits = if value < 99.95 { format!("{value:.1}") } else { format!("{value:.0}") };
    format!("{}{}", digits.trim_end_matches(".0"), units[unit])
}
