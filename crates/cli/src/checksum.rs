//! `wirebench checksum`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{ArgGroup, ValueEnum};
use wirebench_capture::{MAX_INPUT, Reading, read_bytes};
use wirebench_checksum::{Algorithm, Kind, Language, algorithms};
use wirebench_protocol::counted;
use wirebench_protocol::spelling::text_bytes;

use crate::{Error, Outcome, input, remark};

pub const EXAMPLES: &str = r"Names ignore case and punctuation. A CRC of your own needs width and poly;
refout follows refin, and the rest are 0 or false unless they are given.

Examples:
  wirebench checksum modbus --hex '01 03 00 6B 00 02'
  wirebench checksum crc-32 firmware.bin
  wirebench checksum xor --text 'GPGLL,,,,,,V\r\n'
  wirebench checksum width=16,poly=0x8005,init=0xFFFF,refin=true,refout=true,xorout=0 --text 123
  wirebench checksum crc-8/maxim --code c";

#[derive(clap::Args)]
#[command(group = ArgGroup::new("subject").args(["file", "hex", "text", "code"]))]
pub struct Arguments {
    /// A name or alias from --list, or a CRC's parameters
    #[arg(required_unless_present = "list")]
    algorithm: Option<Algorithm>,
    /// The bytes, as they are; standard input if there is no other input, or if it is -
    file: Option<PathBuf>,
    /// The bytes as hex, or in any notation that decode reads
    #[arg(long, allow_hyphen_values = true)]
    hex: Option<String>,
    /// The bytes as UTF-8 text, with the escapes \r, \n, \t, \\ and \xNN
    #[arg(long, allow_hyphen_values = true)]
    text: Option<String>,
    /// The notation of --hex, if it should not be detected
    #[arg(long = "read", value_name = "NOTATION", value_parser = input::readings())]
    #[arg(requires = "hex", conflicts_with_all = ["file", "text", "code"])]
    reading: Option<Reading>,
    /// Print a function that computes the check
    #[arg(long, value_enum, value_name = "LANGUAGE")]
    code: Option<Code>,
    /// List the algorithms, with their parameters and aliases
    #[arg(short, long, exclusive = true)]
    list: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Code {
    C,
    Rust,
    Python,
}

pub fn run(arguments: Arguments, out: &mut dyn Write) -> Result<Outcome, Error> {
    match (arguments.algorithm, arguments.code) {
        (None, _) => list(out)?,
        (Some(algorithm), Some(code)) => {
            let language = match code {
                Code::C => Language::C,
                Code::Rust => Language::Rust,
                Code::Python => Language::Python,
            };
            write!(out, "{}", algorithm.code(language))?;
        }
        (Some(algorithm), None) => {
            writeln!(out, "{}", algorithm.hex(algorithm.compute(&bytes(arguments)?)))?;
        }
    }
    Ok(Outcome::Done)
}

fn bytes(arguments: Arguments) -> Result<Vec<u8>, Error> {
    if let Some(text) = arguments.text {
        return text_bytes(&text).map_err(Error::Text);
    }
    if let Some(hex) = arguments.hex {
        let written = read_bytes(&hex, arguments.reading)?;
        if let Some(how) = written.how {
            let len = written.bytes.len();
            remark(&format!("{}, read as {how}", counted(len, "byte")));
        }
        return Ok(written.bytes);
    }
    let bytes = input::read(arguments.file.as_deref(), "type the data")?;
    if bytes.len() > MAX_INPUT {
        let cause = io::Error::other(format!("it is over the limit of {} MiB", MAX_INPUT >> 20));
        return Err(Error::Read { name: "the input".into(), cause });
    }
    Ok(bytes)
}

fn list(out: &mut dyn Write) -> io::Result<()> {
    for algorithm in algorithms() {
        let definition = match algorithm.kind() {
            Kind::Crc(params) => params.to_string(),
            Kind::Sum(sum) => sum.description().into(),
        };
        let line = format!("{algorithm:24}  {definition:72}  {}", algorithm.aliases().join(" "));
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
