//! Where the student is in the course, and what each move does to the simulated bus.

use std::collections::BTreeMap;

use leptos::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wirebench_lessons::{Lesson, Mark, Stage};
use wirebench_sim::Step;
use wirebench_sim::time::{Nanos, SECOND};

use crate::api::Request;
use crate::api::lessons::LessonRequest;
use crate::route::{Page, detail};
use crate::simulate::Simulate;
use crate::storage::Store;

/// A run is played as slowly as lets it end within this time.
const LONGEST_PLAY: Nanos = 8 * SECOND;

/// What is remembered of one lesson.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    /// From 0. The task comes after the last.
    pub step: usize,
    pub is_done: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Place {
    pub lesson: usize,
    pub step: usize,
}

/// How far a step has got.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Phase {
    #[default]
    Predicting,
    Running,
    Explained,
}

#[derive(Clone, Copy)]
pub struct Lessons {
    pub simulate: Simulate,
    /// Empty until the worker has sent them.
    pub all: RwSignal<Vec<Lesson>>,
    /// The name that the address bar gives.
    pub addressed: Memo<Option<String>>,
    /// The step that was shown last.
    pub place: RwSignal<Option<Place>>,
    pub phase: RwSignal<Phase>,
    pub choice: RwSignal<Option<usize>>,
    /// Those of the last attempt at the task.
    pub marks: RwSignal<Vec<Mark>>,
    pub progress: RwSignal<BTreeMap<String, Progress>>,
    pub store: Store<BTreeMap<String, Progress>>,
}

impl Lessons {
    pub fn new(simulate: Simulate) -> Self {
        let store = Store::new("lessons", 1);
        let (all, place, phase, choice, marks) = Default::default();
        let (addressed, progress) =
            (detail(Page::Simulate), RwSignal::new(store.load().unwrap_or_default()));
        store.watch(move |theirs| progress.set(theirs));
        store.in_workspace(move |theirs: BTreeMap<String, Progress>| {
            for (name, new) in theirs {
                progress.write().entry(name).or_insert(new).is_done |= new.is_done;
            }
            store.save(&progress.read_untracked());
        });
        let lessons =
            Self { simulate, all, addressed, place, phase, choice, marks, progress, store };
        lessons.follow_the_address();
        Effect::new(move || {
            if phase.get() == Phase::Running && !simulate.is_playing.get() {
                phase.set(Phase::Explained);
            }
        });
        lessons
    }

    pub fn ask<T: DeserializeOwned>(self, request: LessonRequest, then: impl FnOnce(T) + 'static) {
        self.simulate.client.wake();
        self.simulate.client.ask(Request::Lesson(request), then);
    }

    /// Fetches the lessons, unless they are here.
    pub fn load(self) {
        if self.all.read_untracked().is_empty() {
            self.ask(LessonRequest::All, move |all| self.all.set(all));
        }
    }

    /// The lesson that the address bar names, if there is such a one.
    pub fn current(self) -> Option<usize> {
        let name = self.addressed.get()?;
        self.all.read().iter().position(|lesson| lesson.name == name)
    }

    /// One who comes back to a lesson finds it as it was, unless the bus has been changed meanwhile.
    fn follow_the_address(self) {
        let current = Memo::new(move |_| self.current());
        let source_when_left = StoredValue::new(None);
        let follow = move |&now: &Option<usize>, before: Option<&Option<usize>>, _| {
            let source = Some(self.simulate.source.get_untracked());
            let Some(lesson) = now else {
                return source_when_left.set_value(before.copied().flatten().and(source));
            };
            self.simulate.show_lessons();
            let was_here = self.place.get_untracked().is_some_and(|place| place.lesson == lesson);
            if !was_here || source_when_left.get_value() != source {
                self.go(Place { lesson, step: untrack(|| self.progress_of(lesson)).step });
            }
        };
        Effect::watch(move || current.get(), follow, true);
    }

    pub fn progress_of(self, lesson: usize) -> Progress {
        self.progress.read().get(&self.all.read()[lesson].name).copied().unwrap_or_default()
    }

    fn remember(self, lesson: usize, change: impl FnOnce(&mut Progress)) {
        let name = self.all.read_untracked()[lesson].name.clone();
        self.progress.update(|progress| change(progress.entry(name).or_default()));
        self.store.save(&self.progress.read_untracked());
    }

    /// Shows a step, and puts its scenario on the bus.
    pub fn go(self, Place { lesson: index, step }: Place) {
        let lesson = self.all.read_untracked()[index].clone();
        let step = step.min(lesson.steps.len());
        self.phase.set(Phase::Predicting);
        self.choice.set(None);
        self.marks.set(Vec::new());
        self.place.set(Some(Place { lesson: index, step }));
        self.remember(index, |progress| progress.step = step);
        match lesson.steps.get(step) {
            Some(step) => self.set_stage(&step.stage),
            None => {
                // There must be bits on the waveform before one can be flipped.
                self.set_stage(&lesson.task.stage);
                self.simulate.run_to(lesson.task.stage.until);
            }
        }
    }

    fn set_stage(self, stage: &Stage) {
        self.simulate.open(stage.scenario.clone());
        self.simulate.slow_down_to_fit(stage.until, LONGEST_PLAY);
        self.simulate.set_step(Step::Character);
        if let Some(node) = stage.node {
            self.simulate.show_node(node);
        }
    }

    /// Plays a step's run, from where the student has stepped to or else from the start.
    pub fn run(self, until: Nanos) {
        if self.simulate.snapshot.read_untracked().now >= until {
            self.simulate.run_to(0);
        }
        self.simulate.play_until(until);
        if self.phase.get_untracked() == Phase::Predicting {
            self.phase.set(Phase::Running);
        }
    }

    /// Marks the scenario on the page as an attempt at a lesson's task.
    pub fn check(self, lesson: usize) {
        let task = Box::new(self.all.read_untracked()[lesson].task.clone());
        let (place, attempt) = (self.place.get_untracked(), self.simulate.source.get_untracked());
        self.simulate.run_to(task.stage.until);
        self.marks.set(Vec::new());
        self.ask(LessonRequest::Mark { task, attempt }, move |marks: Vec<Mark>| {
            if marks.iter().all(|mark| mark.shortfall.is_none()) {
                self.remember(lesson, |progress| progress.is_done = true);
            }
            if self.place.get_untracked() == place {
                self.marks.set(marks);
            }
        });
    }
}
