//! What a machine is told once: its line, its times, and what it stands for.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::ops::Deref;
use core::time::Duration;

use super::{Event, Line};

/// The settings of a machine. Each takes those that apply to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setup {
    /// The line, which gives the time of a character.
    pub line: Line,
    /// The idle bits that its transmitter leaves before each character.
    pub idle_bits: u8,
    /// Whether it also reports [`Event::Took`] and [`Event::Passed`].
    pub is_verbose: bool,
    /// How late characters may be handed over, as by a USB adapter. It is added to the pause
    /// that ends a frame.
    pub latency: Duration,
    /// How long after a request, or an interrupt, its answer may take to start.
    pub timeout: Duration,
    /// How often a master sends a request again.
    pub retries: u8,
    /// How long a master leaves the slaves to carry out a broadcast.
    pub turnaround: Duration,
    /// The interrupts that a master knows; `None` for all.
    pub interrupts: Option<Vec<u8>>,

    /// The ids that a slave or a peer owns. With several, a Modbus slave is a MultiSlave.
    pub devices: Vec<u16>,
    /// Whether they all hold the same data.
    pub shares_data: bool,
    /// The last address of each area.
    pub last_address: u16,
    /// How long a slave takes to answer, where that is longer than the protocol's own delay.
    pub delay: Duration,
    /// The function codes that a slave supports; `None` for all that we implement.
    pub functions: Option<Vec<u8>>,
    /// The slave fails at every valid request.
    pub is_failing: bool,
    /// The slave keeps the counters and the log that some requests read.
    pub keeps_counters: bool,
    /// A faulty SuperSlave: it broadcasts when it is ready, even after t_w.
    pub ignores_t_w: bool,
    /// The slave has the line to itself, so it may say that a device is unknown.
    pub is_alone: bool,
    /// How to answer, in a protocol that leaves a payload's meaning to the application.
    pub rules: Vec<Rule>,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            line: Line::default(),
            idle_bits: 0,
            is_verbose: false,
            latency: Duration::ZERO,
            timeout: Duration::from_secs(1),
            retries: 0,
            turnaround: Duration::from_millis(200),
            interrupts: None,
            devices: vec![1],
            shares_data: false,
            last_address: u16::MAX,
            delay: Duration::ZERO,
            functions: None,
            is_failing: false,
            keeps_counters: true,
            ignores_t_w: false,
            is_alone: false,
            rules: Vec::new(),
        }
    }
}

impl Setup {
    /// The time that sending `count` characters takes, with their idle bits.
    pub fn sending(&self, count: usize) -> Duration {
        let each = u64::from(self.line.character_bits()) + u64::from(self.idle_bits);
        self.line.bits(count as u64 * each)
    }

    /// The event for a frame that a slave has accepted, if that is wanted.
    pub(crate) fn took(&self, frame: &[u8]) -> Option<Event> {
        self.is_verbose.then(|| Event::Took(frame.into()))
    }

    pub(crate) fn owns(&self, device: impl Into<u16>) -> bool {
        self.devices.contains(&device.into())
    }

    /// The answer of the first rule that fits.
    pub(crate) fn answer(&self, device: u16, request: &[u8]) -> Option<&Answer> {
        let fits = |rule: &&Rule| {
            rule.device.is_none_or(|only| only == device) && request.starts_with(&rule.start)
        };
        self.rules.iter().find(fits).map(|rule| &rule.answer)
    }
}

/// How to answer some requests.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The device that it is for; `None` for all.
    pub device: Option<u16>,
    /// What the payload starts with. In ADROIT, the command id.
    pub start: Vec<u8>,
    /// What to say.
    pub answer: Answer,
}

/// What a [`Rule`] says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// This payload.
    Data(Vec<u8>),
    /// The request's own payload.
    Echo,
    /// This error code.
    Error(u8),
    /// Nothing.
    Silence,
}

/// A setup inside a machine. It is no part of the state, so it costs nothing to clone or hash.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fixed(Arc<Setup>);

impl From<&Setup> for Fixed {
    fn from(setup: &Setup) -> Self {
        Self(Arc::new(setup.clone()))
    }
}

impl Deref for Fixed {
    type Target = Setup;

    fn deref(&self) -> &Setup {
        &self.0
    }
}

impl Hash for Fixed {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
