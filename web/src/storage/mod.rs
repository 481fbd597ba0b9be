//! What outlasts the tab. `docs/keeping.md` has the formats.

mod captures;
mod database;
mod envelope;
mod held;
mod shown;
mod store;

use leptos::prelude::*;

pub use captures::{About, Bookmark, Captures, Kind};
pub use database::open;
pub use shown::Shown;
pub use store::{Import, Store, add_missing, prepare_import, stored_values};

/// Says that the browser would not store something, whichever page is shown.
#[component]
pub fn StorageNotice() -> impl IntoView {
    move || {
        let why = database::FAILURE.get()?;
        Some(view! {
            <p class="notice error" role="alert">
                "The browser would not save this: " {why}
                ". All goes on, but lasts only until this tab is closed. "
                "Under Captures you can save it to a file, and delete what you no longer need."
                <button class="link" on:click=|_| database::FAILURE.set(None)>"Dismiss"</button>
            </p>
        })
    }
}
