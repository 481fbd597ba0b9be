//! `wirebench infer`.

use std::io::Write;
use std::path::PathBuf;

use wirebench_capture::{Reading, Source};
use wirebench_infer::{Inference, Inferred};

use crate::input::{read, readings};
use crate::{Error, Outcome, remark};

pub const EXAMPLES: &str = "\
Examples:
  wirebench infer capture.bin > device.toml
  wirebench decode capture.bin --protocol device.toml";

#[derive(clap::Args)]
pub struct Arguments {
    /// A capture of about 50 frames; standard input if it is left out or is -
    file: Option<PathBuf>,
    /// How the input writes its bytes, if that should not be detected
    #[arg(long = "read", value_name = "NOTATION", value_parser = readings())]
    reading: Option<Reading>,
}

pub fn run(arguments: Arguments, out: &mut dyn Write) -> Result<Outcome, Error> {
    let bytes = read(arguments.file.as_deref(), "paste a capture")?;
    match Inference::new(&Source::from_bytes(bytes, None)?, arguments.reading)?.finish() {
        Ok(inferred) => {
            out.write_all(inferred.definition.as_bytes())?;
            out.flush()?;
            report(&inferred);
            Ok(Outcome::Done)
        }
        Err(nothing) => {
            remark(&nothing.advice);
            Ok(Outcome::NothingFound)
        }
    }
}

fn report(inferred: &Inferred) {
    let Inferred { frames, explained, how_it_was_read, .. } = inferred;
    // Rounded down, so that 100% means every byte.
    let percent = (100.0 * explained).floor();
    remark(&format!(
        "{frames} intact frames hold {percent}% of the bytes, read as {how_it_was_read}"
    ));
    for evidence in &inferred.evidence {
        remark(&format!("{}: {}", evidence.part, evidence.text));
    }
}
