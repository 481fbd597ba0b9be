//! Keys that work anywhere on a page, and the dialog that lists all keys.

use leptos::ev::{self, KeyboardEvent};
use leptos::html::Dialog;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::Element;

use crate::host;

const TAKES_KEYS: &str =
    "input:not([type=checkbox], [type=radio]), textarea, select, :modal, :modal *";

/// Under each heading, keys with spaces between them, and what they do.
const KEYS: [(&str, &[(&str, &str)]); 6] = [
    (
        "Anywhere",
        &[
            ("?", "This list"),
            ("Tab Shift+Tab", "Next and previous control"),
            ("Esc", "Close a menu or this list"),
        ],
    ),
    (
        "Decode and Live",
        &[
            ("/", "Go to the filter"),
            ("N P", "Next and previous problem"),
            ("B", "Bookmark the selected frame"),
            ("↑ ↓", "In Live's send box: what was sent before"),
        ],
    ),
    (
        "A list of frames",
        &[
            ("↑ ↓ PgUp PgDn", "Select a frame"),
            ("Home", "The first frame"),
            ("End", "The last frame, and follow new ones"),
        ],
    ),
    (
        "The inspector",
        &[
            ("↑ ↓", "Among the fields: select one"),
            ("← →", "Among the bytes: select one"),
            ("Shift+← Shift+→", "Select several bytes"),
        ],
    ),
    (
        "Simulate",
        &[
            ("P", "Play or pause"),
            ("B C F", "Step by a bit, a character or a frame"),
            ("R", "Rewind"),
        ],
    ),
    (
        "A waveform",
        &[
            ("← → ↑ ↓", "Go to another bit or wire"),
            ("PgUp PgDn Home End", "Move the view"),
            ("+ -", "Zoom in and out"),
            ("Enter", "In Simulate: flip the bit"),
        ],
    ),
];

/// While the calling component lasts, gives `take` each key that is not typed into something, in
/// lower case. It returns whether the key is its own.
pub fn on_key(take: impl Fn(&str) -> bool + 'static) {
    let listener = window_event_listener(ev::keydown, move |event| {
        if is_free(&event) && take(&event.key().to_lowercase()) {
            event.prevent_default();
        }
    });
    on_cleanup(move || listener.remove());
}

fn is_free(event: &KeyboardEvent) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let is_typing = target.is_some_and(|it| it.matches(TAKES_KEYS) == Ok(true));
    !(is_typing || event.ctrl_key() || event.meta_key() || event.alt_key())
}

/// A button, and the dialog that it opens.
#[component]
pub fn Help() -> impl IntoView {
    let dialog = NodeRef::<Dialog>::new();
    let open = move || dialog.get_untracked().is_some_and(|dialog| dialog.show_modal().is_ok());
    on_key(move |key| key == "?" && open());

    let entry = |&(keys, action): &(&'static str, &'static str)| {
        let keys = keys.split(' ').map(|key| view! { <kbd>{key}</kbd> }).collect_view();
        view! { <dt>{keys}</dt> <dd>{action}</dd> }
    };
    let group = |(title, keys): (&'static str, &[_])| {
        view! { <section><h3>{title}</h3> <dl>{keys.iter().map(entry).collect_view()}</dl></section> }
    };
    view! {
        <button class="help" aria-keyshortcuts="?" on:click=move |_| _ = open()>"Help"</button>
        <dialog class="key-list" aria-label="Keys" node_ref=dialog>
            <form method="dialog"><h2>"Keys"</h2> <button>"Close"</button></form>
            <div class="groups">{KEYS.into_iter().map(group).collect_view()}</div>
            <p hidden=!host::is_served()>
                "For a computer without a network, save "
                <a href="wirebench.html" download>"wirebench.html"</a>
                ": the whole app in one file, which opens by double-click."
            </p>
        </dialog>
    }
}
