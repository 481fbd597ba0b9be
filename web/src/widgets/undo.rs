//! The offer to undo a deletion.

use leptos::html::Button;
use leptos::prelude::*;

#[component]
pub fn UndoNotice(
    /// A sentence on what was deleted. Without one, the notice is hidden.
    #[prop(into)]
    text: Signal<Option<String>>,
    #[prop(into)] on_undo: Callback<()>,
    #[prop(optional, into)] on_dismiss: Option<Callback<()>>,
    /// The Undo button, which can take the focus from a deleted row.
    #[prop(optional)]
    undo: NodeRef<Button>,
) -> impl IntoView {
    let dismiss = |on_dismiss: Callback<()>| {
        view! { <button class="link" on:click=move |_| on_dismiss.run(())>"Dismiss"</button> }
    };
    view! {
        <p class="notice" hidden=move || text.read().is_none()>
            {text}
            <button class="link" node_ref=undo on:click=move |_| on_undo.run(())>"Undo"</button>
            {on_dismiss.map(dismiss)}
        </p>
    }
}
