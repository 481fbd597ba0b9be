//! The bytes alone, as a receiver without a ninth bit would have stored them.

use std::io::{self, Write};

use crate::Decoded;

pub fn write(decoded: Decoded, out: &mut dyn Write) -> io::Result<()> {
    decoded.rows().try_for_each(|row| out.write_all(row.chars().bytes))
}
