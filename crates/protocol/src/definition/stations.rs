//! A master and a slave for a defined format. The slave's rules see, and give, whole frames.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::time::Duration;

use super::dialect::Defined;
use crate::machine::master::{Manners, Master, Verdict};
use crate::machine::memory::Memory;
use crate::machine::receiver::Measure;
use crate::machine::slave::{Served, Service, Slave};
use crate::machine::{Answer, Area, Line, Machine, Profile, Setup, Stations};
use crate::{Candidate, Condition, Dialect, Fit, Role};

/// A definition gives no times. These suit a device that sends each frame in one go.
const GAP_CHARACTERS: usize = 2;
const LONGEST_PAUSE_CHARACTERS: usize = 10;

impl Defined {
    /// What starts `bytes`. Where it could be in either role, it is taken as `likely`.
    fn measure_as(&self, likely: Role, bytes: &[u8]) -> Measure {
        let mut candidates = Vec::new();
        self.0.propose(bytes, &mut candidates);
        let intact = candidates.iter().filter(|it| it.condition == Condition::Intact);
        let whole = intact.max_by_key(|it| it.role == Some(likely));
        // A frame that starts like a shorter one of the other role must be heard out.
        let is_awaited = |it: &Candidate| it.len > bytes.len() && it.role == Some(likely);
        match whole {
            Some(it) if it.role == Some(likely) || !candidates.iter().any(is_awaited) => {
                Measure::Whole(it.len)
            }
            _ if bytes.len() < self.max_len() && self.may_grow(bytes, &candidates) => {
                Measure::Partial
            }
            _ => Measure::Junk,
        }
    }

    fn may_grow(&self, bytes: &[u8], candidates: &[Candidate]) -> bool {
        match &self.0.stuffing {
            Some(stuffing) => !bytes[usize::from(stuffing.opens)..].contains(&stuffing.delimiter),
            None if candidates.is_empty() => {
                self.0.start.is_empty() || self.0.start.starts_with(bytes)
            }
            None => candidates
                .iter()
                .any(|it| it.len > bytes.len() || it.condition == Condition::Unterminated),
        }
    }

    fn role_of(&self, frame: &[u8], likely: Role) -> Option<Role> {
        self.0.layout_of(&self.0.content(frame), Some(likely)).role
    }
}

impl Manners for Defined {
    fn measure(&self, bytes: &[u8], _: bool) -> Measure {
        self.measure_as(Role::Response, bytes)
    }

    fn gap(&self, setup: &Setup) -> Duration {
        setup.line.characters(GAP_CHARACTERS)
    }

    fn pause(&self, setup: &Setup) -> Duration {
        setup.sending(LONGEST_PAUSE_CHARACTERS) + setup.latency
    }

    // Where the definition says nothing of replies, whatever comes next is one.
    fn judge(&self, request: &[u8], frame: &[u8]) -> Verdict {
        let is_answer = self.role_of(request, Role::Request).is_none()
            || self.answers(request, frame) != Fit::No;
        if is_answer { Verdict::Answer } else { Verdict::Other }
    }
}

impl Service for Defined {
    fn areas(&self) -> &'static [Area] {
        &[]
    }

    fn measure(&self, _: &Setup, bytes: &[u8], _: bool) -> Measure {
        self.measure_as(Role::Request, bytes)
    }

    fn gap(&self, setup: &Setup) -> Duration {
        Manners::gap(self, setup)
    }

    fn pause(&self, setup: &Setup) -> Duration {
        Manners::pause(self, setup)
    }

    fn serve(&mut self, setup: &Setup, _: &mut Memory, frame: &[u8]) -> Served {
        let is_reply = self.role_of(frame, Role::Request) == Some(Role::Response);
        let device = self.device(frame).or(setup.devices.first().copied());
        let Some(device) = device.filter(|&device| setup.owns(device) && !is_reply) else {
            return Served::default();
        };
        let reply = match setup.answer(device, frame) {
            Some(Answer::Data(bytes)) => Some(bytes.clone()),
            Some(Answer::Echo) => Some(frame.into()),
            _ => None,
        };
        Served { by: vec![device], reply, within: None }
    }
}

impl Stations for Defined {
    fn profile(&self) -> Profile {
        Profile { rule_payload: Some(1..=self.max_len()), ..Profile::new(&Line::PLAIN, 0..=0xFFF) }
    }

    fn master(&self, setup: &Setup) -> Box<dyn Machine> {
        Box::new(Master::new(self.clone(), setup))
    }

    fn slave(&self, setup: &Setup) -> Box<dyn Machine> {
        Box::new(Slave::new(self.clone(), setup))
    }
}
