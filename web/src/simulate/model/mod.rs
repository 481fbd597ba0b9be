//! The state of the Simulate page, and how it keeps its picture of the run up to date.

mod shelf;
mod text;
mod transport;

use std::ops::Range;

use leptos::prelude::*;
use serde::de::DeserializeOwned;
use wirebench_sim::scenario::MASTER;
use wirebench_sim::view::{Outline, Placing};

use crate::api::simulate::{Lens, RunRequest, SimulateRequest, Snapshot};
use crate::api::{Mistake, Request};
use crate::client::Client;
use crate::turns::Turns;
use crate::widgets::{Composer, Frames, Offer, Scope};
pub use shelf::{Origin, Shelf, Shelved};
pub use text::Refusal;
use transport::Transport;

/// What the left column shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Lessons,
    Scenario,
    Send,
}

#[derive(Clone, Copy)]
pub struct Simulate {
    pub client: Client,
    /// The scenario's TOML, right or wrong.
    pub source: RwSignal<String>,
    /// What is wrong with it. Meanwhile the last that was right keeps running.
    pub mistake: RwSignal<Option<Mistake>>,
    /// That of the scenario that runs.
    pub outline: RwSignal<Outline>,
    /// It notifies whenever the run has moved or changed.
    pub snapshot: RwSignal<Snapshot>,
    pub is_playing: RwSignal<bool>,
    /// Whether the scenario came in a link.
    pub is_from_link: RwSignal<bool>,
    pub(super) transport: Transport,
    pub(super) shelf: Shelf,
    pub(super) tab: RwSignal<Tab>,
    /// The node whose states are shown.
    pub(super) node: RwSignal<Option<usize>>,
    pub(super) frames: Frames,
    pub(super) scope: Scope,
    pub(super) composer: Composer,
    /// How often the text has been replaced or typed in; 0 until the worker has had one.
    revision: StoredValue<u64>,
    looks: Turns,
    /// The bytes that were last selected for the user, and not by them.
    offered_bytes: StoredValue<Range<usize>>,
}

impl Simulate {
    pub fn new() -> Self {
        let (client, shelf) = (Client::unstarted(), Shelf::load());
        let current = shelf.current.get_value();
        let tab = if current.origin == Origin::Own { Tab::Scenario } else { Tab::Lessons };
        let simulate = Self {
            client,
            source: RwSignal::new(current.source),
            mistake: RwSignal::default(),
            outline: RwSignal::default(),
            snapshot: RwSignal::default(),
            is_playing: RwSignal::default(),
            is_from_link: RwSignal::default(),
            transport: Transport::new(),
            shelf,
            tab: RwSignal::new(tab),
            node: RwSignal::new(Some(MASTER)),
            frames: Frames::growing(client),
            scope: Scope::new(),
            composer: Composer::new(client, Offer::Requests),
            revision: StoredValue::new(0),
            looks: Turns::new(),
            offered_bytes: StoredValue::default(),
        };
        client.after_crash(move || simulate.resume());
        shelf.join_workspace(move |source| simulate.open_own(source));
        simulate
    }

    /// Shows a node's state diagram.
    pub fn show_node(self, node: usize) {
        self.node.set(Some(node));
    }

    pub fn show_lessons(self) {
        self.tab.set(Tab::Lessons);
    }

    pub fn show_scenario(self) {
        self.tab.set(Tab::Scenario);
    }

    /// A part of the snapshot, which notifies only when that part changes.
    pub(super) fn part<T>(self, of: impl Fn(&Snapshot) -> T + Send + Sync + 'static) -> Memo<T>
    where
        T: PartialEq + Send + Sync + 'static,
    {
        Memo::new(move |_| self.snapshot.with(&of))
    }

    pub(super) fn name(self, node: usize) -> String {
        self.outline.read().names.get(node).cloned().unwrap_or_default()
    }

    pub(super) fn ask<T: DeserializeOwned>(
        self,
        request: RunRequest,
        then: impl FnOnce(Option<T>) + 'static,
    ) {
        self.wake();
        self.client.ask(Request::Simulate(SimulateRequest::Run(request)), then);
    }

    /// Has the list, the inspector and the waveform keep to what is newest.
    pub(super) fn follow(self) {
        self.offered_bytes.set_value(self.frames.bytes.get_untracked());
        self.frames.follow();
        self.scope.start.set(None);
    }

    /// Keeps the picture in step with what the user chooses, for as long as the page is shown.
    pub(super) fn watch_choices(self) {
        let lens = Memo::new(move |_| self.lens());
        Effect::watch(move || lens.get(), move |_, _, _| self.look(), true);

        let Frames { inspection, bytes, is_following, .. } = self.frames;
        let selection =
            Memo::new(move |_| (inspection.read().as_ref().map(|it| it.row), bytes.get()));
        Effect::new(move || {
            let (Some(row), bytes) = selection.get() else { return };
            if is_following.get_untracked() && bytes == self.offered_bytes.get_value() {
                return;
            }
            is_following.set(false);
            // The waveform moves only if it must.
            let wave = &self.snapshot.read_untracked().wave;
            let blocks = || wave.lanes.iter().flat_map(|lane| &lane.blocks);
            let shows = |byte| blocks().any(|block| block.place == Some((row, byte)));
            let is_in_view = shows(bytes.start) && bytes.last().is_none_or(shows);
            self.scope.start.set(is_in_view.then_some(wave.window.start));
        });
    }

    fn lens(self) -> Lens {
        let row = if self.frames.is_following.get() { None } else { self.frames.row.get() };
        let placing = self.scope.start.get().map_or(Placing::Selection, Placing::From);
        Lens {
            node: self.node.get(),
            picked: row.map(|row| (row, self.frames.bytes.get())),
            window: (placing, self.scope.len()),
        }
    }

    /// Asks for a new picture.
    fn look(self) {
        self.wake();
        if !self.looks.begin() {
            return;
        }
        let lens = untrack(|| self.lens());
        let picked = lens.picked.clone();
        self.ask(RunRequest::Look(lens), move |snapshot| {
            if let Some(snapshot) = snapshot {
                let is_still_picked = untrack(|| self.lens()).picked == picked;
                self.show(snapshot, is_still_picked);
            }
            if self.looks.end() {
                self.look();
            }
        });
    }

    fn show(self, snapshot: Snapshot, is_still_picked: bool) {
        let frames = self.frames;
        if let Some(rows) = snapshot.rows {
            frames.count.set(rows);
        }
        if is_still_picked {
            let row = snapshot.inspection.as_ref().map(|it| it.row);
            if !snapshot.is_picked && !frames.is_following.get_untracked() {
                frames.follow();
            }
            if frames.row.get_untracked() != row {
                frames.row.set(row);
            }
            if *frames.inspection.read_untracked() != snapshot.inspection {
                frames.show(snapshot.inspection.clone(), None);
            }
            self.offered_bytes.set_value(frames.bytes.get_untracked());
        }
        self.snapshot.set(snapshot);
    }

    /// Selects the frame that was sent with this number, if it is listed yet.
    pub(super) fn select_frame(self, number: u64) {
        self.ask(RunRequest::RowOf(number), move |row| {
            if let Some(row) = row {
                self.frames.select_row(row, None);
            }
        });
    }
}
