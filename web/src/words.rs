//! Numbers as people read them.

use js_sys::Date;
pub use wirebench_protocol::counted;

/// As in 635,376.
pub fn grouped(number: u128) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

pub fn size(bytes: f64) -> String {
    match bytes as usize {
        len @ 0..1024 => counted(len, "byte"),
        len @ 1024..0x10_0000 => format!("{} KiB", len >> 10),
        _ => format!("{:.1} MiB", bytes / f64::from(1 << 20)),
    }
}

/// `2026-03-01 14:05:09` on the user's clock, for milliseconds from 1970.
pub fn date_and_time(millis: f64) -> String {
    let it = Date::new(&millis.into());
    let (year, month, day) = (it.get_full_year(), it.get_month() + 1, it.get_date());
    let (hours, minutes, seconds) = (it.get_hours(), it.get_minutes(), it.get_seconds());
    format!("{year}-{month:02}-{day:02} {hours:02}:{minutes:02}:{seconds:02}")
}

/// `840 ms`, `12.5 s`, `4 min 10 s`, `8 h 30 min`.
pub fn duration(micros: u64) -> String {
    match micros / 1_000_000 {
        0 => wirebench_capture::format_delay(micros as i64),
        1..120 => format!("{:.1} s", micros as f64 / 1e6),
        seconds @ 120..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}
