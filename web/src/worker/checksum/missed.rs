//! A share of missed errors, in words and as the length of a bar.

use wirebench_checksum::{MissError, Share, algorithm};

use crate::api::checksum::{DAMAGES, Missed};
use crate::words::grouped;

/// Fixed, so that everyone sees the same chart.
const SEED: u64 = 1;
/// A bar is empty at one in 10 to this power.
const DECADES: f64 = 12.0;

pub fn cell(name: &str, row: usize, len: usize) -> Missed {
    let nothing = |detail| Missed { headline: "–".into(), detail, ..Missed::default() };
    match algorithm(name).map(|it| it.missed(DAMAGES[row].0, len, SEED)) {
        Ok(Ok(share)) => charted(share),
        Ok(Err(MissError::TooShort)) => nothing("frame too short".into()),
        Ok(Err(error)) => nothing(error.to_string()),
        Err(error) => nothing(error.to_string()),
    }
}

fn charted(share: Share) -> Missed {
    let (missed, total) = (count(share.missed), count(share.total));
    // A sample does not justify more than two digits, and its interval is rounded outwards.
    let odds = |fraction: f64, round: fn(f64) -> f64| rounded(two_digits(1.0 / fraction, round));
    let (headline, detail) = match share.interval() {
        None if share.missed == 0 => ("none".into(), String::new()),
        None if share.missed == share.total => ("all".into(), String::new()),
        None => {
            (format!("1 in {}", rounded(1.0 / share.fraction())), format!("{missed} of {total}"))
        }
        Some((_, high)) if share.missed == 0 => {
            (format!("< 1 in {}", odds(high, f64::floor)), format!("0 in {total} trials"))
        }
        Some((low, high)) => (
            format!("≈ 1 in {}", odds(share.fraction(), f64::round)),
            format!("95%: {} to {}", odds(high, f64::floor), odds(low, f64::ceil)),
        ),
    };
    let interval = share.interval().map(|(low, high)| (length(low), length(high)));
    Missed { headline, detail, bar: length(share.fraction()), interval }
}

fn length(fraction: f64) -> f32 {
    // However rare, a miss must not look like none.
    let least = if fraction > 0.0 { 0.01 } else { 0.0 };
    (1.0 + fraction.log10() / DECADES).max(least) as f32
}

fn count(number: u128) -> String {
    if number < 100_000_000 { grouped(number) } else { rounded(number as f64) }
}

fn two_digits(number: f64, round: fn(f64) -> f64) -> f64 {
    let unit = 10f64.powi(number.log10() as i32 - 1);
    round(number / unit) * unit
}

fn rounded(number: f64) -> String {
    match number {
        ..100.0 => format!("{number:.1}").trim_end_matches(".0").into(),
        ..1e6 => grouped(number.round() as u128),
        _ => format!("{number:.1e}"),
    }
}
