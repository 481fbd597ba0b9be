//! Links that carry a paste, a built frame, a definition or a scenario in their fragment, which
//! a browser never sends to the host.

mod button;
mod content;

use leptos::ev::hashchange;
use leptos::prelude::*;
use wirebench_workspace::link::Link;

use crate::build::Builder;
use crate::decode::Decode;
use crate::route::Page;
use crate::simulate::Simulate;
pub use button::ShareButton;
pub use content::Shared;

const MARK: &str = "?share=";

/// The whole address, or a sentence on why there is none.
fn address(shared: &Shared) -> Result<String, String> {
    let packed = shared.to_link().pack().map_err(|why| format!("No link can be made: {why}."))?;
    let here = window().location().href().unwrap_or_default();
    let app = here.split('#').next().unwrap_or_default();
    Ok(format!("{app}{}{MARK}{packed}", shared.page().address()))
}

/// Opens the link in the address bar, now and whenever it changes, and says why if it cannot.
///
/// That only shows things. Whatever they take the place of stays kept, and nothing is sent.
#[component]
pub fn LinkNotice(decode: Decode, builder: Builder, simulate: Simulate) -> impl IntoView {
    let refusal = RwSignal::new(None);
    let open = move || {
        let hash = window().location().hash().unwrap_or_default();
        let Some((_, packed)) = hash.split_once(MARK) else { return };
        let link = Link::unpack(packed).map_err(|why| why.to_string());
        let shared =
            link.and_then(|link| Shared::from_link(&link).ok_or("it holds nothing to open".into()));
        // Replaced, so that neither a reload nor Back opens it again.
        let _ = window()
            .location()
            .replace(shared.as_ref().map_or(Page::Decode, Shared::page).address());
        refusal.set(shared.map(|shared| shared.open(decode, builder, simulate)).err());
    };
    untrack(open);
    window_event_listener(hashchange, move |_| open());

    move || {
        let why = refusal.get()?;
        Some(view! {
            <p class="notice error" role="alert">
                "The link was not opened: " {why} "."
                <button class="link" on:click=move |_| refusal.set(None)>"Dismiss"</button>
            </p>
        })
    }
}
