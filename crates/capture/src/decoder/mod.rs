//! The stream decoder: splits a capture into frames and stray bytes, and pairs the frames.
//!
//! At each place it takes the best intact frame ([`intact`]). Where there is none it finds the
//! next, and explains the bytes before that as damaged frames or strays ([`damaged`]).
//!
//! It works in blocks, and sees a fixed distance past each. A block is settled once that much has
//! arrived; the rest is decoded as if the capture ended there, and again at the next update. So the
//! result depends only on what the capture holds, never on how it came.

mod conversation;
mod damaged;
mod entries;
mod entry;
mod expectation;
mod intact;
mod plain;
mod scene;
mod tally;

use std::sync::Arc;

use wirebench_protocol::Dialect;

use crate::capture::PerLane;
use crate::{Capture, Direction};
use conversation::{Context, Conversation};
use entries::Entries;
pub use entry::Repeat;
pub(crate) use entry::{Entry, Link, Status};
use scene::{Found, Scene};
pub use tally::Counts;
pub(crate) use tally::Tally;

/// A longer run of stray bytes is split, so that each fits in the inspector.
const LONGEST_STRAY: usize = 256;

/// Splits a growing [`Capture`] into frames and stray bytes.
#[derive(Clone)]
pub struct Decoder {
    dialect: Option<Arc<dyn Dialect>>,
    entries: Entries,
    /// How things stood after the last settled block.
    settled: State,
    tally: Tally,
    /// How many bytes the entries cover.
    reached: usize,
}

#[derive(Clone, Default)]
struct State {
    entries: usize,
    turn: usize,
    /// The first byte that is in no entry yet.
    next: PerLane<usize>,
    /// Where the last frame ended, and the last intact one.
    frame_end: PerLane<usize>,
    intact_end: PerLane<usize>,
    conversation: Conversation,
    tally: Tally,
}

impl Decoder {
    /// A decoder for a dialect. With `echo`, every request is expected twice.
    pub fn new(dialect: Arc<dyn Dialect>, echo: bool) -> Self {
        let settled = State { conversation: Conversation::new(echo), ..State::default() };
        Self { dialect: Some(dialect), settled, ..Self::blank() }
    }

    /// The same decoder, told that no request is heard back.
    pub(crate) fn sure_of_no_echo(mut self) -> Self {
        self.settled.conversation.has_no_echo = true;
        self
    }

    /// A decoder that finds only stray bytes.
    pub(crate) fn blank() -> Self {
        let (entries, settled, tally, reached) = Default::default();
        Self { dialect: None, entries, settled, tally, reached }
    }

    /// Catches up with `capture`, which must be the one from the last call, perhaps longer.
    ///
    /// The newest rows may change as more bytes come.
    pub fn update(&mut self, capture: &Capture) {
        self.update_within(capture, usize::MAX);
    }

    /// The same, but it stops once it has settled `budget` more bytes.
    pub(crate) fn update_within(&mut self, capture: &Capture, mut budget: usize) {
        self.forget_unsettled();
        let reach = self.dialect.as_ref().map_or(0, |dialect| 6 * dialect.max_len()).max(2048);
        let mut state = self.settled.clone();
        while let Some((start, _)) = state.advance(capture) {
            let mut block = Block {
                capture,
                dialect: self.dialect.as_deref(),
                limits: state.limits(capture, start + 2 * reach),
                next_intact: PerLane::default(),
                entries: &mut self.entries,
            };
            block.decode(&mut state, start + reach);
            state.entries = self.entries.len();
            if capture.len() > start + 2 * reach {
                self.settled = state.clone();
                budget = budget.saturating_sub(reach);
            }
            if budget == 0 {
                break;
            }
        }
        self.reached = state.next.0.iter().sum();
        self.tally = state.tally;
    }

    /// How many bytes its rows cover.
    pub(crate) fn reached(&self) -> usize {
        self.reached
    }

    pub(crate) fn has_caught_up(&self, capture: &Capture) -> bool {
        self.reached == capture.len()
    }

    fn forget_unsettled(&mut self) {
        for index in self.settled.entries..self.entries.len() {
            if let Some(Link::Answers(request)) = self.entries.get(index).map(|entry| entry.link) {
                self.entries.set_link(request, Link::Unanswered);
            }
        }
        self.entries.truncate(self.settled.entries);
    }

    pub(crate) fn entries(&self) -> &Entries {
        &self.entries
    }

    pub(crate) fn settled_len(&self) -> usize {
        self.settled.entries
    }

    pub(crate) fn dialect(&self) -> Option<&dyn Dialect> {
        self.dialect.as_deref()
    }

    pub(crate) fn tally(&self) -> &Tally {
        &self.tally
    }
}

impl State {
    /// Moves to the earliest byte that is in no entry: its place among all bytes, and its lane.
    fn advance(&mut self, capture: &Capture) -> Option<(usize, Option<Direction>)> {
        loop {
            let turn = capture.turns().get(self.turn)?;
            let left = turn.end().saturating_sub(self.next[turn.direction()]);
            if left > 0 {
                return Some((turn.total() - left, turn.direction()));
            }
            // The last turn may yet grow.
            capture.turns().get(self.turn + 1)?;
            self.turn += 1;
        }
    }

    /// How long each lane was when all together held `total` bytes.
    fn limits(&self, capture: &Capture, total: usize) -> PerLane<usize> {
        let mut limits = self.next;
        for turn in capture.turns().iter_from(self.turn) {
            let beyond = turn.total().saturating_sub(total);
            limits[turn.direction()] = limits[turn.direction()].max(turn.end() - beyond);
            if turn.total() >= total {
                break;
            }
        }
        limits
    }
}

struct Block<'a> {
    capture: &'a Capture,
    dialect: Option<&'a dyn Dialect>,
    limits: PerLane<usize>,
    /// How far each lane has been searched for an intact frame, so that no byte is searched twice.
    next_intact: PerLane<intact::Search>,
    entries: &'a mut Entries,
}

impl Block<'_> {
    /// Makes the entries that start before `end`, counting the bytes of all lanes.
    fn decode(&mut self, state: &mut State, end: usize) {
        let mut candidates = Vec::new();
        let max_len = self.dialect.map_or(0, |dialect| dialect.max_len());
        while let Some((_, direction)) = state.advance(self.capture).filter(|(at, _)| *at < end) {
            let start = state.next[direction];
            let lane = self.capture.lane(direction);
            let mut scene = self.dialect.map(|dialect| Scene {
                dialect,
                max_len,
                capture: self.capture,
                conversation: &state.conversation,
                direction,
                lane,
                chars: lane.chars().slice(0..self.limits[direction]),
                frame_end: state.frame_end[direction],
                intact_end: state.intact_end[direction],
                candidates: &mut candidates,
            });
            let search = &mut self.next_intact[direction];
            let mut frame_at = |at| scene.as_mut().and_then(|scene| scene.frame_at(at, search));

            let stop = self.limits[direction].min(start + LONGEST_STRAY);
            let (mut at, mut found) = (start, frame_at(start));
            while found.is_none() {
                at += 1;
                if at == stop || lane.gap_before(at) {
                    break;
                }
                found = frame_at(at);
            }

            if at > start {
                state.tally.add_stray(at - start);
                self.entries.push(Entry::stray(direction, start..at));
                state.next[direction] = at;
            }
            if let Some((found, dialect)) = found.zip(self.dialect) {
                self.add_frame(state, dialect, direction, found);
            }
        }
    }

    fn add_frame(
        &mut self,
        state: &mut State,
        dialect: &dyn Dialect,
        direction: Option<Direction>,
        found: Found,
    ) {
        let index = self.entries.len() as u32;
        let mut entry = Entry::frame(direction, &found, state.tally.counts.frames as u32 + 1);
        let heard =
            state.conversation.hear(&mut entry, index, Context { dialect, capture: self.capture });
        if let Link::Answers(request) = entry.link {
            self.entries.set_link(request, Link::AnsweredBy(index));
        }
        state.tally.add_frame(&entry, &found, heard);
        state.next[direction] = found.end;
        state.frame_end[direction] = found.end;
        if found.intact {
            state.intact_end[direction] = found.end;
        }
        self.entries.push(entry);
    }
}
