//! The state of the Verify page. A search goes on in slices, each asked of the worker in turn.

use js_sys::Date;
use leptos::prelude::*;
use serde::de::DeserializeOwned;
use wirebench_sim::verify::PAPER;

use crate::api::Request;
use crate::api::verify::{BuiltIn, Failure, Findings, Obstacle, Progress, Size, VerifyRequest};
use crate::client::Client;
use crate::route::Page;
use crate::simulate::Simulate;
use crate::storage::Store;

/// A worker never gives memory back, so after a search that took more it is replaced.
const MOST_KEPT: usize = 64 << 20;

pub const STOPPED: &str = "The search has stopped, perhaps for lack of memory. Nothing is proved.";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Activity {
    #[default]
    None,
    Searching(Size),
    /// The paper's scenarios in turn, of which so many are done.
    Surveying(usize),
    Surveyed {
        seconds: f64,
    },
    Cancelled,
}

/// What the table of the paper's scenarios shows of a search.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figures {
    pub holds: Option<bool>,
    pub size: Size,
}

#[derive(Clone, Copy)]
pub struct Verify {
    pub client: Client,
    pub built_in: RwSignal<Vec<BuiltIn>>,
    /// The scenario's TOML, right or wrong.
    pub source: RwSignal<String>,
    pub obstacle: RwSignal<Option<Obstacle>>,
    /// The last text that the user typed. Choosing a built-in scenario leaves it be.
    pub own: RwSignal<Option<String>>,
    pub store: Store<String>,
    /// What was found, and for which text.
    pub findings: RwSignal<Option<(Findings, String)>>,
    pub paper: RwSignal<[Option<Figures>; PAPER.len()]>,
    pub simulate: Simulate,
    activity: RwSignal<Activity>,
}

impl Verify {
    pub fn new(simulate: Simulate) -> Self {
        let (built_in, source, obstacle, findings, paper, activity) = Default::default();
        let (client, store) = (Client::unstarted(), Store::new("verified-scenario", 1));
        let own = RwSignal::new(store.load());
        // There is room for one here, so a second goes among the simulator's.
        store.in_workspace(move |theirs: String| match own.get_untracked() {
            Some(source) if source != theirs => simulate.shelve(theirs),
            _ => {
                store.save(&theirs);
                own.set(Some(theirs));
            }
        });
        let verify = Self {
            client,
            built_in,
            source,
            obstacle,
            own,
            store,
            findings,
            paper,
            simulate,
            activity,
        };
        client.after_crash(move || verify.give_up());
        verify
    }

    /// A search that has run out of memory would do so again.
    fn give_up(self) {
        if untrack(|| self.is_busy()) {
            self.activity.set(Activity::None);
            self.obstacle.set(Some(Obstacle::Unverifiable(STOPPED.into())));
        }
        self.wake();
    }

    pub fn activity(self) -> Activity {
        if self.client.failure.read().is_some() { Activity::None } else { self.activity.get() }
    }

    pub fn is_busy(self) -> bool {
        matches!(self.activity(), Activity::Searching(_) | Activity::Surveying(_))
    }

    /// Starts the worker, and fetches the built-in scenarios.
    pub fn wake(self) {
        self.client.wake();
        if self.built_in.read_untracked().is_empty() {
            self.ask(VerifyRequest::List, move |list| self.built_in.set(list));
        }
    }

    pub fn source_of(self, name: &str) -> Option<String> {
        let list = self.built_in.read_untracked();
        list.iter().find(|it| it.named.name.eq_ignore_ascii_case(name)).map(|it| it.source.clone())
    }

    /// The name of the built-in scenario that the text is, if it is one.
    pub fn name(self) -> Option<String> {
        let (list, source) = (self.built_in.read(), self.source.read());
        list.iter().find(|it| it.source == *source).map(|it| it.named.name.clone())
    }

    /// Shows a scenario, and searches it.
    pub fn open(self, source: String) {
        self.source.set(source);
        self.run();
    }

    pub fn edit(self, source: String) {
        if matches!(self.activity.get_untracked(), Activity::Searching(_)) {
            self.cancel();
        }
        self.store.save(&source);
        self.own.set(Some(source.clone()));
        self.source.set(source.clone());
        self.ask(VerifyRequest::Check(source), move |obstacle| self.obstacle.set(obstacle));
    }

    pub fn run(self) {
        let source = self.source.get_untracked();
        self.begin(Activity::Searching(Size::default()));
        self.obstacle.set(None);
        self.findings.set(None);
        self.search(VerifyRequest::Start(source.clone()), move |result| {
            self.activity.set(Activity::None);
            // A check of an earlier text may have been answered meanwhile.
            self.obstacle.set(result.as_ref().err().cloned());
            if let Ok(findings) = result {
                let name = untrack(|| self.name());
                let row = PAPER.iter().position(|paper| Some(paper.name) == name.as_deref());
                row.into_iter().for_each(|row| self.note(row, &findings));
                self.findings.set(Some((findings, source)));
            }
        });
    }

    /// Searches each of the paper's scenarios.
    pub fn survey(self) {
        self.begin(Activity::Surveying(0));
        self.paper.set(Default::default());
        self.survey_from(0, Date::now());
    }

    fn survey_from(self, row: usize, started_ms: f64) {
        let Some(source) = PAPER.get(row).and_then(|paper| self.source_of(paper.name)) else {
            let seconds = (Date::now() - started_ms) / 1000.0;
            return self.activity.set(Activity::Surveyed { seconds });
        };
        self.activity.set(Activity::Surveying(row));
        self.search(VerifyRequest::Start(source), move |result| {
            result.iter().for_each(|findings| self.note(row, findings));
            self.survey_from(row + 1, started_ms);
        });
    }

    /// Ends the worker, so that even a slice under way stops at once.
    pub fn cancel(self) {
        self.client.restart();
        self.activity.set(Activity::Cancelled);
    }

    pub fn replay(self, failure: &Failure) {
        self.simulate.open(failure.replay.clone());
        self.simulate.run_to(failure.shown_at);
        self.simulate.show_scenario();
        Page::Simulate.open();
    }

    fn begin(self, activity: Activity) {
        if untrack(|| self.is_busy() || self.client.failure.read().is_some()) {
            self.client.restart();
        }
        self.activity.set(activity);
    }

    fn note(self, row: usize, &Findings { holds, size, .. }: &Findings) {
        self.paper.update(|paper| paper[row] = Some(Figures { holds, size }));
    }

    fn search(
        self,
        request: VerifyRequest,
        then: impl FnOnce(Result<Findings, Obstacle>) + 'static,
    ) {
        self.ask(request, move |progress| match progress {
            Ok(Progress::Searching(size)) => {
                if matches!(self.activity.get_untracked(), Activity::Searching(_)) {
                    self.activity.set(Activity::Searching(size));
                }
                self.search(VerifyRequest::GoOn, then);
            }
            Ok(Progress::Over(findings)) => {
                if findings.size.bytes > MOST_KEPT {
                    self.client.restart();
                }
                then(Ok(*findings));
            }
            Err(obstacle) => then(Err(obstacle)),
        });
    }

    fn ask<T: DeserializeOwned>(self, request: VerifyRequest, then: impl FnOnce(T) + 'static) {
        self.client.ask(Request::Verify(request), then);
    }
}
