//! The bookmarks, with their notes.

use leptos::html::Input;
use leptos::prelude::*;
use wirebench_capture::Anchor;

use super::Search;

#[component]
pub fn Bookmarks(search: Search) -> impl IntoView {
    let anchors = move || search.bookmarks.read().iter().map(|it| it.at).collect::<Vec<_>>();
    view! {
        <section class="panel bookmarks" aria-label="Bookmarks">
            <div class="scroll">
                <ul><For each=anchors key=|at| *at let:at><Entry search at /></For></ul>
                <p class="hint" hidden=move || !search.bookmarks.read().is_empty()>
                    "Select a frame and press B to mark it and write a note. Both are kept with the capture."
                </p>
            </div>
        </section>
    }
}

#[component]
fn Entry(search: Search, at: Anchor) -> impl IntoView {
    let place = Memo::new(move |_| search.places.read().iter().find(|it| it.0 == at).cloned());
    let label = move || place.get().map_or("Not among these bytes".into(), |(_, _, label)| label);
    let note = Memo::new(move |_| {
        search
            .bookmarks
            .read()
            .iter()
            .find(|it| it.at == at)
            .map(|it| it.note.clone())
            .unwrap_or_default()
    });
    let write = move |event| {
        let note = event_target_value(&event);
        search.change_bookmarks(&|all| {
            all.iter_mut().filter(|it| it.at == at).for_each(|it| it.note.clone_from(&note))
        });
    };
    let field = NodeRef::<Input>::new();
    Effect::new(move || {
        if let Some(field) = field.get().filter(|_| search.newest.get() == Some(at)) {
            let _ = field.focus();
            search.newest.set(None);
        }
    });
    view! {
        <li>
            <button
                class="link place"
                disabled=move || place.read().is_none()
                on:click=move |_| _ = place.get_untracked().inspect(|(_, row, _)| search.go_to(*row))
            >
                {label}
            </button>
            <input type="text" aria-label="Note" placeholder="Note" node_ref=field prop:value=note on:input=write />
            <button on:click=move |_| search.change_bookmarks(&|all| all.retain(|it| it.at != at))>"Remove"</button>
        </li>
    }
}
