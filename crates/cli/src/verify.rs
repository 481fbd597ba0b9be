//! `wirebench verify`.

use std::io::{self, Write};
use std::time::Instant;

use clap::ValueEnum;
use serde_json::{Value, json};
use wirebench_protocol::spelling::either;
use wirebench_sim::time::SECOND;
use wirebench_sim::verify::{Claim, Entry, PAPER, Report, USUAL_MEMORY, Verdict, verify};

use crate::{Error, Outcome, remark, scenario};

pub const EXAMPLES: &str = "\
Examples:
  wirebench verify D.4
  wirebench verify mine.toml --format json
  wirebench verify stale-reply --replay right-reply | wirebench simulate -";

#[derive(clap::Args)]
pub struct Arguments {
    /// A built-in scenario's name, or a TOML file; - for standard input
    scenario: String,
    /// What to print
    #[arg(short, long, value_enum, default_value = "text")]
    format: Printed,
    /// Stop, as incomplete, once the search has more memory than this
    #[arg(short, long, value_name = "MIB", default_value_t = (USUAL_MEMORY >> 20) as u16)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=2048))]
    memory: u16,
    /// Print only a scenario in which `simulate` shows how this claim fails
    #[arg(long, value_name = "CLAIM", conflicts_with = "format")]
    replay: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Printed {
    /// Each claim's verdict, and a trace for each that fails
    Text,
    /// The same as one object
    Json,
}

pub fn run(arguments: Arguments, out: &mut dyn Write) -> Result<Outcome, Error> {
    let (name, start) = (arguments.scenario, Instant::now());
    let (source, scenario) = scenario::load(&name)?;
    let report = verify(&scenario, usize::from(arguments.memory) << 20)
        .map_err(|cause| Error::Unverifiable { name: name.clone(), cause })?;
    let seconds = start.elapsed().as_secs_f64();
    if let Some(claim) = arguments.replay {
        return write_replay(&report, claim, &source, out);
    }
    let written = match arguments.format {
        Printed::Text => write_text(&report, &name, seconds, out),
        Printed::Json => writeln!(out, "{}", to_json(&report, &source, seconds)),
    };
    // The exit status is the verdict, even if the reader has seen enough.
    match written.and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(cause.into()),
        _ if report.passes() => Ok(Outcome::Done),
        _ => Ok(Outcome::NotProved),
    }
}

fn write_replay(
    report: &Report,
    name: String,
    source: &str,
    out: &mut dyn Write,
) -> Result<Outcome, Error> {
    let Some((_, verdict)) = report.verdicts.iter().find(|(claim, _)| claim.name() == name) else {
        let known = either(report.verdicts.iter().map(|(claim, _)| claim.name()));
        return Err(Error::NoClaim { name, known });
    };
    let Some(violation) = verdict.violation() else {
        remark(&format!("no run was found that breaks {name}"));
        return Ok(Outcome::NothingFound);
    };
    out.write_all(violation.replay(source).as_bytes())?;
    Ok(Outcome::Done)
}

fn write_text(report: &Report, name: &str, seconds: f64, out: &mut dyn Write) -> io::Result<()> {
    let Report { states, steps, memory, .. } = report;
    let mebibytes = *memory as f64 / f64::from(1 << 20);
    writeln!(out, "{}.", report.summary())?;
    writeln!(out, "{states} states and {steps} steps, in {seconds:.2} s and {mebibytes:.1} MiB.")?;
    if let Some(paper) = PAPER.iter().find(|paper| paper.name.eq_ignore_ascii_case(name)) {
        let (states, time) = (paper.states, paper.time());
        writeln!(out, "The paper's model, which counts states differently: {states} in {time}.")?;
    }
    if let Some(cause) = report.incomplete {
        writeln!(out, "Incomplete because {cause}.")?;
    }
    report.remarks.iter().try_for_each(|remark| writeln!(out, "{remark}"))?;

    writeln!(out)?;
    let width = if report.incomplete.is_some() { "incomplete".len() } else { "holds".len() };
    for (claim, verdict) in &report.verdicts {
        writeln!(out, "{verdict:width$}  {:13}  {}", claim.name(), claim.text())?;
    }
    let reached: Vec<_> = report.reached.iter().map(|situation| situation.text()).collect();
    writeln!(
        out,
        "\nReached: {}.",
        if reached.is_empty() { "nothing".into() } else { reached.join(", ") }
    )?;

    for (claim, verdict) in &report.verdicts {
        let Some(violation) = verdict.violation() else { continue };
        writeln!(out, "\nA shortest run that breaks {}:", claim.name())?;
        for entry in &violation.trace {
            writeln!(out, "{:>10} ms  {}", entry.milliseconds(), entry.text)?;
        }
    }
    Ok(())
}

fn to_json(report: &Report, source: &str, seconds: f64) -> Value {
    let entry = |it: &Entry| json!({ "time": it.time as f64 / SECOND as f64, "text": it.text });
    let claim = |(claim, verdict): &(Claim, Verdict)| {
        let mut object =
            json!({ "name": claim.name(), "text": claim.text(), "holds": verdict.holds() });
        if let Some(violation) = verdict.violation() {
            object["trace"] = violation.trace.iter().map(entry).collect();
            object["replay"] = violation.replay(source).into();
        }
        object
    };
    json!({
        "states": report.states,
        "steps": report.steps,
        "complete": report.incomplete.is_none(),
        "claims": report.verdicts.iter().map(claim).collect::<Value>(),
        "reached": report.reached.iter().map(|situation| situation.name()).collect::<Value>(),
        "remarks": report.remarks,
        "bytes": report.memory,
        "seconds": seconds,
    })
}
