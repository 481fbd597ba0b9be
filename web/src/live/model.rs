//! The state of the Live page. It outlasts the page, as the connection does.

use gloo_timers::callback::Interval;
use leptos::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wirebench_live::{
    Abilities, Command, Mode, PortSettings, RawView, Settings, StandIn, Status, Timing, Window,
};

use super::keeping::Recordings;
use super::memory::Edits;
use super::send_box::Typed;
use super::tools::Tool;
use super::watch::Table;
use crate::api::{LineSearch, Link, LiveRequest, Request, Snapshot};
use crate::client::Client;
use crate::find::Search;
use crate::outlet::Outlet;
use crate::storage::{Captures, Shown, Store};
use crate::widgets::{Composer, Frames, Offer};

const REFRESH_MS: u32 = 100;
/// With no port open, snapshots stop once this many in a row have shown nothing new.
const SETTLING: u8 = 20;

/// What is remembered. The mode and the protocol are not: every visit starts by listening.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Remembered {
    port: PortSettings,
    timing: Timing,
    stand_in: StandIn,
}

#[derive(Clone, Copy)]
pub struct Live {
    pub client: Client,
    pub settings: RwSignal<Settings>,
    pub snapshot: RwSignal<Snapshot>,
    pub link: Memo<Link>,
    pub abilities: Memo<Abilities>,
    /// Why the last thing that the user asked for was not done.
    pub refusal: RwSignal<Option<String>>,

    pub frames: Frames,
    pub search: Search,
    pub(super) recordings: Recordings,
    /// `None` for the list of frames.
    pub raw_view: RwSignal<Option<RawView>>,
    /// The view stands still; recording goes on.
    pub is_paused: RwSignal<bool>,
    pub typed: Typed,
    pub tool: RwSignal<Option<Tool>>,
    pub composer: Composer,
    pub table: Table,
    pub window: RwSignal<Window>,
    pub edits: Edits,

    store: Store<Remembered>,
    refresher: StoredValue<Refresher, LocalStorage>,
}

#[derive(Default)]
struct Refresher {
    interval: Option<Interval>,
    is_asking: bool,
    /// How many more snapshots to ask for.
    wanted: u8,
    /// The rows that the list shows.
    shown: Option<(usize, (u32, bool))>,
}

impl Live {
    pub fn new(captures: Captures) -> Self {
        let (client, store) = (Client::unstarted(), Store::new("live", 1));
        let Remembered { port, timing, stand_in } = store.load().unwrap_or_default();
        let snapshot = RwSignal::<Snapshot>::default();
        let (refusal, raw_view, is_paused, tool, window) = Default::default();
        let frames = Frames::growing(client);
        let live = Self {
            client,
            settings: RwSignal::new(Settings { port, timing, stand_in, ..Settings::default() }),
            snapshot,
            link: Memo::new(move |_| snapshot.read().link),
            abilities: Memo::new(move |_| snapshot.read().status.abilities.clone()),
            refusal,
            frames,
            search: Search::new(frames, captures, Shown::load("shown.live")),
            recordings: Recordings::default(),
            raw_view,
            is_paused,
            typed: Typed::default(),
            tool,
            composer: Composer::new(client, Offer::Requests),
            table: Table::load(),
            window,
            edits: Edits::default(),
            store,
            refresher: StoredValue::new_local(Refresher::default()),
        };
        live.client.after_crash(move || live.restart());
        live.table.follow_other_tabs(move || live.send_rows());
        live.table.join_workspace(move || live.send_rows());
        store.in_workspace(move |theirs| live.take_remembered(theirs));
        live.keep_recordings();
        live
    }

    /// A workspace file's settings must not move the lines of a port that is open.
    fn take_remembered(self, Remembered { port, timing, stand_in }: Remembered) {
        match self.link.get_untracked().has_adapter() {
            true => self.refusal.set(Some(
                "The workspace's port settings were not taken, since an adapter is connected."
                    .into(),
            )),
            false => self.change(|it| (it.port, it.timing, it.stand_in) = (port, timing, stand_in)),
        }
    }

    pub(super) fn is_awake(self) -> bool {
        self.refresher.read_value().interval.is_some()
    }

    /// Starts the worker, at the first visit.
    pub fn wake(self) {
        if !self.is_awake() {
            self.restart();
        }
    }

    pub fn restart(self) {
        self.client.restart();
        let interval = Some(Interval::new(REFRESH_MS, move || self.refresh()));
        self.refresher.set_value(Refresher { interval, ..Refresher::default() });
        self.table.leave_demo();
        self.configure();
        self.send_rows();
        self.command(Command::Show(self.window.get_untracked()));
        self.restore_recording();
    }

    /// Why what is remembered could not be read.
    pub fn storage_problem(self) -> Option<String> {
        self.store.problem.get().or_else(|| self.table.problem())
    }

    /// One part of the status, which notifies only when that part changes.
    pub fn status<T>(self, part: impl Fn(&Status) -> T + Send + Sync + 'static) -> Memo<T>
    where
        T: PartialEq + Send + Sync + 'static,
    {
        Memo::new(move |_| part(&self.snapshot.read().status))
    }

    /// The same for a setting.
    pub fn setting<T>(self, part: impl Fn(&Settings) -> T + Send + Sync + 'static) -> Memo<T>
    where
        T: PartialEq + Send + Sync + 'static,
    {
        Memo::new(move |_| part(&self.settings.read()))
    }

    pub fn cannot_send(self) -> bool {
        !self.link.get().can_send()
    }

    pub fn ask<T: DeserializeOwned>(self, request: LiveRequest, then: impl FnOnce(T) + 'static) {
        self.client.ask(Request::Live(request), then);
    }

    /// Has the worker do something, and shows why if it will not.
    pub fn order(self, request: LiveRequest) {
        self.refusal.set(None);
        self.ask(request, move |done: Result<(), String>| {
            if let Err(why) = done {
                self.refusal.set(Some(why));
            }
            self.refresh_now();
        });
    }

    pub fn command(self, command: Command) {
        self.order(LiveRequest::Command(Box::new(command)));
    }

    pub fn change(self, change: impl FnOnce(&mut Settings)) {
        let before = self.settings.get_untracked();
        self.settings.update(change);
        self.configure();

        let Settings { port, timing, stand_in, protocol, mode, .. } = self.settings.get_untracked();
        if protocol != before.protocol {
            self.show(|window| window.area.clear());
            self.load_demo_rows();
        }
        if self.link.get_untracked().can_send() {
            self.search.change(|about| about.choices = self.choices());
        }
        if mode != before.mode {
            self.edits.discard();
        }
        if mode == Mode::Slave && (mode != before.mode || stand_in.ids != before.stand_in.ids) {
            self.show(|window| window.device = stand_in.first_id());
        }
        if (port, timing, &stand_in) != (before.port, before.timing, &before.stand_in) {
            self.store.save(&Remembered { port, timing, stand_in });
        }
    }

    fn configure(self) {
        let settings = self.settings.get_untracked();
        if let Some(protocol) = &settings.protocol {
            self.composer.set_protocol(protocol, settings.options.clone());
        }
        self.command(Command::Configure(settings));
    }

    /// A master or a slave needs a protocol. It takes the one that was detected.
    pub fn set_mode(self, mode: Mode) {
        if self.settings.read_untracked().mode == mode {
            return;
        }
        let detected = self.snapshot.read_untracked().spoken.clone();
        let first =
            self.client.catalogue.read_untracked().protocols.first().map(|(it, _)| it.name.clone());
        self.change(|settings| {
            settings.mode = mode;
            if mode == Mode::Listen {
                return;
            }
            if let Some(spoken) =
                detected.filter(|it| settings.protocol.as_ref().is_none_or(|name| *name == it.name))
            {
                settings.options =
                    spoken.settings.into_iter().map(|it| (it.key, it.value)).collect();
                settings.protocol = Some(spoken.name);
            }
            settings.protocol = settings.protocol.take().or(first);
        });
    }

    pub fn set_option(self, key: &str, value: &str) {
        self.change(|settings| {
            settings.options.retain(|(other, _)| other != key);
            settings.options.push((key.into(), value.into()));
        });
    }

    pub fn show(self, change: impl FnOnce(&mut Window)) {
        // An edit is for one place, and must not follow the window to another.
        self.edits.discard();
        self.window.update(change);
        self.command(Command::Show(self.window.get_untracked()));
    }

    pub fn send_rows(self) {
        self.command(Command::Watch(self.table.rows.get_untracked()));
    }

    pub fn clear(self) {
        self.is_paused.set(false);
        self.command(Command::Clear);
    }

    pub fn outlet(self) -> Outlet {
        Outlet {
            is_open: Signal::derive(move || !self.cannot_send()),
            is_playing: self.status(|it| it.is_playing).into(),
            report: self.status(|it| Some(it.report.as_ref()?.text.clone())).into(),
            play: Callback::new(move |script| self.command(Command::Play(script))),
            stop: Callback::new(move |()| self.command(Command::StopScript)),
        }
    }

    pub fn refresh_now(self) {
        self.refresher.write_value().wanted = SETTLING;
        self.refresh();
    }

    fn refresh(self) {
        let mut refresher = self.refresher.write_value();
        if refresher.wanted > 0 && !std::mem::replace(&mut refresher.is_asking, true) {
            let raw = self.raw_view.get_untracked();
            self.ask(LiveRequest::Snapshot(raw), move |snapshot| self.take(snapshot));
        }
    }

    fn take(self, snapshot: Snapshot) {
        let is_same = *self.snapshot.read_untracked() == snapshot;
        let is_active = snapshot.link.has_adapter() || snapshot.link.can_send();
        self.refresher.update_value(|it| {
            it.is_asking = false;
            it.wanted = if is_active || !is_same { SETTLING } else { it.wanted.saturating_sub(1) };
        });
        if !self.is_paused.get_untracked() || snapshot.rows < self.frames.count.get_untracked() {
            let rows = Some((snapshot.rows, snapshot.revision));
            if std::mem::replace(&mut self.refresher.write_value().shown, rows) != rows {
                self.frames.grow(snapshot.rows);
            }
        }
        self.follow_recording(snapshot.recording);
        if is_same {
            return;
        }
        let (search, spoken) = (snapshot.search, snapshot.spoken.clone());
        let before =
            self.snapshot.try_update(|it| std::mem::replace(it, snapshot)).unwrap_or_default();
        if let Some(line) = search.filter(|_| search != before.search).and_then(LineSearch::result)
        {
            self.change(|settings| settings.port.line = line);
        }
        // Under another protocol the selected row is another frame.
        if spoken != before.spoken {
            self.frames.unselect();
        }
    }
}
