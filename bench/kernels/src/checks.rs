//! Each kernel, with what it is compared against.

use wirebench_checksum::{self as tuned, textbook};

use crate::peers;

pub type Function = fn(&[u8]) -> u32;

pub struct Check {
    pub name: &'static str,
    pub tuned: Function,
    pub textbook: Function,
    pub peer: Function,
}

/// The functions of one name in the three modules, widened to one type.
macro_rules! check {
    ($name:ident) => {
        Check {
            name: stringify!($name),
            tuned: |bytes| tuned::$name(bytes).into(),
            textbook: |bytes| textbook::$name(bytes).into(),
            peer: |bytes| peers::$name(bytes).into(),
        }
    };
}

pub static CHECKS: [Check; 8] = [
    check!(xor8),
    check!(sum8),
    check!(sum16),
    check!(lrc8),
    check!(lrc16),
    check!(fletcher16),
    check!(crc16_modbus),
    check!(crc32),
];

pub fn named(name: &str) -> Result<&'static Check, String> {
    let check = CHECKS.iter().find(|check| check.name == name);
    check.ok_or_else(|| format!("there is no check `{name}`"))
}
