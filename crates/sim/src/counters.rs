//! The totals of a run.

use std::fmt;

use wirebench_capture::format_delay;

use crate::time::{MICROSECOND, Nanos};

/// The totals of a run so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Frames that nodes have begun to send.
    pub frames: u64,
    /// Their characters.
    pub bytes: u64,
    /// The data that exchanges delivered: values and payloads, and each interrupt's code.
    pub useful_bytes: u64,
    /// Requests that got their reply.
    pub answered: u64,
    /// Requests whose reply says that they failed.
    pub refused: u64,
    /// Requests that the master gave up.
    pub failed: u64,
    /// Requests sent again.
    pub retries: u64,
    /// Interrupts that the master heard.
    pub interrupts: u64,
    /// Characters with a parity or framing error, at the master's end of the wires.
    pub line_errors: u64,
    /// Times that a node began to send on a wire that another was using.
    pub collisions: u64,
    /// Frames that a node took for right although they were not: changed on the way, or the reply
    /// to an earlier request.
    pub unnoticed: u64,
    /// From the start of a request to the end of its reply, retries included: all added up.
    pub total_delay: Nanos,
    /// The longest of those.
    pub worst_delay: Nanos,
    /// From a press of a button until a link had changed a value, the last time that one did.
    pub reaction: Option<Nanos>,
}

impl Counters {
    /// The share of the characters that was data, from 0 to 1.
    pub fn useful_share(&self) -> Option<f64> {
        (self.bytes > 0).then(|| self.useful_bytes as f64 / self.bytes as f64)
    }

    /// The mean delay of the requests that got a reply.
    pub fn mean_delay(&self) -> Option<Nanos> {
        self.total_delay.checked_div(self.answered + self.refused)
    }
}

/// Two lines: what was sent, and what went wrong.
impl fmt::Display for Counters {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let delay = |time: Nanos| format_delay((time / MICROSECOND) as i64);
        write!(f, "Sent:     {} bytes in {} frames", self.bytes, self.frames)?;
        if let Some(share) = self.useful_share() {
            write!(f, ", {:.0}% useful", 100.0 * share)?;
        }
        if let Some(mean) = self.mean_delay() {
            write!(f, ", delay {} (worst {})", delay(mean), delay(self.worst_delay))?;
        }
        let Self { retries, failed, collisions, line_errors, unnoticed, .. } = self;
        write!(f, "\nTrouble:  retries {retries}, given up {failed}, collisions {collisions}, ")?;
        write!(f, "line errors {line_errors}, unnoticed errors {unnoticed}")
    }
}
