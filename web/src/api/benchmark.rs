//! The steps of a benchmark run, and what each measures.

use serde::{Deserialize, Serialize};

/// The paper's five payload sizes, and two for bulk data.
pub const PAYLOADS: [usize; 7] = [8, 64, 128, 256, 512, 4096, 65536];

/// The payload size for which missed errors are worked out.
pub const MISSES_PAYLOAD: usize = 64;

/// The five checks of the AMASP paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum PaperCheck {
    Xor,
    Sum,
    Lrc,
    Fletcher,
    Crc,
}

impl PaperCheck {
    pub const ALL: [Self; 5] = [Self::Xor, Self::Sum, Self::Lrc, Self::Fletcher, Self::Crc];

    pub fn title(self) -> &'static str {
        match self {
            Self::Xor => "XOR",
            Self::Sum => "Sum",
            Self::Lrc => "LRC",
            Self::Fletcher => "Fletcher",
            Self::Crc => "CRC",
        }
    }

    /// Its name in the catalogue of checks.
    pub fn name(self) -> &'static str {
        match self {
            Self::Xor => "XOR-8",
            Self::Sum => "SUM-16",
            Self::Lrc => "LRC-16",
            Self::Fletcher => "FLETCHER-16",
            Self::Crc => "CRC-16/MODBUS",
        }
    }
}

/// Which of a check's two implementations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Code {
    Textbook,
    Tuned,
}

impl Code {
    pub const ALL: [Self; 2] = [Self::Textbook, Self::Tuned];

    pub fn name(self) -> &'static str {
        match self {
            Self::Textbook => "textbook",
            Self::Tuned => "tuned",
        }
    }
}

/// The kinds of error that the checks are tried on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ErrorKind {
    TwoBits,
    FourBits,
    Burst,
    Swap,
}

impl ErrorKind {
    pub const ALL: [Self; 4] = [Self::TwoBits, Self::FourBits, Self::Burst, Self::Swap];

    pub fn title(self) -> &'static str {
        match self {
            Self::TwoBits => "2 bits",
            Self::FourBits => "4 bits",
            Self::Burst => "24-bit burst",
            Self::Swap => "Byte swap",
        }
    }
}

/// A part of a run, of about a second at most.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Step {
    /// Times every check, in both codes, on payloads of this size.
    Checks { payload: usize },
    /// Works out what a check misses.
    Misses(PaperCheck),
    /// Times encoding and decoding in the protocol of this name.
    Frames { protocol: String },
}

/// What a run has measured, or one step of it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Measured {
    pub timings: Vec<Timing>,
    pub misses: Vec<Missed>,
    pub rates: Vec<FrameRates>,
}

/// The median of some batches, and the quartiles around it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spread {
    pub low: f64,
    pub median: f64,
    pub high: f64,
    pub batches: usize,
}

impl Spread {
    pub fn divided_by(self, count: usize) -> Self {
        let [low, median, high] = [self.low, self.median, self.high].map(|it| it / count as f64);
        Self { low, median, high, ..self }
    }

    /// From the nanoseconds that something takes, how often it fits a second.
    pub fn per_second(self) -> Self {
        let [low, median, high] = [self.high, self.median, self.low].map(|it| 1e9 / it);
        Self { low, median, high, ..self }
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Timing {
    pub check: PaperCheck,
    pub code: Code,
    pub payload: usize,
    pub nanoseconds: Spread,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Missed {
    pub check: PaperCheck,
    pub kind: ErrorKind,
    /// From 0 to 1.
    pub share: f64,
    /// If the share was sampled, its 95% confidence interval.
    pub interval: Option<(f64, f64)>,
    /// How many errors were counted or tried.
    pub cases: f64,
}

/// Frames a second.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FrameRates {
    pub protocol: String,
    /// The mean length of a frame.
    pub frame_len: f64,
    pub encoding: Spread,
    pub decoding: Spread,
}

impl Measured {
    pub fn is_empty(&self) -> bool {
        self.timings.is_empty() && self.misses.is_empty() && self.rates.is_empty()
    }

    pub fn extend(&mut self, more: Self) {
        self.timings.extend(more.timings);
        self.misses.extend(more.misses);
        self.rates.extend(more.rates);
    }

    pub fn time(&self, check: PaperCheck, code: Code, payload: usize) -> Option<Spread> {
        let is_wanted = |it: &&Timing| (it.check, it.code, it.payload) == (check, code, payload);
        self.timings.iter().find(is_wanted).map(|timing| timing.nanoseconds)
    }

    pub fn missed(&self, check: PaperCheck, kind: ErrorKind) -> Option<Missed> {
        self.misses.iter().find(|it| (it.check, it.kind) == (check, kind)).copied()
    }
}
