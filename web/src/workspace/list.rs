//! The kept captures, to open, name and delete.

use leptos::prelude::*;

use super::Workspace;
use crate::route::Page;
use crate::storage::Kind;
use crate::widgets::TextBox;
use crate::words::{date_and_time, size};

/// More are shown on request.
const PAGE: usize = 50;

#[component]
pub fn CaptureList(workspace: Workspace) -> impl IntoView {
    let ids = Memo::new(move |_| workspace.captures.ids());
    let most = RwSignal::new(PAGE);
    let shown = move || ids.get().into_iter().take(most.get());
    view! {
        <p class="hint" hidden=move || !ids.read().is_empty()>
            "None yet. Whatever you paste, open or record is kept here."
        </p>
        <ul>
            <For each=shown key=String::clone let:id><Entry workspace id /></For>
        </ul>
        <button
            class="link"
            hidden=move || ids.read().len() <= most.get()
            on:click=move |_| *most.write() += PAGE
        >
            "Show older ones"
        </button>
    }
}

#[component]
fn Entry(workspace: Workspace, id: String) -> impl IntoView {
    let Workspace { captures, decode, .. } = workspace;
    let id = StoredValue::new(id);
    let about =
        Memo::new(move |_| captures.read_about(&id.read_value()).unwrap_or(Err("is deleted")));
    let name = Signal::derive(move || about.get().map(|it| it.name).unwrap_or_default());
    let details = move || match about.get() {
        Ok(about) => {
            let kind = match about.kind {
                Kind::Paste => "Pasted",
                Kind::File => "Opened",
                Kind::Recording => "Recorded",
            };
            let (when, size) = (date_and_time(about.made), size(captures.size(&id.read_value())));
            format!("{kind} {when} · {size} · {}", about.summary)
                .trim_end_matches([' ', '·'])
                .into()
        }
        Err(why) => format!("This capture {why}."),
    };
    let rename = move |name: String| captures.change(&id.read_value(), |about| about.name = name);
    let open = move |_| {
        decode.open_kept(id.get_value());
        workspace.hide();
        Page::Decode.open();
    };
    // A deletion cannot be undone, so it takes a second press.
    let is_asking = RwSignal::new(false);
    let delete = move |_| match is_asking.get_untracked() {
        true => captures.delete(&id.get_value()),
        false => is_asking.set(true),
    };

    view! {
        <li>
            <TextBox label="Name" text=name on_set=rename />
            <button disabled=move || about.read().is_err() on:click=open>"Open"</button>
            <button class:danger=is_asking on:click=delete on:blur=move |_| _ = is_asking.try_set(false)>
                {move || if is_asking.get() { "Delete for good" } else { "Delete" }}
            </button>
            <small class="muted">{details}</small>
        </li>
    }
}
