//! The state of the Benchmark page: a run is a list of steps, asked of the worker one by one.

use js_sys::Date;
use leptos::prelude::*;

use super::{csv, figures};
use crate::api::benchmark::{ErrorKind, Measured, PAYLOADS, PaperCheck, Step};
use crate::api::{Named, Request};
use crate::client::Client;
use crate::download::download;

const STOPPED: &str = "The benchmark's worker stopped. Run it again.";

#[derive(Clone, Debug, Default, PartialEq)]
pub enum State {
    #[default]
    Unstarted,
    Running {
        done: usize,
        total: usize,
        activity: String,
    },
    Finished {
        seconds: f64,
    },
    Cancelled,
    Failed(String),
}

impl State {
    pub fn describe(&self) -> String {
        match self {
            Self::Unstarted => "Nothing is measured yet. A run takes about ten seconds.".into(),
            Self::Running { done, total, activity } => {
                format!("Step {} of {total} · {activity}", done + 1)
            }
            Self::Finished { seconds } => format!("Measured in this browser, in {seconds:.0} s"),
            Self::Cancelled => "Cancelled. What was measured until then is shown.".into(),
            Self::Failed(_) => "Stopped".into(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Benchmark {
    pub client: Client,
    pub measured: RwSignal<Measured>,
    /// The errors that the chart of cost against missed errors shows.
    pub error_kind: RwSignal<ErrorKind>,
    state: RwSignal<State>,
}

struct Run {
    /// Each step, with what the page says meanwhile.
    steps: Vec<(Step, String)>,
    done: usize,
    started_ms: f64,
}

impl Benchmark {
    pub fn new() -> Self {
        let (measured, state) = Default::default();
        let error_kind = RwSignal::new(ErrorKind::FourBits);
        let benchmark = Self { client: Client::unstarted(), measured, error_kind, state };
        benchmark.client.after_crash(move || {
            if matches!(state.get_untracked(), State::Running { .. }) {
                state.set(State::Failed(STOPPED.into()));
            }
        });
        benchmark
    }

    pub fn state(self) -> State {
        match (self.client.failure.read().is_some(), self.is_usable()) {
            (false, _) => self.state.get(),
            (true, true) => State::Failed(STOPPED.into()),
            (true, false) => State::Failed("The benchmark could not load. Reload the page.".into()),
        }
    }

    /// Whether the worker has said which protocols there are.
    pub fn is_usable(self) -> bool {
        !self.client.catalogue.read().protocols.is_empty()
    }

    pub fn run(self) {
        if self.client.failure.read_untracked().is_some() {
            self.client.restart();
        }
        self.measured.set(Measured::default());
        let steps = steps(self.client.protocols().get_untracked());
        self.advance(Run { steps, done: 0, started_ms: Date::now() });
    }

    /// Ends the worker, so that even a step under way stops at once.
    pub fn cancel(self) {
        self.client.restart();
        self.state.set(State::Cancelled);
    }

    pub fn export(self) {
        if download("benchmark.csv", &csv::write(&self.measured.read_untracked())).is_err() {
            self.state.set(State::Failed("The browser would not save the file.".into()));
        }
    }

    fn advance(self, run: Run) {
        let Some((step, activity)) = run.steps.get(run.done).cloned() else {
            let seconds = (Date::now() - run.started_ms) / 1000.0;
            return self.state.set(State::Finished { seconds });
        };
        self.state.set(State::Running { done: run.done, total: run.steps.len(), activity });
        self.client.ask(Request::Benchmark(step), move |answer| match answer {
            Ok(more) => {
                self.measured.update(|measured| measured.extend(more));
                self.advance(Run { done: run.done + 1, ..run });
            }
            Err::<_, String>(why) => {
                self.state.set(State::Failed(format!("The run stopped: {why}.")))
            }
        });
    }
}

fn steps(protocols: Vec<Named>) -> Vec<(Step, String)> {
    let mut steps = Vec::new();
    for payload in PAYLOADS {
        let activity = format!("Timing the checks on {}", figures::size(payload));
        steps.push((Step::Checks { payload }, activity));
    }
    for check in PaperCheck::ALL {
        steps.push((Step::Misses(check), format!("Working out what {} misses", check.title())));
    }
    for Named { name, title } in protocols {
        steps.push((Step::Frames { protocol: name }, format!("Encoding and decoding {title}")));
    }
    steps
}
