//! A job of one or many requests, which can be given up between any two.

use leptos::prelude::*;
use serde::de::DeserializeOwned;

use crate::api::Request;
use crate::api::checksum::{ChecksumRequest, Listed};
use crate::client::Client;

#[derive(Clone, Copy)]
pub struct Job {
    pub client: Client,
    /// Counts the requests, so that the answer to any but the last is known for what it is.
    latest: StoredValue<u64>,
    is_waiting: RwSignal<bool>,
}

impl Job {
    pub fn new(client: Client) -> Self {
        Self { client, latest: StoredValue::new(0), is_waiting: RwSignal::new(false) }
    }

    /// Calls `then` with the answer, unless the job has since been cancelled or asked again.
    pub fn ask<T: DeserializeOwned>(
        self,
        request: ChecksumRequest,
        then: impl FnOnce(T) + 'static,
    ) {
        self.latest.update_value(|latest| *latest += 1);
        let own = self.latest.get_value();
        self.is_waiting.set(true);
        self.client.wake();
        self.client.ask(Request::Checksum(request), move |answer| {
            if self.latest.get_value() == own {
                self.is_waiting.set(false);
                then(answer);
            }
        });
    }

    pub fn cancel(self) {
        self.latest.update_value(|latest| *latest += 1);
        self.is_waiting.set(false);
    }

    pub fn is_running(self) -> bool {
        self.is_waiting.get() && self.client.failure.read().is_none()
    }

    /// Replaces a worker that has stopped.
    pub fn revive(self) {
        if self.client.failure.read_untracked().is_some() {
            self.client.restart();
        }
    }
}

/// Asks for the named algorithms.
pub fn fetch_list(client: Client, then: impl FnOnce(Vec<Listed>) + 'static) {
    client.wake();
    client.ask(Request::Checksum(ChecksumRequest::List), then);
}

/// The foot of a panel whose results come in parts: progress and Cancel, or a way to go on.
#[component]
pub fn Progress(
    job: Job,
    /// The parts that are done, and all of them.
    #[prop(into)]
    parts: Signal<(usize, usize)>,
    #[prop(into)] on_resume: Callback<()>,
) -> impl IntoView {
    let (done, total) = (move || parts.get().0, move || parts.get().1);
    let toggle = move |_| if job.is_running() { job.cancel() } else { on_resume.run(()) };
    let failure = move || job.client.failure.get();
    view! {
        <p class="notice error" role="alert" hidden=move || failure().is_none()>{failure}</p>
        <div class="notice busy progress" hidden=move || done() == total()>
            <progress aria-label="Progress" max=total value=done></progress>
            <span>{move || format!("{} of {}", done(), total())}</span>
            <button on:click=toggle>
                {move || if job.is_running() { "Cancel" } else { "Go on" }}
            </button>
        </div>
    }
}
