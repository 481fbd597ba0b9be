//! Virtual time, and how scenarios write it.

use std::time::Duration;

/// Nanoseconds: from the start of a run, or between two moments of it.
pub type Nanos = u64;

/// One microsecond.
pub const MICROSECOND: Nanos = 1_000;
/// One millisecond.
pub const MILLISECOND: Nanos = 1_000_000;
/// One second.
pub const SECOND: Nanos = 1_000_000_000;
/// Later than any run lasts, and early enough that a few of them can be added.
pub const NEVER: Nanos = Nanos::MAX / 8;

const HOUR: Nanos = 3600 * SECOND;
const LONGEST: Nanos = 1000 * HOUR;
const UNITS: [(&str, Nanos); 8] = [
    ("ns", 1),
    ("us", MICROSECOND),
    ("µs", MICROSECOND),
    ("μs", MICROSECOND),
    ("ms", MILLISECOND),
    ("s", SECOND),
    ("min", 60 * SECOND),
    ("h", HOUR),
];

pub(crate) fn duration(time: Nanos) -> Duration {
    Duration::from_nanos(time)
}

pub(crate) fn nanos(duration: Duration) -> Nanos {
    duration.as_secs() * SECOND + Nanos::from(duration.subsec_nanos())
}

/// Reads a time such as `1.5 ms`, exactly. It may be up to 1000 hours.
pub fn parse(text: &str) -> Option<Nanos> {
    let text = text.trim();
    let digits = text.find(|it: char| !it.is_ascii_digit() && it != '.').unwrap_or(text.len());
    let (number, unit) = text.split_at(digits);
    let (_, unit) = UNITS.iter().find(|(name, _)| *name == unit.trim())?;
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let scaled: u128 = [whole, fraction].concat().parse().ok()?;
    let time = scaled.checked_mul((*unit).into())? / 10_u128.checked_pow(fraction.len() as u32)?;
    Nanos::try_from(time).ok().filter(|&time| time <= LONGEST)
}

/// Writes a time so that [`parse`] gives it back.
pub fn write(time: Nanos) -> String {
    let exact = format!("{}.{:06}", time / MILLISECOND, time % MILLISECOND);
    format!("{} ms", exact.trim_end_matches('0').trim_end_matches('.'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_to_the_nanosecond() {
        let cases = [
            ("13.020834 ms", Some(13_020_834)),
            (" 2s ", Some(2 * SECOND)),
            (".5 µs", Some(500)),
            ("1.5 min", Some(90 * SECOND)),
            ("100", None),
            ("ms", None),
            ("-1 ms", None),
            ("1.2.3 s", None),
            ("1001 h", None),
        ];
        for (text, expected) in cases {
            assert_eq!(parse(text), expected, "{text}");
        }
    }

    #[test]
    fn a_written_time_reads_back() {
        assert_eq!(write(100 * MILLISECOND), "100 ms");
        for time in [0, 1, 1_000, 13_020_834, HOUR] {
            assert_eq!(parse(&write(time)), Some(time));
        }
    }
}
