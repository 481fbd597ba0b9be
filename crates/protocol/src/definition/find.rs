//! Finds the frames of a definition that could start at some place.

use alloc::vec::Vec;

use super::Definition;
use super::layout::{Content, Extent, Layout};
use crate::{Candidate, Condition};

/// How many end markers inside a frame's data are looked past.
const MOST_FALSE_ENDS: usize = 4;
/// The evidence of a frame that has no constant and no check, only a place where it may end.
const LEAST_EVIDENCE: u32 = 2;
const MOST_EVIDENCE: u32 = 40;
/// Noise must not pass for a damaged frame by itself.
const MOST_FOR_DAMAGED: u32 = 17;

impl Definition {
    pub(super) fn propose(&self, ahead: &[u8], out: &mut Vec<Candidate>) {
        if self.stuffing.is_some() {
            return self.propose_stuffed(ahead, out);
        }
        if !ahead.starts_with(&self.start) {
            return;
        }
        let (ahead, first) = (&ahead[..ahead.len().min(self.longest)], out.len());
        for layout in self.layouts.iter().filter(|layout| layout.suits(ahead)) {
            let is_whole = |it: &Candidate| it.condition == Condition::Intact;
            // A frame of no known message is no rival to one that is.
            if layout.conditions.is_empty()
                && layout.role.is_none()
                && out[first..].iter().any(is_whole)
            {
                break;
            }
            out.extend(match layout.extent {
                Extent::Delimiter => self.delimited(layout, ahead),
                _ => self.sized(layout, ahead),
            });
        }
        if out.len() == first && !self.start.is_empty() {
            out.push(Candidate::new(self.longest, None, Condition::Unsized, 8));
        }
    }

    fn sized(&self, layout: &Layout, ahead: &[u8]) -> Option<Candidate> {
        let len =
            layout.promised(ahead).filter(|len| (layout.least()..=self.longest).contains(len))?;
        Some(self.candidate(layout, ahead.get(..len), len))
    }

    fn delimited(&self, layout: &Layout, ahead: &[u8]) -> Option<Candidate> {
        let is_start = |at: usize| !self.start.is_empty() && ahead[at..].starts_with(&self.start);
        let lens = layout.least().max(1)..=ahead.len();
        let mut first = None;
        for len in lens.filter(|&len| ahead[..len].ends_with(&self.end)).take(MOST_FALSE_ENDS + 1) {
            let candidate = self.candidate(layout, Some(&ahead[..len]), len);
            if candidate.condition == Condition::Intact {
                return Some(candidate);
            }
            first.get_or_insert(candidate);
            // With nothing to show where the next frame starts, a longer one would be luck.
            if self.start.is_empty() || is_start(len) {
                break;
            }
        }
        // Pasting loses line ends.
        let len = (1..ahead.len()).find(|&at| is_start(at)).unwrap_or(ahead.len());
        let line = self.is_line().then(|| [&ahead[..len], &self.end].concat());
        let unterminated = line.filter(|line| self.is_intact(layout, line)).map(|_| {
            Candidate::new(len, layout.role, Condition::Unterminated, self.evidence(layout))
        });
        unterminated.or(first)
    }

    fn propose_stuffed(&self, ahead: &[u8], out: &mut Vec<Candidate>) {
        let Some(stuffing) = &self.stuffing else { return };
        let ahead = &ahead[..ahead.len().min(self.longest_on_wire())];
        let is_opened = ahead[0] == stuffing.delimiter;
        let closing = ahead.iter().skip(1).position(|&byte| byte == stuffing.delimiter);
        let len = match closing {
            // It then closes the frame before, however damaged that is.
            _ if is_opened && !stuffing.opens => return,
            Some(0) if is_opened => return,
            Some(before) => before + 2,
            None if is_opened => {
                return out.push(Candidate::new(ahead.len(), None, Condition::Unsized, 8));
            }
            None => return,
        };
        let frame = stuffing.unstuff(&ahead[..len]);
        let is_sound = frame.fault.is_none() && frame.content.len() <= self.longest;
        let whole = self.layouts.iter().find(|it| is_sound && self.is_intact(it, &frame.content));
        let delimiters = if is_opened { 8 } else { 4 };
        out.push(match whole {
            Some(layout) => Candidate::new(
                len,
                layout.role,
                Condition::Intact,
                self.evidence(layout) + delimiters,
            ),
            None => Candidate::new(len, None, Condition::Damaged, delimiters),
        });
    }

    /// `content` is `None` if the bytes end before the frame does.
    fn candidate(&self, layout: &Layout, content: Option<&[u8]>, len: usize) -> Candidate {
        if content.is_some_and(|content| self.is_intact(layout, content)) {
            return Candidate::new(len, layout.role, Condition::Intact, self.evidence(layout));
        }
        let has_markers = content.is_some_and(|content| layout.has_markers(content));
        let markers = if has_markers { marker_bits(layout) } else { 8 * self.start.len() as u32 };
        let evidence = (markers + condition_bits(layout)).clamp(LEAST_EVIDENCE, MOST_FOR_DAMAGED);
        Candidate::new(len, layout.role, Condition::Damaged, evidence as u8)
    }

    pub(super) fn is_intact(&self, layout: &Layout, content: &[u8]) -> bool {
        let is_sized = match layout.extent {
            Extent::Delimiter => !content.is_empty(),
            _ => layout.promised(content) == Some(content.len()),
        };
        is_sized
            && content.len() >= layout.least()
            && layout.suits(content)
            && layout.has_markers(content)
            && self.check.as_ref().is_none_or(|check| check.is_right(content))
    }

    fn evidence(&self, layout: &Layout) -> u8 {
        let check = self.check.as_ref().map_or(0, |check| check.algorithm.width());
        // A length that is in bounds, and then borne out, proves a little too.
        let length = if matches!(layout.extent, Extent::Length(_)) { 2 } else { 0 };
        let bits = marker_bits(layout) + condition_bits(layout) + check + length;
        bits.clamp(LEAST_EVIDENCE, MOST_EVIDENCE) as u8
    }

    /// Whether its frames are lines of text.
    pub(super) fn is_line(&self) -> bool {
        matches!(&self.end[..], b"\r\n" | b"\n" | b"\r")
    }

    pub(super) fn longest_on_wire(&self) -> usize {
        if self.stuffing.is_some() { 2 * self.longest + 3 } else { self.longest }
    }
}

fn marker_bits(layout: &Layout) -> u32 {
    let markers = layout.parts.iter().filter(|part| matches!(part.content, Content::Marker(_)));
    8 * markers.filter_map(|part| part.size).sum::<usize>() as u32
}

fn condition_bits(layout: &Layout) -> u32 {
    let masks = layout.conditions.iter().flat_map(|condition| &condition.pattern);
    masks.map(|(mask, _)| mask.count_ones()).sum()
}
