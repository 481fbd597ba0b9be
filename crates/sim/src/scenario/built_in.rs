//! The scenarios that come with wirebench.

macro_rules! files {
    (in $folder:literal: $($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../scenarios/", $folder, $name, ".toml")))),*]
    };
    ($($name:literal),* $(,)?) => {
        files![in "": $($name),*]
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

/// The same for those that are written for the verifier. They can be simulated too.
pub const TO_VERIFY: &[(&str, &str)] = files![in "verify/":
    "one-request",
    "A.1", "A.2", "A.3", "A.4",
    "B.1", "B.2", "B.3", "B.4", "B.5", "B.6",
    "C.1", "C.2", "C.3",
    "D.1", "D.2", "D.3", "D.4",
    "16-slaves", "32-slaves",
    "ascii-bus", "amasp-bus", "amasp-interrupts", "ab485-bus", "adroit-bus", "adroit-slow",
    "duplicate-address", "late-superslave", "no-timeout", "stale-reply", "last-moment",
];

/// The TOML of the built-in scenario with this name.
pub fn built_in(name: &str) -> Option<&'static str> {
    let mut all = BUILT_IN.iter().chain(TO_VERIFY);
    all.find(|(other, _)| other.eq_ignore_ascii_case(name)).map(|(_, text)| *text)
}
