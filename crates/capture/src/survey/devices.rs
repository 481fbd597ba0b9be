//! The figures of one device.

use wirebench_protocol::Role;

use super::Delays;
use super::mixups::{Mixup, Mixups};
use crate::{Frame, Repeat};

/// The frames to and from one device. Echoes count as frames, and as nothing else.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Device {
    /// Its id.
    pub id: u16,
    /// All its frames.
    pub frames: usize,
    /// Requests to it, with retries.
    pub requests: usize,
    /// Its frames that are damaged.
    pub damaged: usize,
    /// Its replies that refuse.
    pub refused: usize,
    /// Requests to it that should have a reply and have none.
    pub unanswered: usize,
    /// From its requests to their replies.
    pub delays: Delays,
    pub(super) replies: usize,
    pub(super) damaged_replies: usize,
    /// Intact unanswered requests since its last reply, and that reply's number.
    pub(super) ignored: usize,
    pub(super) last_reply: usize,
    pub(super) first_refusal: String,
    pub(super) mixups: Mixups,
}

impl Device {
    /// Whose a frame is. A damaged reply's own address may be what is wrong with it.
    pub(super) fn of(frame: Frame) -> Option<u16> {
        frame.answers().filter(|_| !frame.is_intact()).unwrap_or(frame).device()
    }

    /// Its late replies that have passed for the answer to the next request.
    pub(super) fn mixups(&self) -> impl Iterator<Item = &Mixup> {
        self.mixups.likely(self.delays.spread().map(|[_, usual, _]| usual))
    }

    pub(super) fn add(&mut self, frame: Frame) {
        self.frames += 1;
        let is_damaged = !frame.is_intact();
        self.damaged += usize::from(is_damaged);
        if frame.repeat() == Some(Repeat::Echo) {
            return;
        }
        self.mixups.add(frame);
        self.requests += usize::from(frame.role() == Some(Role::Request));
        self.unanswered += usize::from(frame.is_unanswered());
        self.ignored += usize::from(frame.is_unanswered() && !is_damaged);
        if frame.role() == Some(Role::Response) || frame.reply().is_some() {
            (self.ignored, self.last_reply) = (0, frame.number());
        }
        if frame.role() == Some(Role::Response) {
            self.replies += 1;
            self.damaged_replies += usize::from(is_damaged);
        }
        if frame.is_refusal() {
            self.refused += 1;
            if self.refused == 1 {
                self.first_refusal = frame.explain().summary;
            }
        }
        frame.delay().into_iter().for_each(|delay| self.delays.add(delay));
    }
}
