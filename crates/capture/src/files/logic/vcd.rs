//! A value change dump, as logic analysers, simulators and our own `simulate` write it.

use super::{Channel, MOST_CHANNELS, Recording};
use crate::Error;
use crate::files::printable;

const FIRST_WORDS: [&str; 6] = ["$date", "$version", "$comment", "$timescale", "$scope", "$var"];
const UNITS: [(&str, f64); 6] =
    [("s", 1.0), ("ms", 1e3), ("us", 1e6), ("ns", 1e9), ("ps", 1e12), ("fs", 1e15)];

type Words<'a> = dyn Iterator<Item = &'a [u8]> + 'a;

pub fn recognises(text: &str) -> bool {
    // sigrok-cli puts a line of its own first.
    let mut lines = text.trim_start().lines().skip_while(|line| line.starts_with("META "));
    let first = lines.next().and_then(|line| line.split_whitespace().next());
    first.is_some_and(|word| FIRST_WORDS.contains(&word))
}

pub fn read(file: &[u8]) -> Result<Recording, Error> {
    let file = file.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(file);
    let words = &mut file.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let mut recording = Recording::default();
    let codes = read_definitions(words, &mut recording)?;

    let mut last_change = 0;
    while let Some(word) = words.next() {
        let (level, code) = match word {
            [b'#', digits @ ..] => {
                match number(digits).filter(|&tick| tick >= recording.end) {
                    Some(_) if recording.is_full() => recording.stop_full(),
                    Some(tick) => {
                        recording.end = tick;
                        continue;
                    }
                    None => {
                        recording.stop_early(&format!("`{}` is no later time", printable(word)))
                    }
                }
                return Ok(recording);
            }
            b"$comment" => {
                section(words);
                continue;
            }
            // A vector or a real number, whose code is a word of its own.
            [b'b' | b'B' | b'r' | b'R', .., level] => (*level, words.next().unwrap_or_default()),
            [level, code @ ..] => (*level, code),
            [] => continue,
        };
        // An unknown or floating level leaves the line as it was.
        if let (b'0' | b'1', Some(channel)) = (level, codes.iter().position(|it| *it == code)) {
            recording.set(channel, recording.end, level == b'1');
            last_change = recording.end;
        }
    }
    // A dump that ends with a change does not say how long the last levels lasted.
    if last_change == recording.end {
        recording.end = u64::MAX;
    }
    Ok(recording)
}

/// Fills in the rate and the channels, and returns each channel's code.
fn read_definitions<'a>(
    words: &mut Words<'a>,
    recording: &mut Recording,
) -> Result<Vec<&'a [u8]>, Error> {
    let wrong = |cause: &str| Error::File(format!("the VCD file {cause}"));
    let (mut codes, mut rate, mut has_more) = (Vec::new(), None, false);
    loop {
        let keyword = words.next().ok_or_else(|| wrong("ends before `$enddefinitions`"))?;
        if !keyword.starts_with(b"$") {
            continue;
        }
        match (keyword, &section(words)[..]) {
            (b"$enddefinitions", _) => break,
            (b"$timescale", scale) => rate = ticks_a_second(&scale.concat()),
            (b"$var", [kind, b"1", code, name @ ..])
                if *kind != b"real" && !codes.contains(code) =>
            {
                has_more = codes.len() == MOST_CHANNELS;
                if !has_more {
                    codes.push(*code);
                    let name = printable(&name.join(&b' '));
                    recording.channels.push(Channel { name, ..Channel::default() });
                }
            }
            _ => {}
        }
    }
    if codes.is_empty() {
        return Err(wrong("has no signal of one bit"));
    }
    if has_more {
        recording.notes.push(format!("Only the first {MOST_CHANNELS} signals were read."));
    }
    recording.ticks_a_second = rate.ok_or_else(|| wrong("has no `$timescale`, such as `1 us`"))?;
    Ok(codes)
}

/// The words up to the next `$end`.
fn section<'a>(words: &mut Words<'a>) -> Vec<&'a [u8]> {
    let mut all = words.take_while(|word| *word != b"$end");
    let first = all.by_ref().take(16).collect::<Vec<_>>();
    if first.len() == 16 {
        all.for_each(drop);
    }
    first
}

/// From `10us`.
fn ticks_a_second(scale: &[u8]) -> Option<f64> {
    let scale = str::from_utf8(scale).ok()?;
    let (count, unit) = scale.split_at(scale.find(char::is_alphabetic)?);
    let (_, a_second) = UNITS.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit))?;
    Some(a_second / count.parse::<f64>().ok()?).filter(|rate| (1e-3..1e18).contains(rate))
}

/// Some simulators write `#12.0`.
fn number(digits: &[u8]) -> Option<u64> {
    str::from_utf8(digits.split(|&byte| byte == b'.').next()?).ok()?.parse().ok()
}
