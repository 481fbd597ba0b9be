//! The scenarios that come with wirebench.

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../scenarios/", $name, ".toml")))),*]
    };
}

/// Each one's name and its TOML.
pub const BUILT_IN: &[(&str, &str)] = files![
    "modbus-rtu",
    "modbus-ascii",
    "amasp",
    "ab485",
    "brace",
    "adroit",
    "full-bus",
    "poll-modbus-ascii",
    "poll-modbus-rtu",
    "poll-amasp",
    "interrupt-amasp",
];

/// The TOML of the built-in scenario with this name.
pub fn built_in(name: &str) -> Option<&'static str> {
    BUILT_IN.iter().find(|(other, _)| other.eq_ignore_ascii_case(name)).map(|(_, text)| *text)
}
