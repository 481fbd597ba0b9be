//! What the conversation so far makes of a frame that might come next.

use wirebench_protocol::{Fit, Role};

use super::conversation::{Context, Conversation};
use super::entry::{Entry, Link};
use crate::{Direction, Micros};

/// Later than this, a copy of a request is a retry, even where a reply would look the same.
const SLOWEST_REPLY: Micros = 1_000_000;

// A reply must just outweigh a repeated request, because where the two look alike it is the reply.
const REPLY: i32 = 10;
const DOUBTFUL_REPLY: i32 = 1;
const REPEAT: i32 = 7;
const REQUEST: i32 = 2;
const EXPECTED_ECHO: i32 = 16;
const HINT: i32 = 4;

/// Scores, in the bits of [`Scene`](super::scene::Scene).
pub struct Expectation {
    /// For its being a frame at all.
    pub support: i32,
    /// Against that: its device has not been heard of, while others have.
    pub doubt: i32,
    /// For its being in this role.
    pub preference: i32,
}

/// What speaks for one role.
#[derive(Default)]
struct Case {
    /// A tie to an earlier frame, which also shows that this is one.
    link: i32,
    /// What merely makes the role likelier.
    leaning: i32,
}

fn hint(applies: bool) -> i32 {
    if applies { HINT } else { 0 }
}

impl Conversation {
    pub fn expect(&self, entry: &Entry, context: Context) -> Expectation {
        let device = context.dialect.device(context.bytes(entry));
        let is_known = device.is_some_and(|device| self.devices.get(device.into()));
        let Case { link, leaning } = match entry.role {
            Some(Role::Request) => self.case_for_request(entry, context),
            Some(Role::Response) => self.case_for_reply(entry, context),
            None => Case::default(),
        };
        Expectation {
            support: link + hint(is_known),
            doubt: hint(!is_known && !self.devices.is_empty()),
            preference: link + leaning,
        }
    }

    fn case_for_request(&self, entry: &Entry, context: Context) -> Case {
        let Some(original) = self.original_of(entry, context) else {
            let is_labelled_so = entry.direction == Some(self.request_direction());
            return Case { link: 0, leaning: REQUEST + hint(is_labelled_so) };
        };
        let is_echo = self.expects_echo && original.could_echo_as(entry, context);
        Case { link: REPEAT, leaning: if is_echo { EXPECTED_ECHO } else { REQUEST } }
    }

    fn case_for_reply(&self, entry: &Entry, context: Context) -> Case {
        let goes_back = entry.direction == Some(self.request_direction().opposite());
        let leaning = hint(self.has_sent && goes_back);
        let Some((at, fit)) = self.request_for(entry, context) else {
            // Some logs hold only the replies.
            let last = self.last.map(|last| (last.entry.role, last.entry.link));
            let follows_lone_reply = last == Some((Some(Role::Response), Link::None));
            return Case { link: 0, leaning: leaning + hint(follows_lone_reply) };
        };
        let request = &self.open[at].entry;
        // A copy that comes back is no retry, so where it cannot be an echo it is the reply.
        let is_mirror = self.has_no_echo
            && request.direction != entry.direction
            && context.bytes(request) == context.bytes(entry);
        let is_sure = is_mirror || fit == Fit::Exact && self.could_reply(request, entry, context);
        Case { link: if is_sure { REPLY } else { DOUBTFUL_REPLY }, leaning }
    }

    fn request_direction(&self) -> Direction {
        self.requests_go.unwrap_or(Direction::Tx)
    }

    fn could_reply(&self, request: &Entry, reply: &Entry, context: Context) -> bool {
        if request.direction != reply.direction {
            return true;
        }
        let is_same_side = request.direction.is_some() && self.has_sent && !self.lanes_are_shared;
        let is_late_copy = context.bytes(request) == context.bytes(reply)
            && context.delay(request, reply) > Some(SLOWEST_REPLY);
        !is_same_side && !is_late_copy
    }
}
