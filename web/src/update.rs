//! Says that a newer version of the app is waiting. Only the user starts it.

use leptos::prelude::*;
use wasm_bindgen::closure::Closure;

use crate::host;

#[component]
pub fn UpdateNotice(
    /// Whether a reload would end a connection.
    is_connected: Signal<bool>,
) -> impl IntoView {
    let is_ready = RwSignal::new(false);
    host::on_update_ready(Closure::<dyn Fn()>::new(move || is_ready.set(true)).into_js_value());
    view! {
        <aside class="notice" aria-label="Update" aria-live="polite" hidden=move || !is_ready.get()>
            {move || match is_connected.get() {
                true => "A new version is ready. It waits until you disconnect and reload.",
                false => "A new version is ready.",
            }}
            <button disabled=is_connected on:click=|_| host::start_update()>"Reload"</button>
        </aside>
    }
}
