//! Where scenarios come from and go to: the built-in ones, and files.

use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;
use wirebench_sim::scenario::BUILT_IN;

use super::model::Origin;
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
