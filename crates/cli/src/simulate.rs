//! `wirebench simulate`.

use std::io::Write;
use std::sync::LazyLock;

use clap::ValueEnum;
use wirebench_capture::{Format, MAX_INPUT};
use wirebench_protocol::Numbering;
use wirebench_sim::time::{self, Nanos};
use wirebench_sim::{Listing, Simulation};

use crate::decode::Output;
use crate::{Error, Outcome, remark, scenario};

pub const EXAMPLES: &str = "\
Examples:
  wirebench simulate poll-modbus-rtu
  wirebench simulate class.toml --seed 7 --format jsonl
  wirebench simulate adroit --duration 50ms --format vcd > bus.vcd
  wirebench simulate modbus-rtu --print > mine.toml";

/// A trace takes about 150 bytes for each character, and a moment is about a character.
const MOST_MOMENTS: u64 = MAX_INPUT as u64 / 16;

#[derive(clap::Args)]
pub struct Arguments {
    /// A built-in scenario's name, or a TOML file; - for standard input
    scenario: String,
    /// Where all chance comes from, in the place of the scenario's seed
    #[arg(short, long, value_name = "N", value_parser = seed)]
    seed: Option<u64>,
    /// How long to run at most, such as 500ms, in the place of the scenario's duration
    #[arg(short, long, value_name = "TIME", value_parser = duration)]
    duration: Option<Nanos>,
    /// What to print
    #[arg(short, long, value_enum, default_value = "text")]
    format: Printed,
    /// Print the scenario's TOML, and do not run it
    #[arg(long)]
    print: bool,
}

/// All that `decode` prints, and the waveform.
#[derive(Clone, Copy)]
struct Printed(Option<Output>);

impl ValueEnum for Printed {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<Printed>> = LazyLock::new(|| {
            let outputs = Output::value_variants().iter().copied().map(Some);
            outputs.chain([None]).map(Printed).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        let vcd =
            || clap::builder::PossibleValue::new("vcd").help("The waveform, for sigrok or GTKWave");
        self.0.map_or_else(|| Some(vcd()), |output| output.to_possible_value())
    }
}

fn seed(text: &str) -> Result<u64, String> {
    Ok(wirebench_protocol::Form::Number(0..=u64::MAX).parse(text)?.as_number().unwrap_or(0))
}

fn duration(text: &str) -> Result<Nanos, &'static str> {
    time::parse(text).ok_or("give a time with its unit, such as 500ms or 2s")
}

pub fn run(arguments: Arguments, out: &mut dyn Write) -> Result<Outcome, Error> {
    let (source, mut scenario) = scenario::load(&arguments.scenario)?;
    if arguments.print {
        out.write_all(source.as_bytes())?;
        return Ok(Outcome::Done);
    }
    arguments.format.0.map(Output::check_destination).transpose()?;
    scenario.seed = arguments.seed.unwrap_or(scenario.seed);
    scenario.duration = arguments.duration.or(scenario.duration);
    let mut simulation = Simulation::traced(scenario);
    if !simulation.run_within(simulation.end(), MOST_MOMENTS) {
        let reached = time::write(simulation.now());
        remark(&format!("stopped at {reached}, since a longer record would take too much memory"));
    }

    let (scenario, counters) = (simulation.scenario(), simulation.counters());
    let trace = simulation.trace().expect("the simulation is traced");
    match arguments.format.0.map(Format::from) {
        None => trace.write_vcd(scenario, out)?,
        Some(format) => {
            Listing::new(scenario, trace).analysis().write(format, Numbering::default(), out)?;
            if format == Format::Summary {
                writeln!(out, "\n{counters}")?;
            }
        }
    }
    if counters.frames == 0 {
        remark("nobody sent anything; give the scenario a [[request]]");
        return Ok(Outcome::NothingFound);
    }
    Ok(Outcome::Done)
}
