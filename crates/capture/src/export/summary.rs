//! The totals of a capture and of each device in it, and what they suggest.

use std::io::{self, Write};

use crate::survey::{Delays, Device, Gather, Statistics};
use crate::{Analysis, Decoded, format_delay};

pub fn write(analysis: &Analysis, decoded: Decoded, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "Read as:  {}", analysis.how_it_was_read())?;
    match analysis.spoken() {
        Some(spoken) => {
            writeln!(out, "Protocol: {} ({})", spoken.description().name, spoken.options())?
        }
        None => writeln!(out, "Protocol: none fits")?,
    }
    writeln!(out, "Found:    {}", decoded.counts())?;

    let (mut statistics, mut matching) = (Statistics::default(), 0);
    for (place, item) in decoded.items(0).enumerate().filter(|(_, item)| decoded.admits(*item)) {
        statistics.add(place, item);
        matching += 1;
    }
    let is_whole = matching == decoded.item_count();
    if !is_whole {
        writeln!(out, "Matching: {matching} of {} rows", decoded.item_count())?;
    }
    if !statistics.devices().is_empty() {
        let counts = "Device  Frames  Requests  Damaged  Refused  Unanswered";
        writeln!(out, "\n{counts}  Delay (least / median / most)")?;
    }
    for Device { id, frames, requests, damaged, refused, unanswered, delays, .. } in
        statistics.devices()
    {
        let counts =
            format!("{id:6}  {frames:6}  {requests:8}  {damaged:7}  {refused:7}  {unanswered:10}");
        writeln!(out, "{}", format!("{counts}  {}", spread(delays)).trim_end())?;
    }
    // A part of the traffic would mislead: without its replies, a device never answers.
    for finding in if is_whole { statistics.findings(decoded) } else { Vec::new() } {
        writeln!(out, "\n{}. {}", finding.title, finding.detail)?;
    }
    Ok(())
}

fn spread(delays: &Delays) -> String {
    match delays.spread() {
        Some([only, ..]) if delays.count() == 1 => format_delay(only),
        spread => spread.map(|it| it.map(format_delay).join(" / ")).unwrap_or_default(),
    }
}
