//! Writes a capture's rows to a file, in a worker of its own.

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use crate::api::{Choices, EXPORTS, Input, Request};
use crate::client::Client;
use crate::download::download_blob;
use crate::widgets::{Menu, MenuItem};

/// The capture that is shown, as a worker would need it to show the same.
pub struct Subject {
    pub name: String,
    pub input: Input,
    pub file: JsValue,
    pub choices: Choices,
    pub filter: String,
}

#[derive(Clone, Copy)]
pub struct Exporter {
    pub client: Client,
    is_busy: RwSignal<bool>,
    pub error: RwSignal<Option<String>>,
}

impl Exporter {
    pub fn new() -> Self {
        let (is_busy, error) = Default::default();
        let exporter = Self { client: Client::unstarted(), is_busy, error };
        exporter.client.after_crash(move || is_busy.set(false));
        exporter
    }

    /// `format` is an index into [`EXPORTS`].
    pub fn run(self, Subject { name, input, file, choices, filter }: Subject, format: usize) {
        self.client.restart();
        self.is_busy.set(true);
        self.error.set(None);
        let stem = name.rsplit_once('.').map_or(&*name, |(stem, _)| stem);
        let name = format!("{stem}.{}", EXPORTS[format].2);
        self.client.ask_for_file(
            Request::Export { input, choices, filter, format },
            &file,
            move |made| {
                self.is_busy.set(false);
                self.error.set(made.and_then(|blob| Ok(download_blob(&name, &blob)?)).err());
            },
        );
    }

    fn cancel(self) {
        self.client.restart();
        self.is_busy.set(false);
    }
}

#[component]
pub fn ExportMenu(
    is_filtered: Signal<bool>,
    on_choose: impl Fn(usize) + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let item = move |(format, (_, title, _)): (usize, (_, &str, _))| {
        view! { <MenuItem label=title.into() on_choose=move || on_choose(format) /> }
    };
    view! {
        <Menu label="Export">
            <small class="muted" hidden=move || !is_filtered.get()>"Only the rows that match"</small>
            {EXPORTS.into_iter().enumerate().map(item).collect_view()}
        </Menu>
    }
}

#[component]
pub fn ExportNotice() -> impl IntoView {
    let exporter: Exporter = expect_context();
    let error = move || {
        let text = exporter.error.get().or(exporter.client.failure.get())?;
        Some(view! { <p class="notice error" role="alert">{text}</p> })
    };
    view! {
        <Show when=move || exporter.is_busy.get() && exporter.client.failure.read().is_none() fallback=error>
            <p class="notice busy">
                <progress aria-label="Exporting" />
                "Exporting…"
                <button on:click=move |_| exporter.cancel()>"Cancel"</button>
            </p>
        </Show>
    }
}
