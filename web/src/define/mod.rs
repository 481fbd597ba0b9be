//! The user's own formats, on the Decode page: writing one, having one worked out, and keeping them.

mod editor;
mod infer;
mod model;

use leptos::prelude::*;
use leptos::task::spawn_local;
use wirebench_protocol::definition::GALLERY;

use crate::text_file::{self, text_of};
use crate::widgets::{FileButton, Menu, MenuItem, UndoNotice};
pub use editor::DefinitionEditor;
pub use infer::{InferenceNotice, Inferrer};
pub use model::Definitions;

#[component]
pub fn FormatMenu(definitions: Definitions, #[prop(into)] on_infer: Callback<()>) -> impl IntoView {
    let add = move |source: &'static str| move || definitions.add(source.into());
    let own = move |index: usize| {
        let title = definitions.named(index).map_or("one with a mistake".into(), |it| it.title);
        let open = move || definitions.open.set(Some(index));
        view! { <MenuItem label=format!("Edit {title}") on_choose=open /> }
    };
    let from_gallery = move |&(name, source): &(&str, &'static str)| {
        view! { <MenuItem label=text_of(source, "title").unwrap_or(name).into() on_choose=add(source) /> }
    };
    let on_file = move |file| {
        spawn_local(async move {
            let read = text_file::read(&file).await;
            definitions.store.problem.set(read.as_ref().err().cloned());
            read.into_iter().for_each(|source| definitions.add(source));
        });
    };

    view! {
        <span class="formats">
            <Menu label="Your formats">
                <MenuItem label="Work out this protocol".into() on_choose=on_infer />
                <MenuItem label="Write a definition".into() on_choose=add(include_str!("template.toml")) />
                <FileButton label="Import a definition" on_file />
                {move || (0..definitions.kept.read().len()).map(own).collect_view()}
                <small class="muted">"Add from the gallery"</small>
                {GALLERY.iter().map(from_gallery).collect_view()}
            </Menu>
        </span>
    }
}

/// What could not be stored or opened, and the way back from a deletion.
#[component]
pub fn DefinitionNotices(definitions: Definitions) -> impl IntoView {
    let problem = move || {
        let text = definitions.store.problem.get()?;
        Some(view! { <p class="notice error" role="alert">{text}</p> })
    };
    let deleted =
        move || definitions.deleted.read().is_some().then_some("The definition was deleted.");
    view! {
        {problem}
        <UndoNotice
            text=Signal::derive(deleted)
            on_undo=move || definitions.undo_deletion()
            on_dismiss=move || definitions.deleted.set(None)
        />
    }
}
