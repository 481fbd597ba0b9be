//! Keeps a slave on an echoing adapter from answering itself for ever.
//!
//! Some replies are the very bytes of their request. Heard back, each is a request again.

use std::time::Duration;

/// This many in a row are taken for a loop, rather than for a master that repeats itself.
const MOST_ROUNDS: u8 = 4;

#[derive(Default)]
pub struct LoopGuard {
    /// The last reply, and until when it could be its own echo that prompts the next.
    sent: Vec<u8>,
    until: Duration,
    /// The start of what was heard since.
    heard: Vec<u8>,
    rounds: u8,
    /// A reply was followed by something else than itself, so the adapter has no echo.
    is_cleared: bool,
    pub has_tripped: bool,
}

impl LoopGuard {
    pub fn hear(&mut self, bytes: &[u8]) {
        let room = (self.sent.len() + 1).saturating_sub(self.heard.len());
        self.heard.extend(bytes.iter().take(room));
    }

    /// Whether to send a reply. If it is heard back, the next would be due `within` this time.
    pub fn allows(&mut self, now: Duration, reply: &[u8], within: Duration) -> bool {
        let heard = std::mem::take(&mut self.heard);
        self.is_cleared |= !self.has_tripped && !heard.starts_with(&self.sent);
        let is_round = heard == self.sent && reply == self.sent && now <= self.until;
        self.rounds = if is_round && !self.is_cleared { self.rounds + 1 } else { 0 };
        (self.sent, self.until) = (reply.into(), now + within);
        if self.rounds == MOST_ROUNDS {
            (self.rounds, self.has_tripped) = (0, true);
            return false;
        }
        true
    }
}
