//! The protocol that a session takes part in.

use std::time::Duration;

use wirebench_capture::format_delay;
use wirebench_protocol::machine::{Addressable, Area, Outcome, Place, Profile, Stations};
use wirebench_protocol::{Dialect, Library, Options, Role, Subject};

use crate::typed::{self, FieldError};
use crate::{Abilities, AreaName, Report};

pub struct Bus {
    pub dialect: Box<dyn Dialect>,
    pub profile: Profile,
}

impl Bus {
    pub fn new(
        library: &Library,
        name: &str,
        options: &[(String, String)],
    ) -> Result<Self, String> {
        let options: Options = options.iter().cloned().collect();
        let dialect = library.find(name).map_err(|error| error.to_string())?.dialect(&options);
        let stations =
            dialect.stations().ok_or_else(|| format!("{name} has no master or slave"))?;
        Ok(Self { profile: stations.profile(), dialect })
    }

    pub fn stations(&self) -> &dyn Stations {
        self.dialect.stations().expect("`new` has seen them")
    }

    pub fn data(&self) -> Option<&dyn Addressable> {
        self.stations().addressable()
    }

    pub fn areas(&self) -> &'static [Area] {
        self.data().map_or(&[], Addressable::areas)
    }

    pub fn is_nine_bit(&self) -> bool {
        self.profile.lines.iter().all(|line| line.data_bits == 9)
    }

    /// A place as it is typed. An area goes by its name or its title; none is the first.
    pub fn place(&self, device: &str, area: &str, address: &str) -> Result<Place, FieldError> {
        let singular = |name: &str| name.trim().to_lowercase().trim_end_matches('s').to_string();
        let is_called = |name: &str| singular(name) == singular(area);
        let is_meant =
            |it: &Area| area.trim().is_empty() || is_called(it.name) || is_called(it.title);
        let device = typed::number("device", device, &self.profile.devices)?;
        let area = self.areas().iter().position(is_meant).ok_or_else(|| {
            let names: Vec<_> = self.areas().iter().map(|area| area.name).collect();
            FieldError::new("area", format!("is not one of this protocol's: {}", names.join(", ")))
        })?;
        Ok(Place { device, area, address: typed::number("address", address, &(0..=u16::MAX))? })
    }

    /// What a reply says, in a sentence.
    pub fn meaning(&self, request: &[u8], reply: &[u8]) -> String {
        let is_request = self.dialect.prompts(request, reply);
        let role = if is_request { Role::Request } else { Role::Response };
        let mut subject = Subject::new(reply.into(), Some(role), true);
        subject.request = Some(request).filter(|_| !is_request);
        subject.itemised = false;
        self.dialect.dissect(&subject).summary
    }

    /// How an exchange ended, `took` after its request was last sent.
    pub fn report(
        &self,
        request: &[u8],
        outcome: &Outcome,
        took: Duration,
        has_heard: bool,
    ) -> Report {
        let took = format_delay(took.as_micros() as i64);
        match outcome {
            Outcome::Reply(reply) => {
                Report::good(format!("Reply after {took}: {}", self.meaning(request, reply)))
            }
            Outcome::Refusal(reply) => Report::bad(self.meaning(request, reply)),
            Outcome::Sent => Report::good("Sent; no reply is due"),
            Outcome::LineBusy => Report::bad("Not sent: the line is never silent"),
            _ if has_heard => {
                Report::bad("No valid reply: what came was damaged, or for another request")
            }
            _ => Report::bad(format!("No reply within {took}")),
        }
    }

    pub fn abilities(&self) -> Abilities {
        let profile = &self.profile;
        let name =
            |it: &Area| AreaName { name: it.name.into(), title: it.title.into(), bits: it.bits };
        Abilities {
            lines: profile.lines.into(),
            is_nine_bit: self.is_nine_bit(),
            ids: format!("{}-{}", profile.devices.start(), profile.devices.end()),
            areas: self.areas().iter().map(name).collect(),
            has_rules: profile.rule_payload.is_some(),
            has_rule_errors: profile.rule_errors.is_some(),
            answers_early: profile.answers_early,
            has_interrupts: profile.has_interrupts,
            can_disown: profile.can_disown,
            can_fail: profile.can_fail,
            super_option: profile.super_option.map(String::from),
        }
    }
}
