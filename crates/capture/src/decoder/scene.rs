//! What the decoder can see when it judges a place in one lane.
//!
//! Scores here are in bits: roughly, how much coincidence it would take for noise to look the same.

use std::ops::Range;

use wirebench_protocol::{Candidate, Chars, Dialect, Effort, Role};

use super::conversation::{Context, Conversation};
use super::entry::Entry;
use super::expectation::Expectation;
use super::intact::Search;
use crate::lane::Lane;
use crate::{Capture, Direction};

/// For starting or ending just where a frame is expected to.
pub const ANCHORED: i32 = 8;
/// Taken off for each filler byte in between.
pub const FILLER_COST: i32 = 2;
/// The most filler bytes that are looked past.
pub const MOST_FILLER: usize = 2;

/// A line driver that switches on or off often leaves one of these.
pub fn is_filler(byte: u8) -> bool {
    byte == 0x00 || byte == 0xFF
}

/// A frame that the decoder has settled on.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub start: usize,
    pub end: usize,
    pub role: Option<Role>,
    pub intact: bool,
    /// What its own bytes prove.
    pub evidence: i32,
    /// The length that its header promises is just what lies between two boundaries.
    pub fills_its_place: bool,
    /// It starts and ends at boundaries, whatever its header promises.
    pub is_bounded: bool,
    /// It is from a known device, or fits the conversation.
    pub is_expected: bool,
}

impl Found {
    pub fn new(bytes: Range<usize>, role: Option<Role>, intact: bool, evidence: u8) -> Self {
        let (start, end, evidence) = (bytes.start, bytes.end, evidence.into());
        Self {
            start,
            end,
            role,
            intact,
            evidence,
            fills_its_place: false,
            is_bounded: false,
            is_expected: false,
        }
    }
}

pub struct Scene<'a> {
    pub dialect: &'a dyn Dialect,
    /// The dialect's.
    pub max_len: usize,
    pub capture: &'a Capture,
    pub conversation: &'a Conversation,
    pub direction: Option<Direction>,
    pub lane: &'a Lane,
    /// The lane, as far as this block may see.
    pub chars: Chars<'a>,
    /// Where the lane's last frame ended, and its last intact one.
    pub frame_end: usize,
    pub intact_end: usize,
    /// A stack, so that looking ahead allocates nothing.
    pub candidates: &'a mut Vec<Candidate>,
}

impl Scene<'_> {
    /// The frame, intact or damaged, that starts at `at`.
    pub fn frame_at(&mut self, at: usize, search: &mut Search) -> Option<Found> {
        if at == self.frame_end
            && let Some(found) = self.plain_frame(search)
        {
            return Some(found);
        }
        let already_searched = at < search.reached && at != self.frame_end;
        if !already_searched && let Some(found) = self.intact_at(at) {
            return Some(found);
        }
        let limit = self.next_intact(at, search);
        self.damaged_at(at, limit)
    }

    pub fn len(&self) -> usize {
        self.chars.bytes.len()
    }

    /// Runs `judge` on the stack positions of the candidates for the characters in `range`.
    pub fn with_candidates<T>(
        &mut self,
        range: Range<usize>,
        judge: impl FnOnce(&mut Self, Range<usize>) -> T,
    ) -> T {
        let (first, effort) = (self.candidates.len(), self.effort_at(range.start));
        self.dialect.propose(self.chars.slice(range), effort, self.candidates);
        let result = judge(self, first..self.candidates.len());
        self.candidates.truncate(first);
        result
    }

    /// The same from `at` on, where only those that are intact matter.
    #[inline(always)]
    pub fn with_intact<T>(
        &mut self,
        at: usize,
        judge: impl FnOnce(&mut Self, Range<usize>) -> T,
    ) -> T {
        let (first, effort) = (self.candidates.len(), self.effort_at(at));
        self.dialect.propose_intact(self.chars.slice(at..self.len()), effort, self.candidates);
        let result = judge(self, first..self.candidates.len());
        self.candidates.truncate(first);
        result
    }

    pub fn effort_at(&self, at: usize) -> Effort {
        let follows_closely = at < self.intact_end + 2 * self.max_len;
        let likely = follows_closely || at == self.frame_end || self.is_boundary(at);
        if likely { Effort::Thorough } else { Effort::Quick }
    }

    /// Whether the input shows a boundary before `at`: a gap, or its end.
    pub fn is_boundary(&self, at: usize) -> bool {
        at >= self.len() || self.lane.gap_before(at)
    }

    pub fn start_score(&self, at: usize) -> i32 {
        let filler = self.chars.bytes[..at].iter().rev().take(MOST_FILLER);
        let reach = filler.take_while(|&&byte| is_filler(byte)).count();
        let anchor =
            (0..=reach).find(|back| at - back == self.frame_end || self.is_boundary(at - back));
        anchor.map_or(0, |back| ANCHORED - FILLER_COST * back as i32)
    }

    /// The places where the next frame could start after `end`, each with its cost.
    pub fn past_filler(&self, end: usize) -> impl Iterator<Item = (usize, i32)> + use<> {
        let filler = self.chars.bytes[end..].iter().take(MOST_FILLER);
        let reach = filler.take_while(|&&byte| is_filler(byte)).count();
        (0..=reach).map(move |skipped| (end + skipped, FILLER_COST * skipped as i32))
    }

    /// What the conversation so far makes of a frame.
    pub fn expectation(&self, found: &Found) -> Expectation {
        let context = Context { dialect: self.dialect, capture: self.capture };
        self.conversation.expect(&Entry::frame(self.direction, found, 0), context)
    }
}
