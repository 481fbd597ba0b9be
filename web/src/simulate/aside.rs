//! The user's scenarios that another has taken the place of.

use leptos::html::Button;
use leptos::prelude::*;

use super::Simulate;
use super::model::{Origin, Shelved};
use crate::widgets::{Menu, MenuItem, UndoNotice, focus_when_drawn};

#[component]
pub fn BackToOwn(simulate: Simulate) -> impl IntoView {
    let (shelf, aside) = (simulate.shelf, simulate.shelf.aside);
    let undo = NodeRef::<Button>::new();
    let go_back = move |source: String| {
        simulate.choose(source, Origin::Own);
        simulate.show_scenario();
    };
    let go_to_newest = move |_| {
        let newest = aside.read_untracked().first().cloned();
        newest.into_iter().for_each(|it| go_back(it.source));
    };
    let entry = move |shelved: Shelved| {
        let (title, source) = (title_of(&shelved), shelved.source.clone());
        let label = format!("{title}, {} lines", source.lines().count());
        let delete = move |_| {
            shelf.delete(shelved.clone());
            if let Some(undo) = undo.get_untracked() {
                focus_when_drawn(undo.into());
            }
        };
        view! {
            <div class="shelved">
                <MenuItem label on_choose=move || go_back(source.clone()) />
                <button class="link" aria-label=format!("Delete {title}") on:click=delete>
                    "Delete"
                </button>
            </div>
        }
    };
    let deleted =
        move || shelf.deleted.read().last().map(|it| format!("Deleted “{}”.", title_of(it)));

    view! {
        <Show when=move || !aside.read().is_empty()>
            <div class="notice busy set-aside">
                <button class="link" on:click=go_to_newest>"Back to your scenario"</button>
                <Menu label=Signal::derive(move || format!("Set aside ({})", aside.read().len()))>
                    <For each=move || aside.get() key=Shelved::clone children=entry />
                </Menu>
            </div>
        </Show>
        <UndoNotice
            text=Signal::derive(deleted)
            undo
            on_undo=move || shelf.undo_deletion()
            on_dismiss=move || shelf.deleted.write().clear()
        />
    }
}

fn title_of(shelved: &Shelved) -> String {
    if shelved.title.is_empty() { "Without a title".into() } else { shelved.title.clone() }
}
