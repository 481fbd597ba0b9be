//! Reads `[line]`.

use wirebench_protocol::machine::{Line, Parity, Profile};

use super::table::Table;
use super::{Bus, ScenarioError, Wiring};

/// Faster than any UART, and a bit still lasts 10 ns.
const FASTEST: u32 = 100_000_000;

pub fn read(top: &Table, profile: &Profile) -> Result<Bus, ScenarioError> {
    let table = top.table("line")?;
    table.allow(&["wiring", "baud", "format", "idle_bits", "echo"])?;
    let usual = if profile.answers_early { Wiring::Multidrop } else { Wiring::Rs485 };
    let names = Wiring::ALL.map(|(wiring, name, _)| (wiring, name));
    let wiring = table.choice("wiring", &names)?.unwrap_or(usual);
    let has_echo = table.flag("echo")?;
    if has_echo && wiring != Wiring::Rs485 {
        return Err(table.error_at("echo", "needs the shared wire of rs485"));
    }
    Ok(Bus {
        wiring,
        line: settings(&table, profile.lines[0])?,
        idle_bits: table.number("idle_bits", 0..=u8::MAX)?.unwrap_or(0),
        has_echo,
        skips_echo: top.table("master")?.flag_or("skips_echo", true)?,
    })
}

/// `usual`, with the `baud` and `format` that a table gives.
pub fn settings(table: &Table, usual: Line) -> Result<Line, ScenarioError> {
    let baud = table.number("baud", 1..=FASTEST)?.unwrap_or(usual.baud);
    let wanted = "7 to 9 data bits, the parity N, E or O, and 1 or 2 stop bits, such as \"8E1\"";
    let line = table.value("format", wanted, |value| with_format(baud, value.as_str()?))?;
    Ok(line.unwrap_or(Line { baud, ..usual }))
}

fn with_format(baud: u32, format: &str) -> Option<Line> {
    let &[data @ b'7'..=b'9', parity, stop @ b'1'..=b'2'] = format.as_bytes() else { return None };
    let parity = match parity.to_ascii_uppercase() {
        b'N' => Parity::None,
        b'E' => Parity::Even,
        b'O' => Parity::Odd,
        _ => return None,
    };
    Some(Line::new(baud, data - b'0', parity, stop - b'0'))
}
