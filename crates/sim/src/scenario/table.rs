//! The reader of TOML tables, with times added.

pub use wirebench_protocol::table::{Read, Table};

use crate::time::{self, Nanos};

pub trait Times {
    fn time(&self, key: &str) -> Read<Nanos>;
}

impl Times for Table<'_> {
    fn time(&self, key: &str) -> Read<Nanos> {
        let wanted = "a time with its unit, in quotes, such as \"1.5 ms\" or \"2 s\"";
        self.value(key, wanted, |value| match value.as_integer() {
            Some(0) => Some(0),
            _ => time::parse(value.as_str()?),
        })
    }
}
