//! A statement about a run, such as `retries == 1` or `value Motor 1.target >= 500`.

use serde::{Deserialize, Serialize};
use wirebench_sim::time;

use crate::Run;
use crate::fact::Fact;

/// A fact's name, a comparison and a value, with spaces between them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Condition(String);

impl Condition {
    /// Whether it is true of a run. If not, the error says what is.
    pub fn check(&self, run: &Run) -> Result<(), String> {
        let split = |sign| self.0.split_once(sign).map(|(name, value)| (name, sign, value));
        let (name, sign, wanted) = [" == ", " != ", " <= ", " >= "]
            .into_iter()
            .find_map(split)
            .ok_or_else(|| format!("`{}` compares nothing", self.0))?;
        let fact = run.fact(name)?;
        let order = match &fact {
            Fact::Count(count) => wanted.parse().ok().map(|wanted| count.cmp(&wanted)),
            Fact::Time(found) => time::parse(wanted).map(|wanted| found.cmp(&wanted)),
            Fact::Text(text) => Some(text.as_str().cmp(wanted)),
        };
        let holds = order.is_some_and(|order| match sign.trim() {
            "==" => order.is_eq(),
            "!=" => order.is_ne(),
            "<=" => order.is_le(),
            _ => order.is_ge(),
        });
        match holds {
            true => Ok(()),
            // That one is a sentence already.
            false if name == "claims" => Err(fact.to_string()),
            false => Err(format!("it is {fact}")),
        }
    }
}
