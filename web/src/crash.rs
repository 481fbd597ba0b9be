//! Tells the user that a worker has crashed, whichever page is shown.

use std::sync::LazyLock;

use leptos::prelude::*;

static IS_SHOWN: LazyLock<ArcRwSignal<bool>> = LazyLock::new(ArcRwSignal::default);

pub fn report() {
    IS_SHOWN.set(true);
}

#[component]
pub fn CrashNotice() -> impl IntoView {
    view! {
        <Show when=|| IS_SHOWN.get()>
            <p class="notice" role="alert">
                "A worker stopped, perhaps for lack of memory, and has been restarted."
                <button class="link" on:click=|_| IS_SHOWN.set(false)>"Dismiss"</button>
            </p>
        </Show>
    }
}
