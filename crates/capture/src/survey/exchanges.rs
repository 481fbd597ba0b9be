//! Evidence on who asks, and whether they wait their turn.

use wirebench_protocol::Role;

use super::Delays;
use crate::capture::PerLane;
use crate::{Direction, Frame, Micros, Repeat};

#[derive(Clone, Debug, Default)]
pub struct Exchanges {
    pub echoes: usize,
    /// Replies that came after a further request.
    pub overtaken: usize,
    /// Intact requests that want a reply, by their direction.
    asked: PerLane<usize>,
    /// The delays of the replies that came before any further request.
    prompt: Delays,
    /// From a request that is still open to another, different one.
    waits: Delays,
    /// The number and time of the last request, while it is open.
    open: Option<(usize, Option<Micros>)>,
}

impl Exchanges {
    pub fn add(&mut self, frame: Frame) {
        if frame.repeat() == Some(Repeat::Echo) {
            self.echoes += 1;
            return;
        }
        let time = frame.row().time();
        if let Some(request) = frame.answers() {
            match self.open.take() {
                Some((last, _)) if last != request.number() => {
                    self.overtaken += usize::from(frame.is_intact());
                }
                _ => frame.delay().into_iter().for_each(|delay| self.prompt.add(delay)),
            }
        } else if frame.role() != Some(Role::Request) || !frame.is_intact() {
            // It may be the reply, too damaged to be paired.
            self.open = None;
        } else if frame.is_unanswered() || frame.reply().is_some() {
            self.asked[frame.row().direction()] += 1;
            let before = self.open.replace((frame.number(), time)).and_then(|(_, time)| time);
            if let (Some(before), Some(time), None) = (before, time, frame.repeat()) {
                self.waits.add(time.saturating_sub(before));
            }
        }
    }

    /// How many requests went the way that fewer did.
    pub fn crossing(&self) -> usize {
        self.asked[Some(Direction::Tx)].min(self.asked[Some(Direction::Rx)])
    }

    /// How many requests came before the last one's reply could have. No master gives up so soon.
    pub fn hasty(&self) -> Option<usize> {
        let [_, usual, _] = self.prompt.spread()?;
        Some(self.waits.count_below(usual))
    }
}
