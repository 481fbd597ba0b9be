//! Text whose characters are the bytes, as a terminal shows Modbus ASCII or AMASP.

use std::ops::Range;

use super::escaped::escape;
use crate::read::Reading;
use crate::read::label::Label;
use crate::read::page::{Line, Page};
use crate::read::run::{Cell, Runs};

const CONTROL_NAMES: [&str; 32] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US",
];

/// The bytes start after the line's time and direction. In prose, they start with the first
/// word that looks like a frame, and end with a spelled line end.
pub fn scan(page: &Page, line: &Line, reading: Reading, found: &mut Runs) {
    let in_prose = reading == Reading::TextInProse;
    let bytes = page.text.as_bytes();
    let range = line.text.range();
    let frame = frame_word(page, range.start, range.end);
    let limit = frame.into_iter().chain(sentence_word(page, range.clone())).min();
    let label_end = label_end(page, line, limit.unwrap_or(range.end));
    let start = match (frame, label_end) {
        (Some(frame), _) if in_prose => frame,
        (None, None) if in_prose => return,
        (_, label_end) => label_end.unwrap_or(range.start),
    };
    let Range { start: mut at, end } = unquoted(bytes, start..range.end);

    let first = found.cells.len();
    let mut last = None;
    while at < end {
        if in_prose && last == Some(b'\n') {
            let Some(next) = frame_word(page, at, end) else { break };
            at = next;
        }
        let (byte, len) = spelled(&bytes[at..end])
            .filter(|_| reading != Reading::PlainText)
            .unwrap_or((bytes[at], 1));
        found.cells.push(Cell::new(byte, at..at + len));
        last = Some(byte);
        at += len;
    }
    match last {
        Some(b'\n') => {}
        // The LF after a spelled CR is what broke the line.
        Some(b'\r') => found.cells.push(Cell::new(b'\n', end..end)),
        _ => {
            // A real CR LF is the frame's own. A lone LF or CR is what an editor made of one,
            // unless it stands among CR LFs in what came straight from the wire.
            let len = match bytes[end..] {
                [b'\r', b'\n', ..] => 2,
                [b'\r' | b'\n', ..] if page.has_cr_lf && label_end.is_none() => 1,
                _ => 0,
            };
            found.cells.extend((end..end + len).map(|at| Cell::new(bytes[at], at..at + 1)));
        }
    }
    found.close(first, start..range.end, true);
}

/// If `range` starts with a quote, what lies between that and the last one like it.
fn unquoted(bytes: &[u8], range: Range<usize>) -> Range<usize> {
    let (start, quote) = match bytes[range.clone()] {
        [quote @ (b'"' | b'\''), ..] => (range.start + 1, quote),
        [b'b', quote @ (b'"' | b'\''), ..] => (range.start + 2, quote),
        _ => return range,
    };
    (start..range.end).rfind(|&at| bytes[at] == quote).map_or(range, |end| start..end)
}

/// The start of the first word with a mark and then six hex digits, or of that mark if a label is
/// glued to it.
fn frame_word(page: &Page, from: usize, to: usize) -> Option<usize> {
    let text = page.blanked(from..to);
    let is_frame = |window: &[u8]| {
        window[0].is_ascii_punctuation() && window[1..].iter().all(u8::is_ascii_hexdigit)
    };
    let mark = text
        .windows(7)
        .position(|window| is_frame(window) && !b"-.[(=/_\"'".contains(&window[0]))?;
    let is_lead_in = |byte: &&u8| byte.is_ascii_punctuation() && !b":-.])>=".contains(byte);
    let lead_in = text[..mark].iter().rev().take(2).take_while(is_lead_in).count();
    let is_bytes_literal = lead_in > 0 && text[..mark - lead_in].ends_with(b"b");
    Some(from + mark - lead_in - usize::from(is_bytes_literal))
}

/// The start of the first word such as `$GPGLL,`, among whose fields `W` or `R` is no direction.
fn sentence_word(page: &Page, range: Range<usize>) -> Option<usize> {
    let is_talker = |window: &[u8]| {
        b"$!".contains(&window[0]) && window[1..].iter().all(u8::is_ascii_uppercase)
    };
    page.blanked(range.clone()).windows(4).position(is_talker).map(|at| range.start + at)
}

/// Where the time and direction that open a line end, if it has either before `limit`.
fn label_end(page: &Page, line: &Line, limit: usize) -> Option<usize> {
    const LONGEST_LABEL: usize = 160;
    let start = line.text.start as usize;
    let limit = limit.min(start + LONGEST_LABEL);
    let word_ends = (start + 1..=limit)
        .filter(|&at| at == limit || page.blanked[at] == b' ' && page.blanked[at - 1] != b' ');
    let is_directed = |&end: &usize| {
        let label = Label::of_header(page, &Line { text: (start..end).into(), ..*line });
        label.word.or(label.verb).is_some() || label.mark.is_some() && !label.has_words
    };
    let stamp_end = Some(line.stamp_end as usize).filter(|&end| end > start && end <= limit);
    let mut end = word_ends.into_iter().find(is_directed).max(stamp_end)?;

    // Punctuation that stands alone, such as "]" or "-", still belongs to the label.
    for word in page.blanked(end..limit).split_inclusive(|byte| b" \t".contains(byte)) {
        let is_closed = word.ends_with(b" ") || word.ends_with(b"\t") || end + word.len() == limit;
        if !is_closed || !word.iter().all(|byte| b" \t-:]>)<".contains(byte)) {
            break;
        }
        end += word.len();
    }
    Some(end)
}

/// A control character as logs spell it: `<CR>`, `[0D]`, `\r`, `^M` or `␍`.
fn spelled(text: &[u8]) -> Option<(u8, usize)> {
    let close = match *text {
        [b'\\', ..] => return escape(text),
        [b'^', letter @ (b'M' | b'J'), ..] => return Some((letter - b'@', 2)),
        [0xE2, 0x90, picture @ 0x80..=0x9F, ..] => return Some((picture - 0x80, 3)),
        [b'<', ..] => b'>',
        [b'[', ..] => b']',
        [b'{', ..] => b'}',
        _ => return None,
    };
    let len = text.iter().take(6).position(|&byte| byte == close)?;
    let name = str::from_utf8(&text[1..len]).ok()?;
    let digits = name.strip_prefix("0x").unwrap_or(name);
    let byte = match CONTROL_NAMES.iter().position(|it| it.eq_ignore_ascii_case(name)) {
        _ if digits.len() == 2 && digits.bytes().all(|it| it.is_ascii_hexdigit()) => {
            u8::from_str_radix(digits, 16).ok()?
        }
        Some(control) => control as u8,
        None => spelled(name.as_bytes()).filter(|(_, used)| *used == name.len())?.0,
    };
    Some((byte, len + 1))
}
