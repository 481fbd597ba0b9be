//! Copying to the clipboard: a menu for a frame's notations, and a button for one text.

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;

use super::{Menu, MenuItem};

#[component]
pub fn CopyMenu(
    /// The title of each entry, with the text that it copies.
    copies: Vec<(String, String)>,
) -> impl IntoView {
    let notice = RwSignal::new("");
    let item = move |(label, text): (String, String)| {
        let on_choose = move || copy(&text, notice);
        view! { <MenuItem label on_choose /> }
    };

    view! {
        <span class="muted" aria-live="polite">{notice}</span>
        <Menu label="Copy">{copies.into_iter().map(item).collect_view()}</Menu>
    }
}

#[component]
pub fn CopyButton(label: &'static str, text: String) -> impl IntoView {
    let notice = RwSignal::new("");
    view! {
        <span class="muted" aria-live="polite">{notice}</span>
        <button type="button" on:click=move |_| copy(&text, notice)>{label}</button>
    }
}

/// Says in `notice`, for a moment, whether it worked.
fn copy(text: &str, notice: RwSignal<&'static str>) {
    const NOTICE_MS: u32 = 2000;
    // The clipboard exists only on https and localhost.
    let written =
        window().is_secure_context().then(|| window().navigator().clipboard().write_text(text));
    spawn_local(async move {
        let is_copied = match written {
            Some(promise) => JsFuture::from(promise).await.is_ok(),
            None => false,
        };
        notice.try_set(if is_copied { "Copied" } else { "The browser would not copy" });
        TimeoutFuture::new(NOTICE_MS).await;
        notice.try_set("");
    });
}
