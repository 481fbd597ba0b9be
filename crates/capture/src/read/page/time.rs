//! Finds a line's time stamp.

use std::ops::Range;

use crate::Micros;
use crate::read::bulk::{are_all, is_hex};

const SECOND: Micros = 1_000_000;
const DAY: Micros = 86_400 * SECOND;
/// Stamps stand near the start of a line, or in a record that is not much longer than this.
const SEARCHED: usize = 1024;
const MONTHS: [&[u8]; 12] = [
    b"Jan", b"Feb", b"Mar", b"Apr", b"May", b"Jun", b"Jul", b"Aug", b"Sep", b"Oct", b"Nov", b"Dec",
];

/// Reads the stamps of one text in order, to carry them past midnight.
#[derive(Clone, Copy, Default)]
pub struct Clock {
    last: Option<(Option<i64>, Micros)>,
    days: i64,
    /// The text writes bytes with colons between them, so 01:03:02 may be three of those.
    has_colon_bytes: bool,
}

impl Clock {
    pub fn for_text(text: &[u8]) -> Self {
        let is_byte = |group: &[u8]| matches!(group, [high, low, b':'] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit());
        let has_colon_bytes = text[..text.len().min(4 * SEARCHED)]
            .windows(15)
            .any(|five| five.chunks(3).all(is_byte));
        Self { has_colon_bytes, ..Self::default() }
    }

    /// Blanks the line's stamp, and returns its time and where it ended.
    pub fn take_time(&mut self, line: &mut [u8]) -> Option<(Micros, usize)> {
        if are_all(&line[..line.len().min(SEARCHED)], |byte| is_hex(byte) | (byte == b' ')) {
            return None;
        }
        let (time, stamp) = match time_of_day(line) {
            Some((time, clock)) => {
                let (day, start) = date_before(&line[..clock.start]);
                let is_bare = start == clock.start && clock.len() == "00:00:00".len();
                let follows_label = line[..start].iter().any(u8::is_ascii_alphabetic);
                if self.has_colon_bytes && is_bare && follows_label {
                    return None;
                }
                (self.dated(day, time), start..clock.end)
            }
            None => elapsed(line).or_else(|| epoch(line))?,
        };
        line[stamp.clone()].fill(b' ');
        Some((time, stamp.end))
    }

    fn dated(&mut self, day: Option<i64>, time: Micros) -> Micros {
        self.days += match (self.last, day) {
            (Some((Some(last), _)), Some(day)) => day - last,
            (Some((_, last)), _) => (time < last - DAY / 2).into(),
            (None, _) => 0,
        };
        self.last = Some((day, time));
        self.days * DAY + time
    }
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    fn rest(&self) -> &[u8] {
        &self.text[self.at..]
    }

    fn digits_ahead(&self) -> usize {
        self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count()
    }

    /// Reads a number if it has an allowed count of digits.
    fn number(&mut self, digits: Range<usize>) -> Option<i64> {
        let count = Some(self.digits_ahead()).filter(|count| digits.contains(count))?;
        let number =
            self.rest()[..count].iter().fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
        self.at += count;
        Some(number)
    }

    fn take(&mut self, expected: &[u8]) -> bool {
        let found = self.rest().starts_with(expected);
        self.at += if found { expected.len() } else { 0 };
        found
    }

    /// Reads a mark and the digits after it, as millionths.
    fn fraction(&mut self, mark: &[u8], digits: Range<usize>) -> Option<Micros> {
        let mut ahead = *self;
        let count = ahead.take(mark).then(|| ahead.digits_ahead())?;
        let number = ahead.number(digits)?;
        *self = ahead;
        Some((i128::from(number) * i128::from(SECOND) / 10i128.pow(count as u32)) as Micros)
    }
}

fn time_of_day(line: &[u8]) -> Option<(Micros, Range<usize>)> {
    let mut colons = (1..line.len().min(SEARCHED)).filter(|&at| line[at] == b':');
    colons.find_map(|colon| {
        let start =
            colon - line[..colon].iter().rev().take(3).take_while(|it| it.is_ascii_digit()).count();
        // Bytes with colons between them look the same, but go on in one direction or the other.
        if is_byte_before(&line[..start]) {
            return None;
        }
        clock(Cursor { text: line, at: start }).map(|(time, end)| (time, start..end))
    })
}

fn is_byte_before(before: &[u8]) -> bool {
    let Some(before) = before.strip_suffix(b":") else {
        return before.last().is_some_and(u8::is_ascii_hexdigit);
    };
    let mut word = before.iter().rev().take(3).take_while(|byte| byte.is_ascii_alphanumeric());
    word.clone().count() == 2 && word.all(u8::is_ascii_hexdigit)
}

fn clock(mut cursor: Cursor) -> Option<(Micros, usize)> {
    let first = cursor.number(1..3)?;
    let second = cursor.take(b":").then(|| cursor.number(2..3))?.filter(|&it| it < 60)?;
    if !cursor.take(b":") {
        let fraction = cursor.fraction(b".", 2..10)?;
        return Some(((first * 60 + second) * SECOND + fraction, cursor.at));
    }
    let seconds = cursor.number(2..3).filter(|&it| it <= 60)?;
    let fraction = cursor.fraction(b".", 1..13);
    let fraction =
        fraction.or_else(|| cursor.fraction(b",", 3..10)).or_else(|| cursor.fraction(b":", 3..7));
    let next = cursor.rest().strip_prefix(b":").unwrap_or(cursor.rest()).first();
    if fraction.is_none() && next.is_some_and(u8::is_ascii_hexdigit) {
        return None;
    }
    // Some write microseconds as a further group: 02.104,248.
    let mut ahead = cursor;
    let micros = fraction
        .and_then(|_| ahead.fraction(b",", 3..4))
        .filter(|_| ahead.rest().starts_with(b"]"));
    if micros.is_some() {
        cursor = ahead;
    }

    let half_day = [b" AM", b" PM"].iter().position(|half| cursor.take(*half));
    let hours = half_day.map_or(first, |half| first % 12 + 12 * half as i64);
    skip_zone(&mut cursor);
    let whole = (hours * 60 + second) * 60 + seconds;
    Some((whole * SECOND + fraction.unwrap_or(0) + micros.unwrap_or(0) / 1000, cursor.at))
}

fn skip_zone(cursor: &mut Cursor) {
    let mut ahead = *cursor;
    let signed = ahead.take(b"+") || ahead.take(b"-");
    let hours_and_minutes = |it: &mut Cursor| {
        it.number(4..5).is_some()
            || it.number(2..3).is_some() && it.take(b":") && it.number(2..3).is_some()
    };
    if signed && hours_and_minutes(&mut ahead) {
        *cursor = ahead;
    }
    cursor.take(b"Z");
}

/// Where the date before a time starts, and its day number if the year comes first. In any other
/// order, day and month cannot be told apart.
fn date_before(before: &[u8]) -> (Option<i64>, usize) {
    let gap = before.iter().rev().take(3).take_while(|byte| b" T,_-".contains(byte)).count();
    let end = before.len() - gap;
    let is_part = |byte: &&u8| byte.is_ascii_digit() || b"-/.".contains(byte);
    let start = end - before[..end].iter().rev().take(11).take_while(is_part).count();
    let parts: Vec<_> = before[start..end].split(|byte| !byte.is_ascii_digit()).collect();
    let number = |part: &[u8]| Cursor { text: part, at: 0 }.number(1..5).unwrap_or(0);
    match parts[..] {
        [year @ [_, _, _, _], month, day] => {
            (Some(day_number(number(year), number(month), number(day))), start)
        }
        [[_] | [_, _], [_] | [_, _], ..] => (None, start),
        [[_] | [_, _]] => {
            let name = before[..start].trim_ascii_end();
            let has_month = MONTHS.iter().any(|month| name.ends_with(month));
            (None, if has_month { name.len() - 3 } else { before.len() })
        }
        _ => (None, before.len()),
    }
}

fn day_number(year: i64, month: i64, day: i64) -> i64 {
    // With the year starting in March, the leap day comes last and the months follow a pattern.
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day
}

/// A count of seconds or milliseconds that opens the line: `12.345`, `[120ms]`, `I (2310)`.
fn elapsed(line: &[u8]) -> Option<(Micros, Range<usize>)> {
    if let [b'E' | b'W' | b'I' | b'D' | b'V', b' ', b'(', ..] = line.trim_ascii_start() {
        let start = line.len() - line.trim_ascii_start().len();
        let mut cursor = Cursor { text: line, at: start + 3 };
        let millis = cursor.number(1..13)?;
        return cursor.take(b")").then_some((millis * 1000, start..cursor.at));
    }
    let start = line.iter().take(16).take_while(|byte| b" \t[(\"+".contains(byte)).count();
    let mut cursor = Cursor { text: line, at: start };
    let whole = cursor.number(1..11)?;
    let fraction = cursor.fraction(b".", 2..16);
    let unit = [(&b"ms"[..], 1000), (b" ms", 1000), (b"us", SECOND), (b"s", 1)];
    let divisor = unit.iter().find(|(name, _)| cursor.take(name)).map(|(_, divisor)| *divisor);
    let ends = cursor.rest().first().is_none_or(|byte| b" \t]):,;\"|".contains(byte));
    let time = (whole * SECOND + fraction.unwrap_or(0)) / divisor.unwrap_or(1);
    (ends && (fraction.is_some() || divisor.is_some())).then_some((time, start..cursor.at))
}

/// Unix time in a record: `"ts": 1726001000` or `time=1718000101220`.
fn epoch(line: &[u8]) -> Option<(Micros, Range<usize>)> {
    let keys: [&[u8]; 3] = [b"time", b"ts", b"stamp"];
    let mut values = (1..line.len().min(SEARCHED))
        .filter(|&at| line[at] == b'1' && b": =".contains(&line[at - 1]));
    values.find_map(|at| {
        let gap =
            line[..at].iter().rev().take(3).take_while(|byte| b"\": =".contains(byte)).count();
        keys.iter().find(|key| line[..at - gap].ends_with(key))?;
        let mut cursor = Cursor { text: line, at };
        let time = match cursor.number(10..11) {
            Some(seconds) => seconds * SECOND + cursor.fraction(b".", 1..10).unwrap_or(0),
            None => cursor.number(13..14)? * 1000,
        };
        Some((time, at..cursor.at))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn take(line: &str) -> (Option<Micros>, String) {
        let mut bytes = line.as_bytes().to_vec();
        let time = Clock::default().take_time(&mut bytes).map(|(time, _)| time);
        (time, String::from_utf8(bytes).unwrap().replace(' ', ""))
    }

    #[test]
    fn stamps_are_read_and_blanked() {
        let cases = [
            ("03-06-24 00:00:02 Sent", 2_000_000, "Sent"),
            ("2024-05-19T00:01:00.5+02:00 x", 60_500_000, "x"),
            ("Dec 03 00:00:01,250 x", 1_250_000, "x"),
            ("Tx > 00:00:05:102 - 32", 5_102_000, "Tx>-32"),
            ("[00:00:02.104,248] x", 2_104_248, "[]x"),
            ("1:00:00 PM x", 13 * 3600 * SECOND, "x"),
            ("[ 12.5000] 01", 12_500_000, "[]01"),
            ("120ms 01", 120_000, "01"),
            ("I (2310) rs485", 2_310_000, "rs485"),
            (r#"{"ts": 1000000000.5}"#, 1_000_000_000_500_000, r#"{"ts":}"#),
        ];
        for (line, time, rest) in cases {
            assert_eq!(take(line), (Some(time), rest.into()), "{line}");
        }
    }

    #[test]
    fn bytes_are_not_taken_for_stamps() {
        for line in ["01:03:00:10:00:02", "0A:03:00:10 x", "01:03:02:AB", "01.03.00.10", "12 03"] {
            assert_eq!(take(line).0, None, "{line}");
        }
    }

    #[test]
    fn time_runs_on_past_midnight_and_across_dates() {
        let elapsed = |first: &str, second: &str| {
            let mut clock = Clock::default();
            let mut time = |line: &str| clock.take_time(&mut line.as_bytes().to_vec()).unwrap().0;
            -time(first) + time(second)
        };
        assert_eq!(elapsed("23:59:59", "00:00:01"), 2 * SECOND);
        assert_eq!(elapsed("2024-02-28 10:00:00", "2024-03-01 10:00:00"), 2 * DAY);
    }
}
