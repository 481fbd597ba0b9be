//! Keeps a search between requests, and puts what it finds into words.

use js_sys::Date;
use wirebench_sim::Scenario;
use wirebench_sim::scenario::TO_VERIFY;
use wirebench_sim::verify::{Claim, Model, Search, USUAL_MEMORY, Verdict, Violation};
use wirebench_sim::wire::character_time;

use super::post;
use super::present::sentence;
use crate::api::Named;
use crate::api::verify::{
    BuiltIn, Failure, Findings, Judged, Obstacle, Progress, Size, VerifyRequest,
};

/// How long it searches before the page hears of it, and how many states it takes between two
/// looks at the clock.
const SLICE_MS: f64 = 100.0;
const STATES_AT_ONCE: usize = 500;
/// With more, a graph is a tangle.
const MOST_VERTICES: usize = 60;
/// A replay stops a little after its failure, so that some of a collision has been drawn.
const CHARACTERS_AFTER: u64 = 3;

#[derive(Default)]
pub struct Verifier {
    job: Option<Job>,
}

struct Job {
    source: String,
    scenario: Scenario,
    search: Search,
    started_ms: f64,
}

impl Verifier {
    pub fn answer(&mut self, request: VerifyRequest) {
        match request {
            VerifyRequest::List => post(&TO_VERIFY.iter().map(listed).collect::<Vec<_>>()),
            VerifyRequest::Check(source) => post(&Job::new(source).err()),
            VerifyRequest::Start(source) => post(&Job::new(source).map(|job| self.go_on(job))),
            VerifyRequest::GoOn => {
                let job = self.job.take().expect("the page goes on only with an unfinished search");
                post(&Ok::<_, Obstacle>(self.go_on(job)));
            }
        }
    }

    fn go_on(&mut self, mut job: Job) -> Progress {
        self.job = None;
        let end = Date::now() + SLICE_MS;
        while !job.search.advance(STATES_AT_ONCE) {
            if Date::now() >= end {
                return Progress::Searching(self.job.insert(job).size());
            }
        }
        Progress::Over(job.findings().into())
    }
}

fn listed(&(name, source): &(&str, &str)) -> BuiltIn {
    let title = Scenario::parse(source).map(|scenario| scenario.title).unwrap_or_default();
    BuiltIn { named: Named { name: name.into(), title }, source: source.into() }
}

impl Job {
    fn new(source: String) -> Result<Self, Obstacle> {
        let started_ms = Date::now();
        let scenario = Scenario::parse(&source).map_err(|error| Obstacle::Mistake(error.into()))?;
        let model = Model::new(&scenario).map_err(|why| Obstacle::Unverifiable(sentence(&why)))?;
        Ok(Self { source, scenario, search: Search::new(model, USUAL_MEMORY), started_ms })
    }

    fn size(&self) -> Size {
        let (search, seconds) = (&self.search, (Date::now() - self.started_ms) / 1000.0);
        Size { states: search.states(), waiting: search.waiting(), bytes: search.memory(), seconds }
    }

    fn findings(mut self) -> Findings {
        let report = self.search.report();
        let judged = |(claim, verdict): &(Claim, Verdict)| Judged {
            name: claim.name().into(),
            text: claim.text().into(),
            holds: verdict.holds(),
            failure: verdict.violation().map(|violation| self.failure(violation)),
        };
        let claims: Vec<_> = report.verdicts.iter().map(judged).collect();
        let has_failure = claims.iter().any(|claim| claim.failure.is_some());
        Findings {
            size: self.size(),
            holds: (has_failure || report.passes()).then_some(!has_failure),
            summary: report.summary(),
            incomplete: report.incomplete.as_ref().map(sentence),
            reached: report.reached.iter().map(|situation| situation.text().into()).collect(),
            remarks: report.remarks,
            claims,
            graph: self.search.graph(MOST_VERTICES),
            title: self.scenario.title,
            about: self.scenario.about,
        }
    }

    fn failure(&self, violation: &Violation) -> Failure {
        Failure {
            trace: violation.trace.iter().map(|it| (it.milliseconds(), it.text.clone())).collect(),
            replay: violation.replay(&self.source),
            shown_at: violation.time + CHARACTERS_AFTER * character_time(self.scenario.bus.line),
        }
    }
}
