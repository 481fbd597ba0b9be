//! A menu that copies a frame to the clipboard.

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
    const NOTICE_MS: u32 = 2000;
    let notice = RwSignal::new("");
    let copy = move |text: &str| {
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
    };
    let item = move |(label, text): (String, String)| {
        let on_choose = move || copy(&text);
        view! { <MenuItem label on_choose /> }
    };

    view! {
        <span class="muted" aria-live="polite">{notice}</span>
        <Menu label="Copy">{copies.into_iter().map(item).collect_view()}</Menu>
    }
}
