//! Finds the scenario that a command names.

use std::fmt::Write;
use std::path::Path;

use wirebench_sim::Scenario;
use wirebench_sim::scenario::{BUILT_IN, TO_VERIFY, built_in};

use crate::{Error, input};

/// The text of a built-in scenario or else of a file, and what it says.
pub fn load(name: &str) -> Result<(String, Scenario), Error> {
    let path = Path::new(name);
    let source = match built_in(name) {
        Some(source) => source.into(),
        None if name != "-" && !path.exists() && !name.contains(['/', '\\']) => {
            let known = BUILT_IN.iter().chain(TO_VERIFY).map(|(name, _)| *name);
            let known = known.collect::<Vec<_>>().join(", ");
            return Err(Error::NoScenario { name: name.into(), known });
        }
        None => input::read_text(name, "type a scenario")?,
    };
    match Scenario::parse(&source) {
        Ok(scenario) => Ok((source, scenario)),
        Err(cause) => Err(Error::Mistake { name: name.into(), cause }),
    }
}

/// Some built-in scenarios, and then some `examples`.
pub fn long_help(scenarios: &[(&str, &str)], examples: &str) -> String {
    let mut help = String::from("Built-in scenarios:\n");
    for (name, source) in scenarios {
        let title = Scenario::parse(source).map(|it| it.title).unwrap_or_default();
        let _ = writeln!(help, "  {name:20}{title}");
    }
    format!("{help}\n{examples}")
}
