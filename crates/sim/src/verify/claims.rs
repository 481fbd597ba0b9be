//! What must always hold, and what should happen at least once.

/// Something that no run of the bus may break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// The mMODBUS paper's first.
    OneMessage,
    /// Its second.
    MasterWaits,
    /// Its third.
    Delivery,
    /// Its fourth.
    Ends,
    /// No collision.
    OneTalker,
    /// No stale reply is taken.
    RightReply,
    /// A SuperSlave broadcasts once at most.
    OneBroadcast,
    /// It starts within t_w.
    InTime,
    /// It does not answer by unicast.
    NoUnicast,
}

impl Claim {
    /// Those that are put to every bus.
    pub const GENERAL: [Self; 6] = [
        Self::OneMessage,
        Self::MasterWaits,
        Self::Delivery,
        Self::Ends,
        Self::OneTalker,
        Self::RightReply,
    ];
    /// Those that are put to a bus with a super-request as well.
    pub const SUPERSLAVE: [Self; 3] = [Self::OneBroadcast, Self::InTime, Self::NoUnicast];

    /// Its stable name.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// What it says.
    pub fn text(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::OneMessage => ("one-message", "A node handles one message at a time"),
            Self::MasterWaits => (
                "master-waits",
                "The master waits for the reply, the time-out or the turnaround delay",
            ),
            Self::Delivery => {
                ("delivery", "One node at most takes a unicast, and all take a broadcast")
            }
            Self::Ends => ("ends", "Every exchange ends: no deadlock, and no endless loop"),
            Self::OneTalker => ("one-talker", "Two nodes never talk at once on one wire"),
            Self::RightReply => {
                ("right-reply", "The master never takes the reply to an earlier request")
            }
            Self::OneBroadcast => {
                ("one-broadcast", "A SuperSlave broadcasts once at most for each super-request")
            }
            Self::InTime => ("in-time", "A SuperSlave starts no broadcast after t_w"),
            Self::NoUnicast => {
                ("no-unicast", "A SuperSlave never answers a super-request by unicast")
            }
        }
    }

    pub(super) fn bit(self) -> u16 {
        1 << self as u16
    }
}

/// Something that happened in at least one run. A claim about what never happens says little.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Situation {
    /// The master took a reply.
    Reply,
    /// It took one that says that the request failed.
    Refusal,
    /// A reply reached it at the very end of its time-out.
    LastMoment,
    /// It sent a request again.
    Retry,
    /// It gave a request up.
    TimeOut,
    /// It heard an intact frame that was not its answer.
    Ignored,
    /// It finished a request to which no answer was due.
    Broadcast,
    /// A frame was lost.
    Lost,
    /// A frame was damaged.
    Damaged,
    /// The master heard an interrupt.
    Interrupt,
    /// A SuperSlave broadcast.
    SuperBroadcast,
    /// A slave was too late with its answer, and kept it back.
    Withheld,
}

impl Situation {
    /// Every one.
    pub const ALL: [Self; 12] = [
        Self::Reply,
        Self::Refusal,
        Self::LastMoment,
        Self::Retry,
        Self::TimeOut,
        Self::Ignored,
        Self::Broadcast,
        Self::Lost,
        Self::Damaged,
        Self::Interrupt,
        Self::SuperBroadcast,
        Self::Withheld,
    ];

    /// Its stable name.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// Its name for people.
    pub fn text(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Reply => ("reply", "a reply"),
            Self::Refusal => ("refusal", "an error reply"),
            Self::LastMoment => ("last-moment", "a reply at the deadline"),
            Self::Retry => ("retry", "a retry"),
            Self::TimeOut => ("time-out", "a time-out"),
            Self::Ignored => ("ignored", "a frame that the master ignores"),
            Self::Broadcast => ("broadcast", "a broadcast"),
            Self::Lost => ("lost", "a lost frame"),
            Self::Damaged => ("damaged", "a damaged frame"),
            Self::Interrupt => ("interrupt", "an interrupt"),
            Self::SuperBroadcast => ("super-broadcast", "a SuperSlave's broadcast"),
            Self::Withheld => ("withheld", "an answer kept back as too late"),
        }
    }

    pub(super) fn bit(self) -> u16 {
        1 << self as u16
    }
}
