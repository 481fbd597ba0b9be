//! Joins a session to the port and the clock. A worker's timers keep their rate in a hidden tab.

mod keeper;
mod keeping;
mod list;
mod port;
mod state;

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use gloo_timers::callback::Timeout;
use gloo_timers::future::TimeoutFuture;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;
use wirebench_capture::Fault;
use wirebench_live::{Command, Port, demo_rows, export_rows, import_rows, log_of};

use super::library::library;
use super::{post, scope};
use crate::api::{Adapter, Link, LiveRequest};
use port::{OpenPort, Signal};
use state::State;

const BREAK_MS: u32 = 250;
/// A timer that is later than this shows that the worker was busy, and reads may be waiting too.
const LATE: Duration = Duration::from_millis(10);
/// Browsers' timers overflow at about 25 days.
const LONGEST_TIMER: Duration = Duration::from_secs(86_400);

/// From 1970, so that a recording tells when in the night a fault came. It never goes back.
fn now() -> Duration {
    let millis = scope().performance().map_or(0.0, |clock| clock.time_origin() + clock.now());
    Duration::from_secs_f64(millis / 1e3)
}

#[derive(Clone, Default)]
pub struct Live {
    state: Rc<RefCell<State>>,
    timer: Rc<RefCell<Option<(Duration, Timeout)>>>,
    unkept: Rc<RefCell<keeping::Unkept>>,
}

impl Live {
    pub fn new() -> Self {
        let live = Self::default();
        live.follow_library();
        live
    }

    pub fn follow_library(&self) {
        self.with(|it| it.session.set_library(now(), library()));
    }

    pub fn answer(&self, request: LiveRequest, attachment: JsValue) {
        let done = match request {
            LiveRequest::Snapshot(raw) => return post(&self.with(|it| it.snapshot(now(), raw))),
            LiveRequest::Log => {
                return post(
                    &self.with(|it| log_of(it.session.stream().capture(), it.session.heard())),
                );
            }
            LiveRequest::Restore { goes_on } => return post(&self.restore(attachment, goes_on)),
            LiveRequest::HandOver => {
                self.hand_over_recording();
                return post(&());
            }
            LiveRequest::DemoRows(protocol) => return post(&demo_rows(&protocol)),
            LiveRequest::Sketch(sketch) => return post(&sketch.text()),
            LiveRequest::Export(rows) => return post(&export_rows(rows)),
            LiveRequest::Import(file) => return post(&import_rows(file)),
            LiveRequest::Command(command) => self.command(*command),
            LiveRequest::Connect(adapter) => self.connect(adapter),
            LiveRequest::Demo => self.with(|it| {
                it.begin(Link::Demo)?;
                it.session.handle_opened(now(), Port::Demo);
                Ok(())
            }),
            LiveRequest::Disconnect => self.with(State::disconnect),
            LiveRequest::Find(is_wanted) => self.with(|it| it.find(is_wanted)),
            LiveRequest::Break => self.send_break(),
        };
        post(&done);
    }

    /// Changes the state, then does what that has made due.
    fn with<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let mut state = self.state.borrow_mut();
        let result = change(&mut state);
        if let Some(port) = state.port.clone() {
            while let Some(bytes) = state.session.poll_transmit() {
                let (live, written) = (self.clone(), port.clone().write(&bytes));
                spawn_local(async move {
                    let is_taken = written.await;
                    live.state.borrow_mut().has_failed_write = !is_taken;
                });
            }
        }
        self.gather_recording(&mut state.session);
        state.reopen_if_changed();
        self.set_timer(state.deadline());
        result
    }

    fn link(&self) -> Link {
        self.state.borrow().link
    }

    fn set_timer(&self, deadline: Option<Duration>) {
        let mut timer = self.timer.borrow_mut();
        if timer.as_ref().map(|(at, _)| *at) != deadline {
            *timer = deadline.map(|at| (at, self.timeout(at, true)));
        }
    }

    fn timeout(&self, at: Duration, may_yield: bool) -> Timeout {
        let (live, wait) = (self.clone(), at.saturating_sub(now()).min(LONGEST_TIMER));
        Timeout::new(wait.as_micros().div_ceil(1000) as u32, move || {
            // Bytes that came in time must not be taken for silence, so they get their turn first.
            if may_yield && now() > at + LATE {
                live.timer.replace(Some((at, live.timeout(now() + LATE / 2, false))));
            } else {
                live.timer.take();
                live.with(|it| it.handle_timeout(now()));
            }
        })
    }

    fn command(&self, command: Command) -> Result<(), String> {
        let signals = || {
            let port = self.state.borrow().session.settings().port;
            (port.dtr, port.rts)
        };
        let before = signals();
        self.with(|it| it.command(now(), command))?;
        if signals() != before {
            self.apply_signals();
        }
        Ok(())
    }

    fn connect(&self, adapter: Adapter) -> Result<(), String> {
        self.with(|it| it.begin(Link::Opening).map(|()| it.model = adapter.model))?;
        let live = self.clone();
        spawn_local(async move {
            let link = keeper::keep(live.clone(), adapter).await;
            live.with(|it| it.end(link));
        });
        Ok(())
    }

    fn handle_opened(&self, port: &Rc<OpenPort>) {
        self.with(|it| it.handle_opened(now(), port));
        self.apply_signals();
    }

    fn handle_read(&self, read: Result<&[u8], Fault>) {
        self.with(|it| it.handle_read(now(), read));
    }

    /// RTS goes first: opening has raised it, and on some adapters it drives the bus.
    fn apply_signals(&self) {
        let wanted = self.state.borrow().session.settings().port;
        self.signal(async move |port| {
            port.set(Signal::Rts, wanted.rts).await & port.set(Signal::Dtr, wanted.dtr).await
        });
    }

    fn send_break(&self) -> Result<(), String> {
        self.state.borrow().port.as_ref().ok_or("no adapter is open")?;
        if self.state.borrow().session.settings().port.bridge.is_some() {
            return Err("the bridge cannot send a break".into());
        }
        self.signal(async |port| {
            let is_set = port.set(Signal::Break, true).await;
            TimeoutFuture::new(BREAK_MS).await;
            port.set(Signal::Break, false).await && is_set
        });
        Ok(())
    }

    /// A port that has no control lines works all the same.
    fn signal(&self, set: impl AsyncFnOnce(&OpenPort) -> bool + 'static) {
        let Some(port) = self.state.borrow().port.clone() else { return };
        let live = self.clone();
        spawn_local(async move {
            let is_set = set(&port).await;
            live.state.borrow_mut().lacks_control_lines = !is_set && !port.is_stopping();
        });
    }
}
