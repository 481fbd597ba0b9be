//! Choosing what to connect to: an adapter, or the demo.

use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::SerialPort;
use wirebench_live::{Command, Mode};

use super::Live;
use super::tools::Tool;
use crate::adapters::{self, error_name};
use crate::api::{Adapter, LiveRequest};

const DEMO_POLL_MS: u32 = 250;

/// Why this page cannot reach an adapter, if it cannot.
pub fn obstacle() -> Option<&'static str> {
    match (adapters::serial(), window().is_secure_context()) {
        (Some(_), _) => None,
        (None, false) => Some(
            "Browsers allow serial ports only on https and localhost, so this page cannot connect.",
        ),
        (None, true) => Some(
            "This browser has no Web Serial, so it cannot connect. Desktop Chrome and Edge can.",
        ),
    }
}

impl Live {
    /// Opens the one adapter that is granted, or else the one that the user chooses.
    pub fn connect(self, always_asks: bool) {
        spawn_local(async move {
            // A click counts as the user's gesture for some seconds, which outlasts this.
            let mut granted = adapters::granted().await;
            let only = granted.pop().filter(|_| granted.is_empty() && !always_asks);
            let port = match only {
                Some(port) => Ok(Some(port)),
                None => choose().await,
            };
            match port {
                Ok(Some(port)) => {
                    let model = adapters::model(&port);
                    let alike = adapters::granted_of(model).await;
                    let index = alike.iter().position(|other| *other == port).unwrap_or(0);
                    self.leave_demo();
                    self.order(LiveRequest::Connect(Adapter { model, index }));
                }
                Ok(None) => self.refusal.set(Some(NONE_CHOSEN.into())),
                Err(why) => self.refusal.set(Some(why.into())),
            }
        });
    }

    pub fn disconnect(self) {
        self.order(LiveRequest::Disconnect);
    }

    pub fn start_demo(self) {
        if self.settings.read_untracked().mode == Mode::Listen {
            self.set_mode(Mode::Master);
        }
        self.order(LiveRequest::Demo);
        self.table.enter_demo();
        self.tool.set(Some(Tool::Watch));
        self.load_demo_rows();
    }

    pub fn load_demo_rows(self) {
        let protocol = self.settings.read_untracked().protocol.clone();
        let Some(protocol) = protocol.filter(|_| self.table.is_demo()) else { return };
        self.ask(LiveRequest::DemoRows(protocol), move |rows: Vec<_>| {
            // By now an adapter may have taken the demo's place, and must not be polled.
            if !self.table.is_demo() {
                return;
            }
            let polls = !rows.is_empty() && self.settings.read_untracked().mode == Mode::Master;
            self.table.rows.set(rows);
            self.send_rows();
            if polls {
                self.table.period_ms.set(DEMO_POLL_MS);
                self.command(Command::Poll(Some(DEMO_POLL_MS)));
            }
        });
    }

    /// What the demo chose must not carry over to a real bus.
    pub fn leave_demo(self) {
        if self.table.leave_demo() {
            self.disconnect();
            self.change(|it| (it.mode, it.protocol, it.options) = Default::default());
            self.send_rows();
        }
    }
}

const NONE_CHOSEN: &str = "No adapter was chosen. If yours was not listed, it may lack a driver, \
                           or its cable may be for charging only.";

async fn choose() -> Result<Option<SerialPort>, &'static str> {
    let serial = adapters::serial().ok_or("this browser has no Web Serial")?;
    match serial.request_port().await {
        Ok(port) => Ok(Some(port)),
        Err(error) if error_name(&error) == "NotFoundError" => Ok(None),
        Err(_) => Err(
            "The browser would not list the ports. If this page is in a frame, open it by itself.",
        ),
    }
}
