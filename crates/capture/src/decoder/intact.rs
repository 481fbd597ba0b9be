//! Chooses among the frames whose checks are right.
//!
//! A right check is not enough. Short checks pass by chance, some frames have none, and one
//! stretch of bytes may pass at two lengths. So the frames before and after are weighed too.

use wirebench_protocol::{Candidate, Condition, Fit, Role};

use super::plain::Roles;
use super::scene::{ANCHORED, FILLER_COST, Found, Scene};

/// A frame needs this score, from itself and its surroundings.
const ENOUGH: i32 = 16;
pub const STRONG: i32 = Candidate::STRONG as i32;
/// For being followed directly by any intact frame.
const ADJACENT: i32 = 4;
/// The most that the following frames prove, unless the first of them is the reply.
const MOST_FROM_FOLLOWERS: i32 = 12;
const ANSWERED: i32 = 8;
/// How many weak frames in a row are followed.
const DEPTH: u8 = 3;

/// How far a lane has been searched for an intact frame.
#[derive(Clone, Copy, Default)]
pub struct Search {
    /// None starts before here.
    pub reached: usize,
    /// One starts here.
    found: bool,
    /// What follows the last frame that was beyond doubt, and so is the next to be judged.
    pub(super) follower: Option<Roles>,
}

#[derive(Clone, Copy)]
struct Judged {
    found: Found,
    /// For the frame's being real, but for what follows it.
    support: i32,
    /// From the conversation, for this reading of it over another.
    preference: i32,
    /// From what follows it.
    end_score: i32,
}

/// That one role's layout is stricter than the other's says nothing once both fit.
pub fn role_rank(found: &Found, preference: i32) -> i32 {
    found.evidence.min(STRONG + ADJACENT) + preference
}

impl Judged {
    fn role_rank(&self) -> i32 {
        role_rank(&self.found, self.preference)
    }

    fn length_rank(&self) -> i32 {
        self.found.evidence + self.preference + self.end_score
    }

    fn is_confirmed(&self) -> bool {
        self.end_score >= ANCHORED - FILLER_COST
    }
}

impl Scene<'_> {
    /// The intact frame that starts at `at`, unless a better one starts inside it.
    pub fn intact_at(&mut self, at: usize) -> Option<Found> {
        let judged = self.best_at(at)?;
        (!self.has_rival(&judged)).then_some(judged.found)
    }

    /// Where the next intact frame after `at` starts, if that is near enough to matter.
    pub fn next_intact(&mut self, at: usize, search: &mut Search) -> Option<usize> {
        if search.reached <= at {
            *search = Search { reached: at + 1, ..Search::default() };
        }
        let stop = self.len().min(at + self.max_len + ANCHORED as usize);
        while !search.found && search.reached < stop {
            search.found = self.intact_at(search.reached).is_some();
            search.reached += usize::from(!search.found);
        }
        search.found.then_some(search.reached)
    }

    #[inline(always)]
    pub(super) fn as_intact(&self, at: usize, candidate: Candidate) -> Option<Found> {
        let end = at + candidate.len;
        let intact = match candidate.condition {
            Condition::Intact => true,
            Condition::Unterminated => self.is_boundary(end),
            _ => false,
        };
        intact.then(|| Found::new(at..end, candidate.role, true, candidate.evidence))
    }

    fn best_at(&mut self, at: usize) -> Option<Judged> {
        self.with_intact(at, |scene, stack| {
            let mut best: Option<Judged> = None;
            for index in stack {
                let Some(found) = scene.as_intact(at, scene.candidates[index]) else { continue };
                let judged = scene.judge(found);
                let is_better = best.is_none_or(|best| match best.found.end == found.end {
                    // The same bytes in another role: only what came before can tell.
                    true => judged.role_rank() > best.role_rank(),
                    false => judged.length_rank() > best.length_rank(),
                });
                if is_better && judged.support + judged.end_score >= ENOUGH {
                    best = Some(judged);
                }
            }
            best
        })
    }

    fn judge(&mut self, mut found: Found) -> Judged {
        let expectation = self.expectation(&found);
        let start_score = self.start_score(found.start);
        found.fills_its_place = start_score > 0 && self.is_boundary(found.end);
        let is_adrift = start_score == 0 && found.evidence < STRONG;
        let doubt = if is_adrift { 2 * expectation.doubt } else { 0 };
        Judged {
            found,
            support: found.evidence + start_score + expectation.support - doubt,
            preference: expectation.preference,
            end_score: self.end_score(&found, DEPTH),
        }
    }

    /// How well what follows a frame confirms that it ends there.
    fn end_score(&mut self, found: &Found, depth: u8) -> i32 {
        let mut best = 0;
        for (at, cost) in self.past_filler(found.end) {
            let follower =
                if depth > 0 && at < self.len() { self.follower(found, at, depth) } else { 0 };
            let score = if self.is_boundary(at) { ANCHORED + follower / 2 } else { 0 };
            best = best.max(score.max(follower) - cost);
        }
        best
    }

    fn follower(&mut self, before: &Found, at: usize, depth: u8) -> i32 {
        self.with_intact(at, |scene, stack| {
            let mut best = 0;
            for index in stack {
                let Some(next) = scene.as_intact(at, scene.candidates[index]) else { continue };
                let mut score = ADJACENT + next.evidence;
                if score < MOST_FROM_FOLLOWERS {
                    score += scene.end_score(&next, depth - 1);
                }
                let answered = if scene.is_reply(before, &next) { ANSWERED } else { 0 };
                best = best.max(score.min(MOST_FROM_FOLLOWERS) + answered);
            }
            best
        })
    }

    fn is_reply(&self, request: &Found, reply: &Found) -> bool {
        let bytes = |found: &Found| &self.chars.bytes[found.start..found.end];
        (request.role, reply.role) == (Some(Role::Request), Some(Role::Response))
            && self.dialect.expects_reply(bytes(request))
            && self.dialect.answers(bytes(request), bytes(reply)) == Fit::Exact
    }

    /// A frame that is cut short can pass for whole by swallowing the start of the next.
    fn has_rival(&mut self, judged: &Judged) -> bool {
        let Found { start, end, evidence, .. } = judged.found;
        let is_strong = evidence >= STRONG;
        if is_strong && judged.is_confirmed() {
            return false;
        }
        (start + 1..end).any(|at| {
            let Some(rival) = self.best_at(at) else { return false };
            let stands = rival.is_confirmed() || self.is_boundary(at);
            if rival.found.evidence >= STRONG {
                // One that lies wholly inside a strong frame is its payload.
                stands && (!is_strong || rival.found.end > end)
            } else {
                let total = |it: &Judged| it.support + it.end_score;
                stands && !is_strong && !judged.is_confirmed() && total(&rival) > total(judged)
            }
        })
    }
}
