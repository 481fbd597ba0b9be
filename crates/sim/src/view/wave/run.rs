//! The waveform of a run, as seen from the master's end of the wires.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};
use wirebench_protocol::Field;
use wirebench_protocol::machine::Line;

use super::{BitMark, Block, Lane, MOST_BITS, Wave, Window, hex};
use crate::time::{MILLISECOND, Nanos, SECOND};
use crate::view::clock;
use crate::view::sent::{self, Sent, overlap};
use crate::wire::{bits, character_time};
use crate::{Listing, Player, Scenario, Sighting, Trace};

/// Across more bit times than this, frames take the place of characters.
const MOST_FOR_CHARACTERS: f64 = 1600.0;
/// The idle bit times that are shown before a frame, and after the last.
const MARGIN: f64 = 2.0;
const MOST_TICKS: u64 = 6;

/// Where a window of some width is to be.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Placing {
    /// At the latest change on the wires.
    Latest,
    /// At the start of the selected row, or else so that its selected bytes are in view.
    Selection,
    /// From this bit time on.
    From(f64),
}

impl Wave {
    /// A window of `len` bit times. `selected` is a row of the listing, and some of its bytes.
    pub fn of_run(
        player: &Player,
        listing: &Listing,
        (placing, len): (Placing, f64),
        selected: Option<(usize, Range<usize>)>,
    ) -> Self {
        let (scenario, trace) = (&**player.simulation().scenario(), player.trace());
        let (row, bytes) = selected.unzip();
        let row = row.and_then(|row| listing.analysis().decoded().row(row));
        let row = row.map_or(&[][..], |row| listing.characters(row));
        let selected = bytes.and_then(|bytes| row.get(bytes)).unwrap_or_default();

        let frames = sent::frames(trace);
        let window = Window { start: 0.0, len };
        let mut scope = Scope { scenario, trace, listing, frames, selected, window };
        scope.window.start = match (placing, row.first()) {
            (Placing::From(start), _) => start,
            (Placing::Selection, Some(first)) => scope.start_for(first),
            _ => scope.latest_start(),
        };
        Self {
            window: scope.window,
            known: scope.span(&trace.time),
            ticks: scope.ticks(),
            lanes: (0..scenario.bus.wiring.wires()).map(|wire| scope.lane(wire)).collect(),
        }
    }

    /// The moment at a place along a run's waveform.
    pub fn time_at(line: Line, place: f64) -> Nanos {
        (place * SECOND as f64 / f64::from(line.baud)) as Nanos
    }
}

struct Scope<'a> {
    scenario: &'a Scenario,
    trace: &'a Trace,
    listing: &'a Listing,
    frames: Vec<Sent<'a>>,
    selected: &'a [Sighting],
    window: Window,
}

impl Scope<'_> {
    fn place(&self, time: Nanos) -> f64 {
        time as f64 * f64::from(self.scenario.bus.line.baud) / SECOND as f64
    }

    fn span(&self, time: &Range<Nanos>) -> Range<f64> {
        self.place(time.start)..self.place(time.end)
    }

    /// The window's time, as far as it has passed.
    fn time(&self) -> Range<Nanos> {
        let time_at = |place| Wave::time_at(self.scenario.bus.line, place);
        time_at(self.window.start)..time_at(self.window.end()).min(self.trace.time.end)
    }

    fn start_for(&self, first: &Sighting) -> f64 {
        let start = self.place(first.heard.start) - MARGIN;
        match self.selected.first().zip(self.selected.last()) {
            Some((first, last)) if self.place(last.heard.end) > start + self.window.len => {
                self.place(first.heard.start) - self.window.len / 4.0
            }
            _ => start,
        }
    }

    fn latest_start(&self) -> f64 {
        let sent = self.frames.iter().map(|frame| frame.time.end);
        let edges = self.trace.edges.iter().filter_map(|edges| Some(edges.back()?.0));
        let latest = sent.chain(edges).max().unwrap_or(0).min(self.trace.time.end);
        (self.place(latest) + MARGIN - self.window.len).max(-MARGIN)
    }

    /// Times that are 1, 2 or 5 of some power of ten apart.
    fn ticks(&self) -> Vec<(f64, String)> {
        let [start, end] = [self.window.start, self.window.end()]
            .map(|it| Wave::time_at(self.scenario.bus.line, it));
        let steps = (0..16).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
        let mut steps = steps.filter(|step| step * MOST_TICKS >= end - start);
        let Some(step) = steps.next() else { return Vec::new() };
        let decimals = MILLISECOND.ilog10().saturating_sub(step.ilog10()) as usize;
        let times = (start.div_ceil(step)..=end / step).map(|index| index * step);
        times.map(|time| (self.place(time), clock(time, decimals))).collect()
    }

    fn lane(&self, wire: usize) -> Lane {
        let time = self.time();
        let edges = self.trace.edges[wire].iter().filter(|(at, _)| time.contains(at));
        let names = ["from the master", "to the master"];
        Lane {
            name: if self.scenario.bus.wiring.wires() == 1 { "" } else { names[wire] }.into(),
            starts_low: self.trace.was_low(wire, time.start),
            edges: edges.map(|&(at, _)| self.place(at)).collect(),
            flips: self.flips(wire),
            bits: if self.window.shows_bits() { self.bits(wire) } else { Vec::new() },
            blocks: match self.window.len <= MOST_FOR_CHARACTERS {
                true => self.characters(wire),
                false => self.whole_frames(wire),
            },
        }
    }

    /// In a wide window, those that could not be told apart are one.
    fn flips(&self, wire: usize) -> Vec<Range<f64>> {
        let (flips, time) = (self.trace.flips.iter(), self.time());
        let flips = flips.filter(|flip| flip.wire == wire && overlap(&flip.time, &time));
        let mut spans: Vec<_> = flips.map(|flip| self.span(&flip.time)).collect();
        if !self.window.shows_bits() {
            spans.dedup_by(|next, kept| {
                let is_near =
                    (0.0..self.window.len / MOST_BITS).contains(&(next.start - kept.start));
                if is_near {
                    kept.end = next.end;
                }
                is_near
            });
        }
        spans
    }

    /// Those in view, each with its index.
    fn frames_on(&self, wire: usize) -> impl Iterator<Item = (usize, &Sent<'_>)> {
        let (frames, time) = (self.frames.iter().enumerate(), self.time());
        frames.filter(move |(_, frame)| frame.wire == wire && overlap(&frame.time, &time))
    }

    fn bits(&self, wire: usize) -> Vec<BitMark> {
        let (mut marks, time) = (Vec::new(), self.time());
        // A step ends a nanosecond into the next bit, which is not yet worth showing.
        let time = time.start..time.end.saturating_sub(1);
        let mut free_from = 0;
        for (_, frame) in self.frames_on(wire) {
            let sender = frame.parts[0];
            for (index, character) in frame.characters().enumerate().filter(|it| !it.1.is_lost) {
                for (offset, bit) in (0..).zip(bits(sender.line)) {
                    let [start, end] = [0, 1].map(|it| sender.bit_start(character, offset + it));
                    let middle = start.midpoint(end);
                    // In a collision, the first sender's bits have the labels.
                    if overlap(&(start..end), &time) && middle >= free_from {
                        let is_high = !self.trace.was_low(wire, middle);
                        marks.push(BitMark::new(self.span(&(start..end)), index, bit, is_high));
                        free_from = end;
                    }
                }
            }
        }
        marks
    }

    fn characters(&self, wire: usize) -> Vec<Block> {
        let (time, meanings) = (self.time(), self.meanings(wire));
        let block = |sighting: &Sighting| {
            let heard = sighting.heard;
            let meaning =
                meanings.get(&heard.start).cloned().unwrap_or_else(|| field_block(&[], 0));
            Block {
                span: self.span(&(heard.start..heard.end)),
                value: hex(self.scenario.bus.line, heard.value),
                note: heard.error.map_or(meaning.note, |error| error.name().into()),
                is_wrong: heard.error.is_some(),
                is_selected: self.selected.contains(sighting),
                ..meaning
            }
        };
        let lost = self.frames_on(wire).flat_map(|(_, frame)| {
            let length = character_time(frame.parts[0].line);
            let lost = frame.characters().filter(|it| it.is_lost);
            lost.map(move |it| (it.start..it.start + length, it.value))
        });
        let lost = lost.filter(|(when, _)| overlap(when, &time)).map(|(when, value)| Block {
            span: self.span(&when),
            value: hex(self.scenario.bus.line, value),
            note: "lost".into(),
            is_wrong: true,
            ..Block::default()
        });
        let is_shown =
            |it: &&Sighting| it.wire == wire && overlap(&(it.heard.start..it.heard.end), &time);
        self.trace.sightings.iter().filter(is_shown).map(block).chain(lost).collect()
    }

    /// The field of the character that starts at each time: as the list has it, or in a frame that
    /// is not listed yet, as its sender means it.
    fn meanings(&self, wire: usize) -> BTreeMap<Nanos, Block> {
        let (mut meanings, time) = (BTreeMap::new(), self.time());
        for row in self.listing.rows().filter(|&row| overlap(&self.listing.time(row), &time)) {
            let fields = row.frame().map(|frame| frame.explain().fields).unwrap_or_default();
            let characters = self.listing.characters(row).iter().enumerate();
            for (index, sighting) in characters.filter(|(_, it)| it.wire == wire) {
                let block =
                    Block { place: Some((row.index(), index)), ..field_block(&fields, index) };
                meanings.entry(sighting.heard.start).or_insert(block);
            }
        }
        for (index, frame) in self.frames_on(wire) {
            let fields = frame.meaning(self.scenario, &self.frames[..index]).dissection.fields;
            for (index, character) in frame.characters().enumerate() {
                meanings.entry(character.start).or_insert_with(|| field_block(&fields, index));
            }
        }
        meanings
    }

    fn whole_frames(&self, wire: usize) -> Vec<Block> {
        let block = |(_, frame): (usize, &Sent)| Block {
            span: self.span(&(frame.time.start..frame.time.end.min(self.trace.time.end))),
            value: frame.number.to_string(),
            note: self.scenario.nodes[frame.node].name.clone(),
            kind: "device".into(),
            is_selected: self.selected.iter().any(|it| it.frame() == Some(frame.number)),
            place: self.listing.row_of(frame.number).map(|row| (row.index(), 0)),
            is_wrong: false,
        };
        self.frames_on(wire).map(block).collect()
    }
}

fn field_block(fields: &[Field], index: usize) -> Block {
    let (note, kind) = match fields.iter().find(|field| field.bytes.contains(&index)) {
        Some(field) => (field.label.to_string(), field.kind.name()),
        None => ("stray".into(), "marker"),
    };
    Block { note, kind: kind.into(), ..Block::default() }
}
