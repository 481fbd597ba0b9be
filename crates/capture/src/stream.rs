//! A capture that is still being made: it detects its protocol and decodes as bytes come.

use std::sync::Arc;

use wirebench_protocol::{Library, Options, Protocol};

use crate::detect::{Attempt, Contenders};
use crate::{Capture, Decoded, Decoder, Error, Fault, Micros, Piece, Spoken};

/// Detection looks at this many of the newest bytes.
const SAMPLE: usize = 4096;
/// Once this many of them are in frames that prove themselves, it stops.
const CONCLUSIVE: usize = 2048;
/// One update decodes about this much at most, so that a long backlog does not hold up the port.
const SLICE: usize = 256 << 10;

/// A growing capture, and its rows.
pub struct Stream {
    capture: Capture,
    decoder: Decoder,
    detection: Detection,
    /// The capture's length at the last update.
    seen: usize,
}

struct Detection {
    contenders: Contenders,
    is_protocol_chosen: bool,
    best: Option<Attempt>,
    /// The capture's length at the last contest.
    examined: Option<usize>,
}

impl Stream {
    /// Continues `capture`, detecting its protocol.
    pub fn new(capture: Capture) -> Self {
        let detection = Detection::among(Contenders::all(), false);
        let decoder = Decoder::blank();
        Self { capture, decoder, detection, seen: 0 }
    }

    /// Decodes everything anew with a protocol, or by detection. Options left out are detected.
    pub fn choose(
        &mut self,
        protocol: Option<&Arc<dyn Protocol>>,
        options: &Options,
    ) -> Result<(), Error> {
        self.choose_among(&Library::default(), protocol, options)
    }

    /// The same, where there may be more protocols to detect than are built in.
    pub fn choose_among(
        &mut self,
        library: &Library,
        protocol: Option<&Arc<dyn Protocol>>,
        options: &Options,
    ) -> Result<(), Error> {
        let contenders = Contenders::among(library, protocol, options)?;
        self.detection = Detection::among(contenders, protocol.is_some());
        self.decoder = Decoder::blank();
        Ok(())
    }

    /// What was on the wire.
    pub fn capture(&self) -> &Capture {
        &self.capture
    }

    /// Adds characters. They show after the next [`Self::update`].
    pub fn push(&mut self, piece: Piece) {
        self.capture.push(piece);
    }

    /// Adds a fault after the characters so far.
    pub fn push_fault(&mut self, fault: Fault, time: Micros) {
        self.capture.push_fault(fault, time);
    }

    /// Decodes what has come, or a slice of it. Returns whether any row may have changed.
    pub fn update(&mut self) -> bool {
        let is_resting =
            self.capture.len() == std::mem::replace(&mut self.seen, self.capture.len());
        if let Some(decoder) = self.detection.revise(&self.capture, is_resting) {
            self.decoder = decoder;
        } else if is_resting && self.decoder.has_caught_up(&self.capture) {
            return false;
        }
        self.decoder.update_within(&self.capture, SLICE);
        true
    }

    /// The protocol and options that it is decoded with, once there are any.
    pub fn spoken(&self) -> Option<&Spoken> {
        self.detection.best.as_ref().map(|best| &best.spoken)
    }

    /// Whether the newest bytes have frames that prove that protocol.
    pub fn is_certain(&self) -> bool {
        self.detection.best.as_ref().is_some_and(|best| best.tally.is_certain())
    }

    /// Its rows.
    pub fn decoded(&self) -> Decoded<'_> {
        Decoded::new(&self.capture, &self.decoder)
    }
}

impl Detection {
    fn among(contenders: Contenders, is_protocol_chosen: bool) -> Self {
        Self { contenders, is_protocol_chosen, best: None, examined: None }
    }

    /// A contest costs as much as decoding the sample with every dialect, so while bytes keep
    /// coming it is held ever more seldom.
    fn is_due(&self, len: usize, is_resting: bool) -> bool {
        let is_conclusive =
            |it: &Attempt| it.tally.is_certain() && it.tally.intact_bytes >= CONCLUSIVE;
        let has_grown = |examined: usize| {
            len > examined + if is_resting { 0 } else { (examined / 8).min(SAMPLE / 2) }
        };
        !self.best.as_ref().is_some_and(is_conclusive) && self.examined.is_none_or(has_grown)
    }

    /// A new decoder, if the newest bytes show another dialect than the one so far.
    fn revise(&mut self, capture: &Capture, is_resting: bool) -> Option<Decoder> {
        if !self.is_due(capture.len(), is_resting) {
            return None;
        }
        self.examined = Some(capture.len());
        let sample = capture.excerpt(capture.len().saturating_sub(SAMPLE), SAMPLE);
        let (mut attempt, _) = self.contenders.contest(&sample);
        self.contenders.expect_any_echo(&mut attempt, &sample);
        let is_better = match &self.best {
            None => attempt.tally.fits() || self.is_protocol_chosen,
            Some(best) => {
                attempt.tally.is_certain() || attempt.tally.fits() && !best.tally.is_certain()
            }
        };
        if !is_better {
            return None;
        }
        let decoder = attempt.spoken.decoder();
        let is_same = self.best.as_ref().is_some_and(|best| best.spoken == attempt.spoken);
        self.best = Some(attempt);
        (!is_same).then_some(decoder)
    }
}
