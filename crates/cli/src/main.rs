//! The `wirebench` command.

mod build;
mod checksum;
mod decode;
mod filter;
mod identify;
mod infer;
mod input;
mod protocol;
mod scenario;
mod simulate;
mod verify;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use wirebench_sim::scenario::{BUILT_IN, TO_VERIFY};

/// A workbench for serial protocols: Modbus, AMASP, AB485, brace and ADROIT.
#[derive(Parser)]
#[command(name = "wirebench", version, after_help = EXIT_STATUS)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Decode a log, a dump or a binary capture
    #[command(after_help = decode::EXAMPLES, after_long_help = decode::long_help())]
    Decode(decode::Arguments),
    /// Build a frame and print it as hex
    #[command(after_help = build::EXAMPLES)]
    Build(build::Arguments),
    /// Compute a CRC or a sum and print it as hex
    #[command(after_help = checksum::EXAMPLES)]
    Checksum(checksum::Arguments),
    /// Work out which check some frames carry, where it stands and what it covers
    #[command(after_help = identify::EXAMPLES)]
    Identify(identify::Arguments),
    /// Work out the frame format of an unknown protocol, and print it as a definition
    #[command(after_help = infer::EXAMPLES)]
    Infer(infer::Arguments),
    /// Run a simulated bus and print what was on its wires
    #[command(after_help = simulate::EXAMPLES, after_long_help = if_asked(|| scenario::long_help(BUILT_IN, simulate::EXAMPLES)))]
    Simulate(simulate::Arguments),
    /// Search every behaviour of a bus for one that breaks a claim
    #[command(after_help = verify::EXAMPLES, after_long_help = if_asked(|| scenario::long_help(TO_VERIFY, verify::EXAMPLES)))]
    Verify(verify::Arguments),
}

const EXIT_STATUS: &str = "\
Exit status:
  0  done, even with damaged frames
  1  nothing found, or a claim fails or is left unproved
  2  wrong call or unreadable input";

/// Listing the scenarios means reading them all, which every command would otherwise wait for.
fn if_asked(help: impl FnOnce() -> String) -> String {
    let is_asked = std::env::args_os().any(|word| word == "--help" || word == "help");
    if is_asked { help() } else { String::new() }
}

/// How a command ended, when it could run.
enum Outcome {
    Done,
    NothingFound,
    NotProved,
}

/// Why a command could not run.
#[derive(Debug, thiserror::Error)]
enum Error {
    #[error("cannot read {name}: {cause}")]
    Read { name: String, cause: io::Error },
    #[error("cannot write the output: {0}")]
    Write(#[from] io::Error),
    #[error("this format is binary; send it to a file or a pipe, as with `> capture.pcapng`")]
    BinaryToTerminal,
    #[error("cannot read the text: {0}")]
    Text(String),
    #[error("there is no file or built-in scenario `{name}`; built in are {known}")]
    NoScenario { name: String, known: String },
    #[error("{name}, {cause}")]
    Mistake { name: String, cause: wirebench_protocol::definition::Mistake },
    #[error("in the filter, {0}")]
    Filter(String),
    #[error("cannot verify {name}: {cause}")]
    Unverifiable { name: String, cause: wirebench_sim::verify::Unverifiable },
    #[error("there is no claim `{name}` for this bus; use {known}")]
    NoClaim { name: String, known: String },
    #[error(transparent)]
    Capture(#[from] wirebench_capture::Error),
    #[error("{0}, or a definition's file")]
    Protocol(#[from] wirebench_protocol::UnknownProtocol),
    #[error(transparent)]
    Option(#[from] wirebench_protocol::OptionError),
    #[error(transparent)]
    Build(#[from] wirebench_protocol::BuildError),
}

fn main() -> ExitCode {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let outcome = match Arguments::parse().command {
        Command::Decode(arguments) => decode::run(arguments, &mut out),
        Command::Build(arguments) => build::run(arguments, &mut out),
        Command::Checksum(arguments) => checksum::run(arguments, &mut out),
        Command::Identify(arguments) => identify::run(arguments, &mut out),
        Command::Infer(arguments) => infer::run(arguments, &mut out),
        Command::Simulate(arguments) => simulate::run(arguments, &mut out),
        Command::Verify(arguments) => verify::run(arguments, &mut out),
    };
    match outcome.and_then(|outcome| Ok(out.flush().map(|()| outcome)?)) {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        Ok(Outcome::NothingFound | Outcome::NotProved) => ExitCode::from(1),
        // The reader, such as `head`, has all that it wants.
        Err(Error::Write(cause)) if cause.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            remark(&error.to_string());
            ExitCode::from(2)
        }
    }
}

/// Prints to standard error. Unlike `eprintln!`, it does not panic if that is closed.
fn remark(text: &str) {
    let _ = writeln!(io::stderr(), "wirebench: {text}");
}

/// Splits an argument of the form `KEY=VALUE`.
fn key_and_value(argument: &str) -> Result<(String, String), String> {
    let (key, value) = argument.split_once('=').ok_or("it needs an = between name and value")?;
    Ok((key.into(), value.into()))
}
