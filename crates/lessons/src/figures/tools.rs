//! What wirebench's other tools make of a lesson's bus.

use wirebench_capture::Source;
use wirebench_infer::Inference;
use wirebench_protocol::build;
use wirebench_sim::Scenario;
use wirebench_sim::scenario::built_in;

use super::{Figure, Name, table};
use crate::fact::search;

/// The verifier's verdicts on a built-in scenario.
pub fn verdicts(name: &str) -> Figure {
    let scenario = built_in(name).and_then(|source| Scenario::parse(source).ok());
    let report = scenario.and_then(|it| search(&it).ok()).expect("a test draws every figure");
    let rows = report.verdicts.iter().map(|(claim, verdict)| {
        let word = verdict.holds().map_or("unknown", |holds| if holds { "holds" } else { "fails" });
        [claim.text().into(), word.into()]
    });
    let causes = report.verdicts.iter().filter_map(|(_, it)| Some(it.violation()?.cause.as_str()));
    let note = causes.collect::<Vec<_>>().join(" ");
    let figure =
        table(&format!("A search of {} states", report.states), ["Claim", ""], rows, &note);
    Figure { verified: Some(name.into()), ..figure }
}

/// What is inferred from notes in the format of the step that shows this figure.
pub fn inferred() -> Figure {
    let steps = crate::lessons().into_iter().flat_map(|lesson| lesson.steps);
    let mut own = steps.filter(|step| step.figures.contains(&Name::Inferred));
    let stream = own.next().and_then(|step| notes(&step.stage.scenario));
    let source = stream.and_then(|bytes| Source::from_bytes(bytes, None).ok());
    let inference = source.as_ref().and_then(|source| Inference::new(source, None).ok());
    let found = inference.and_then(|it| it.finish().ok()).expect("a test draws every figure");

    let framing = found.evidence.into_iter().filter(|it| it.part != "fields");
    let note = format!("This explains {:.0}% of the bytes.", 100.0 * found.explained);
    let title = format!("Worked out from {} frames", found.frames);
    table(&title, ["Part", "Evidence"], framing.map(|it| [it.part, it.text]), &note)
}

fn notes(scenario: &str) -> Option<Vec<u8>> {
    const SKIES: [&str; 7] = ["Rain", "Wind", "Fog", "Snow showers", "Clear", "Hail", "Overcast"];
    let dialect = Scenario::parse(scenario).ok()?.dialect;
    let note = |(hour, sky): (usize, &str)| {
        let text = format!("text:{sky}, {} C", hour * 7 % 23);
        build(&*dialect, "note", &[("data", &text)]).ok().map(|frame| frame.bytes)
    };
    let frames: Option<Vec<_>> = (0..60).zip(SKIES.into_iter().cycle()).map(note).collect();
    Some(frames?.concat())
}
