//! What can be seen to happen in a step.

use crate::verify::pool::Id;
use crate::verify::{Claim, Situation};

/// The first number of each is a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sight {
    /// The master's program gave it this frame to send.
    Asked(Id),
    Pressed(usize),
    /// It began to send this frame.
    Began(usize, Id),
    /// None of what it is sending reaches the wire.
    Lost(usize),
    /// The lowest bit of this character of what it is sending was turned over.
    Damaged(usize, usize),
    Took(usize),
    /// One of its timers is now for an answer. At the soonest, that is `delay` after what it
    /// answers and `left` from now.
    Planned {
        node: usize,
        timer: usize,
        delay: i64,
        left: i64,
    },
    Withheld(usize),
    /// What the master did or met.
    Reached(Situation),
    Broke(Breach),
}

/// How a claim was broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach {
    /// This node took a message before it was done with the last.
    Overlap(usize),
    Impatience,
    /// This node was not the first to take a unicast.
    TakenTwice(usize),
    /// So many slaves did not take a broadcast.
    Missed(usize),
    Deadlock,
    /// The first node began while the second was sending.
    Collision(usize, usize),
    StaleReply,
    /// This node broadcast without a super-request, or for a second time.
    Unasked(usize),
    Late(usize),
    Unicast(usize),
}

impl Breach {
    pub fn claim(self) -> Claim {
        match self {
            Self::Overlap(_) => Claim::OneMessage,
            Self::Impatience => Claim::MasterWaits,
            Self::TakenTwice(_) | Self::Missed(_) => Claim::Delivery,
            Self::Deadlock => Claim::Ends,
            Self::Collision(..) => Claim::OneTalker,
            Self::StaleReply => Claim::RightReply,
            Self::Unasked(_) => Claim::OneBroadcast,
            Self::Late(_) => Claim::InTime,
            Self::Unicast(_) => Claim::NoUnicast,
        }
    }
}

impl Sight {
    pub fn situation(self) -> Option<Situation> {
        match self {
            Self::Lost(_) => Some(Situation::Lost),
            Self::Damaged(..) => Some(Situation::Damaged),
            Self::Withheld(_) => Some(Situation::Withheld),
            Self::Reached(situation) => Some(situation),
            _ => None,
        }
    }

    /// Whether it comes from outside the bus, and so need not go on happening.
    pub fn is_disturbance(self) -> bool {
        matches!(self, Self::Asked(_) | Self::Pressed(_) | Self::Lost(_) | Self::Damaged(..))
    }
}
