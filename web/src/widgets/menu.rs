//! A button that opens a panel.

use leptos::context::Provider;
use leptos::ev::{FocusEvent, KeyboardEvent};
use leptos::html::{Button, Div};
use leptos::prelude::*;
use wasm_bindgen::JsCast;

#[derive(Clone, Copy)]
struct Close(Callback<()>);

/// The panel closes on Escape, when the focus leaves it, and when a [`MenuItem`] is chosen.
#[component]
pub fn Menu(#[prop(into)] label: Signal<String>, children: Children) -> impl IntoView {
    let is_open = RwSignal::new(false);
    let (menu, button) = (NodeRef::<Div>::new(), NodeRef::<Button>::new());
    let close = Callback::new(move |()| {
        is_open.set(false);
        if let Some(button) = button.get_untracked() {
            let _ = button.focus();
        }
    });
    let on_key = move |event: KeyboardEvent| {
        if event.key() == "Escape" {
            close.run(());
        }
    };
    let on_focus_out = move |event: FocusEvent| {
        let next = event.related_target().and_then(|target| target.dyn_into().ok());
        if !menu.try_get_untracked().flatten().is_some_and(|menu| menu.contains(next.as_ref())) {
            is_open.set(false);
        }
    };

    view! {
        // Focusable, so that a click on the panel's text does not count as leaving it.
        <div class="menu" tabindex="-1" node_ref=menu on:keydown=on_key on:focusout=on_focus_out>
            <button
                type="button"
                node_ref=button
                aria-expanded=move || is_open.get().to_string()
                on:click=move |_| is_open.update(|is_open| *is_open = !*is_open)
            >
                {label}
            </button>
            <div class="menu-panel" hidden=move || !is_open.get()>
                <Provider value=Close(close)>{children()}</Provider>
            </div>
        </div>
    }
}

#[component]
pub fn MenuItem(label: String, #[prop(into)] on_choose: Callback<()>) -> impl IntoView {
    let Close(close) = expect_context();
    let choose = move |_| {
        close.run(());
        on_choose.run(());
    };
    view! { <button type="button" class="menu-item" on:click=choose>{label}</button> }
}
