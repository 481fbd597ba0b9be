//! The devices that the Slave mode stands in for, as the user types them. It is a stored format.

use serde::{Deserialize, Serialize};
use wirebench_protocol::machine::{Answer, Profile, Rule, Setup};

use crate::settings::millis;
use crate::typed::{self, FieldError};

/// What a rule can answer with: each name and its title.
pub const ANSWERS: [(&str, &str); 4] = [
    ("data", "these bytes"),
    ("echo", "the same bytes"),
    ("error", "an error"),
    ("silence", "nothing"),
];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct StandIn {
    /// Such as `1, 5-8`.
    pub ids: String,
    pub shares_data: bool,
    pub last_address: u32,
    pub delay_ms: u32,
    pub is_failing: bool,
    pub is_alone: bool,
    pub rules: Vec<RuleText>,
}

impl Default for StandIn {
    fn default() -> Self {
        Self {
            ids: "1".into(),
            shares_data: false,
            last_address: u16::MAX.into(),
            delay_ms: 0,
            is_failing: false,
            is_alone: false,
            rules: vec![RuleText { answer: "echo".into(), ..RuleText::default() }],
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct RuleText {
    /// Empty for every device.
    pub device: String,
    /// Empty for every request.
    pub start: String,
    /// One of [`ANSWERS`].
    pub answer: String,
    /// The bytes, or the error's code.
    pub data: String,
}

/// A fault of the ids, or with its index, of a rule.
pub(crate) type StandInError = (Option<usize>, FieldError);

impl StandIn {
    /// As it is typed.
    pub fn first_id(&self) -> String {
        self.ids.split([',', '-']).next().unwrap_or_default().trim().into()
    }

    /// `setup`, for a slave that is these devices.
    pub(crate) fn apply(&self, mut setup: Setup, profile: &Profile) -> Result<Setup, StandInError> {
        setup.devices =
            typed::ids("id list", &self.ids, &profile.devices).map_err(|it| (None, it))?;
        setup.shares_data = self.shares_data;
        setup.last_address = self.last_address.try_into().unwrap_or(u16::MAX);
        setup.delay = millis(self.delay_ms);
        setup.is_failing = self.is_failing && profile.can_fail;
        setup.is_alone = self.is_alone;
        if profile.rule_payload.is_some() {
            for (index, rule) in self.rules.iter().enumerate() {
                setup.rules.push(rule.parse(profile).map_err(|error| (Some(index), error))?);
            }
        }
        Ok(setup)
    }
}

impl RuleText {
    fn parse(&self, profile: &Profile) -> Result<Rule, FieldError> {
        let sizes = profile.rule_payload.clone().unwrap_or(0..=0);
        let device = Some(self.device.trim()).filter(|text| !text.is_empty());
        let device =
            device.map(|text| typed::number("device", text, &profile.devices)).transpose()?;
        let longest_start = if profile.answers_early { 1 } else { *sizes.end() };
        let start = typed::bytes("start", &self.start, 0..=longest_start)?;
        let answer = match (self.answer.as_str(), &profile.rule_errors) {
            ("data", _) => Answer::Data(typed::bytes("reply", &self.data, sizes)?),
            ("echo", _) => Answer::Echo,
            ("silence", _) => Answer::Silence,
            ("error", Some(codes)) => {
                let codes = (*codes.start()).into()..=(*codes.end()).into();
                Answer::Error(typed::number("code", &self.data, &codes)? as u8)
            }
            _ => return Err(FieldError::new("answer", "is not one that this protocol can give")),
        };
        Ok(Rule { device, start, answer })
    }
}
