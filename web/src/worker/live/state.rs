//! The link's state: which port is wanted, with which settings, and who gets its bytes.

use std::rc::Rc;
use std::time::Duration;

use wirebench_capture::Fault;
use wirebench_live::{Command, Finder, Finding, Mode, Port, RawView, Session};

use super::list;
use super::port::{End, OpenPort, Options};
use crate::api::{LineSearch, Link, Snapshot};
use crate::worker::library::library;

/// How often a search weighs what it has heard.
const SEARCH_TICK: Duration = Duration::from_millis(100);

/// About ten frames.
const MUCH: usize = 100;

#[derive(Default)]
pub struct State {
    pub session: Session,
    pub link: Link,
    pub model: Option<(u16, u16)>,
    pub port: Option<Rc<OpenPort>>,
    /// While it runs it has the port, and the session is told nothing. With its next tick.
    finder: Option<(Finder, Duration)>,
    search: Option<LineSearch>,
    pub inputs: Option<[bool; 4]>,
    pub lacks_control_lines: bool,
    pub has_failed_write: bool,
}

impl State {
    pub fn begin(&mut self, link: Link) -> Result<(), String> {
        if self.link.has_adapter() {
            return Err("an adapter is still connected".into());
        }
        self.end(link);
        Ok(())
    }

    pub fn end(&mut self, link: Link) {
        let session = std::mem::take(&mut self.session);
        *self = Self { session, link, ..Self::default() };
        self.session.handle_closed();
    }

    pub fn disconnect(&mut self) -> Result<(), String> {
        self.session.handle_closed();
        self.link = if self.link.has_adapter() { Link::Closing } else { Link::Closed };
        Ok(())
    }

    pub fn command(&mut self, now: Duration, command: Command) -> Result<(), String> {
        let line = self.session.settings().port.bus_line();
        self.session.command(now, command)?;
        let settings = self.session.settings();
        if settings.mode != Mode::Listen || settings.port.bus_line() != line {
            self.find(false)?;
        }
        Ok(())
    }

    pub fn find(&mut self, is_wanted: bool) -> Result<(), String> {
        if is_wanted && self.link != Link::Open {
            return Err("connect an adapter first".into());
        }
        if is_wanted {
            self.session.handle_closed();
        }
        if is_wanted || self.finder.is_some() {
            self.port.iter().for_each(|port| port.stop());
        }
        self.finder = is_wanted.then(|| (Finder::new(library()), Duration::ZERO));
        self.search = None;
        Ok(())
    }

    pub fn wanted_options(&self) -> Options {
        let wanted = self.session.settings().port;
        let line = self.finder.as_ref().map_or(wanted.port_line(), |(finder, _)| finder.line());
        Options { line, has_flow_control: wanted.has_flow_control && wanted.bridge.is_none() }
    }

    /// A port's settings cannot be changed while it is open.
    pub fn reopen_if_changed(&mut self) {
        let is_stale = |port: &Rc<OpenPort>| {
            self.link == Link::Closing || port.options != self.wanted_options()
        };
        if let Some(port) = self.port.as_ref().filter(|port| !port.is_stopping() && is_stale(port))
        {
            port.stop();
            self.session.handle_lost();
        }
    }

    /// Passes over a line that the port will not open with. Returns whether a search is running.
    pub fn skip_search_step(&mut self) -> bool {
        let is_searching = self.finder.is_some();
        if let Some((finder, tick)) = &mut self.finder {
            finder.skip();
            let now = *tick;
            self.judge_search(now);
        }
        is_searching
    }

    pub fn handle_opened(&mut self, now: Duration, port: &Rc<OpenPort>) {
        self.port = Some(port.clone());
        // The user may have disconnected, or changed the settings, while it was opening.
        if self.link == Link::Closing || port.options != self.wanted_options() {
            return;
        }
        self.link = Link::Open;
        match &mut self.finder {
            Some((finder, _)) => finder.handle_opened(now),
            None => self.session.handle_opened(now, Port::Adapter),
        }
    }

    pub fn handle_read(&mut self, now: Duration, read: Result<&[u8], Fault>) {
        match (&mut self.finder, read) {
            (Some((finder, _)), Ok(bytes)) => finder.handle_bytes(bytes),
            (Some((finder, _)), Err(fault)) => finder.handle_fault(fault),
            (None, Ok(bytes)) => self.session.handle_bytes(now, bytes),
            (None, Err(fault)) => self.session.handle_fault(now, fault),
        }
    }

    pub fn handle_ended(&mut self, end: End) {
        (self.port, self.inputs) = (None, None);
        self.session.handle_lost();
        if end == End::Lost && self.link != Link::Closing {
            (self.link, self.finder, self.search) = (Link::Lost, None, None);
        }
    }

    pub fn deadline(&mut self) -> Option<Duration> {
        match &self.finder {
            Some((_, tick)) => Some(*tick),
            None => self.session.poll_timeout(),
        }
    }

    pub fn handle_timeout(&mut self, now: Duration) {
        self.session.handle_timeout(now);
        self.judge_search(now);
    }

    fn judge_search(&mut self, now: Duration) {
        let Some((finder, tick)) = &mut self.finder else { return };
        *tick = now + SEARCH_TICK;
        let search = match finder.judge(now) {
            Finding::Listening(line) => {
                LineSearch::Trying { line, step: finder.step(), steps: Finder::STEPS }
            }
            Finding::Found(line) => LineSearch::Found(line),
            Finding::Likely(line) => LineSearch::Likely(line),
            Finding::Nothing { heard_anything } => LineSearch::Failed { heard_anything },
        };
        if let Some(line) = search.result() {
            let mut settings = self.session.settings().clone();
            settings.port.line = line;
            self.session.command(now, Command::Configure(settings)).ok();
        }
        if !matches!(search, LineSearch::Trying { .. }) {
            self.find(false).ok();
        }
        self.search = Some(search);
    }

    pub fn snapshot(&mut self, now: Duration, raw: Option<RawView>) -> Snapshot {
        let session = &mut self.session;
        session.update(now);
        Snapshot {
            link: self.link,
            model: self.model,
            search: self.search,
            inputs: self.inputs,
            lacks_control_lines: self.lacks_control_lines,
            has_failed_write: self.has_failed_write,
            recording: session.recording_number(),
            rows: session.item_count(now),
            revision: (session.revision(), session.is_reply_due(now)),
            counts: session.counts(now),
            is_full: session.is_full(),
            has_heard_much: session.heard() >= MUCH,
            spoken: session.stream().spoken().map(list::spoken),
            raw: raw.map(|view| session.raw(view)).unwrap_or_default(),
            status: session.status(),
        }
    }
}
