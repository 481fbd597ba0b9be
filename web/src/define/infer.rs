//! Works a definition out from the capture, in a worker of its own.

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::Definitions;
use crate::api::define::{Found, InferRequest, Inferring};
use crate::api::{Choices, Input, Request};
use crate::client::Client;

#[derive(Clone, Copy)]
pub struct Inferrer {
    definitions: Definitions,
    client: Client,
    state: RwSignal<Option<Inferring>>,
    /// Which definition came of it.
    result: RwSignal<Option<usize>>,
}

impl Inferrer {
    pub fn new(definitions: Definitions) -> Self {
        let (state, result) = Default::default();
        let inferrer = Self { definitions, client: Client::unstarted(), state, result };
        inferrer.client.after_crash(move || {
            if matches!(*state.read_untracked(), Some(Inferring::Busy(_))) {
                let advice = "The work has stopped. Try it on a shorter capture.";
                state.set(Some(Inferring::Nothing(advice.into())));
            }
        });
        inferrer
    }

    pub fn start(self, input: Input, file: &JsValue, choices: Choices) {
        self.client.restart();
        self.state.set(Some(Inferring::Busy(0.0)));
        self.ask(InferRequest::Start { input, choices }, file);
    }

    fn ask(self, request: InferRequest, file: &JsValue) {
        self.client.ask_with(Request::Infer(request), file, move |state: Inferring| {
            match &state {
                Inferring::Busy(_) => self.ask(InferRequest::Step, &JsValue::UNDEFINED),
                Inferring::Found(found) => {
                    self.definitions.add(found.definition.clone());
                    self.result.set(self.definitions.open.get_untracked());
                }
                Inferring::Nothing(_) => {}
            }
            self.state.set(Some(state));
        });
    }

    /// Ends the work, or forgets what came of it.
    pub fn dismiss(self) {
        if matches!(*self.state.read_untracked(), Some(Inferring::Busy(_))) {
            self.client.restart();
        }
        self.state.set(None);
    }

    pub fn is_idle(self) -> bool {
        !matches!(*self.state.read(), Some(Inferring::Busy(_) | Inferring::Nothing(_)))
    }
}

/// How far it is, or why it found nothing.
#[component]
pub fn InferenceNotice(inferrer: Inferrer) -> impl IntoView {
    let done = Memo::new(move |_| match *inferrer.state.read() {
        Some(Inferring::Busy(done)) if inferrer.client.failure.read().is_none() => Some(done),
        _ => None,
    });
    let advice = move || {
        let text = match inferrer.state.get()? {
            Inferring::Nothing(advice) => advice,
            _ => inferrer.client.failure.get()?,
        };
        Some(view! {
            <p class="notice" role="alert">
                {text} <button class="link" on:click=move |_| inferrer.dismiss()>"Dismiss"</button>
            </p>
        })
    };
    view! {
        <Show when=move || done.read().is_some() fallback=advice>
            <p class="notice busy">
                <progress aria-label="Working out the protocol" value=done />
                "Working out the protocol…"
                <button on:click=move |_| inferrer.dismiss()>"Cancel"</button>
            </p>
        </Show>
    }
}

/// What speaks for the open definition, if it has just been worked out.
#[component]
pub fn Evidence(inferrer: Inferrer) -> impl IntoView {
    move || {
        let is_open = inferrer.result.get() == inferrer.definitions.open.get();
        let Inferring::Found(found) = inferrer.state.get().filter(|_| is_open)? else {
            return None;
        };
        let Found { headline, evidence, .. } = found;
        let entry = |(part, text): (String, String)| view! { <dt>{part}</dt> <dd>{text}</dd> };
        Some(view! {
            <details class="evidence" open>
                <summary>{headline}</summary>
                <dl>{evidence.into_iter().map(entry).collect_view()}</dl>
            </details>
        })
    }
}
