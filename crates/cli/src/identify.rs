//! `wirebench identify`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use serde_json::{Value, json};
use wirebench_capture::{Identified, Reading, Source};
use wirebench_checksum::Kind;
use wirebench_checksum::identify::{Candidate, Check, Layout, Offset, Order, Spelling};

use crate::input::{read, readings};
use crate::{Error, Outcome, remark};

pub const EXAMPLES: &str = "\
Examples:
  wirebench identify frames.txt
  grep RX meter.log | wirebench identify --format jsonl";

#[derive(clap::Args)]
pub struct Arguments {
    /// Frames, one a line; standard input if it is left out or is -
    file: Option<PathBuf>,
    /// What to print
    #[arg(short, long, value_enum, default_value_t)]
    format: Output,
    /// How the input writes its bytes, if that should not be detected
    #[arg(long = "read", value_name = "NOTATION", value_parser = readings())]
    reading: Option<Reading>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Output {
    /// A paragraph for each candidate, the best first
    #[default]
    Text,
    /// A JSON object for each
    Jsonl,
}

pub fn run(arguments: Arguments, out: &mut dyn Write) -> Result<Outcome, Error> {
    let bytes = read(arguments.file.as_deref(), "paste frames, one a line")?;
    let identified = Identified::new(&Source::from_bytes(bytes, None)?, arguments.reading)?;
    let is_none = identified.candidates.is_empty();
    match arguments.format {
        Output::Text if is_none => writeln!(out, "none")?,
        Output::Text => write_text(&identified, out)?,
        Output::Jsonl if is_none => remark("none"),
        Output::Jsonl => {
            for candidate in &identified.candidates {
                writeln!(out, "{}", to_json(candidate))?;
            }
        }
    }
    out.flush()?;
    if !identified.frames.is_empty() {
        let (count, how) = (identified.frames.len(), &identified.how_it_was_read);
        let plural = if count == 1 { "" } else { "s" };
        remark(&format!("{count} frame{plural}, read as {how}"));
    }
    identified.notes.iter().for_each(|note| remark(note));
    Ok(if is_none { Outcome::NothingFound } else { Outcome::Done })
}

fn write_text(identified: &Identified, out: &mut dyn Write) -> io::Result<()> {
    for (index, candidate) in identified.candidates.iter().enumerate() {
        let Candidate { check, layout, bits, .. } = candidate;
        if index > 0 {
            writeln!(out)?;
        }
        writeln!(out, "{check}")?;
        writeln!(out, "  check       {}", layout.field)?;
        writeln!(out, "  covers      {}", layout.covered)?;
        if let Kind::Crc(params) = check.algorithm.kind() {
            writeln!(out, "  parameters  {params}")?;
        }
        let (strength, fit) = (candidate.strength().name(), identified.fit_of(candidate));
        writeln!(out, "  evidence    {strength}, {bits:.0} bits; {fit}")?;
        for note in &candidate.notes {
            writeln!(out, "  note        {note}")?;
        }
    }
    Ok(())
}

fn to_json(candidate: &Candidate) -> Value {
    let Layout { field, covered } = candidate.layout;
    let order = match field.order {
        _ if candidate.check.algorithm.width() <= 8 => None,
        Order::Big => Some("big"),
        Order::Little => Some("little"),
    };
    json!({
        "name": candidate.check.to_string(),
        "named": candidate.check.is_named(),
        "parameters": parameters(&candidate.check),
        "position": index(field.start),
        "length": field.len,
        "byte_order": order,
        "spelling": spelling(field.spelling),
        "shift": field.shift,
        "covered": {
            "start": covered.start,
            "end": index(covered.end),
            "spelling": spelling(covered.spelling),
        },
        "bits": candidate.bits.round() as i64,
        "strength": candidate.strength().name(),
        "fitting": candidate.fitting,
        "damaged": candidate.damaged.iter().map(|index| index + 1).collect::<Vec<_>>(),
        "notes": candidate.notes.iter().map(ToString::to_string).collect::<Vec<_>>(),
    })
}

/// Values are hex in strings, since JSON's numbers do not hold 64 bits.
fn parameters(check: &Check) -> Value {
    let hex = |value| format!("0x{}", check.algorithm.hex(value));
    match check.algorithm.kind() {
        Kind::Crc(params) => json!({
            "width": params.width,
            "poly": hex(params.poly),
            "init": hex(params.init),
            "refin": params.refin,
            "refout": params.refout,
            "xorout": hex(params.xorout),
        }),
        Kind::Sum(_) => json!({
            "width": check.algorithm.width(),
            "sum": check.algorithm.name(),
            "constant": hex(check.constant),
        }),
    }
}

/// As in a slice of Python's: negative from the end, and none for the end itself.
fn index(offset: Offset) -> Option<i64> {
    match offset {
        Offset::FromStart(before) => Some(before as i64),
        Offset::FromEnd(0) => None,
        Offset::FromEnd(after) => Some(-(after as i64)),
    }
}

fn spelling(spelling: Spelling) -> &'static str {
    match spelling {
        Spelling::Raw => "raw",
        Spelling::Hex => "hex",
    }
}
