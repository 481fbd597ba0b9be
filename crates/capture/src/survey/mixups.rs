//! Evidence that a device's late reply has passed for its answer to the next request. The two
//! then look alike, so the pairing is fooled just as the master was.

use wirebench_protocol::Role;

use crate::{Frame, Micros};

/// More would tell nothing new.
const MOST_SUSPECTS: usize = 256;

/// A reply that fits both its request and the unanswered one before that. All are frame numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mixup {
    pub missed: usize,
    pub asked: usize,
    pub reply: usize,
    /// A further reply that nothing had asked for.
    pub surplus: Option<usize>,
    delay: Option<Micros>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mixups {
    suspects: Vec<Mixup>,
    /// The row of the last request that got no reply, unless a reply has come since.
    missed: Option<usize>,
}

impl Mixups {
    /// Takes each of one device's frames, but for echoes.
    pub fn add(&mut self, frame: Frame) {
        if frame.is_unanswered() {
            self.missed = frame.is_intact().then(|| frame.row().index());
        } else if let Some(request) = frame.answers() {
            if let Some(row) = self.missed.take()
                && let Some(missed) = frame.could_answer(row).map(Frame::number)
                && missed < request.number()
                && self.suspects.len() < MOST_SUSPECTS
            {
                let (asked, reply, delay) = (request.number(), frame.number(), frame.delay());
                self.suspects.push(Mixup { missed, asked, reply, surplus: None, delay });
            }
        } else if frame.role() == Some(Role::Response)
            && let Some(last) = self.suspects.last_mut()
            && last.reply + 1 == frame.number()
        {
            last.surplus = Some(frame.number());
        }
    }

    /// Those that a second reply followed, or that came in under half of the `usual` time.
    pub fn likely(&self, usual: Option<Micros>) -> impl Iterator<Item = &Mixup> {
        let is_too_soon = move |it: &Mixup| {
            it.delay.zip(usual).is_some_and(|(delay, usual)| (0..usual / 2).contains(&delay))
        };
        self.suspects.iter().filter(move |it| it.surplus.is_some() || is_too_soon(it))
    }
}
