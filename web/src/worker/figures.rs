//! Puts statistics and registers into the shapes that the page shows.

use wirebench_capture::survey::{Device, Registers, Statistics};
use wirebench_capture::{Decoded, Item, Micros, format_delay};

use super::present;
use crate::api::find::{DeviceFigures, REGISTERS_A_PAGE, Register, RegisterPage, Surveyed};

/// As many as the page draws in a few milliseconds.
const MOST_DEVICES: usize = 64;
const BARS: usize = 48;
/// A logarithmic scale cannot start at 0.
const SHORTEST: Micros = 100;

pub fn surveyed(statistics: &Statistics, decoded: Decoded) -> Surveyed {
    let mut devices: Vec<_> = statistics.devices().iter().collect();
    // After a scan, most addresses have had one request. The busiest are the real ones.
    while devices.len() > MOST_DEVICES {
        let fewest = devices.iter().map(|device| device.frames).min().unwrap_or(0);
        let mut surplus = devices.len() - MOST_DEVICES;
        devices.retain(|device| {
            let is_dropped = device.frames == fewest && surplus > 0;
            surplus -= usize::from(is_dropped);
            !is_dropped
        });
    }
    let spreads = || devices.iter().filter_map(|device| device.delays.spread());
    let span = spreads().map(|it| it[0]).min().zip(spreads().map(|it| it[2]).max());
    Surveyed {
        timeline: statistics.timeline().into(),
        duration: statistics.duration(),
        left_out: statistics.devices().len() - devices.len(),
        devices: devices.iter().map(|device| figures(device, span.unwrap_or_default())).collect(),
        delay_span: span.map(|(least, most)| (format_delay(least), format_delay(most))),
        findings: statistics.findings(decoded),
        has_registers: !decoded.areas().is_empty(),
    }
}

fn figures(device: &Device, (least, most): (Micros, Micros)) -> DeviceFigures {
    let scaled = |delay: Micros| (delay.max(SHORTEST) as f64).ln();
    let mut histogram = vec![0; BARS];
    for &(delay, count) in device.delays.counts() {
        let share = (scaled(delay) - scaled(least)) / (scaled(most) - scaled(least));
        histogram[((share * BARS as f64) as usize).min(BARS - 1)] += count;
    }
    DeviceFigures {
        id: device.id,
        counts: [device.requests, device.damaged, device.refused, device.unanswered],
        delays: device.delays.spread().map(|spread| spread.map(format_delay)),
        histogram,
    }
}

pub fn register_page(registers: &Registers, decoded: Decoded, first: usize) -> RegisterPage {
    let page = registers.iter().skip(first).take(REGISTERS_A_PAGE).filter_map(|(at, it)| {
        let area = decoded.areas().get(at.area)?;
        Some(Register {
            device: at.device,
            name: format!("{}[{}]", area.name, at.address),
            value: it.value,
            bits: area.bits,
            is_written: it.is_written,
            changes: it.changes,
            row: it.place,
        })
    });
    RegisterPage {
        total: registers.iter().len(),
        is_full: registers.is_full(),
        registers: page.collect(),
    }
}

/// What a bookmark calls its row.
pub fn label(item: Item) -> String {
    let row = present::item(0, item);
    row.number.map(|number| format!("Frame {number}: ")).unwrap_or_default() + &row.meaning
}
