//! The scenario's text, which is all that says what runs: opening it, typing in it, editing it.

use leptos::prelude::*;
use wirebench_sim::Step;
use wirebench_sim::scenario::MASTER;
use wirebench_sim::scenario::edit::Edit;
use wirebench_sim::view::Outline;

use super::shelf::first_scenario;
use super::{Origin, Simulate};
use crate::api::simulate::{RunRequest, SimulateRequest};
use crate::api::{Mistake, Request};

/// A scenario that the user opens is run this far, so that there is something to see.
const FIRST_FRAMES: usize = 6;

/// Where to say why something could not be done.
pub type Refusal = RwSignal<Option<String>>;

impl Simulate {
    /// Loads a scenario at time 0, paused. One that the user wrote is set aside.
    pub fn open(self, source: String) {
        self.replace(source, Origin::Lent);
    }

    /// Opens a scenario that someone has written. The user's own is set aside.
    pub fn open_own(self, source: String) {
        self.choose(source, Origin::Own);
    }

    /// Keeps one among those that are set aside.
    pub fn shelve(self, source: String) {
        self.shelf.shelve(source, String::new());
    }

    /// Opens a scenario for the user, and runs its first frames.
    pub(in crate::simulate) fn choose(self, source: String, origin: Origin) {
        self.replace(source, origin);
        self.run_first_frames();
    }

    fn replace(self, source: String, origin: Origin) {
        self.client.wake();
        self.pause();
        self.follow();
        self.node.set(Some(MASTER));
        self.is_from_link.set(false);
        self.shelf.replace(&source, origin);
        self.source.set(source.clone());
        self.load(SimulateRequest::Open, source);
        self.look();
    }

    /// Starts the worker on the stored scenario, unless it has one.
    pub(in crate::simulate) fn wake(self) {
        if self.revision.get_value() > 0 {
            return;
        }
        self.client.wake();
        self.load_stored();
        self.run_first_frames();
    }

    fn load_stored(self) {
        // Each that is right takes the place of the one before, so something always runs.
        let current = self.shelf.current.get_value();
        for source in [first_scenario().into()].into_iter().chain(current.last_right) {
            self.load(SimulateRequest::Open, source);
        }
        self.load(SimulateRequest::Open, current.source);
    }

    /// Brings a new worker to where the one that crashed was.
    pub(super) fn resume(self) {
        let now = self.snapshot.read_untracked().now;
        self.looks.abandon();
        self.load_stored();
        self.run_to(now);
    }

    /// Starts again after the worker has failed.
    pub(in crate::simulate) fn restart(self) {
        self.client.restart();
        self.looks.abandon();
        self.revision.set_value(0);
        self.wake();
    }

    fn run_first_frames(self) {
        for _ in 1..FIRST_FRAMES {
            self.ask(RunRequest::Step(Step::Frame), |_: Option<()>| ());
        }
        self.step(Step::Frame);
    }

    /// Takes what the user has typed.
    pub(in crate::simulate) fn rewrite(self, source: String) {
        self.shelf.change(&source, true);
        self.source.set(source.clone());
        self.load(SimulateRequest::Change, source);
        self.look();
    }

    fn load(self, request: fn(String) -> SimulateRequest, source: String) {
        self.revision.update_value(|revision| *revision += 1);
        let request = Request::Simulate(request(source.clone()));
        self.client.ask(request, move |answer: Result<Outline, Mistake>| {
            self.mistake.set(answer.as_ref().err().cloned());
            if let Ok(outline) = answer {
                self.take_outline(source, outline);
            }
        });
    }

    fn take_outline(self, source: String, outline: Outline) {
        self.shelf.note_right(source, &outline.title);
        if *self.outline.read_untracked() != outline {
            self.outline.set(outline);
        }
    }

    /// Changes the text, and with it the run. If that is refused, both stay as they are.
    pub(in crate::simulate) fn edit(self, edit: Edit, refusal: Refusal) {
        if let Some(Mistake { line, .. }) = self.mistake.get_untracked() {
            return refusal.set(Some(format!("First put right line {line} of the scenario.")));
        }
        let is_writing = edit.changes_the_bus();
        // What these do is still to come.
        let plays = matches!(edit, Edit::Press(_) | Edit::Send(_));
        let revision = self.revision.get_value();
        self.ask(
            RunRequest::Edit(edit),
            move |answer: Option<Result<(String, Outline), String>>| {
                let Some(answer) = answer.filter(|_| self.revision.get_value() == revision) else {
                    return;
                };
                refusal.try_set(answer.as_ref().err().cloned());
                let Ok((source, outline)) = answer else { return };
                self.shelf.change(&source, is_writing);
                self.source.set(source.clone());
                self.take_outline(source, outline);
                if plays && !self.is_playing.get_untracked() {
                    self.play();
                }
            },
        );
        self.look();
    }
}
