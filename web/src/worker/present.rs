//! Puts the core's results into the words and shapes that the page shows.

use std::fmt::Display;
use std::ops::Range;

use wirebench_capture::{
    self as capture, Analysis, Decoded, Fault, Frame, Item, Micros, Reading, Spoken, format_delay,
    interpret, settings,
};
use wirebench_protocol::machine::Line;
use wirebench_protocol::{
    self as protocol, Chars, Dialect, Dissection, Notation, Numbering, Options, Role, Severity,
    unbuild,
};

use super::library::library;
use crate::api::{
    Catalogue, Draft, Entry, Field, Inspection, Named, Opening, Overview, Problem, Row, Setting,
    Values, Verdict,
};
use crate::words::counted;

/// More than the list's column can show on the widest screen.
const BYTES_IN_LIST: usize = 260;

/// A time after this, in 2001, is taken to count from 1970.
const DATED: Micros = 1_000_000_000_000_000;

pub fn catalogue() -> Catalogue {
    let named = |name: &str, title: &str| Named { name: name.into(), title: title.into() };
    let descriptions = library().protocols().into_iter().map(|protocol| protocol.description());
    Catalogue {
        protocols: descriptions.map(|it| (named(&it.name, &it.title), it.example)).collect(),
        readings: Reading::ALL
            .map(|(_, name, title, example)| named(name, &format!("{title}: {example}")))
            .into(),
        numberings: Numbering::ALL.map(|(_, name, title)| named(name, title)).into(),
    }
}

/// An error as a sentence.
pub fn sentence(error: &impl Display) -> String {
    let mut text = format!("{error}.");
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

pub fn overview(analysis: &Analysis) -> Overview {
    let decoded = analysis.decoded();
    let spoken = analysis.spoken();
    let settings = spoken.iter().flat_map(|spoken| {
        settings(spoken.description()).into_iter().map(|it| setting(it, spoken.options()))
    });
    Overview {
        rows: decoded.item_count(),
        frames: decoded.counts().frames,
        counts: decoded.counts().to_string(),
        how_it_was_read: analysis.how_it_was_read(),
        notes: analysis.notes().into(),
        protocol: spoken.map(ToString::to_string),
        protocol_name: spoken.map(|spoken| spoken.description().name.clone()),
        settings: settings.collect(),
        is_numbered: spoken.is_some_and(|spoken| spoken.description().numbered),
        has_times: decoded.has_times(),
        progress: None,
        file_text: None,
    }
}

pub fn setting(setting: protocol::Setting, options: &Options) -> Setting {
    Setting {
        value: options.get(&setting.key).unwrap_or_default().into(),
        key: setting.key,
        help: setting.help,
        choices: setting.choices,
    }
}

/// The rows and faults at some places.
pub fn items(decoded: Decoded, places: Range<usize>) -> Vec<Row> {
    let items = decoded.items(places.start);
    places.zip(items).map(|(place, it)| item(place, it)).collect()
}

pub fn item(index: usize, item: Item) -> Row {
    match item {
        Item::Row(own) => Row { index, ..row(own) },
        Item::Fault { fault, count, time: at } => Row {
            index,
            time: time(at),
            verdict: Verdict::Fault,
            meaning: format!("{}: {}", fault_title(fault, count), fault.explain().1),
            ..Row::default()
        },
    }
}

fn fault_title(fault: Fault, count: usize) -> String {
    let name = fault.explain().0;
    if count == 1 { name.into() } else { format!("{name}, {count} times") }
}

pub fn item_inspection(
    decoded: Decoded,
    place: usize,
    spoken: Option<&Spoken>,
) -> Option<Inspection> {
    let item = decoded.item(place)?;
    let inspection = match item {
        Item::Row(row) => inspection(row, spoken),
        Item::Fault { fault, count, .. } => Inspection {
            title: fault_title(fault, count),
            summary: sentence(&fault.explain().1) + " A port tells only roughly where.",
            ..Inspection::default()
        },
    };
    let partner = inspection.partner.map(|(words, row)| (words, decoded.place_of(row)));
    let origin = decoded.origin().filter(|&origin| origin > DATED);
    let clock =
        origin.zip(item.time()).map(|(origin, time)| origin.saturating_add(time) as f64 / 1e3);
    Some(Inspection { row: place, partner, clock, ..inspection })
}

pub fn row(row: capture::Row) -> Row {
    let chars = row.chars();
    let len = chars.bytes.len();
    let stray = Row {
        index: row.index(),
        time: time(row.time()),
        direction: row.direction().map_or("", |direction| direction.name()).into(),
        meaning: stray_title(len),
        bytes: chars.slice(0..len.min(BYTES_IN_LIST)).write(Notation::Spaced),
        ..Row::default()
    };
    let Some(frame) = row.frame() else { return stray };
    let dissection = frame.explain();
    let (verdict, meaning) = match (dissection.error(), dissection.problems.first()) {
        (Some(error), _) => (Verdict::Damaged, error.text.clone()),
        _ if frame.is_refusal() => (Verdict::Refusal, dissection.summary),
        (_, Some(warning)) => (Verdict::Odd, format!("{}. {}", dissection.summary, warning.text)),
        _ => (Verdict::Good, dissection.summary),
    };
    Row {
        number: Some(frame.number()),
        is_request: frame.role().map(|role| role == Role::Request),
        device: frame.device(),
        verdict,
        meaning,
        repeat: frame.repeat().map(|repeat| repeat.name().into()),
        delay: frame.delay().map(format_delay).unwrap_or_default(),
        is_unanswered: frame.is_unanswered(),
        ..stray
    }
}

pub fn time(time: Option<Micros>) -> String {
    time.map(|time| format!("{:.3}", time as f64 / 1e6)).unwrap_or_default()
}

fn stray_title(len: usize) -> String {
    counted(len, "stray byte")
}

pub fn inspection(row: capture::Row, spoken: Option<&Spoken>) -> Inspection {
    let chars = row.chars();
    let dialect = spoken.map(Spoken::dialect);
    match row.frame() {
        Some(frame) => Inspection {
            row: row.index(),
            title: format!("Frame {}", frame.number()),
            partner: partner(frame, |other| other.number()),
            opening: spoken.zip(dialect).and_then(|(spoken, it)| opening(frame, spoken, it)),
            ..dissected(chars, dialect, frame.inspect())
        },
        None => Inspection {
            row: row.index(),
            title: stray_title(chars.bytes.len()),
            summary: "These belong to no frame.".into(),
            ..dissected(chars, dialect, Dissection::default())
        },
    }
}

/// The part of an inspection that does not depend on where the frame came from.
pub fn dissected(
    chars: Chars,
    dialect: Option<&dyn Dialect>,
    dissection: Dissection,
) -> Inspection {
    let notations = [
        ("Hex", Notation::Spaced),
        ("C", Notation::C),
        ("Python", Notation::Python),
        ("Rust", Notation::Rust),
    ];
    let mut fields = Vec::new();
    dissection.fields.iter().for_each(|field| flatten(field, 0, &mut fields));
    let problems = dissection.problems.into_iter().map(|problem| Problem {
        is_error: problem.severity == Severity::Error,
        bytes: problem.bytes,
        text: problem.text,
    });
    Inspection {
        summary: dissection.summary,
        characters: chars.write(Notation::Spaced).split(' ').map(String::from).collect(),
        fields,
        problems: problems.collect(),
        copies: notations.map(|(title, notation)| (title.into(), chars.write(notation))).into(),
        line: usual_line(chars, dialect),
        ..Inspection::default()
    }
}

/// The first of a protocol's usual lines that can carry these characters.
fn usual_line(chars: Chars, dialect: Option<&dyn Dialect>) -> Line {
    let suits = |line: &Line| match line.data_bits {
        9 => chars.ninth.is_some(),
        bits => chars.values().all(|value| value >> bits == 0),
    };
    let usual = dialect.and_then(Dialect::stations).map_or(&[][..], |it| it.profile().lines);
    let nine_bit = Line { data_bits: 9, ..Line::default() };
    usual.iter().copied().chain([Line::default()]).find(suits).unwrap_or(nine_bit)
}

fn opening(frame: Frame, spoken: &Spoken, dialect: &dyn Dialect) -> Option<Opening> {
    let (name, chars) = (&spoken.description().name, frame.row().chars());
    let recipe = unbuild(dialect, chars, frame.role())?;
    let entries =
        recipe.fields.into_iter().map(|(name, text)| Entry { name, text, is_text: false });
    let draft = Draft {
        protocol: name.clone(),
        options: spoken.options().iter().map(|(key, value)| (key.into(), value.into())).collect(),
        message: recipe.message,
        entries: entries.collect(),
        earlier: Vec::new(),
    };
    let differs_from = (!recipe.is_exact).then(|| chars.write(Notation::Spaced));
    Some(Opening { draft, differs_from, definition: None })
}

/// Bytes as numbers. Without a width, the one that suits their length.
pub fn values(bytes: &[u8], width: Option<usize>) -> Values {
    let len = bytes.len();
    let natural =
        [4, 2].into_iter().find(|width| len >= *width && len.is_multiple_of(2)).unwrap_or(1);
    let width = width.filter(|&width| width <= len).unwrap_or(natural);
    let found = interpret(bytes, width);
    let types =
        found.iter().take(1).flat_map(|it| &it.values).map(|(name, _)| name.clone()).collect();
    let orders =
        found.into_iter().map(|it| (it.order, it.values.into_iter().map(|it| it.1).collect()));
    Values { len, width, types, orders: orders.collect() }
}

/// The other half of an exchange, under the number that `number` gives it.
pub fn partner(frame: Frame, number: impl Fn(Frame) -> usize) -> Option<(String, usize)> {
    let request = frame.answers().map(|request| ("answers", request));
    let (verb, other) = request.or(frame.reply().map(|reply| ("answered by", reply)))?;
    Some((format!("{verb} frame {}", number(other)), other.row().index()))
}

fn flatten(field: &protocol::Field, depth: usize, out: &mut Vec<Field>) {
    out.push(Field {
        depth,
        label: field.label.to_string(),
        kind: field.kind.name().into(),
        bytes: field.bytes.clone(),
        value: field.text(),
        note: field.note.to_string(),
        is_right: field.is_right,
    });
    field.children.iter().for_each(|child| flatten(child, depth + 1, out));
}
