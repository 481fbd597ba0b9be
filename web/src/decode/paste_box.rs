//! The box that a capture is pasted into, and the other ways to get one there.

use leptos::ev::{ClipboardEvent, Event, InputEvent, KeyboardEvent};
use leptos::html::{Div, Textarea};
use leptos::prelude::*;

use super::highlight::Highlight;
use super::model::{Decode, Origin};
use super::settings::ReadingMenu;
use crate::api::{Named, Request};
use crate::share::ShareButton;
use crate::widgets::{FileButton, Menu, MenuItem, byte_offset};
use crate::workspace::Workspace;

#[component]
pub fn PasteBox(decode: Decode) -> impl IntoView {
    let how = move || {
        let read_as = decode
            .overview
            .with(|it| (it.rows > 0).then(|| format!("read as {}", it.how_it_was_read)));
        let origin = match decode.origin.get() {
            Origin::Example => Some("an example".into()),
            Origin::File(name) => Some(name),
            Origin::Typed => None,
        };
        origin.into_iter().chain(read_as).collect::<Vec<_>>().join(", ")
    };
    view! {
        <section class="panel paste" aria-label="Input">
            <header>
                <h2><label for="paste">"Paste a capture"</label></h2>
                <span class="muted how" title=how>{how}</span>
                <Actions decode />
            </header>
            <Editor decode />
            <Show when=move || !decode.is_whole.get()>
                <p class="notice">"Only the start is shown here. All of it is decoded."</p>
            </Show>
        </section>
    }
}

#[component]
fn Actions(decode: Decode) -> impl IntoView {
    let workspace: Workspace = expect_context();
    let example = move |(Named { title, .. }, example): (Named, String)| {
        view! { <MenuItem label=title on_choose=move || decode.open_example(example.clone()) /> }
    };
    let examples = move || {
        let protocols = decode.frames.client.catalogue.read().protocols.clone();
        protocols.into_iter().filter(|(_, example)| !example.is_empty()).map(example).collect_view()
    };

    view! {
        <span class="actions">
            <Show when=move || decode.set_aside.read().is_some()>
                <button class="link" on:click=move |_| decode.restore()>
                    "Back to your paste"
                </button>
            </Show>
            <ReadingMenu decode />
            <button on:click=move |_| decode.clear()>"Clear"</button>
            <FileButton label="Open file" on_file=move |file| workspace.open_any(file) />
            <ShareButton content=move |()| decode.to_share() />
            <Menu label="Examples">{examples}</Menu>
        </span>
    }
}

#[component]
fn Editor(decode: Decode) -> impl IntoView {
    let (area, backdrop) = (NodeRef::<Textarea>::new(), NodeRef::<Div>::new());
    // The box turns CR LF into LF, but in a text protocol the CRs are part of the frames.
    let last_paste = StoredValue::new(String::new());

    let on_paste = move |event: ClipboardEvent| {
        let paste =
            event.clipboard_data().and_then(|data| data.get_data("text").ok()).unwrap_or_default();
        if decode.open_if_long(&paste) {
            return event.prevent_default();
        }
        if !decode.is_whole.get_untracked() {
            return decode.open_text(paste);
        }
        if let (Origin::Example, Some(area)) = (decode.origin.get_untracked(), area.get_untracked())
        {
            area.select();
        }
        last_paste.set_value(paste);
    };
    let take_text = move |shown: String, paste: String| {
        let is_all_pasted = paste.replace("\r\n", "\n") == shown;
        if is_all_pasted {
            decode.start_afresh();
        }
        decode.edit(shown.clone(), if is_all_pasted { paste } else { shown });
    };
    let on_input = move |event: Event| {
        let paste = std::mem::take(&mut *last_paste.write_value());
        take_text(event_target_value(&event), paste);
    };
    // A phone's keyboard pastes by inserting text, which Chromium does a line at a time, laying
    // the box out again after each. That takes minutes for a long log.
    let on_before_input = move |event: InputEvent| {
        let inserted = event.data().filter(|_| event.input_type() == "insertText");
        let Some(lines) = inserted.filter(|text| text.contains('\n')) else { return };
        event.prevent_default();
        if let Some(area) = area.get_untracked().filter(|_| !decode.open_if_long(&lines)) {
            let (start, end) = (area.selection_start(), area.selection_end());
            let [start, end] = [start, end].map(|it| it.ok().flatten().unwrap_or(0));
            // The caret goes after it. Left selected, it would be lost to the next key.
            let _ = area.set_range_text_with_start_and_end_and_mode(&lines, start, end, "end");
            take_text(area.value(), lines);
        }
    };

    let follow_caret = move || {
        let Some(caret) = area.get_untracked().and_then(|area| area.selection_start().ok()?) else {
            return;
        };
        let offset = decode.text.with_untracked(|text| byte_offset(text, caret as usize));
        decode.frames.client.ask(
            Request::Locate { offset },
            move |found: Option<(usize, usize)>| {
                if let Some((row, byte)) = found {
                    decode.frames.select_row(row, Some(byte));
                }
            },
        );
    };
    let on_key_up = move |event: KeyboardEvent| {
        if event.key().starts_with("Arrow") {
            follow_caret();
        }
    };
    let on_scroll = move |_| {
        if let (Some(area), Some(backdrop)) = (area.get_untracked(), backdrop.get_untracked()) {
            backdrop.set_scroll_top(area.scroll_top());
        }
    };
    let placeholder = move || match decode.origin.get() {
        Origin::File(_) => "This file is not text. Its bytes are below; type here to start afresh.",
        _ => "Paste whatever your tool printed, or drop a file here.",
    };

    view! {
        <div class="editor">
            <Highlight decode area backdrop />
            <textarea
                id="paste"
                node_ref=area
                placeholder=placeholder
                spellcheck="false"
                autocomplete="off"
                autocapitalize="off"
                readonly=move || !decode.is_whole.get()
                prop:value=decode.text
                on:paste=on_paste
                on:beforeinput=on_before_input
                on:input=on_input
                on:click=move |_| follow_caret()
                on:keyup=on_key_up
                on:scroll=on_scroll
            />
        </div>
    }
}
