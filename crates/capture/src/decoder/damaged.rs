//! Tells damaged frames from noise, in the bytes between intact frames.

use std::ops::Range;

use wirebench_protocol::{Candidate, Chars, Condition, Dialect, Effort, Role};

use super::expectation::Expectation;
use super::scene::{ANCHORED, FILLER_COST, Found, Scene, is_filler};

/// A damaged frame needs this score, from its header and its surroundings.
const ENOUGH: i32 = 18;
/// A header with this much evidence is taken as the start of something new.
const PLAUSIBLE: u8 = 8;
/// For ending where another plausible header starts.
const BEFORE_HEADER: i32 = 4;
/// For ending at a boundary, but not at the promised length.
const OFF_LENGTH: i32 = 2;
/// The most extra bytes that are counted into a frame.
const MOST_EXTRA: usize = 4;
const SHORTEST_UNSIZED: usize = 4;
/// No header is longer, so no flip further in can change a frame's length.
const HEADER_LEN: usize = 9;

/// The bytes that a damaged frame may take.
#[derive(Clone, Copy)]
struct Room {
    start: usize,
    end: usize,
    /// An intact frame starts at `end`, or the input stops there.
    closed: bool,
}

#[derive(Clone, Copy)]
struct Judged {
    found: Found,
    support: i32,
    rank: i32,
}

impl Scene<'_> {
    /// The damaged frame that starts at `at`, given where the next intact one does.
    pub fn damaged_at(&mut self, at: usize, next_intact: Option<usize>) -> Option<Found> {
        let end = next_intact.unwrap_or(self.len()).min(at + self.max_len + MOST_EXTRA);
        let room = Room { start: at, end, closed: Some(end) == next_intact || end == self.len() };
        let judged = self.best_damaged(room)?;

        // Filler can pass for a header, and would shift the real one out of place.
        let filler = self.past_filler(at).skip(1).filter(|(start, _)| *start < end);
        let mut shifted = filler.filter_map(|(start, _)| self.best_damaged(Room { start, ..room }));
        let is_shifted = shifted.any(|other| other.support >= judged.support);
        (!is_shifted).then_some(judged.found)
    }

    fn best_damaged(&mut self, room: Room) -> Option<Judged> {
        let by_header = self.with_candidates(room.start..room.end, |scene, stack| {
            let judged =
                stack.filter_map(|index| scene.judge_damaged(scene.candidates[index], room));
            judged.max_by_key(|judged| judged.rank)
        });
        match by_header {
            Some(judged) if judged.found.fills_its_place => by_header,
            _ => self.one_step_away(room).or(by_header),
        }
    }

    fn judge_damaged(&mut self, candidate: Candidate, room: Room) -> Option<Judged> {
        let start_score = self.start_score(room.start);
        let evidence = i32::from(candidate.evidence);
        if candidate.condition == Condition::Intact || evidence + start_score < ANCHORED {
            return None;
        }
        let (end, end_score) = self.damaged_end(candidate, room)?;
        if self.chars.bytes[room.start..end].iter().all(|&byte| is_filler(byte)) {
            return None;
        }
        let mut found = Found::new(room.start..end, candidate.role, false, candidate.evidence);
        let expectation = self.expectation(&found);
        found.fills_its_place = start_score > 0 && end_score >= ANCHORED - FILLER_COST;
        found.is_bounded = start_score > 0 && self.is_boundary(end);
        found.is_expected = expectation.support > 0;
        let own = evidence + start_score + end_score;
        let support = own + expectation.support - expectation.doubt;
        (support >= ENOUGH).then_some(Judged { found, support, rank: own + expectation.preference })
    }

    fn is_stop(&self, at: usize, room: Room) -> bool {
        at <= room.end && (self.is_boundary(at) || at == room.end && room.closed)
    }

    fn next_stop(&self, from: usize, room: Room) -> Option<usize> {
        let at_end = || Some(room.end).filter(|&end| end >= from && self.is_stop(end, room));
        self.lane.gap_in(from..room.end).or_else(at_end)
    }

    /// Where a damaged frame most likely ends, and how much that says for it.
    fn damaged_end(&mut self, candidate: Candidate, room: Room) -> Option<(usize, i32)> {
        let promised = room.start + candidate.len;
        let shortest = room.start + 2;
        if candidate.condition == Condition::Unsized {
            let stop = self.next_stop(shortest, room)?;
            // With no length to bear it out, a byte or two prove nothing.
            return (stop - room.start >= SHORTEST_UNSIZED).then_some((stop, OFF_LENGTH));
        }
        if promised <= room.end {
            let stop = self.past_filler(promised).find(|(at, _)| self.is_stop(*at, room));
            if let Some((_, cost)) = stop {
                return Some((promised, ANCHORED - cost));
            }
            if self.is_header(promised, room) {
                return Some((promised, BEFORE_HEADER));
            }
        }

        // A log may break a frame over lines, so it runs on until something else starts.
        let mut cut = None;
        while let Some(at) = self.next_stop(cut.map_or(shortest, |at| at + 1), room) {
            if at >= promised {
                break;
            }
            cut = Some(at);
            if self.lane.turn_before(at) || self.is_header(at, room) {
                return Some((at, OFF_LENGTH));
            }
        }
        let longer = (promised + 1..=promised + MOST_EXTRA).find(|&at| self.is_stop(at, room));
        let off_length = longer.or(cut).map(|end| (end, OFF_LENGTH));
        off_length.or((promised <= room.end).then_some((promised, 0)))
    }

    fn is_header(&mut self, at: usize, room: Room) -> bool {
        let is_plausible = |scene: &mut Self, stack: Range<usize>| {
            scene.candidates[stack].iter().any(|candidate| candidate.evidence >= PLAUSIBLE)
        };
        at < room.end
            && self.with_candidates(at..room.end, is_plausible)
            && self.expectation(&Found::new(at..room.end, None, false, 0)).doubt == 0
    }

    /// The bytes up to the next boundary, if one change to their header would make them a frame.
    fn one_step_away(&mut self, room: Room) -> Option<Judged> {
        if self.start_score(room.start) == 0 {
            return None;
        }
        let end = self.next_stop(room.start + 2, room)?;
        let judged =
            mended_roles(self.dialect, self.chars.slice(room.start..end)).into_iter().map(|role| {
                let mut found = Found::new(room.start..end, role, false, PLAUSIBLE);
                found.fills_its_place = true;
                let Expectation { support, preference, .. } = self.expectation(&found);
                Judged { found, support: found.evidence + 2 * ANCHORED + support, rank: preference }
            });
        judged.max_by_key(|judged| judged.rank)
    }
}

/// The roles in which `chars` are a strong frame, once a header bit is flipped or a byte dropped.
fn mended_roles(dialect: &dyn Dialect, chars: Chars) -> Vec<Option<Role>> {
    let (mut roles, mut proposed) = (Vec::new(), Vec::new());
    let mut attempt = |bytes: &[u8]| {
        let ninth = chars.ninth.map(|ninth| &ninth[..bytes.len()]);
        dialect.propose(Chars { bytes, ninth }, Effort::Quick, &mut proposed);
        let mended = proposed.drain(..).filter(|candidate| {
            matches!(candidate.condition, Condition::Intact | Condition::Unterminated)
                && candidate.len == bytes.len()
                && candidate.evidence >= Candidate::STRONG
        });
        roles.extend(mended.map(|candidate| candidate.role));
    };

    let mut bytes = chars.bytes.to_vec();
    for at in 0..bytes.len().min(HEADER_LEN) {
        let original = bytes[at];
        for bit in 0..8 {
            bytes[at] = original ^ 1 << bit;
            attempt(&bytes);
        }
        bytes.remove(at);
        // An extra byte at either end is a stray beside a good frame.
        if at > 0 && at < bytes.len() {
            attempt(&bytes);
        }
        bytes.insert(at, original);
    }
    roles
}
