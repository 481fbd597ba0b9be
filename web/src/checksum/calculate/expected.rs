//! A value that the user expects, and which checks have it.

use crate::api::checksum::Check;

/// Uppercase hex digits; none if nothing is expected.
#[derive(Clone, PartialEq)]
pub struct Expected(String);

#[derive(Clone, Copy, PartialEq)]
pub enum Match {
    AsWritten,
    LowByteFirst,
}

impl Expected {
    pub fn parse(typed: &str) -> Result<Self, String> {
        let bare = typed.to_uppercase().replace("0X", "").replace(r"\X", "");
        let digits = bare.replace([' ', ',', ':', '-', 'H'], "");
        match digits.chars().find(|digit| !digit.is_ascii_hexdigit()) {
            Some(other) => Err(format!("“{other}” is not a hex digit")),
            None => Ok(Self(digits)),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn find_in(&self, check: &Check) -> Option<Match> {
        // AMASP, for one, writes an 8-bit check with four digits.
        let is_same_number = self.0.trim_start_matches('0') == check.number.trim_start_matches('0');
        if self.is_empty() {
            None
        } else if is_same_number {
            Some(Match::AsWritten)
        } else {
            (self.0 == check.low_first.replace(' ', "")).then_some(Match::LowByteFirst)
        }
    }
}
