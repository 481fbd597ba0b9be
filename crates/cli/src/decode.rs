//! `wirebench decode`.

use std::fmt::Write as _;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use wirebench_capture::{Choices, Format, Loading, MAX_FILE, Reading, settings};
use wirebench_protocol::definition::GALLERY;
use wirebench_protocol::{Numbering, protocols};

use crate::{Error, Outcome, filter, input, key_and_value, protocol, remark};

pub const EXAMPLES: &str = "\
Examples:
  wirebench decode meter.log
  echo 01 03 00 6B 00 02 B5 D7 | wirebench decode --format jsonl
  wirebench decode night.log --filter 'device == 1 and not ok'
  wirebench decode bus.bin --protocol ab485 --option bcc=whole
  wirebench decode logic.sr --format pcapng > bus.pcapng";

#[derive(clap::Args)]
pub struct Arguments {
    /// The capture; standard input if it is left out or is -
    file: Option<PathBuf>,
    /// The protocol or a definition's file, if it should not be detected
    #[arg(short, long, value_name = "NAME|FILE.toml")]
    protocol: Option<String>,
    /// An option of the protocol, if it should not be detected
    #[arg(short, long = "option", value_name = "KEY=VALUE", value_parser = key_and_value)]
    options: Vec<(String, String)>,
    /// Only the rows that match, such as 'device == 1 and not ok' or 'delay > 50ms'
    #[arg(long, value_name = "EXPR")]
    filter: Option<String>,
    /// What to print
    #[arg(short, long, value_enum, default_value_t)]
    format: Output,
    /// How the input writes its bytes, if that should not be detected
    #[arg(long = "read", value_name = "NOTATION", value_parser = input::readings())]
    reading: Option<Reading>,
    /// The text's encoding, such as gbk or utf-16le, if it should not be guessed
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// How to show Modbus addresses; the fields of jsonl always hold the wire's
    #[arg(long, value_name = "FIRST", value_parser = numberings(), default_value = "0")]
    addresses: Numbering,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Output {
    /// A line for each frame, and one for each problem
    #[default]
    Text,
    /// A JSON object for each frame or run of stray bytes
    Jsonl,
    /// A table for spreadsheets
    Csv,
    /// Totals for the capture and for each device
    Summary,
    /// A packet for each frame, for Wireshark
    Pcapng,
    /// The bytes alone
    Raw,
}

impl Output {
    /// Binary would garble a terminal, and a device's bytes could give it commands.
    pub(crate) fn check_destination(self) -> Result<(), Error> {
        let is_binary = matches!(self, Self::Pcapng | Self::Raw);
        if is_binary && io::stdout().is_terminal() { Err(Error::BinaryToTerminal) } else { Ok(()) }
    }
}

impl From<Output> for Format {
    fn from(output: Output) -> Self {
        match output {
            Output::Text => Self::Text,
            Output::Jsonl => Self::Jsonl,
            Output::Csv => Self::Csv,
            Output::Summary => Self::Summary,
            Output::Pcapng => Self::Pcapng,
            Output::Raw => Self::Raw,
        }
    }
}

fn numberings() -> impl TypedValueParser<Value = Numbering> {
    let names = Numbering::ALL.map(|(_, name, _)| name);
    PossibleValuesParser::new(names)
        .try_map(|name| Numbering::named(&name).ok_or("unknown numbering"))
}

pub fn long_help() -> String {
    let mut help = String::from("Protocols and their options:\n");
    for description in protocols().iter().map(|protocol| protocol.description()) {
        let _ = writeln!(help, "  {}", description.name);
        for setting in settings(&description) {
            let usage = format!("{}={}", setting.key, setting.choices.join("|"));
            let _ = writeln!(help, "      {usage:20}{}", setting.help);
        }
    }
    let gallery: Vec<_> = GALLERY.iter().map(|(name, _)| *name).collect();
    let _ = writeln!(help, "\nFrom the gallery, when named:\n  {}", gallery.join(", "));
    format!("{help}\nThe input may be up to {} MiB.\n\n{EXAMPLES}", MAX_FILE >> 20)
}

/// glibc gives back what each part of a long input frees, and then faults it in again, which takes
/// a tenth of the time. Once it has seen a larger block freed, it keeps that much.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(16 << 20)));
}

pub fn run(arguments: Arguments, out: &mut dyn Write) -> Result<Outcome, Error> {
    arguments.format.check_destination()?;
    let mut choices = Choices::default();
    choices.protocol = arguments.protocol.as_deref().map(protocol::load).transpose()?;
    choices.options = arguments.options.into_iter().collect();
    choices.reading = arguments.reading;
    let file = input::open(arguments.file.as_deref(), "paste a capture")?;
    keep_freed_memory();
    let analysis = Loading::new(file, arguments.encoding.as_deref(), &choices)?.finish()?;

    let all = analysis.decoded().numbered(arguments.addresses);
    let filter = arguments.filter.map(|text| filter::parse(&text, all)).transpose()?;
    let decoded = filter.as_ref().map_or(all, |filter| all.matching(filter));
    analysis.write_rows(decoded, arguments.format.into(), out)?;
    out.flush()?;
    analysis.notes().iter().for_each(|note| remark(note));
    if all.counts().frames == 0 {
        return Ok(Outcome::NothingFound);
    }
    Ok(filter.map_or(Outcome::Done, |filter| filter::outcome(&filter, all)))
}
