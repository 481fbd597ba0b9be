//! What has passed on the line, as rows and as raw bytes.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use wirebench_capture::{Capture, Direction, Fault, Frame, Item, Micros, Piece, Row, Stream};
use wirebench_protocol::counted;
use wirebench_protocol::machine::Line;
use wirebench_protocol::{Chars, Library, Notation, Options, Wire};

use crate::journaling::Journal;
use crate::{Mode, Settings};

/// Adapters hand over bytes in batches, so a shorter pause than this says nothing.
const SHORTEST_GAP: Duration = Duration::from_millis(20);
/// For this long a last row that is no whole frame may yet become one.
const SETTLING: Duration = Duration::from_millis(150);
const RAW_BYTES: usize = 4096;
/// Few enough that their text fits the paste box.
const LOGGED_BYTES: usize = 24 << 10;
const HEX_COLUMNS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum RawView {
    /// Sixteen bytes a line, and a new line after each pause.
    Hex,
    /// A line for each line of text.
    Text,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RawLine {
    pub is_sent: bool,
    /// Empty in the text view.
    pub hex: String,
    pub text: String,
}

pub struct Recording {
    pub stream: Stream,
    pub is_nine_bit: bool,
    pub journal: Journal,
    /// When the last characters came; `None` after the line was lost.
    last_at: Option<Duration>,
    /// The line that the last characters came with, and how many came with others before.
    line: Option<(Line, usize)>,
    /// It counts up whenever a row may have changed.
    pub revision: u32,
}

impl Default for Recording {
    fn default() -> Self {
        Self::new(false)
    }
}

impl Recording {
    pub fn new(is_nine_bit: bool) -> Self {
        let capture = if is_nine_bit { Capture::nine_bit() } else { Capture::default() };
        Self::of(capture, is_nine_bit, Journal::new(is_nine_bit))
    }

    pub fn of(capture: Capture, is_nine_bit: bool, journal: Journal) -> Self {
        Self {
            stream: Stream::new(capture),
            is_nine_bit,
            journal,
            last_at: None,
            line: None,
            revision: 0,
        }
    }

    pub fn clear(
        &mut self,
        is_nine_bit: bool,
        settings: &Settings,
        library: &Library,
    ) -> Result<(), String> {
        *self = Self { revision: self.revision, ..Self::new(is_nine_bit) };
        self.decode_as(settings, library)
    }

    pub fn decode_as(&mut self, settings: &Settings, library: &Library) -> Result<(), String> {
        let chosen = settings.protocol.as_deref().map(|name| library.find(name)).transpose();
        let chosen = chosen.map_err(|error| error.to_string())?;
        let mut options: Options = settings.options.iter().cloned().collect();
        // A listener may detect options. A machine has the defaults, so its rows must too.
        let described = chosen.iter().flat_map(|chosen| chosen.description().settings);
        for setting in described.filter(|_| settings.mode != Mode::Listen) {
            if options.get(&setting.key).is_none() {
                options = options.with(&setting.key, &setting.choices[0]);
            }
        }
        self.revision += 1;
        self.stream
            .choose_among(library, chosen.as_ref(), &options)
            .map_err(|error| error.to_string())
    }

    pub fn is_full(&self) -> bool {
        self.journal.is_full()
    }

    pub fn push(&mut self, now: Duration, line: Line, direction: Direction, chars: Chars) {
        if self.is_full() {
            return;
        }
        if self.line.is_none_or(|(last, _)| last != line) {
            self.line = Some((line, self.stream.capture().len()));
        }
        let pause = SHORTEST_GAP + line.characters(chars.bytes.len() + 3);
        let mut piece = Piece::new(chars);
        piece.direction = Some(direction);
        piece.time = Some(now.as_micros() as Micros);
        piece.after_gap =
            direction == Direction::Tx || self.last_at.is_none_or(|at| now > at + pause);
        self.stream.push(piece);
        self.journal.push(piece);
        self.last_at = Some(now);
    }

    /// How many of the newest characters came with this line. Those of a wrong rate are noise.
    pub fn heard_with(&self, line: Line) -> usize {
        let len = self.stream.capture().len();
        self.line.map_or(len, |(last, before)| if last == line { len - before } else { 0 })
    }

    pub fn push_fault(&mut self, now: Duration, fault: Fault) {
        if self.is_full() {
            return;
        }
        self.stream.push_fault(fault, now.as_micros() as Micros);
        self.journal.push_fault(fault, now.as_micros() as Micros);
        self.revision += 1;
    }

    pub fn interrupt(&mut self) {
        self.last_at = None;
    }

    pub fn update(&mut self) {
        self.revision += u32::from(self.stream.update());
    }

    /// The last row, if it is no whole frame but may yet become one.
    fn unsettled(&self, now: Duration) -> Option<Row<'_>> {
        match self.stream.decoded().item(self.stream.decoded().item_count().checked_sub(1)?)? {
            Item::Row(row) if self.is_within(now, SETTLING) => {
                Some(row).filter(|row| row.frame().is_none_or(|frame| !frame.is_intact()))
            }
            _ => None,
        }
    }

    /// The number of items to show. A frame that is still arriving is not shown as damaged.
    pub fn settled_count(&self, now: Duration) -> usize {
        self.stream.decoded().item_count() - usize::from(self.unsettled(now).is_some())
    }

    /// The totals in words, without what may yet turn out well.
    pub fn counts(&self, now: Duration, is_reply_due: bool) -> String {
        let decoded = self.stream.decoded();
        let mut counts = decoded.counts();
        match self.unsettled(now) {
            Some(row) if row.frame().is_none() => counts.stray_bytes -= row.chars().bytes.len(),
            Some(_) => (counts.frames, counts.damaged) = (counts.frames - 1, counts.damaged - 1),
            None => {}
        }
        let last = decoded.len().checked_sub(1).and_then(|last| decoded.row(last)?.frame());
        counts.unanswered -= usize::from(is_reply_due && last.is_some_and(Frame::is_unanswered));

        let all = format!("{} · {counts}", counted(self.stream.capture().len(), "byte"));
        match self.stream.capture().fault_count() {
            0 => all,
            faults => format!("{all} · {}", counted(faults, "line error")),
        }
    }

    /// Whether the last characters came within `time`.
    pub fn is_within(&self, now: Duration, time: Duration) -> bool {
        self.last_at.is_some_and(|at| now < at + time)
    }

    /// The newest bytes.
    pub fn raw(&self, view: RawView) -> Vec<RawLine> {
        let mut lines: Vec<(Option<Direction>, Wire)> = Vec::new();
        for piece in self.stream.capture().last_pieces(RAW_BYTES) {
            for (index, character) in piece.chars.values().enumerate() {
                let continues = lines.last().is_some_and(|(direction, line)| {
                    *direction == piece.direction
                        && match view {
                            RawView::Hex => index > 0 && line.bytes.len() < HEX_COLUMNS,
                            RawView::Text => !line.bytes.ends_with(b"\n"),
                        }
                });
                if !continues {
                    let ninth = piece.chars.ninth.map(|_| Vec::new());
                    lines.push((piece.direction, Wire { bytes: Vec::new(), ninth }));
                }
                if let Some((_, line)) = lines.last_mut() {
                    line.bytes.push(character as u8);
                    line.ninth.iter_mut().for_each(|ninth| ninth.push(character > 0xFF));
                }
            }
        }
        lines.into_iter().map(|(direction, line)| raw_line(view, direction, &line)).collect()
    }
}

/// Up to `len` of a capture's newest bytes as text: a line of hex for each piece, after its direction.
pub fn log_of(capture: &Capture, len: usize) -> String {
    let line = |piece: Piece| {
        let direction = piece.direction.map_or("", Direction::name);
        format!("{direction} {}\n", piece.chars.write(Notation::Spaced))
    };
    capture.last_pieces(len.min(LOGGED_BYTES)).map(line).collect()
}

fn raw_line(view: RawView, direction: Option<Direction>, line: &Wire) -> RawLine {
    let visible = |character: char| if character.is_control() { '·' } else { character };
    let (hex, text) = match view {
        RawView::Hex => {
            let ascii = |&byte: &u8| if byte.is_ascii() { visible(byte.into()) } else { '·' };
            (line.chars().write(Notation::Spaced), line.bytes.iter().map(ascii).collect())
        }
        RawView::Text => {
            let text = String::from_utf8_lossy(&line.bytes);
            let shown = |character| if character == '\t' { character } else { visible(character) };
            (String::new(), text.trim_end_matches(['\r', '\n']).chars().map(shown).collect())
        }
    };
    RawLine { is_sent: direction == Some(Direction::Tx), hex, text }
}
