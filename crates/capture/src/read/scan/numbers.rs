//! Bytes written as numbers: joins like tokens into runs.

use std::ops::Range;

use super::token::{Token, next_word};
use crate::read::Reading;
use crate::read::bulk::{is_hex, try_unhex};
use crate::read::page::Page;
use crate::read::run::{Cell, Run, Runs, Span, Style};

const SEPARATORS: &[u8] = b",;:-.|/'\"#[]";
/// The code of a separator that holds a mistyped byte.
const SLIP: u8 = 2;

/// A token in a chain of like ones.
struct Link {
    cells: Span,
    text: Span,
    /// Stands for what separates it from the one before.
    separator: u8,
}

pub fn scan(page: &Page, range: Range<usize>, reading: Reading, found: &mut Runs) {
    let text = &page.blanked[..range.end];
    if reading == Reading::Hex && take_plain_line(text, range.start, found) {
        return;
    }
    let mut chain: Vec<Link> = Vec::with_capacity(range.len().min(1 << 20) / 3);
    let mut last: Option<Token> = None;
    let mut at = range.start;
    while let Some(word) = next_word(text, at) {
        at = word.end;
        let floor = last.as_ref().map_or(range.start, |last| last.text.end);
        let first = found.cells.len();
        let token = Token::read(text, word, floor, reading);
        let Some(token) = token.filter(|it| it.push_cells(text, reading, &mut found.cells)) else {
            continue;
        };
        at = at.max(token.text.end);
        let separator = last.as_ref().and_then(|last| separator(text, last, &token, reading));
        if let (None, Some(last)) = (separator, &last) {
            close(&mut chain, last.style, found);
        }
        let (cells, span) = ((first..found.cells.len()).into(), token.text.clone().into());
        chain.push(Link { cells, text: span, separator: separator.unwrap_or(0) });
        last = Some(token);
        if reading == Reading::Hex
            && separator == Some(0)
            && let Some(last) = &mut last
        {
            at = at.max(take_plain_bytes(text, last, &mut chain, &mut found.cells));
        }
    }
    if let Some(last) = last {
        close(&mut chain, last.style, found);
    }
}

/// Makes one run of the text from `start`, if all of it is like `01 03 00`. That needs none of the
/// rules.
fn take_plain_line(text: &[u8], start: usize, found: &mut Runs) -> bool {
    let start = text.len() - text[start..].trim_ascii_start().len();
    let line = text[start..].trim_ascii_end();
    let (spaced, &[last_high, last_low]) = line.as_chunks() else { return false };
    let first = found.cells.len();
    let bytes = spaced.iter().map_while(|&[high, low, gap]| (gap == b' ').then_some([high, low]));
    let mut at = start;
    for byte in bytes.chain([[last_high, last_low]]).map_while(try_unhex) {
        found.cells.push(Cell::new(byte, at..at + 2));
        at += 3;
    }
    let is_plain = at > start + line.len();
    if is_plain {
        found.close(first, start..start + line.len(), spaced.len() >= 2);
    } else {
        found.cells.truncate(first);
    }
    is_plain
}

/// Goes on from `last` for as long as the text is like that. Returns where it stopped.
fn take_plain_bytes(
    text: &[u8],
    last: &mut Token,
    chain: &mut Vec<Link>,
    cells: &mut Vec<Cell>,
) -> usize {
    let is_plain = match text[..last.text.end] {
        [.., a, b, b' ', c, d] => last.style == Style::Bare && [a, b, c, d].into_iter().all(is_hex),
        _ => false,
    };
    while is_plain
        && let [b' ', high, low, b' ', ..] | [b' ', high, low] = text[last.text.end..]
        && let Some(byte) = try_unhex([high, low])
    {
        let digits = last.text.end + 1..last.text.end + 3;
        let (own, text) = ((cells.len()..cells.len() + 1).into(), digits.clone().into());
        chain.push(Link { cells: own, text, separator: 0 });
        cells.push(Cell::new(byte, digits.clone()));
        (last.text, last.digits) = (digits.clone(), digits);
    }
    last.text.end
}

/// A code for what stands between two tokens, if they can belong to one run.
fn separator(text: &[u8], last: &Token, next: &Token, reading: Reading) -> Option<u8> {
    let between = &text[last.text.end..next.text.start];
    if reading == Reading::Hex && last.style == next.style && is_slip(between, last, next) {
        return Some(SLIP);
    }
    let marks = between.iter().filter(|byte| !byte.is_ascii_whitespace());
    let is_light =
        marks.clone().count() <= 4 && marks.clone().all(|mark| SEPARATORS.contains(mark));
    // "13: 01 03" and "len=13 01 03" are each a label and a list.
    if !is_light || between.starts_with(b": ") || is_length(&text[..last.text.start]) {
        return None;
    }
    if reading == Reading::HexGroups {
        return ((last.style == Style::Round) == (next.style == Style::Round)).then_some(0);
    }
    let (last_len, next_len) = (last.digits.len(), next.digits.len());
    let is_hex = matches!(reading, Reading::Hex | Reading::ShortHex);
    let widths_agree =
        !is_hex || last_len.max(next_len) <= 2 || last_len >= next_len && next_len > 2;
    let opens_list = between.contains(&b'[') && !between.contains(&b']');
    // Numbers of varying width are padded to line up, so there a wide gap means nothing.
    let is_wide = reading == Reading::Hex
        && (between.contains(&b'\t') || between.len() - marks.clone().count() > 2);
    let code =
        marks.fold(u8::from(is_wide), |code, mark| code.wrapping_mul(31).wrapping_add(*mark));
    (last.style == next.style && widths_agree && !opens_list).then_some(code)
}

/// Whether a number after `before` is named as a length.
fn is_length(before: &[u8]) -> bool {
    let [key @ .., b'=' | b':' | b' '] = before else { return false };
    let key = key.strip_suffix(b":").unwrap_or(key);
    let ends_with = |name: &str| {
        key.len()
            .checked_sub(name.len())
            .is_some_and(|start| key[start..].eq_ignore_ascii_case(name.as_bytes()))
    };
    ["len", "length", "size"].into_iter().any(ends_with)
}

/// Whether one mistyped byte, such as `0O` or `103`, stands between two good ones.
fn is_slip(between: &[u8], last: &Token, next: &Token) -> bool {
    let [b' ', word @ .., b' '] = between else { return false };
    (last.digits.len(), next.digits.len()) == (2, 2)
        && (1..=3).contains(&word.len())
        && word.iter().all(u8::is_ascii_alphanumeric)
        && word.iter().any(u8::is_ascii_digit)
}

/// The commonest separator, and how many are slips.
fn usual_separator(chain: &[Link]) -> (u8, usize) {
    if chain.iter().all(|link| link.separator == 0) {
        return (0, 0);
    }
    let mut counts = [0u32; 256];
    let mut usual = 0;
    for link in chain.iter().skip(1) {
        counts[usize::from(link.separator)] += 1;
        if counts[usize::from(link.separator)] >= counts[usize::from(usual)] {
            usual = link.separator;
        }
    }
    (usual, counts[usize::from(SLIP)] as usize)
}

/// Makes runs of a chain. It breaks at each separator but the usual one, which sheds the counter
/// of `12-01 03 00`.
fn close(chain: &mut Vec<Link>, style: Style, found: &mut Runs) {
    let (usual, slips) = usual_separator(chain);
    // A chain with many slips is a list of other numbers.
    let forgives = slips * 4 < chain.len();
    for links in chain
        .chunk_by(|_, next| if next.separator == SLIP { forgives } else { next.separator == usual })
    {
        let (first, last) = (&links[0], &links[links.len() - 1]);
        let cells = Span { start: first.cells.start, end: last.cells.end };
        let text = Span { start: first.text.start, end: last.text.end };
        let convincing = links.len() >= 3 || cells.len() >= 4;
        found.runs.push(Run { cells, text, style, convincing, ..Run::default() });
    }
    chain.clear();
}
