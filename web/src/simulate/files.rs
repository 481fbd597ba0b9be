//! Where scenarios come from and go to: the built-in ones, files, and those that were set aside.

use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;
use wirebench_sim::scenario::BUILT_IN;

use super::model::{Origin, Shelved};
use super::{Refusal, Simulate};
use crate::download::download;
use crate::text_file::{self, text_of};
use crate::widgets::{FileButton, Menu, MenuItem};

#[component]
pub fn Files(simulate: Simulate, refusal: Refusal) -> impl IntoView {
    let built_in = move |&(name, source): &(&'static str, &'static str)| {
        let open = move || simulate.choose(source.into(), Origin::BuiltIn);
        view! { <MenuItem label=text_of(source, "title").unwrap_or(name).into() on_choose=open /> }
    };
    let on_file = move |file| spawn_local(open_file(simulate, file, refusal));
    let on_save = move |_| save("scenario.toml", &simulate.source.read_untracked(), refusal);
    view! {
        <div class="controls">
            <Menu label="Built-in">{BUILT_IN.iter().map(built_in).collect_view()}</Menu>
            <FileButton label="Open file" on_file />
            <button on:click=on_save>"Save file"</button>
        </div>
    }
}

async fn open_file(simulate: Simulate, file: File, refusal: Refusal) {
    let text = text_file::read(&file).await;
    refusal.try_set(text.as_ref().err().cloned());
    if let Ok(text) = text {
        simulate.choose(text, Origin::Own);
    }
}

pub fn save(name: &str, text: &str, refusal: Refusal) {
    let failure = download(name, text).err();
    refusal.try_set(failure.map(String::from));
}

/// Offers the user's scenarios that another has taken the place of.
#[component]
pub fn BackToOwn(simulate: Simulate) -> impl IntoView {
    let aside = simulate.shelf.aside;
    let go_back = move |source: String| {
        simulate.choose(source, Origin::Own);
        simulate.show_scenario();
    };
    let go_to_newest = move |_| {
        let newest = aside.read_untracked().first().cloned();
        newest.into_iter().for_each(|it| go_back(it.source));
    };
    let entry = move |Shelved { title, source }| {
        let title = if title.is_empty() { "Without a title".into() } else { title };
        let (label, forget) =
            (format!("{title}, {} lines", source.lines().count()), source.clone());
        view! {
            <div class="shelved">
                <MenuItem label on_choose=move || go_back(source.clone()) />
                <button
                    class="link"
                    aria-label=format!("Delete {title}")
                    on:click=move |_| simulate.shelf.forget(&forget)
                >
                    "Delete"
                </button>
            </div>
        }
    };
    view! {
        <Show when=move || !aside.read().is_empty()>
            <div class="notice busy set-aside">
                <button class="link" on:click=go_to_newest>"Back to your scenario"</button>
                <Menu label=Signal::derive(move || format!("Set aside ({})", aside.read().len()))>
                    <For each=move || aside.get() key=Shelved::clone children=entry />
                </Menu>
            </div>
        </Show>
    }
}
