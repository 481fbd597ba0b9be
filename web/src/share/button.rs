//! The Share button, and the dialog that shows its link.

use leptos::html::{Dialog, Input};
use leptos::prelude::*;

use super::{Shared, address};
use crate::host;
use crate::widgets::CopyButton;

/// Chat and mail programs cut longer links.
const SAFE_LENGTH: usize = 2000;

#[component]
pub fn ShareButton(
    /// What to share, or a sentence on why it cannot be.
    #[prop(into)]
    content: Callback<(), Result<Shared, &'static str>>,
) -> impl IntoView {
    let (dialog, field) = (NodeRef::<Dialog>::new(), NodeRef::<Input>::new());
    let link = RwSignal::new(None);
    let open = move |_| {
        link.set(Some(content.run(()).map_err(String::from).and_then(|shared| address(&shared))));
        dialog.get_untracked().map(|dialog| dialog.show_modal());
    };
    field.on_load(|field| field.select());

    let body = move || {
        match link.get()? {
        Ok(link) => Some(view! {
            <div class="link-line">
                <input type="text" class="mono" aria-label="Link" readonly value=link.clone() node_ref=field />
                <CopyButton label="Copy link" text=link.clone() />
            </div>
            <p class="muted">{advice(link.len())}</p>
            {limit().map(|limit| view! { <p>{limit}</p> })}
        }.into_any()),
        Err(why) => Some(view! { <p class="notice" role="alert">{why}</p> }.into_any()),
    }
    };
    view! {
        <button type="button" on:click=open>"Share"</button>
        <dialog class="sheet-dialog share" aria-label="Share" node_ref=dialog on:close=move |_| link.set(None)>
            <form method="dialog"><h2>"Share"</h2> <button>"Close"</button></form>
            {body}
        </dialog>
    }
}

fn advice(len: usize) -> &'static str {
    match len {
        ..=SAFE_LENGTH => "All of it is in the link itself, and nothing is uploaded.",
        _ => "All of it is in the link itself. Some chat and mail programs cut a link this long.",
    }
}

/// Why others cannot open the link as it is, if they cannot.
fn limit() -> Option<&'static str> {
    let name = window().location().hostname().unwrap_or_default();
    let is_local = ["localhost", "127.0.0.1", "[::1]"].contains(&name.as_str());
    (is_local || !host::is_served()).then_some(
        "This link works on this computer only. For others, replace all before the # with the address of a wirebench that they can reach.",
    )
}
