//! A button that asks for a file.

use leptos::html::Input;
use leptos::prelude::*;
use web_sys::File;

#[component]
pub fn FileButton(label: &'static str, on_file: impl Fn(File) + 'static) -> impl IntoView {
    let chooser = NodeRef::<Input>::new();
    let open = move |_| {
        if let Some(chooser) = chooser.get_untracked() {
            chooser.click();
        }
    };
    let take = move |_| {
        let Some(chooser) = chooser.get_untracked() else { return };
        if let Some(file) = chooser.files().and_then(|files| files.get(0)) {
            on_file(file);
        }
        // Otherwise choosing the same file again would not count as a change.
        chooser.set_value("");
    };
    view! {
        <button on:click=open>{label}</button>
        <input type="file" hidden node_ref=chooser on:change=take />
    }
}
