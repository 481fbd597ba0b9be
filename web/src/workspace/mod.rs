//! The list of kept captures, and saving and opening all that is kept as one file.

mod file;
mod list;

use leptos::html::Dialog;
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;

use crate::decode::Decode;
use crate::live::Live;
use crate::storage::Captures;
use crate::widgets::FileButton;
use list::CaptureList;

#[derive(Clone, Copy)]
pub struct Workspace {
    captures: Captures,
    decode: Decode,
    live: Live,
    dialog: NodeRef<Dialog>,
    is_open: RwSignal<bool>,
    /// What came of saving or opening a file.
    report: RwSignal<Option<Result<String, String>>>,
}

impl Workspace {
    pub fn new(captures: Captures, decode: Decode, live: Live) -> Self {
        let (dialog, is_open, report) = Default::default();
        Self { captures, decode, live, dialog, is_open, report }
    }

    /// Opens a file as a workspace if it is one, and else as a capture.
    pub fn open_any(self, file: File) {
        spawn_local(async move {
            match file::is_workspace(&file).await {
                true => self.open_file(file),
                false => self.decode.open_file(file),
            }
        });
    }

    fn open_file(self, file: File) {
        spawn_local(async move {
            let opened = file::open(self, &file).await;
            self.show();
            self.report
                .set(Some(opened.map_err(|why| format!("{} was not opened: {why}.", file.name()))));
        });
    }

    fn save_file(self) {
        spawn_local(async move { self.report.set(Some(file::save(self).await)) });
    }

    fn show(self) {
        self.report.set(None);
        self.is_open.set(true);
        self.dialog.get_untracked().map(|dialog| dialog.show_modal());
    }

    fn hide(self) {
        self.dialog.get_untracked().inspect(|dialog| dialog.close());
    }
}

/// A button, and the dialog that it opens.
#[component]
pub fn CapturesButton(workspace: Workspace) -> impl IntoView {
    let report = move || {
        let report = workspace.report.get()?;
        let class = if report.is_ok() { "notice busy" } else { "notice error" };
        Some(view! { <p class=class role="alert">{report.unwrap_or_else(|why| why)}</p> })
    };
    view! {
        <button class="captures" on:click=move |_| workspace.show()>"Captures"</button>
        <dialog
            class="sheet-dialog workspace"
            aria-label="Captures"
            node_ref=workspace.dialog
            on:close=move |_| workspace.is_open.set(false)
        >
            <form method="dialog"><h2>"Captures in this browser"</h2> <button>"Close"</button></form>
            <Show when=move || workspace.is_open.get()>
                <CaptureList workspace />
                {report}
                <footer>
                    <span class="muted">
                        "A workspace file holds these with their bookmarks, and your saved frames, "
                        "watch table, definitions and scenarios. Opening one adds to what is here."
                    </span>
                    <FileButton label="Open workspace" on_file=move |file| workspace.open_file(file) />
                    <button class="primary" on:click=move |_| workspace.save_file()>"Save workspace"</button>
                </footer>
            </Show>
        </dialog>
    }
}
