//! Reads our own text, CSV and JSON Lines back.
//!
//! They would mostly pass as logs, but a device's text in a summary can look like more bytes.

mod table;

use std::borrow::Cow;

use wirebench_protocol::{Options, Wire};

use super::{Opened, counted, micros};
use crate::{Capture, Direction, Micros, Piece};
use table::Columns;

/// A title may stand above a table's headings.
const FIRST_LINES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Text,
    Jsonl,
    Csv(Columns),
}

/// A protocol's name or title, and its options.
pub type Stated = Option<(String, Options)>;

/// A row of an export, as it is written.
#[derive(Default)]
pub struct Written<'a> {
    pub characters: &'a str,
    pub time: Option<Micros>,
    pub direction: Option<Direction>,
    pub connection: Option<u32>,
    /// Its time or direction is there, and makes no sense.
    pub is_garbled: bool,
}

/// The keys that say what was on the wire.
#[derive(serde::Deserialize)]
struct Object<'a> {
    #[serde(alias = "stray")]
    frame: &'a str,
    characters: Option<&'a str>,
    protocol: Option<String>,
    dir: Option<&'a str>,
    time: Option<f64>,
    connection: Option<u32>,
}

impl Layout {
    pub fn of(text: &str) -> Option<Self> {
        let first_lines: Vec<_> = lines(text.as_bytes()).take(FIRST_LINES).collect();
        let first = first_lines.iter().find(|it| heading(it).is_some() || !is_decoration(it))?;
        // Without a protocol there is no heading.
        if heading(first).is_some() || first.contains("Stray bytes   ") {
            return Some(Self::Text);
        }
        let has_our_keys = first.contains("\"answers\"") || first.contains("{\"stray\"");
        if has_our_keys && from_json(first, &mut None).is_some() {
            return Some(Self::Jsonl);
        }
        (1..).zip(&first_lines).find_map(|(number, line)| Columns::of(line, number)).map(Self::Csv)
    }

    pub fn open(self, file: &[u8]) -> Opened {
        let mut opened = Opened::default();
        let (mut wire, mut unread) = (Wire::default(), Vec::new());
        let (name, skipped) = match self {
            Self::Text => ("text", 0),
            Self::Jsonl => ("JSON Lines", 0),
            Self::Csv(columns) => ("CSV", columns.lines_above),
        };
        let mut lines = (1_usize..).zip(lines(file)).skip(skipped);
        while let Some((number, mut line)) = lines.next() {
            if let Self::Csv(_) = self {
                table::complete(&mut line, lines.by_ref().map(|(_, line)| line));
            }
            let row = match self {
                _ if is_decoration(&line) => {
                    opened.stated = opened.stated.take().or_else(|| heading(&line));
                    continue;
                }
                Self::Text => from_text(&line),
                Self::Jsonl => from_json(&line, &mut opened.stated),
                Self::Csv(columns) => columns.read(&line, &mut opened.stated),
            };
            let pushed = row.filter(|row| row.push(&mut wire, &mut opened.capture).is_some());
            if pushed.is_none_or(|row| row.is_garbled) {
                unread.push(number);
            }
        }
        if let Some(first) = unread.first() {
            let lines = counted(unread.len(), "line");
            opened.notes.push(format!("{lines} could not be read whole, from line {first} on."));
        }
        Opened { origin: format!("wirebench's own {name}"), ..opened }
    }
}

impl<'a> Written<'a> {
    fn from_cells(characters: &'a str, time: Option<&str>, direction: Option<&str>) -> Self {
        let (time, direction) = (time.map(seconds), direction.map(direction_named));
        let is_garbled = time == Some(None) || direction == Some(None);
        let (time, direction) = (time.flatten(), direction.flatten());
        Self { characters, time, direction, connection: None, is_garbled }
    }

    /// Adds the row to `capture`, unless its characters are not hex. `wire` is room to work in.
    pub fn push(&self, wire: &mut Wire, capture: &mut Capture) -> Option<()> {
        let (bytes, ninth) = (&mut wire.bytes, wire.ninth.get_or_insert_default());
        bytes.clear();
        ninth.clear();
        let mut is_nine_bit = false;
        for word in self.characters.as_bytes().split(u8::is_ascii_whitespace) {
            is_nine_bit |= word.len() == 3;
            let width = if word.len() == 3 { 3 } else { 2 };
            for digits in word.chunks(width) {
                let digit = |digit: &u8| char::from(*digit).to_digit(16);
                let value = digits.iter().try_fold(0, |sum, it| Some(sum << 4 | digit(it)?))?;
                // A spreadsheet takes the leading zeros off a lone character.
                (value <= 0x1FF && (digits.len() == width || word.len() == 1)).then_some(())?;
                bytes.push(value as u8);
                ninth.push(value > 0xFF);
            }
        }
        if is_nine_bit {
            capture.record_ninth_bits();
        }
        let Self { time, direction, connection, .. } = *self;
        let piece = Piece { time, direction, after_gap: true, ..Piece::new(wire.chars()) };
        capture.push_by(connection, piece);
        Some(())
    }
}

/// `bcc=whole, width=2`.
pub fn options(text: &str) -> Options {
    text.split([',', ' ']).filter_map(|word| word.split_once('=')).collect()
}

/// Each line without its end, whichever system wrote that.
fn lines(file: &[u8]) -> impl Iterator<Item = Cow<'_, str>> {
    let file = file.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(file);
    let first_end = file.iter().take(1 << 16).find(|&&byte| byte == b'\n');
    let end = *first_end.unwrap_or(&b'\r');
    file.split(move |&byte| byte == end || byte == b'\n').map(|line| plain(line.trim_ascii()))
}

/// With ASCII in place of what mail programs and East Asian keyboards make of it.
fn plain(line: &[u8]) -> Cow<'_, str> {
    let text = String::from_utf8_lossy(line);
    let ascii = |letter: char| match letter {
        '\u{A0}' | '\u{3000}' => ' ',
        '０'..='９' | 'Ａ'..='Ｚ' | 'ａ'..='ｚ' | '．' => {
            char::from((letter as u32 - 0xFEE0) as u8)
        }
        other => other,
    };
    if line.is_ascii() { text } else { text.chars().map(ascii).collect() }
}

/// An empty row, a comment, a problem under its frame, or what stands around a quoted listing.
fn is_decoration(line: &str) -> bool {
    let starts = ["#", "//", "```", "$ ", "error: ", "warning: "];
    line.bytes().all(|byte| b",;\t\" []".contains(&byte))
        || starts.iter().any(|start| line.trim_start().starts_with(start))
}

/// The title and options in `# Modbus RTU (echo=on), read as hex bytes`.
fn heading(line: &str) -> Stated {
    let (spoken, _) = line.strip_prefix("# ")?.split_once(", read as ")?;
    Some(match spoken.rsplit_once(" (").filter(|(_, rest)| rest.contains('=')) {
        Some((title, rest)) => (title.into(), options(rest.trim_end_matches(')'))),
        None => (spoken.into(), Options::default()),
    })
}

fn from_text(line: &str) -> Option<Written<'_>> {
    let (lead, characters) = line.rsplit_once("  ")?;
    let mut words = lead.split_ascii_whitespace().peekable();
    words.next_if(|number| number.bytes().all(|digit| digit.is_ascii_digit()));
    let time = words.next_if(|word| word.contains('.') && seconds(word).is_some());
    let direction = words.next_if(|word| direction_named(word).is_some());
    Some(Written::from_cells(characters, time, direction))
}

fn from_json<'a>(line: &'a str, stated: &mut Stated) -> Option<Written<'a>> {
    // It may have been made into an array.
    let object: Object = serde_json::from_str(line.trim_matches(['[', ',', ']'])).ok()?;
    *stated = stated.take().or(object.protocol.map(|name| (name, Options::default())));
    let row = Written::from_cells(object.characters.unwrap_or(object.frame), None, object.dir);
    Some(Written { time: object.time.map(micros), connection: object.connection, ..row })
}

fn seconds(text: &str) -> Option<Micros> {
    text.replace(',', ".").parse().ok().filter(|it: &f64| it.is_finite()).map(micros)
}

fn direction_named(word: &str) -> Option<Direction> {
    let is_named = |direction: &Direction| direction.name().eq_ignore_ascii_case(word.trim());
    [Direction::Tx, Direction::Rx].into_iter().find(is_named)
}
